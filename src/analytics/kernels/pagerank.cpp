// PageRank by power iteration (Page, Brin, Motwani and Winograd, "The PageRank citation ranking", 1999).
//
// Scores start at 1/n. In each iteration a vertex divides its score among the edges that leave it, or among all
// vertices if there is none, and each vertex pulls in the shares of its neighbours. Every sum is taken in fixed point.
// Integers add up to the same in any order, so neither the partition nor the order of edges shows in a result.
#include "analytics/kernels/pagerank.hpp"

#include <cmath>

#include "analytics/projection/grid.hpp"

namespace gdi::analytics {
namespace {

// Scores add up to 1 and their changes to at most 2, which leaves a bit to spare.
using Fixed = int64_t;
constexpr double kFixedOne = 0x1p61;

Fixed to_fixed(double value) {
    return static_cast<Fixed>(value * kFixedOne);
}

double from_fixed(Fixed value) {
    return static_cast<double>(value) / kFixedOne;
}

Fixed sum_of_shares(std::span<const Index> sources, const Fixed* shares) {
    Fixed sum = 0;
#pragma GCC unroll 4
    for (const Index source : sources) sum += shares[source];
    return sum;
}

class PowerIteration {
public:
    PowerIteration(const Projection& projection, const PageRankOptions& options, std::span<double> scores)
        : projection_(projection),
          grid_(options.partition == Partition::by_edge ? &projection.grid() : nullptr),
          damping_(options.damping),
          vertices_(static_cast<double>(projection.total_vertices())),
          scores_(scores),
          shares_(grid_ != nullptr ? size_t{projection.size()} + grid_->sources().size() : projection.columns()),
          received_(projection.size(), 0),
          partial_sums_(grid_ != nullptr ? grid_->targets().size() : 0) {
        settle(1 / vertices_);
    }

    // Returns the change.
    double step() {
        if (grid_ != nullptr) {
            spread_over_grid();
        } else {
            spread();
        }
        return settle((1 - damping_ + damping_ * stranded_) / vertices_);
    }

private:
    void spread() {
        projection_.pull(shares_.data());
        for (Index vertex = 0; vertex < projection_.linked(); ++vertex) {
            received_[vertex] = sum_of_shares(projection_.neighbours(vertex, Direction::in), shares_.data());
        }
    }

    void spread_over_grid() {
        Fixed* copies = shares_.data() + projection_.size();
        grid_->sources().pull(shares_.data(), copies);
        for (Index target = 0; target < partial_sums_.size(); ++target) {
            partial_sums_[target] = sum_of_shares(grid_->sources_of(target), copies);
        }
        std::ranges::fill(received_, 0);
        grid_->targets().push(partial_sums_.data(), received_.data(), std::plus());
    }

    // Turns what was received into scores, and those into the next shares.
    double settle(double base) {
        Fixed change = 0;
        Fixed stranded = 0;
        for (Index vertex = 0; vertex < projection_.size(); ++vertex) {
            const double score = base + damping_ * from_fixed(received_[vertex]);
            const auto degree = static_cast<int64_t>(projection_.degree(vertex, Direction::out));
            change += to_fixed(std::abs(score - scores_[vertex]));
            scores_[vertex] = score;
            shares_[vertex] = to_fixed(score / static_cast<double>(std::max<int64_t>(degree, 1)));
            stranded += degree == 0 ? shares_[vertex] : 0;
        }
        std::array sums{change, stranded};
        projection_.communicator().allreduce(std::span(sums), collectives::Op::sum);
        stranded_ = from_fixed(sums[1]);
        return from_fixed(sums[0]);
    }

    const Projection& projection_;
    const Grid* grid_;
    double damping_;
    double vertices_;
    std::span<double> scores_;
    // The scores of all vertices that no edge leaves.
    double stranded_ = 0;
    Array<Fixed> shares_;
    Array<Fixed> received_;
    Array<Fixed> partial_sums_;
};

}  // namespace

PageRankSummary pagerank(const Projection& projection, const PageRankOptions& options, std::span<double> scores) {
    PageRankSummary summary;
    if (projection.total_vertices() == 0) return summary;
    std::ranges::fill(scores, 0);
    PowerIteration iteration(projection, options, scores);
    while (summary.iterations < options.max_iterations) {
        summary = {summary.iterations + 1, iteration.step()};
        if (summary.change < options.tolerance) break;
    }
    return summary;
}

}  // namespace gdi::analytics
