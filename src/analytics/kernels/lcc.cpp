// Clustering coefficients by listing each triangle once (Schank and Wagner, "Finding, counting and listing all
// triangles in large graphs", 2005; distributed as by Arifuzzaman, Khan and Marathe, "PATRIC", CIKM 2013).
//
// Vertices are ordered by degree, and each keeps only its neighbours above it, of which even a hub has few. A triangle
// low < middle < high is found on the rank of `middle`, which is sent the list of `low` and looks for the vertices that
// its own list shares with that. Lists travel in batches of bounded size.
#include "analytics/kernels/lcc.hpp"

#include <cmath>

#include "analytics/projection/grid.hpp"
#include "base/index_map.hpp"

namespace gdi::analytics {
namespace {

constexpr uint64_t kListBatch = 1U << 18;

// A neighbour, and in how many of the two directions an edge leads.
struct Link {
    Index column;
    uint32_t ways;
};

// Calls visit(link) once for each neighbour other than the vertex itself. `marks` is all zero before and after.
template <class Visit>
void for_each_link(const Projection& projection, Index vertex, Array<uint8_t>& marks, Visit&& visit) {
    for (const Index other : projection.neighbours(vertex, Direction::out)) marks[other] |= 1;
    for (const Index other : projection.neighbours(vertex, Direction::in)) marks[other] |= 2;
    marks[vertex] = 0;
    for (const Index other : projection.neighbours(vertex, Direction::any)) {
        if (const uint8_t mark = std::exchange(marks[other], 0); mark != 0) visit(Link{other, mark == 3 ? 2U : 1U});
    }
}

class TriangleCount {
public:
    explicit TriangleCount(const Projection& projection)
        : projection_(projection),
          marks_(projection.columns(), 0),
          degrees_(projection.columns(), 0),
          closed_(projection.columns(), 0),
          post_(projection.communicator()),
          latest_sent_(projection.communicator().size(), kNoIndex) {}

    // Returns the triangles that this rank found.
    uint64_t run() {
        keep_upper_links();
        for (Index ghost = projection_.size(); ghost < projection_.columns(); ++ghost) {
            ghosts_.add(projection_.home(ghost).key());
        }
        const Index end = projection_.linked();
        for (Index low = 0; projection_.communicator().allreduce(end - low, collectives::Op::max) > 0;) {
            for (uint64_t posted = 0; low < end && posted < kListBatch; ++low) {
                close_triangles(low, upper_[low]);
                posted += send_list(low);
            }
            receive_lists();
        }
        projection_.push(closed_.data(), std::plus());
        return triangles_;
    }

    double coefficient(Index vertex) const {
        const auto degree = static_cast<double>(degrees_[vertex]);
        return degree < 2 ? 0 : static_cast<double>(closed_[vertex]) / (degree * (degree - 1));
    }

private:
    void keep_upper_links() {
        for (Index vertex = 0; vertex < projection_.linked(); ++vertex) {
            for_each_link(projection_, vertex, marks_, [&](Link) { ++degrees_[vertex]; });
        }
        projection_.pull(degrees_.data());
        const auto height = [&](Index column) { return std::pair(degrees_[column], projection_.home(column).key()); };
        upper_.starts.push_back(0);
        for (Index vertex = 0; vertex < projection_.linked(); ++vertex) {
            for_each_link(projection_, vertex, marks_, [&](Link link) {
                if (height(link.column) > height(vertex)) upper_.values.push_back(link);
            });
            upper_.starts.push_back(upper_.values.size());
        }
    }

    // Each corner is credited with the ways of the opposite side.
    void close_triangles(Index low, std::span<const Link> links) {
        for (const Link link : links) marks_[link.column] = static_cast<uint8_t>(link.ways);
        shared_.resize(links.size() + 1);
        for (const Link middle : links) {
            if (middle.column >= projection_.size()) continue;
            // Whether a vertex is shared is hard to predict, so this loop has no branch.
            Link* end = shared_.data();
            const uint8_t* marks = marks_.data();
            for (const Link high : upper_[middle.column]) {
                *end = high;
                end += marks[high.column] != 0 ? 1 : 0;
            }
            uint64_t for_low = 0;
            uint64_t for_middle = 0;
            for (const Link high : std::span(shared_.data(), end)) {
                for_low += high.ways;
                for_middle += marks[high.column];
                closed_[high.column] += middle.ways;
            }
            closed_[low] += for_low;
            closed_[middle.column] += for_middle;
            triangles_ += static_cast<uint64_t>(end - shared_.data());
        }
        for (const Link link : links) marks_[link.column] = 0;
    }

    // A list travels as the key of its vertex, its length, and each link's key times 4 plus its ways.
    uint64_t send_list(Index low) {
        const std::span<const Link> links = upper_[low];
        uint64_t posted = 0;
        for (const Link middle : links) {
            if (links.size() < 2 || middle.column < projection_.size()) continue;
            const Rank rank = projection_.home(middle.column).rank;
            if (std::exchange(latest_sent_[number(rank)], low) == low) continue;
            std::vector<uint64_t>& words = post_.to(rank);
            words.insert(words.end(), {projection_.home(low).key(), links.size()});
            for (const Link link : links) words.push_back(projection_.home(link.column).key() * 4 + link.ways);
            posted += links.size();
        }
        return posted;
    }

    void receive_lists() {
        std::vector<Link> links;
        for (std::span<const uint64_t> words = post_.deliver().values; !words.empty();) {
            links.clear();
            for (const uint64_t word : words.subspan(2, words[1])) {
                const Index column = column_of(word / 4);
                if (column != kNoIndex) links.push_back({column, static_cast<uint32_t>(word % 4)});
            }
            close_triangles(column_of(words[0]), links);
            words = words.subspan(2 + words[1]);
        }
    }

    // A vertex that has no column here is no neighbour of any middle one.
    Index column_of(uint64_t key) const {
        if (Home::of(key).rank == projection_.communicator().rank()) return Home::of(key).index;
        const uint32_t ghost = ghosts_.find(key);
        return ghost != IndexMap::kMissing ? projection_.size() + ghost : kNoIndex;
    }

    const Projection& projection_;
    Array<uint8_t> marks_;
    // Distinct neighbours, and ordered pairs of them that an edge closes.
    Array<uint32_t> degrees_;
    Array<uint64_t> closed_;
    Lists<Link> upper_;
    IndexMap ghosts_;
    Array<Link> shared_;
    Post<uint64_t> post_;
    std::vector<Index> latest_sent_;
    uint64_t triangles_ = 0;
};

}  // namespace

LccSummary lcc(const Projection& projection, std::span<double> coefficients) {
    // The coefficients are summed as two integer digits each, so that the order does not matter.
    constexpr uint64_t kDigit = uint64_t{1} << 26;
    TriangleCount count(projection);
    std::array<uint64_t, 3> sums{count.run(), 0, 0};
    for (Index vertex = 0; vertex < projection.size(); ++vertex) {
        coefficients[vertex] = count.coefficient(vertex);
        const auto fixed = static_cast<uint64_t>(coefficients[vertex] * (kDigit * kDigit));
        sums[1] += fixed / kDigit;
        sums[2] += fixed % kDigit;
    }
    projection.communicator().allreduce(std::span(sums), collectives::Op::sum);
    const double total = (static_cast<double>(sums[1]) + static_cast<double>(sums[2]) / kDigit) / kDigit;
    return {sums[0], total / static_cast<double>(std::max<uint64_t>(projection.total_vertices(), 1))};
}

}  // namespace gdi::analytics
