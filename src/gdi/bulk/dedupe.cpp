#include "gdi/bulk/dedupe.hpp"

#include <numeric>

#include "gdi/bulk/shuffle.hpp"
#include "gdi/storage/local_vertex.hpp"

namespace gdi::bulk {
namespace {

// An edge as its judge sees it: the other end and the direction, in one word.
struct Candidate {
    uint64_t far_end;
    StagedEdge* edge;
};
using Candidates = std::span<Candidate>;

uint64_t far_end_of(bgdl::Pointer neighbour, bool directed) {
    return neighbour.bits() << 1 | (directed ? 1U : 0U);
}

bool may_be_dropped(const StagedEdge& edge) {
    return edge.label != LabelId::several && !Records(body_of(edge)).find(PropertyId::id);
}

class RepeatFinder {
public:
    explicit RepeatFinder(const bgdl::Pool& pool) : vertex_(pool) {}

    // Takes all edges that one vertex is the judge of.
    void mark(uint32_t block, Candidates candidates) {
        list_stored(block);
        std::ranges::sort(candidates, {}, &Candidate::far_end);
        for (size_t first = 0, end = 0; first < candidates.size(); first = end) {
            while (end < candidates.size() && candidates[end].far_end == candidates[first].far_end) ++end;
            if (end - first > 1 || !stored_.empty()) mark_parallel(candidates.subspan(first, end - first));
        }
    }

private:
    void list_stored(uint32_t block) {
        stored_.clear();
        if (!vertex_.open(block)) return;
        vertex_.for_each_entry([&](Slot, Entry entry) {
            if (entry.orientation() == GDI_EDGE_INCOMING) return;
            stored_.emplace_back(far_end_of(entry.neighbour(), entry.directed()), entry.label());
        });
        std::ranges::sort(stored_);
    }

    void mark_parallel(Candidates parallel) const {
        std::ranges::sort(parallel, {}, [](const Candidate& candidate) {
            return std::tuple(candidate.edge->label, candidate.edge->source, candidate.edge->position);
        });
        for (size_t i = 0; i < parallel.size(); ++i) {
            StagedEdge& edge = *parallel[i].edge;
            const bool repeats = (i > 0 && parallel[i - 1].edge->label == edge.label) ||
                                 std::ranges::binary_search(stored_, std::pair(parallel[i].far_end, edge.label));
            if (repeats && may_be_dropped(edge)) edge.dropped = 1;
        }
    }

    LocalVertex vertex_;
    std::vector<std::pair<uint64_t, LabelId>> stored_;
};

// A counting sort by judge, and then a small sort for each vertex.
void mark_repeated_edges(Staging& staging) {
    const bgdl::Pool& pool = staging.database.pool();
    const uint32_t blocks = pool.local_frontier().primaries;
    std::vector<uint64_t> ends(size_t{blocks} + 1);
    staging.edges.for_each([&](const StagedEdge& edge) { ++ends[edge.judge().block() + 1]; });
    std::partial_sum(ends.begin(), ends.end(), ends.begin());

    const Pages pages(ends.back() * sizeof(Candidate));
    const Candidates all(pages.data<Candidate>(), ends.back());
    staging.edges.for_each([&](StagedEdge& edge) {
        const bgdl::Pointer judge = edge.judge();
        const bgdl::Pointer other = judge == edge.origin ? edge.target : edge.origin;
        all[ends[judge.block()]++] = {far_end_of(other, edge.directed != 0), &edge};
    });

    RepeatFinder finder(pool);
    uint64_t first = 0;
    for (uint32_t block = 0; block < blocks; first = ends[block++]) {
        if (ends[block] > first) finder.mark(block, all.subspan(first, ends[block] - first));
    }
}

}  // namespace

void drop_repeated_edges(Staging& staging) {
    mark_repeated_edges(staging);
    RowStore<StagedEdge> judged = std::exchange(staging.edges, {});
    Shuffle shuffle(staging.database.communicator());
    in_rounds(staging.database.communicator(), [&] {
        const bool more = judged.consume_chunk([&](const StagedEdge& edge) {
            staging.report.repeated_edges += edge.dropped;
            if (edge.dropped == 0) shuffle.send_row(edge.origin.rank(), edge, body_of(edge));
        });
        shuffle.exchange();
        for_each_row<StagedEdge>(shuffle.received(),
                                 [&](const StagedEdge& edge) { staging.edges.add(edge, body_of(edge)); });
        return more;
    });
}

}  // namespace gdi::bulk
