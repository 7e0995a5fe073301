// The explicit indexes of one database. All ranks hold the same definitions, and change them in step.
#pragma once

#include "gdi/database/database.hpp"
#include "gdi/indexes/definition.hpp"
#include "gdi/indexes/forest.hpp"

namespace gdi::indexes {

struct Index {
    // Never reused while the database is open.
    uint32_t number = 0;
    Definition definition;
    // Null while it covers nothing, or if there was no room to rebuild it.
    std::unique_ptr<Forest> forest;

    bool lacks_room() const { return !forest && !definition.covers_nothing(); }
};

class IndexSet {
public:
    explicit IndexSet(Database& database) : database_(database) {}

    // In the order of their creation.
    std::span<const std::unique_ptr<Index>> all() const { return indexes_; }
    Index* find(uint32_t number) const;
    // Whether any index has trees to keep up to date, and whether one of those has property types.
    bool any_kept() const { return any_kept_; }
    bool reads_properties() const { return reads_properties_; }

    // All of these are collective, with the same result everywhere, and no rank may be in a commit or a query.

    Status create(bool ordered, Index*& index);
    Status free(Index& index);
    // No transaction may be open. On failure the index is as it was.
    Status redefine(Index& index, Definition definition);
    // After a collective write, which does not tell the indexes what it changed. An index that finds no room is
    // reported by its queries, since the write itself has succeeded.
    void rebuild();
    // Local, and to be followed by rebuild(): a label or a property type is going away.
    void forget(RecordKey key);

    // Local, for the audit: the nodes of this rank's trees, and whether those agree with its vertices and edges.
    std::vector<bgdl::Extent> local_nodes() const;
    Status check() const;

private:
    std::vector<Delta> local_cells(const Definition& definition) const;
    Status build(const Definition& definition, std::unique_ptr<Forest>& forest);
    void discard(std::unique_ptr<Forest>& forest);
    void take_stock();

    Database& database_;
    std::vector<std::unique_ptr<Index>> indexes_;
    uint32_t created_ = 0;
    bool any_kept_ = false;
    bool reads_properties_ = false;
};

}  // namespace gdi::indexes
