#include "dht/table.hpp"

#include <algorithm>

#include "fabric/profile.hpp"

namespace gdi::dht {

uint32_t Table::buckets_in(uint64_t size) {
    return static_cast<uint32_t>(std::clamp<uint64_t>(size / sizeof(Bucket), 2, UINT32_MAX) - 1);
}

Status Table::create(fabric::Job& job, fabric::Exchange& exchange, uint64_t size, uint32_t roots,
                     std::unique_ptr<Table>& table) {
    const uint32_t buckets = buckets_in(size);
    std::unique_ptr<fabric::Window> window;
    GDI_TRY(fabric::Window::create(job, exchange, offset_of({Rank{}, buckets}), window));
    table.reset(new Table(std::move(window), buckets, std::clamp(roots, 1U, buckets)));
    return {};
}

Table::Table(std::unique_ptr<fabric::Window> window, uint32_t buckets, uint32_t roots)
    : window_(std::move(window)),
      buckets_(buckets),
      roots_(roots),
      tag_mask_(~uint64_t{0} << (32 + std::bit_width(window_->job().size() - 1))),
      hints_help_(window_->job().provider() != fabric::kMapped) {
    forget_hints();
}

bool Table::replace_in_copy(Bucket& copy, uint64_t from, uint64_t to) {
    auto* const slot = std::ranges::find(copy.slots, from);
    if (slot == copy.slots.end()) return false;
    *slot = to;
    return true;
}

bgdl::FreeList Table::free_list(Rank rank) const {
    return {*window_, rank, kFreeHeadOffset, {offset_of({}) + offsetof(Bucket, seal), sizeof(Bucket), buckets_}};
}

Status Table::full(Rank rank) const {
    return error(GDI_ERROR_NO_MEMORY,
                 "the ID table of rank {} is full ({} buckets); give the database more memory or more ranks",
                 number(rank), buckets_);
}

void Table::read(Place place, Bucket& copy) const {
    get(place, copy);
    window_->job().await();
}

bool Table::swap(Rank rank, uint64_t offset, uint64_t& copy, uint64_t desired) const {
    const uint64_t expected = copy;
    window_->compare_swap(rank, offset, expected, desired, copy);
    window_->job().await();
    if (copy != expected) return false;
    copy = desired;
    return true;
}

bool Table::find_below(Key key, const Bucket& root, std::vector<bgdl::Pointer>& candidates) const {
    const uint64_t tag = tag_of(key);
    Bucket bucket;
    size_t depth = 0;
    for (Link link = root.links[branch_of(tag, 0)]; !link.empty(); link = bucket.links[branch_of(tag, ++depth)]) {
        read({key.home, link.bucket()}, bucket);
        find_in(key, bucket, candidates);
    }
    return depth > 0;
}

bool Table::replace_slot(Place place, Bucket& copy, uint64_t from, uint64_t to) const {
    for (size_t i = 0; i < Bucket::kSlots; ++i) {
        const uint64_t offset = offset_of(place) + offsetof(Bucket, slots) + i * sizeof(uint64_t);
        if (copy.slots[i] == from && swap(place.rank, offset, copy.slots[i], to)) return true;
    }
    return false;
}

Status Table::insert(const Item& item, Bucket& root) {
    path_.clear();
    Place place = root_of(item.key);
    Bucket below;
    for (Bucket* copy = &root; !replace_slot(place, *copy, 0, slot_of(item)); copy = &below) {
        const size_t branch = branch_of(tag_of(item.key), path_.size());
        const uint64_t offset = offset_of(place) + offsetof(Bucket, links) + branch * sizeof(Link);
        if (!pin(place.rank, offset, copy->links[branch])) {
            unpin_path(item, root);
            return full(place.rank);
        }
        path_.push_back({offset, copy->links[branch]});
        place.bucket = path_.back().link.bucket();
        read(place, below);
    }
    return {};
}

bool Table::erase(const Item& item, Bucket& root) {
    path_.clear();
    Place place = root_of(item.key);
    Bucket below;
    for (Bucket* copy = &root; !replace_slot(place, *copy, slot_of(item), 0); copy = &below) {
        const size_t branch = branch_of(tag_of(item.key), path_.size());
        if (copy->links[branch].empty()) return false;
        path_.push_back({offset_of(place) + offsetof(Bucket, links) + branch * sizeof(Link), copy->links[branch]});
        place.bucket = path_.back().link.bucket();
        read(place, below);
    }
    unpin_path(item, root);
    return true;
}

bool Table::pin(Rank rank, uint64_t offset, Link& link) {
    for (;;) {
        if (!link.empty()) {
            if (swap(rank, offset, link.bits, link.bits + Link::kPin)) return true;
            continue;
        }
        uint32_t fresh = 0;
        if (!take_bucket(rank, fresh)) return false;
        if (swap(rank, offset, link.bits, Link::kPin + fresh)) return true;
        free_list(rank).push({&fresh, 1});
    }
}

// From the bottom up, so that a bucket's own links are cut before it is freed.
void Table::unpin_path(const Item& item, Bucket& root) {
    const Rank rank = item.key.home;
    for (size_t i = path_.size(); i-- > 0;) {
        Link& link = path_[i].link;
        const uint32_t bucket = link.bucket();
        while (!swap(rank, path_[i].offset, link.bits, link.pins() == 1 ? 0 : link.bits - Link::kPin)) {
        }
        if (link.empty()) free_list(rank).push({&bucket, 1});
    }
    if (!path_.empty()) root.links[branch_of(tag_of(item.key), 0)] = path_.front().link;
}

bool Table::take_bucket(Rank rank, uint32_t& bucket) const {
    uint64_t touched = 0;
    window_->get_word(rank, kTouchedOffset, touched);
    std::vector<uint32_t> taken;
    free_list(rank).pop(free_list(rank).read_head(), 1, taken);
    while (taken.empty() && touched < buckets_ - roots_) {
        const auto next = static_cast<uint32_t>(roots_ + touched);
        if (swap(rank, kTouchedOffset, touched, touched + 1)) taken.push_back(next);
    }
    if (taken.empty()) return false;
    bucket = taken.front();
    return true;
}

}  // namespace gdi::dht
