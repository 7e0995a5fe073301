// An edge row waits a round for the pointers of its ends, and then goes to the rank of one of them. One that needs
// its ID to be unique goes by way of the rank that this ID hashes to.
#include "gdi/bulk/intake.hpp"
#include "gdi/bulk/resolver.hpp"

namespace gdi::bulk {
namespace {

class EdgeIntake final : public Intake<EdgeRow> {
public:
    explicit EdgeIntake(Staging& staging)
        : Intake(staging),
          resolver_(staging, staging.options.create_endpoints),
          to_ends_(communicator_),
          to_homes_(communicator_),
          source_(staging.edge_sources++) {}

    void add(const EdgeRow& row) override {
        if (!check_name(row.position, row.origin) || !check_name(row.position, row.target)) return;
        if (!check_size(row.position, row.records.bytes().size())) return;
        EdgeWeight weight;
        weight.add(row.records);
        const Bytes records = weight.heavy ? row.records.bytes() : Bytes();
        if (weight.heavy) append(records_, records);
        waiting_.push_back({resolver_.ask(row.origin), resolver_.ask(row.target), row.position,
                            static_cast<uint32_t>(records.size()), weight.label, row.directed});
    }

private:
    struct Waiting {
        Resolver::Ticket origin;
        Resolver::Ticket target;
        Position position;
        uint32_t size;
        LabelId label;
        bool directed;
    };

    bool full() const override { return resolver_.full() || records_.size() >= kHugePageSize; }

    void pass_on() override {
        resolver_.resolve();
        size_t at = 0;
        for (const Waiting& row : waiting_) {
            dispatch(row, Bytes(records_).subspan(at, row.size));
            at += row.size;
        }
        waiting_.clear();
        records_.clear();
        deliver();
        to_homes_.exchange();
        for_each_row<StagedEdge>(to_homes_.received(), [&](const StagedEdge& edge) {
            claims_.emplace_back(edge.position, &claim_rows_.add(edge, body_of(edge)));
        });
        check_room();
    }

    void dispatch(const Waiting& row, Bytes records) {
        const Owner origin = resolver_.answer(row.origin);
        const Owner target = resolver_.answer(row.target);
        if (!is_vertex(origin) || !is_vertex(target)) [[unlikely]] {
            const Resolver::Ticket& end = is_vertex(origin) ? row.target : row.origin;
            return bad_rows_.add(row.position, [&] { return resolver_.complaint(end); });
        }
        const StagedEdge edge{pointer_of(origin),
                              pointer_of(target),
                              row.position,
                              row.size & StagedEdge::kMaxSize,
                              row.directed ? 1U : 0U,
                              0,
                              row.label,
                              source_};
        const Bytes id = row.label != LabelId::none ? Attributes{records, {}}.id() : Bytes();
        if (id.empty()) return send_to_end(edge, records);
        to_homes_.send_row(IdHash(id).home(communicator_.size()), edge, records);
    }

    void send_to_end(const StagedEdge& edge, Bytes records) {
        staging_.edge_bytes += 2 * sizeof(Entry) + records.size();
        to_ends_.send_row((staging_.options.dedupe ? edge.judge() : edge.origin).rank(), edge, records);
    }

    void deliver() {
        to_ends_.exchange();
        for_each_row<StagedEdge>(to_ends_.received(),
                                 [&](const StagedEdge& edge) { staging_.edges.add(edge, body_of(edge)); });
    }

    // So that a file far too large is refused before it has filled the host's memory.
    void check_room() {
        if (staging_.options.dedupe) return;
        const bgdl::Pool& pool = staging_.database.pool();
        const uint64_t room = uint64_t{pool.blocks_per_rank()} * pool.block_size();
        const uint64_t needed = communicator_.allreduce(staging_.edge_bytes, collectives::Op::sum);
        if (needed / communicator_.size() <= room || !staging_.trouble.ok()) return;
        staging_.trouble = error(GDI_ERROR_NO_MEMORY,
                                 "the block pool is full: the edges alone need more than its {} bytes per rank; give "
                                 "the database more memory or more ranks",
                                 room);
    }

    void settle() override {
        sort_by_position(claims_);
        size_t next = 0;
        in_rounds(communicator_, [&] {
            for (; next < claims_.size() && !to_ends_.full(); ++next) claim_id(*claims_[next].second);
            deliver();
            return next < claims_.size();
        });
    }

    void claim_id(const StagedEdge& edge) {
        const Bytes records = body_of(edge);
        const Bytes bytes = Attributes{records, {}}.id();
        const Directory::Id id{bytes, IdHash(bytes).bits()};
        if (const auto label = staging_.directory->find_clash(id, records)) {
            return reject_taken(edge.position, {bytes, space_of(*label)});
        }
        staging_.directory->enter(id, records, Owner::edge);
        send_to_end(edge, records);
    }

    Resolver resolver_;
    Shuffle to_ends_;
    Shuffle to_homes_;
    uint16_t source_;
    std::vector<Waiting> waiting_;
    Buffer records_;
    RowStore<StagedEdge> claim_rows_;
    std::vector<std::pair<Position, StagedEdge*>> claims_;
};

}  // namespace

Status take_in(Staging& staging, Source<EdgeRow>& source) {
    if (staging.edge_sources == UINT16_MAX) {
        return error(GDI_ERROR_RESOURCE, "one load takes at most {} files of edges; split it", UINT16_MAX);
    }
    return EdgeIntake(staging).run(source);
}

}  // namespace gdi::bulk
