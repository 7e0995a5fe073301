#include <algorithm>

#include "gdi/transactions/id_index.hpp"

namespace gdi {
namespace {

// Takes what both lists have out of both, as often as both have it.
void cancel_common(std::vector<dht::Item>& left, std::vector<dht::Item>& right) {
    if (left.empty() || right.empty()) return;
    std::sort(left.begin(), left.end());
    std::sort(right.begin(), right.end());
    std::vector<dht::Item> only_left;
    std::vector<dht::Item> only_right;
    std::set_difference(left.begin(), left.end(), right.begin(), right.end(), std::back_inserter(only_left));
    std::set_difference(right.begin(), right.end(), left.begin(), left.end(), std::back_inserter(only_right));
    left.swap(only_left);
    right.swap(only_right);
}

}  // namespace

void IdIndex::compare(const Element& element, bgdl::Pointer before, bgdl::Pointer after) {
    if (!element.identity.changed() && !element.deleted) return;
    for_each_id_key(element.identity.stored(), element.is_vertex, job_.size(),
                    [&](dht::Key key) { leaving_.push_back({key, before}); });
    if (element.deleted) return;
    for_each_id_key(element.identity.now(), element.is_vertex, job_.size(),
                    [&](dht::Key key) { arriving_.push_back({key, after}); });
}

Status IdIndex::plan() {
    arriving_.clear();
    leaving_.clear();
    for (const Vertex* vertex : vertices_.changed()) compare(*vertex, vertex->pointer, vertex->pointer);
    for (const Edge* edge : edges_.changed()) compare(*edge, edge->stored_name.origin, edge->origin->pointer);
    cancel_common(arriving_, leaving_);

    unread_.clear();
    for (const auto* items : {&arriving_, &leaving_}) {
        for (const dht::Item& item : *items) {
            const dht::Place place = table_.root_of(item.key);
            Root* root = find_root(place);
            if (root == nullptr) root = unread_.emplace_back(&add_root(place));
            root->guard.to_write = true;
        }
    }
    return unread_.empty() ? Status() : read_roots();
}

Status IdIndex::read_roots() {
    for (Patience patience(job_);;) {
        for (Root* root : unread_) table_.get(root->place, root->copy);
        job_.await();
        std::erase_if(unread_, [&](Root* root) {
            if (!root->copy.is_whole()) return false;
            root->guard.lock = table_.lock_of(root->place);
            root->guard.version = root->copy.lock.version();
            locks_.add(root->guard);
            return true;
        });
        if (unread_.empty()) return {};
        if (!patience.wait()) return locks_.conflict("it keeps an ID locked");
    }
}

Status IdIndex::insert() {
    overflowed_.reserve(arriving_.size());
    for (const dht::Item& item : arriving_) {
        dht::Bucket& root = find_root(table_.root_of(item.key))->copy;
        if (table_.insert_in_copy(item, root)) continue;
        GDI_TRY(table_.insert(item, root));
        overflowed_.push_back(item);
    }
    return {};
}

// Backwards, which leaves each bucket exactly as it was, so that its seal holds again.
void IdIndex::undo_inserts() {
    for (; !overflowed_.empty(); overflowed_.pop_back()) {
        dht::Bucket& root = find_root(table_.root_of(overflowed_.back().key))->copy;
        // The root may have an equal entry, which is not the one to go.
        root.slots = {};
        table_.erase(overflowed_.back(), root);
    }
}

void IdIndex::publish(bgdl::Version version) {
    overflowed_.clear();
    for (const dht::Item& item : leaving_) {
        dht::Bucket& root = find_root(table_.root_of(item.key))->copy;
        if (!table_.erase_in_copy(item, root)) table_.erase(item, root);
    }
    for (uint32_t i = 0; i < roots_.size(); ++i) {
        Root& root = roots_[i];
        if (root.guard.to_write) table_.put_root(root.place, root.copy, version);
    }
}

}  // namespace gdi
