// Builds a projection straight from this rank's blocks, reading each edge list once.
#include <numeric>

#include "analytics/projection/list_prefetch.hpp"
#include "analytics/projection/tickets.hpp"
#include "analytics/projection/weights.hpp"

namespace gdi::analytics {

class ProjectionBuilder {
public:
    explicit ProjectionBuilder(Projection& projection)
        : made_(projection),
          database_(projection.database()),
          selection_(projection.selection()),
          adjacency_(projection.adjacency_) {}

    Status build() {
        choose_vertices();
        lay_out_rows();
        std::erase_if(blocks_, [&](uint32_t block) { return indices_[block] >= made_.linked_; });
        GDI_TRY(ask_origins());
        Tickets tickets(database_, adjacency_.neighbours.size());
        read_edges(tickets);
        Array<Index> columns;
        GDI_TRY(tickets.redeem(indices_, made_.size(), columns, made_.halo_));
        name_neighbours(columns);
        count();
        return selection_.weight ? check_weights(made_) : Status();
    }

private:
    struct Chosen {
        Serial serial;
        Degrees degrees;
    };

    void choose_vertices();
    void lay_out_rows();
    Status ask_origins();
    void read_edges(Tickets& tickets);
    void read_row(LocalVertex& vertex, Tickets& tickets);
    void name_neighbours(const Array<Index>& columns);
    void drop_unnamed_neighbours();
    void count();

