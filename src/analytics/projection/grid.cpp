#include "analytics/projection/grid.hpp"

#include <numeric>

#include "analytics/projection/numbering.hpp"

namespace gdi::analytics {
namespace {

uint32_t grid_width(uint32_t ranks) {
    uint32_t height = 1;
    for (uint32_t candidate = 2; candidate * candidate <= ranks; ++candidate) {
        if (ranks % candidate == 0) height = candidate;
    }
    return ranks / height;
}

// for_each_pair(visit) calls visit(item, value) for all pairs, and is run twice.
template <class T, class ForEachPair>
Lists<T> lists_from(Index items, ForEachPair for_each_pair) {
    Lists<T> lists;
    lists.starts.assign(size_t{items} + 2, 0);
    for_each_pair([&](Index item, T) { ++lists.starts[size_t{item} + 2]; });
    std::partial_sum(lists.starts.begin(), lists.starts.end(), lists.starts.begin());
    lists.values.resize(lists.starts.back());
    for_each_pair([&](Index item, T value) { lists.values[lists.starts[size_t{item} + 1]++] = value; });
    lists.starts.pop_back();
    return lists;
}

// A target's arcs travel as the keys of their sources, after the target's own key with this bit set.
constexpr uint64_t kTargetMark = uint64_t{1} << 63;

std::vector<uint64_t> deal_arcs(const Projection& projection) {
    collectives::Communicator& communicator = projection.communicator();
    const uint32_t width = grid_width(communicator.size());
    const uint32_t row_start = number(communicator.rank()) / width * width;
    std::vector<std::vector<uint64_t>> parts(communicator.size());
    std::vector<Index> latest_target(width, kNoIndex);
    for (Index target = 0; target < projection.linked(); ++target) {
        for (const Index neighbour : projection.neighbours(target, Direction::in)) {
            const Home source = projection.home(neighbour);
            const uint32_t column = number(source.rank) % width;
            std::vector<uint64_t>& part = parts[row_start + column];
            if (std::exchange(latest_target[column], target) != target) {
                part.push_back(kTargetMark | projection.home(target).key());
            }
            part.push_back(source.key());
        }
    }
    return communicator.alltoallv(parts).values;
}

}  // namespace

Grid::Grid(const Projection& projection) {
    std::vector<uint64_t> keys = deal_arcs(projection);
    std::vector<uint64_t> targets;
    size_t arcs = 0;
    for (const uint64_t key : keys) {
        if ((key & kTargetMark) == 0) {
            keys[arcs++] = key;
        } else {
            targets.push_back(key & ~kTargetMark);
            by_target_.starts.push_back(arcs);
        }
    }
    by_target_.starts.push_back(arcs);

    Numbering sources = number_keys(std::span(keys).first(arcs));
    keys = std::vector<uint64_t>();
    by_target_.values = std::move(sources.numbers);
    sources_ = Halo(projection.communicator(), std::move(sources.distinct));
    targets_ = Halo(projection.communicator(), std::move(targets));
    by_source_ = lists_from<Index>(sources_.size(), [&](auto visit) {
        for (Index target = 0; target < targets_.size(); ++target) {
            for (const Index source : by_target_[target]) visit(source, target);
        }
    });
    find_copies(projection);
}

void Grid::find_copies(const Projection& projection) {
    collectives::Communicator& communicator = projection.communicator();
    std::vector<Index> starts(communicator.size());
    for (Index source = sources_.size(); source-- > 0;) starts[number(sources_.home(source).rank)] = source;
    std::vector<Index> starts_there(communicator.size());
    communicator.alltoall(starts, starts_there);

    copies_ = lists_from<Home>(projection.size(), [&](auto visit) {
        for (uint32_t peer = 0; peer < communicator.size(); ++peer) {
            Index there = starts_there[peer];
            for (const Index vertex : sources_.mirrored_on(peer)) visit(vertex, Home{Rank{peer}, there++});
        }
    });
}

}  // namespace gdi::analytics
