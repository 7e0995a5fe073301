#include "census.hpp"

#include "gdi/storage/local_vertex.hpp"
#include "progress.hpp"

namespace gdi::command {
namespace {

class CensusTaker {
public:
    explicit CensusTaker(const Catalog& catalog) {
        const auto size_for = [](const auto& registry) {
            const auto all = registry.all();
            return size_t{1} + (all.empty() ? number(PropertyId::first_own) : number(all.back()->id));
        };
        for (Census::Counts* counts : {&census.of_vertices, &census.of_edges}) {
            counts->labels.resize(size_for(catalog.labels));
            counts->properties.resize(size_for(catalog.properties));
        }
        last_counted_.resize(size_for(catalog.properties));
    }

    void count(LocalVertex& vertex) {
        const uint64_t degree = vertex.header().degrees.total();
        ++census.total.vertices;
        ++census.degrees[static_cast<size_t>(std::bit_width(degree))];
        census.highest_degree = std::max(census.highest_degree, degree);
        count_records(vertex.section(kIdentity), census.of_vertices);
        count_records(vertex.section(kProperties), census.of_vertices);
        vertex.for_each_entry([&](Slot, Entry entry) {
            if (!entry.is_origin()) return;
            ++census.total.edges;
            if (!entry.directed()) ++census.undirected_edges;
            count_records(vertex.edge_records(entry), census.of_edges);
        });
    }

    Census census;

private:
    // Several values of one type count once.
    void count_records(Records records, Census::Counts& counts) {
        ++lists_;
        for (const Record record : records) {
            if (record.key.is_label()) {
                ++counts.labels[number(record.key.label())];
            } else if (std::exchange(last_counted_[number(record.key.property())], lists_) != lists_) {
                ++counts.properties[number(record.key.property())];
            }
        }
    }

    uint64_t lists_ = 0;
    std::vector<uint64_t> last_counted_;
};

uint64_t local_pool_bytes(const bgdl::Pool& pool) {
    const bgdl::Pool::Frontier frontier = pool.local_frontier();
    const bgdl::Pool::Unused unused = pool.local_unused();
    uint64_t blocks = uint64_t{frontier.primaries} + frontier.extent_blocks - unused.primaries.size();
    for (const bgdl::Extent extent : unused.extents) blocks -= extent.blocks();
    return blocks * pool.block_size();
}

}  // namespace

Census take_census(Database& database) {
    using collectives::Op;
    collectives::Communicator& communicator = database.communicator();
    const Progress progress(communicator.rank(), "counting");
    database.pool().return_spares();
    communicator.barrier();

    CensusTaker taker(database.catalog());
    for_each_local_vertex(database.pool(), [&](LocalVertex& vertex) { taker.count(vertex); });
    Census census = std::move(taker.census);
    Census::Share mine = std::exchange(census.total, {});
    mine.pool_bytes = local_pool_bytes(database.pool());
    mine.table_bytes = (database.table().roots() + database.table().overflow_touched()) * sizeof(dht::Bucket);

    census.ranks = communicator.allgather(mine);
    for (const Census::Share& share : census.ranks) {
        census.total.vertices += share.vertices;
        census.total.edges += share.edges;
        census.total.pool_bytes += share.pool_bytes;
        census.total.table_bytes += share.table_bytes;
    }
    for (Census::Counts* counts : {&census.of_vertices, &census.of_edges}) {
        communicator.allreduce(std::span(counts->labels), Op::sum);
        communicator.allreduce(std::span(counts->properties), Op::sum);
    }
    communicator.allreduce(std::span(census.degrees), Op::sum);
    census.undirected_edges = communicator.allreduce(census.undirected_edges, Op::sum);
    census.highest_degree = communicator.allreduce(census.highest_degree, Op::max);
    return census;
}

}  // namespace gdi::command