    Projection& made_;
    Database& database_;
    const Selection& selection_;
    Adjacency& adjacency_;
    // Both in the order of the blocks. Once the rows are laid out, the first keeps only vertices with edges.
    Array<uint32_t> blocks_;
    Array<Chosen> chosen_;
    // By block.
    Array<Index> indices_;
    // Whether an edge with several labels is selected.
    EdgeFacts<uint8_t> verdicts_;
    EdgeFacts<double> weights_;
};

void ProjectionBuilder::choose_vertices() {
    const uint32_t primaries = database_.pool().local_frontier().primaries;
    indices_.assign(primaries, kNoIndex);
    blocks_.reserve(primaries);
    chosen_.reserve(primaries);
    for_each_local_vertex(database_.pool(), [&](LocalVertex& vertex) {
        if (!selection_.vertices.passes_all() && !selection_.vertices.matches({vertex.section(kIdentity), {}})) return;
        blocks_.push_back(vertex.pointer().block());
        chosen_.push_back({vertex.header().serial, vertex.header().degrees});
    });
}

// A counting sort by falling degree, in which hubs are told apart only by their magnitude.
void ProjectionBuilder::lay_out_rows() {
    constexpr uint64_t kExact = 1024;
    constexpr uint64_t kLastClass = kExact + 64;
    const auto class_of = [](const Chosen& vertex) {
        const uint64_t degree = vertex.degrees.total();
        return kLastClass - (degree < kExact ? degree : kExact + std::bit_width(degree));
    };
    std::array<Index, kLastClass + 1> next{};
    for (const Chosen& vertex : chosen_) ++next[class_of(vertex)];
    std::exclusive_scan(next.begin(), next.end(), next.begin(), Index{0});
    made_.linked_ = next[kLastClass];

    made_.blocks_.resize(chosen_.size());
    made_.serials_.resize(chosen_.size());
    adjacency_.rows.resize(chosen_.size() + 1);
    for (size_t i = 0; i < chosen_.size(); ++i) {
        const Index index = indices_[blocks_[i]] = next[class_of(chosen_[i])]++;
        const Degrees& degrees = chosen_[i].degrees;
        made_.blocks_[index] = blocks_[i];
        made_.serials_[index] = chosen_[i].serial;
        adjacency_.rows[index] = {degrees.total(), degrees.outgoing, degrees.outgoing + degrees.undirected};
    }
    adjacency_.rows.back() = {};
    uint64_t arcs = 0;
    for (Adjacency::Row& row : adjacency_.rows) arcs += std::exchange(row.start, arcs);
    adjacency_.neighbours.resize(arcs);
}

Status ProjectionBuilder::ask_origins() {
    if (!selection_.edges.passes_all()) {
        verdicts_.gather(database_, blocks_, 0, [&](LocalVertex& vertex, Entry entry) -> std::optional<uint8_t> {
            if (entry.label() != LabelId::several) return std::nullopt;
            return selection_.edges.matches({vertex.edge_records(entry), {}});
        });
    }
    if (!selection_.weight) return {};
    adjacency_.weights.resize(adjacency_.neighbours.size());
    return gather_weights(database_, blocks_, *selection_.weight, weights_);
}

void ProjectionBuilder::read_edges(Tickets& tickets) {
    LocalVertex vertex(database_.pool());
    for (size_t at = 0; at < blocks_.size(); ++at) {
        prefetch_lists(database_.pool(), blocks_, at);
        vertex.open(blocks_[at]);
        read_row(vertex, tickets);
    }
}

void ProjectionBuilder::read_row(LocalVertex& vertex, Tickets& tickets) {
    const uint32_t block = vertex.pointer().block();
    const Adjacency::Row row = adjacency_.rows[indices_[block]];
    std::array<uint64_t, 8> next{};
    next[GDI_EDGE_OUTGOING] = row.start;
    next[GDI_EDGE_UNDIRECTED] = row.start + row.undirected;
    next[GDI_EDGE_INCOMING] = row.start + row.incoming;
    Index* neighbours = adjacency_.neighbours.data();

    if (selection_.edges.passes_all() && !selection_.weight) {
        return vertex.for_each_entry(
            [&](Slot, Entry entry) { neighbours[next[entry.orientation()]++] = tickets.issue(entry.neighbour()); });
    }
    vertex.for_each_entry([&](Slot slot, Entry entry) {
        const uint64_t arc = next[entry.orientation()]++;
        const bool selected = selection_.edges.passes(entry.label()) ||
                              (entry.label() == LabelId::several && verdicts_.of(block)[slot] != 0);
        neighbours[arc] = selected ? tickets.issue(entry.neighbour()) : Tickets::kVoid;
        if (selection_.weight) adjacency_.weights[arc] = weights_.of(block)[slot];
    });
}

void ProjectionBuilder::name_neighbours(const Array<Index>& columns) {
    for (Index& neighbour : adjacency_.neighbours) neighbour = columns[neighbour];
    if (!selection_.vertices.passes_all() || !selection_.edges.passes_all()) drop_unnamed_neighbours();
}

void ProjectionBuilder::drop_unnamed_neighbours() {
    uint64_t read = 0;
    uint64_t kept = 0;
    const auto keep_until = [&](uint64_t end) {
        for (; read < end; ++read) {
            if (selection_.weight) adjacency_.weights[kept] = adjacency_.weights[read];
            adjacency_.neighbours[kept] = adjacency_.neighbours[read];
            kept += adjacency_.neighbours[kept] != kNoIndex ? 1 : 0;
        }
        return kept;
    };
    for (Adjacency::Row& row : adjacency_.rows) {
        const uint64_t start = keep_until(row.start);
        const auto undirected = static_cast<uint32_t>(keep_until(row.start + row.undirected) - start);
        const auto incoming = static_cast<uint32_t>(keep_until(row.start + row.incoming) - start);
        row = {start, undirected, incoming};
    }
    adjacency_.neighbours.resize(kept);
    adjacency_.neighbours.shrink_to_fit();
    adjacency_.weights.resize(selection_.weight ? kept : 0);
    adjacency_.weights.shrink_to_fit();
}

void ProjectionBuilder::count() {
    std::array<uint64_t, 3> totals{made_.size(), adjacency_.neighbours.size(), 0};
    for (const Adjacency::Row& row : adjacency_.rows) totals[2] += row.incoming;
    database_.communicator().allreduce(std::span(totals), collectives::Op::sum);
    made_.total_vertices_ = totals[0];
    made_.total_edges_ = totals[1] / 2;
    made_.total_out_arcs_ = totals[2];
}

Status Projection::build(Database& database, const Selection& selection,
                         std::shared_ptr<const Projection>& projection) {
    std::shared_ptr<Projection> made(new Projection(database, selection));
    GDI_TRY(ProjectionBuilder(*made).build());
    projection = std::move(made);
    return {};
}

}  // namespace gdi::analytics
