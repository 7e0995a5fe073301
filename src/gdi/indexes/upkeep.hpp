// What one commit does to the explicit indexes.
//
// New cells go in before the commit locks anything, and old ones go out after it has unlocked. So an index always has
// at least the cells of the committed graph, and no vertex stays locked while a tree is awaited. Cells count their
// references, since another commit may put a cell in again before this one has taken it out.
#pragma once

#include "gdi/indexes/index_set.hpp"
#include "gdi/transactions/edge_set.hpp"

namespace gdi::indexes {

class Upkeep {
public:
    Upkeep(Database& database, VertexSet& vertices, EdgeSet& edges)
        : database_(database), vertices_(vertices), edges_(edges) {}

    Status insert() { return database_.indexes().any_kept() ? plan_and_insert() : Status(); }
    // One of these follows: the first removes the old cells, and the second the new ones.
    void keep();
    void undo();

private:
    // For one tree.
    struct Batch {
        Forest* forest;
        Rank tree;
        std::vector<Delta> arriving;
        std::vector<Delta> leaving;
    };

    Status plan_and_insert();
    void plan(const Index& index);

    Database& database_;
    VertexSet& vertices_;
    EdgeSet& edges_;
    std::vector<Batch> batches_;
    size_t inserted_ = 0;
};

}  // namespace gdi::indexes
