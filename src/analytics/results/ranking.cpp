#include "analytics/results/ranking.hpp"

#include <cmath>

#include "analytics/projection/id_order.hpp"
#include "analytics/projection/numbering.hpp"

namespace gdi::analytics {
namespace {

struct Candidate {
    double value;
    uint64_t ordinal;
};

void keep_best(std::vector<Candidate>& candidates, Best best, size_t count) {
    count = std::min(count, candidates.size());
    std::ranges::partial_sort(candidates, candidates.begin() + static_cast<ptrdiff_t>(count), {},
                              [&](const Candidate& candidate) {
                                  const double key = best == Best::lowest ? candidate.value : -candidate.value;
                                  return std::pair(key, candidate.ordinal);
                              });
    candidates.resize(count);
}

std::vector<RankedVertex> elect(const Projection& projection, std::vector<Candidate> candidates, Best best,
                                size_t count) {
    keep_best(candidates, best, count);
    candidates = projection.communicator().allgatherv(candidates).values;
    keep_best(candidates, best, count);

    std::vector<uint64_t> ordinals(candidates.size());
    std::ranges::transform(candidates, ordinals.begin(), &Candidate::ordinal);
    std::vector<RankedVertex> rows;
    for (std::string& name : projection.id_order().names_of(ordinals)) {
        rows.push_back({std::move(name), candidates[rows.size()].value});
    }
    return rows;
}

}  // namespace

std::vector<RankedVertex> top_vertices(const Projection& projection, std::span<const double> values, Best best,
                                       size_t count) {
    if (count == 0) return {};
    const std::span<const uint64_t> ordinals = projection.id_order().ordinals();
    std::vector<Candidate> candidates;
    for (Index vertex = 0; vertex < projection.size(); ++vertex) {
        if (std::isfinite(values[vertex])) candidates.push_back({values[vertex], ordinals[vertex]});
    }
    return elect(projection, std::move(candidates), best, count);
}

Groups count_groups(const Projection& projection, std::span<const uint64_t> ordinals, size_t count) {
    const IdOrder& order = projection.id_order();
    const Numbering groups = number_keys(ordinals);
    std::vector<uint64_t> members(groups.distinct.size());
    for (const uint32_t group : groups.numbers) ++members[group];
    std::vector<uint64_t> sizes(order.size());
    order.halo_of(groups.distinct).push(members.data(), sizes.data(), std::plus());

    std::vector<Candidate> candidates;
    uint64_t largest = 0;
    for (Index place = 0; place < order.size(); ++place) {
        if (sizes[place] > 0) candidates.push_back({static_cast<double>(sizes[place]), order.first_ordinal() + place});
        largest = std::max(largest, sizes[place]);
    }
    return {projection.communicator().allreduce<uint64_t>(candidates.size(), collectives::Op::sum),
            projection.communicator().allreduce(largest, collectives::Op::max),
            elect(projection, std::move(candidates), Best::highest, count)};
}

}  // namespace gdi::analytics
