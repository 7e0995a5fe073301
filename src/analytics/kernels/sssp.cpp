// Delta-stepping (Meyer and Sanders, "Delta-stepping: a parallelizable shortest path algorithm", 2003).
//
// Vertices wait in buckets of tentative distance. All ranks empty the lowest bucket together, relaxing the edges of its
// vertices, and then tell the owners of the ghosts that came closer. A narrow bucket wastes few relaxations and a wide
// one needs few rounds; the width here lets about one edge of a typical vertex stay within its bucket.
#include "analytics/kernels/sssp.hpp"

#include <cmath>
#include <limits>
#include <queue>

#include "base/prefetch.hpp"

namespace gdi::analytics {
namespace {

// From the geometric mean of a sample, which a few huge weights do not sway.
double bucket_width(const Projection& projection) {
    constexpr size_t kSample = 512;
    const Array<double>& weights = projection.adjacency().weights;
    std::array<double, 2> sums{};
    for (size_t arc = 0; arc < weights.size(); arc += weights.size() / kSample + 1) {
        if (weights[arc] > 0) sums = {sums[0] + std::log(weights[arc]), sums[1] + 1};
    }
    projection.communicator().allreduce(std::span(sums), collectives::Op::sum);
    if (sums[1] == 0) return 1;
    const double degree =
        static_cast<double>(projection.total_arcs(Direction::out)) / static_cast<double>(projection.total_vertices());
    return std::max(std::exp(sums[0] / sums[1]) / std::max(degree / 2, 1.0), std::numeric_limits<double>::min());
}

// The next few buckets form a ring, and a heap holds what lies beyond. A vertex is not removed when it comes closer.
class Buckets {
public:
    static constexpr uint64_t kNone = UINT64_MAX;

    explicit Buckets(double width) : per_distance_(1 / width), ring_(kRing) {}

    void add(Index vertex, double distance) {
        const auto bucket = static_cast<uint64_t>(static_cast<int64_t>(std::min(distance * per_distance_, 0x1p62)));
        if (bucket - current_ < kRing) {
            ring_[bucket % kRing].push_back(vertex);
            ++in_ring_;
        } else {
            beyond_.emplace(bucket, vertex);
        }
    }

    uint64_t lowest() const {
        if (in_ring_ == 0) return beyond_.empty() ? kNone : beyond_.top().first;
        uint64_t bucket = current_;
        while (ring_[bucket % kRing].empty()) ++bucket;
        return bucket;
    }

    // All buckets below must be empty, and stay so.
    void advance_to(uint64_t bucket) {
        current_ = bucket;
        for (; !beyond_.empty() && beyond_.top().first - current_ < kRing; beyond_.pop(), ++in_ring_) {
            ring_[beyond_.top().first % kRing].push_back(beyond_.top().second);
        }
    }

    // Empties the current bucket, and says whether it held anything.
    bool take(std::vector<Index>& vertices) {
        vertices.clear();
        vertices.swap(ring_[current_ % kRing]);
        in_ring_ -= vertices.size();
        return !vertices.empty();
    }

private:
    static constexpr uint64_t kRing = 1024;
    using Distant = std::pair<uint64_t, Index>;

    double per_distance_;
    uint64_t current_ = 0;
    uint64_t in_ring_ = 0;
    std::vector<std::vector<Index>> ring_;
    std::priority_queue<Distant, std::vector<Distant>, std::greater<>> beyond_;
};

class DeltaStepping {
public:
    explicit DeltaStepping(const Projection& projection)
        : projection_(projection),
          distances_(projection.columns(), std::numeric_limits<double>::infinity()),
          pending_(projection.columns(), Pending::no),
          buckets_(bucket_width(projection)),
          post_(projection.communicator()) {}

    const Array<double>& run(Home source) {
        collectives::Communicator& communicator = projection_.communicator();
        if (source.rank == communicator.rank()) improve(source.index, 0);
        for (uint64_t bucket = 0; bucket != Buckets::kNone;
             bucket = communicator.allreduce(buckets_.lowest(), collectives::Op::min)) {
            buckets_.advance_to(bucket);
            while (buckets_.take(batch_)) relax_batch();
            tell_owners();
        }
        return distances_;
    }

private:
    // Whether a column has come closer since its edges were relaxed, or its owner was told.
    enum class Pending : uint8_t { no, yes };
    struct Offer {
        double distance;
        uint64_t vertex;
    };

    void improve(Index column, double distance) {
        distances_[column] = distance;
        const Pending before = std::exchange(pending_[column], Pending::yes);
        if (column < projection_.size()) {
            buckets_.add(column, distance);
        } else if (before == Pending::no) {
            closer_ghosts_.push_back(column);
        }
    }

    void relax_batch() {
        constexpr size_t kAhead = 4;
        std::erase_if(batch_,
                      [&](Index vertex) { return std::exchange(pending_[vertex], Pending::no) == Pending::no; });
        for (size_t i = 0; i < batch_.size(); ++i) {
            if (i + 2 * kAhead < batch_.size()) prefetch_line(&projection_.adjacency().rows[batch_[i + 2 * kAhead]]);
            if (i + kAhead < batch_.size()) {
                prefetch_line(projection_.neighbours(batch_[i + kAhead], Direction::out).data());
                prefetch_line(projection_.weights(batch_[i + kAhead], Direction::out).data());
            }
            relax(batch_[i]);
        }
    }

    void relax(Index vertex) {
        pending_[vertex] = Pending::no;
        const double* distances = distances_.data();
        const double start = distances[vertex];
        const double* weight = projection_.weights(vertex, Direction::out).data();
        for (const Index target : projection_.neighbours(vertex, Direction::out)) {
            const double distance = start + *weight++;
            if (distance < distances[target]) [[unlikely]]
                improve(target, distance);
        }
    }

    void tell_owners() {
        for (const Index ghost : closer_ghosts_) {
            const Home home = projection_.home(ghost);
            post_.to(home.rank).push_back({distances_[ghost], home.index});
            pending_[ghost] = Pending::no;
        }
        closer_ghosts_.clear();
        for (const Offer offer : post_.deliver().values) {
            if (offer.distance < distances_[offer.vertex]) improve(static_cast<Index>(offer.vertex), offer.distance);
        }
    }

    const Projection& projection_;
    Array<double> distances_;
    Array<Pending> pending_;
    Buckets buckets_;
    std::vector<Index> batch_;
    std::vector<Index> closer_ghosts_;
    Post<Offer> post_;
};

}  // namespace

void sssp(const Projection& projection, Home source, std::span<double> distances) {
    DeltaStepping stepping(projection);
    std::copy_n(stepping.run(source).begin(), projection.size(), distances.begin());
}

}  // namespace gdi::analytics
