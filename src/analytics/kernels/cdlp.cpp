// Label propagation (Raghavan, Albert and Kumara, "Near linear time algorithm to detect community structures in
// large-scale networks", 2007), made deterministic.
//
// Each vertex starts as a community of its own. In each iteration all vertices at once join the community that is the
// most frequent at the other ends of their edges, and of several the lowest. A rank first gives the communities that it
// can see small numbers in the same order, so that votes are counted in a plain array.
#include "analytics/kernels/cdlp.hpp"

#include "analytics/projection/id_order.hpp"
#include "analytics/projection/numbering.hpp"

namespace gdi::analytics {
namespace {

class Ballot {
public:
    explicit Ballot(const Numbering& candidates)
        : choices_(candidates.numbers), tallies_(candidates.distinct.size(), Tally{kNoIndex, 0}) {}

    // There must be a voter.
    uint32_t winner(Index vertex, std::span<const Index> voters) {
        uint64_t best = 0;
        for (const Index voter : voters) {
            const uint32_t choice = choices_[voter];
            Tally& tally = tallies_[choice];
            tally = {vertex, (tally.votes & -static_cast<uint32_t>(tally.vertex == vertex)) + 1};
            best = std::max(best, uint64_t{tally.votes} << 32 | ~choice);
        }
        return ~static_cast<uint32_t>(best);
    }

private:
    // Votes for another vertex count as none, which saves clearing them.
    struct Tally {
        Index vertex;
        uint32_t votes;
    };

    const Array<uint32_t>& choices_;
    Array<Tally> tallies_;
};

// Returns how many of this rank's vertices moved.
uint64_t propagate(const Projection& projection, Array<uint64_t>& labels) {
    projection.pull(labels.data());
    const Numbering candidates = number_keys(labels);
    Ballot ballot(candidates);
    uint64_t moved = 0;
    for (Index vertex = 0; vertex < projection.linked(); ++vertex) {
        const std::span<const Index> voters = projection.neighbours(vertex, Direction::any);
        if (voters.empty()) continue;
        const uint64_t label = candidates.distinct[ballot.winner(vertex, voters)];
        moved += std::exchange(labels[vertex], label) != label ? 1 : 0;
    }
    return moved;
}

}  // namespace

uint64_t cdlp(const Projection& projection, uint64_t max_iterations, std::span<uint64_t> communities) {
    Array<uint64_t> labels(projection.columns());
    std::ranges::copy(projection.id_order().ordinals(), labels.begin());
    uint64_t iterations = 0;
    while (iterations < max_iterations) {
        ++iterations;
        if (projection.communicator().allreduce(propagate(projection, labels), collectives::Op::sum) == 0) break;
    }
    std::copy_n(labels.begin(), projection.size(), communities.begin());
    return iterations;
}

}  // namespace gdi::analytics
