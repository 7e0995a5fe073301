// Random changes to a graph of a few vertices, with a ledger that shows whether the database kept exactly those.
//
// Each state of a vertex or an edge has a hash. A transaction subtracts the hashes of what it changes, as it read them,
// and adds those of what it leaves. The ledgers of all committed transactions must then add up to the hashes of the
// final graph. A lost write, a write from a stale copy, a partial commit or a trace of a failed one all break the sum.
#pragma once

#include "checkers/arena.hpp"

namespace gdi::checkers {

class Editor {
public:
    using Action = void (Editor::*)(Client);

    // Vertices and edges take their IDs from so many.
    Editor(Arena& arena, uint64_t ids);

    // One attempt at a transaction, whose changes enter the ledger if it commits.
    Outcome attempt(const Arena::Body& body);
    // Collective: compares the ledgers with the graph, and audits that.
    void settle_accounts();

    // Enters a vertex that the transaction has just made in the ledger.
    void adopt(GDI_VertexHolder vertex, size_t padding);
    void erase(Client client, GDI_VertexHolder vertex);

    void create_vertex(Client client);
    void delete_vertex(Client client);
    void relabel_vertex(Client client);
    void rename_vertex(Client client);
    void rewrite_vertex(Client client);

    void link(Client client);
    void link_many(Client client);
    void unlink(Client client);
    void unlink_many(Client client);
    void relabel_edge(Client client);
    void rename_edge(Client client);
    void reweight_edge(Client client);
    void move_edge(Client client);
    void turn_edge(Client client);

    // These only read.
    void inspect_edges(Client client);
    void look_up_all(Client client);
    void revisit(Client client);

private:
    // A vertex that a committed transaction of this rank has seen. A vertex's first number never changes.
    struct Acquaintance {
        GDIX_Permanent_uid uid;
        uint64_t first_number;
        bool gone = false;
    };

    const std::string& some_id() { return ids_[arena_.below(ids_.size())]; }
    GDI_Label some_label() { return arena_.label(arena_.below(2)); }
    GDI_Label some_label_or_none() { return arena_.one_in(3) ? GDI_LABEL_NONE : some_label(); }
    // These make one if they find none.
    GDI_VertexHolder some_vertex(Client client);
    GDI_EdgeHolder some_edge(Client client);
    GDI_EdgeHolder add_edge(GDI_VertexHolder one, GDI_VertexHolder other);
    void erase(GDI_EdgeHolder edge);
    static void try_to_take_id(Client client, Holder owner);
    void toggle(Holder holder, GDI_Label label);

    uint64_t hash_attributes(Holder holder, uint64_t seed) const;
    uint64_t hash_of(GDI_VertexHolder vertex) const;
    uint64_t hash_of(GDI_EdgeHolder edge) const;
    template <class Handle, class Change>
    void change(Handle handle, Change&& apply) {
        pending_ -= hash_of(handle);
        apply(handle);
        pending_ += hash_of(handle);
    }

    Arena& arena_;
    std::vector<std::string> ids_;
    uint64_t ledger_ = 0;
    std::vector<Acquaintance> acquaintances_;
    // Of the open transaction.
    uint64_t pending_ = 0;
    std::vector<Acquaintance> met_;
};

}  // namespace gdi::checkers
