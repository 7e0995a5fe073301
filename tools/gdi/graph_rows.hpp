// A database's vertices and edges as the rows of src/formats. Nobody may write meanwhile.
#pragma once

#include <functional>

#include "base/meter.hpp"
#include "formats/arena.hpp"
#include "formats/row.hpp"
#include "gdi/database/database.hpp"
#include "gdi/storage/local_vertex.hpp"

namespace gdi::command {

class GraphRows {
public:
    // Gives the key of a row, or of an edge's end. It runs on the vertex's rank.
    using Naming = std::function<std::string(LocalVertex&)>;
    // Is shown each edge's origin and target.
    using Choice = std::function<bool(bgdl::Pointer, bgdl::Pointer)>;
    using Visit = std::function<void(const formats::Row&)>;
    // Collective. It follows each round of rows, and an error ends the walk.
    using Pause = std::function<Status()>;

    // Each walk tells the meter how many of this rank's primary blocks it has passed.
    GraphRows(Database& database, Naming naming, Meter meter = {});

    const formats::Schema& schema() const { return schema_; }
    // Without a key. It lasts until the next call, as do the rows that are visited.
    formats::Row row_of(LocalVertex& vertex);

    // Collective. Each rank visits its own vertices, or the edges that start at them.
    Status for_each_vertex(const Visit& visit, const Pause& pause);
    Status for_each_edge(const Choice& choose, const Visit& visit, const Pause& pause);

private:
    struct Edge {
        std::string_view origin;
        Rank target_rank;
        bool directed;
        Records records;
    };

    formats::Row row_from(Records first, Records second);
    Status walk(const std::function<size_t(LocalVertex&)>& take, const Pause& end_round);
    size_t gather_edges(LocalVertex& vertex, const Choice& choose);
    void visit_gathered(const Visit& visit);

    Database& database_;
    Naming naming_;
    Meter meter_;
    formats::Schema schema_;
    // From the catalog's numbers to the schema's.
    std::vector<uint32_t> label_numbers_;
    std::vector<uint32_t> property_numbers_;

    std::vector<uint32_t> labels_;
    std::vector<formats::Value> values_;
    formats::Arena value_bytes_;
    Buffer scratch_;

    // Of one round. `targets_` has, for each rank, the blocks whose keys these edges need, in their order.
    std::vector<Edge> edges_;
    std::vector<std::vector<uint32_t>> targets_;
    formats::Arena edge_bytes_;
};

}  // namespace gdi::command
