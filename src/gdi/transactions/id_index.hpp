// One transaction's use of the ID table: finding what has an ID, and changing entries at commit.
//
// 1. A hit is a vertex that answers to the label and the whole ID. Its own version vouches for that; the table's
//    entry was only a hint, and may have come from a torn or locked bucket.
// 2. A miss is a read of the root bucket, whose version joins the read set. It is taken only from a whole copy.
// 3. Entries change only under the root's lock. Those of the root itself are written with its seal, after the commit
//    point. Below it, where room may run out, new ones go in before that point, and old ones out after it.
#pragma once

#include "gdi/storage/id_keys.hpp"
#include "gdi/transactions/edge_set.hpp"

namespace gdi {

class IdIndex {
public:
    struct Query {
        LabelId label;
        Bytes id;
    };
    struct Matches {
        Element* first = nullptr;
        // Only vertices without a label can share an ID.
        bool several = false;
    };

    IdIndex(Database& database, LockSet& locks, VertexSet& vertices, EdgeSet& edges)
        : table_(database.table()), job_(database.job()), locks_(locks), vertices_(vertices), edges_(edges) {}

    // In id_lookup.cpp.

    Status find_vertex(Query query, Matches& matches);
    // Overlaps the round trips.
    Status find_vertices(std::span<const Query> queries, std::vector<Matches>& matches);
    // Whether anything but `self` answers to the query. Under a real label, edges count too.
    Status is_taken(Query query, const Element& self, bool& taken);
    // Call when an element's labels or ID have changed, since the table does not know yet.
    void note(Element& element, IdHash hash);

    // In id_changes.cpp: the steps of a commit, in order.

    // Works out which entries come and go, and adds their roots to the write set.
    Status plan();
    Status insert();
    void undo_inserts();
    // Erases, and posts the roots.
    void publish(bgdl::Version version);

    void clear();

private:
    struct Root {
        dht::Place place;
        dht::Bucket copy;
        Guard guard;
    };
    struct Search {
        Query query;
        IdHash hash;
        const Element* except = nullptr;
        bool edges_too = false;
        Matches matches{};

        void consider(Element& element);
    };
    // Elements noted under one hash form a list.
    struct Note {
        Element* element;
        uint32_t previous;
    };

    bool is_empty() const { return roots_.size() == 0 && noted_hashes_.empty(); }
    Root* find_root(dht::Place place) const;
    Root& add_root(dht::Place place);
    // `first_copy`, if not null, is a copy of the key's root that saves reading it.
    [[gnu::noinline]] Status run(Search& search, const dht::Bucket* first_copy);
    void search_notes(Search& search) const;
    Status search_candidates(Search& search);
    Status search_edges_of(Vertex& vertex, Search& search);
    // Sets `accepted` if the copy still stands for its root, and then adds that to the read set.
    Status accept_miss(dht::Place place, const dht::Bucket& copy, bool looked_further, bool& accepted);

    void compare(const Element& element, bgdl::Pointer before, bgdl::Pointer after);
    Status read_roots();

    dht::Table& table_;
    fabric::Job& job_;
    LockSet& locks_;
    VertexSet& vertices_;
    EdgeSet& edges_;

    IndexMap places_;
    Recycler<Root> roots_;
    IndexMap noted_hashes_;
    std::vector<uint32_t> latest_notes_;
    std::vector<Note> notes_;
    std::vector<bgdl::Pointer> candidates_;

    std::vector<dht::Item> arriving_;
    std::vector<dht::Item> leaving_;
    std::vector<Root*> unread_;
    // Those arrivals that have gone in below a full root.
    std::vector<dht::Item> overflowed_;
};

}  // namespace gdi
