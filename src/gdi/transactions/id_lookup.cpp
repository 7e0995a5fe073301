#include "gdi/transactions/id_index.hpp"

#include "base/flatten.hpp"

namespace gdi {

void IdIndex::Search::consider(Element& element) {
    if (&element == except || &element == matches.first || element.deleted || !(element.is_vertex || edges_too)) return;
    if (!answers_to(element.identity.now(), query.label, query.id)) return;
    if (matches.first == nullptr) {
        matches.first = &element;
    } else {
        matches.several = query.label == LabelId::none;
    }
}

// Most look-ups find a labelled vertex at the first try, in a transaction that knows nothing else about IDs.
GDI_FLATTEN Status IdIndex::find_vertex(Query query, Matches& matches) {
    const IdHash hash(query.id);
    dht::Bucket root;
    const bool plain = query.label != LabelId::none && is_empty() && !table_.has_hints();
    if (plain) {
        const dht::Key key = hash.key(query.label, job_.size());
        table_.get(table_.root_of(key), root);
        job_.await();
        Vertex* vertex = nullptr;
        if (const auto candidate = table_.first_in(key, root)) GDI_TRY(vertices_.hold(*candidate, vertex));
        if (vertex != nullptr && answers_to(vertex->identity.now(), query.label, query.id)) [[likely]] {
            matches = {vertex};
            return {};
        }
    }
    Search search{query, hash};
    GDI_TRY(run(search, plain ? &root : nullptr));
    matches = search.matches;
    return {};
}

Status IdIndex::find_vertices(std::span<const Query> queries, std::vector<Matches>& matches) {
    std::vector<dht::Key> keys;
    keys.reserve(queries.size());
    for (const Query& query : queries) keys.push_back(IdHash(query.id).key(query.label, job_.size()));
    std::vector<dht::Bucket> copies(queries.size());
    for (size_t i = 0; i < keys.size(); ++i) table_.get(table_.root_of(keys[i]), copies[i]);
    job_.await();

    candidates_.clear();
    for (size_t i = 0; i < keys.size(); ++i) table_.find_in(keys[i], copies[i], candidates_);
    std::vector<Vertex*> held;
    GDI_TRY(vertices_.hold_all(candidates_, held));

    matches.clear();
    for (size_t i = 0; i < queries.size(); ++i) {
        Search search{queries[i], IdHash(queries[i].id)};
        GDI_TRY(run(search, &copies[i]));
        matches.push_back(search.matches);
    }
    return {};
}

Status IdIndex::is_taken(Query query, const Element& self, bool& taken) {
    Search search{query, IdHash(query.id), &self, query.label != LabelId::none};
    GDI_TRY(run(search, nullptr));
    taken = search.matches.first != nullptr;
    return {};
}

void IdIndex::note(Element& element, IdHash hash) {
    uint32_t list = noted_hashes_.find(hash.bits());
    if (list == IndexMap::kMissing) {
        list = noted_hashes_.add(hash.bits());
        latest_notes_.push_back(IndexMap::kMissing);
    } else if (notes_[latest_notes_[list]].element == &element) {
        return;
    }
    notes_.push_back({&element, latest_notes_[list]});
    latest_notes_[list] = static_cast<uint32_t>(notes_.size() - 1);
}

void IdIndex::search_notes(Search& search) const {
    const uint32_t list = noted_hashes_.find(search.hash.bits());
    if (list == IndexMap::kMissing) return;
    for (uint32_t at = latest_notes_[list]; at != IndexMap::kMissing && !search.matches.several;
         at = notes_[at].previous) {
        search.consider(*notes_[at].element);
    }
}

Status IdIndex::run(Search& search, const dht::Bucket* first_copy) {
    search_notes(search);
    if (search.matches.first != nullptr && search.query.label != LabelId::none) return {};

    const dht::Key key = search.hash.key(search.query.label, job_.size());
    const dht::Place place = table_.root_of(key);
    Root* held = find_root(place);
    const dht::Bucket* copy = held != nullptr ? &held->copy : first_copy;
    // Without a label, one match does not rule out a second. A test for a duplicate expects a miss, and a locking read
    // would keep the writers of a block's new owner out.
    if (table_.has_hints() && copy == nullptr && search.query.label != LabelId::none && search.except == nullptr &&
        locks_.mode() != ReadMode::locking) {
        candidates_.clear();
        table_.guess(key, candidates_);
        GDI_TRY(search_candidates(search));
        if (search.matches.first != nullptr) return {};
    }
    dht::Bucket fresh;
    for (Patience patience(job_);; copy = nullptr) {
        if (copy == nullptr) {
            table_.get(place, fresh);
            job_.await();
            table_.remember(place, fresh);
            copy = &fresh;
        }
        candidates_.clear();
        const bool went_below = table_.find(key, *copy, candidates_);
        GDI_TRY(search_candidates(search));
        if (search.matches.first != nullptr) return {};

        const bool looked_further = went_below || !candidates_.empty();
        if (held != nullptr) return looked_further ? locks_.confirm(std::array{&held->guard}) : Status();
        bool accepted = false;
        GDI_TRY(accept_miss(place, *copy, looked_further, accepted));
        if (accepted) return {};
        if (!patience.wait()) return locks_.conflict("it keeps an ID locked");
    }
}

Status IdIndex::search_candidates(Search& search) {
    for (const bgdl::Pointer candidate : candidates_) {
        Vertex* vertex = nullptr;
        GDI_TRY(vertices_.hold(candidate, vertex));
        if (vertex == nullptr) continue;
        search.consider(*vertex);
        if (search.edges_too && search.matches.first == nullptr) GDI_TRY(search_edges_of(*vertex, search));
        if (search.matches.several) break;
    }
    return {};
}

// Slow, but it runs only for what is almost surely a duplicate, or an ID that this transaction is passing on.
Status IdIndex::search_edges_of(Vertex& vertex, Search& search) {
    if (vertex.heap.stored_size() == 0) return {};
    GDI_TRY(vertices_.load_list(vertex));
    std::vector<EdgeName> names;
    vertex.list.for_each([&](Slot slot, Entry entry) {
        if (entry.is_origin() && entry.is_heavy()) names.push_back({vertex.pointer, slot});
    });
    std::vector<Edge*> edges;
    GDI_TRY(edges_.hold_all(names, edges));
    for (Edge* edge : edges) {
        if (edge != nullptr) search.consider(*edge);
    }
    return {};
}

Status IdIndex::accept_miss(dht::Place place, const dht::Bucket& copy, bool looked_further, bool& accepted) {
    accepted = locks_.mode() == ReadMode::collective;
    if (accepted || !copy.is_whole()) return {};
    Guard guard;
    guard.lock = table_.lock_of(place);
    guard.version = copy.lock.version();
    guard.result = copy.lock;
    if (locks_.mode() == ReadMode::locking) {
        LockSet::share(guard);
        job_.await();
        GDI_TRY(locks_.check_share(guard));
    } else if (looked_further) {
        guard.lock.read(guard.result);
        job_.await();
    }
    accepted = guard.result.rests_at(guard.version);
    if (!accepted) {
        LockSet::end_share(guard);
        return {};
    }
    Root& root = add_root(place);
    root.copy = copy;
    root.guard = guard;
    locks_.add(root.guard);
    return {};
}

IdIndex::Root* IdIndex::find_root(dht::Place place) const {
    const uint32_t index = places_.find(place.bits());
    return index == IndexMap::kMissing ? nullptr : &roots_[index];
}

IdIndex::Root& IdIndex::add_root(dht::Place place) {
    Root& root = roots_.add();
    places_.add(place.bits());
    root.place = place;
    root.guard = {};
    return root;
}

void IdIndex::clear() {
    if (is_empty()) return;
    places_.clear();
    roots_.clear();
    noted_hashes_.clear();
    latest_notes_.clear();
    notes_.clear();
    overflowed_.clear();
}

}  // namespace gdi
