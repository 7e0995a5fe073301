// The nodes of the trees, as they are stored:  [ checksum : 64 | level : 32 | count : 32 | cells ]
#include "gdi/indexes/forest.hpp"

#include <algorithm>

#include "base/hash.hpp"

namespace gdi::indexes {
namespace {

struct NodeHeader {
    uint64_t checksum;
    uint32_t level;
    uint32_t count;
};

constexpr uint64_t kRootOffset = 64;

// Zero for an empty leaf, which is how a root starts.
uint64_t node_checksum(uint32_t level, Bytes cells) {
    return cells.empty() ? level : hash_bytes(cells, level);
}

}  // namespace

std::pair<size_t, size_t> Node::children_in(const Range& range) const {
    const auto after = [&](const Cell& cell) {
        return static_cast<size_t>(std::upper_bound(cells.begin() + 1, cells.end(), cell) - cells.begin());
    };
    return {after(range.first) - 1, after(range.last)};
}

Status Forest::create(bgdl::Pool& pool, fabric::Exchange& exchange, std::unique_ptr<Forest>& forest) {
    constexpr uint64_t kLeastNodeSize = 1024;
    constexpr uint64_t kMostNodeSize = 8192;
    const uint64_t extent_size = pool.size_of({{}, pool.order_for(kLeastNodeSize)});
    const auto node_size = static_cast<uint32_t>(std::min(extent_size, kMostNodeSize));
    std::unique_ptr<fabric::Window> window;
    GDI_TRY(fabric::Window::create(pool.job(), exchange, kRootOffset + node_size, window));
    forest.reset(new Forest(pool, std::move(window), node_size));
    return {};
}

Forest::Forest(bgdl::Pool& pool, std::unique_ptr<fabric::Window> window, uint32_t node_size)
    : pool_(pool), window_(std::move(window)), node_size_(node_size) {}

size_t Forest::capacity() const {
    return (node_size_ - sizeof(NodeHeader)) / sizeof(Cell);
}

std::vector<bool> Forest::read(std::span<const NodePlace> places, std::vector<Node>& nodes) const {
    std::vector<bool> whole(places.size());
    nodes.assign(places.size(), {});
    Buffer copies(places.size() * node_size_);
    for (size_t i = 0; i < places.size(); ++i) {
        const MutableBytes copy = std::span(copies).subspan(i * node_size_, node_size_);
        if (places[i].pointer) {
            pool_.get(*places[i].pointer, 0, copy);
        } else {
            window_->get(places[i].tree, kRootOffset, copy);
        }
    }
    pool_.job().await();
    for (size_t i = 0; i < places.size(); ++i) {
        const std::byte* copy = copies.data() + i * node_size_;
        const auto header = load<NodeHeader>(copy);
        if (header.count > capacity()) continue;
        const Bytes cells(copy + sizeof header, header.count * sizeof(Cell));
        if (header.checksum != node_checksum(header.level, cells) || (header.count == 0 && header.level != 0)) continue;
        whole[i] = true;
        nodes[i].level = header.level;
        nodes[i].cells.resize(header.count);
        copy_bytes(std::as_writable_bytes(std::span(nodes[i].cells)).data(), cells);
    }
    return whole;
}

void Forest::write(const NodePlace& place, const Node& node) const {
    const Bytes cells = std::as_bytes(std::span(node.cells));
    const NodeHeader header{node_checksum(node.level, cells), node.level, static_cast<uint32_t>(node.cells.size())};
    Buffer image;
    image.reserve(sizeof header + cells.size());
    append(image, bytes_of(header));
    append(image, cells);
    if (place.pointer) return pool_.put(*place.pointer, 0, image);
    window_->put(place.tree, kRootOffset, image);
}

std::vector<bgdl::Extent> Forest::extents() const {
    const Rank rank = pool_.job().rank();
    std::vector<bgdl::Extent> found;
    std::vector<Node> nodes;
    for (std::vector<NodePlace> places{{rank, {}}}; !places.empty();) {
        read(places, nodes);
        places.clear();
        for (const Node& node : nodes) {
            for (size_t i = 0; node.level > 0 && i < node.cells.size(); ++i) {
                const auto child = bgdl::Pointer::from_bits(node.cells[i].payload());
                found.push_back(extent_at(child));
                if (node.level > 1) places.push_back({rank, child});
            }
        }
    }
    return found;
}

void Forest::clear() {
    for (const bgdl::Extent extent : extents()) pool_.release(extent);
    write({pool_.job().rank(), {}}, {});
    pool_.job().await();
}

}  // namespace gdi::indexes
