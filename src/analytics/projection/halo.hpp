// Exchange lists. Each rank owns some numbered items, and keeps ghosts of some items of others. Who has a ghost of what
// is settled once, so that afterwards only values travel, in an order that both sides know.
//
// A value may be a row of `width` elements. All calls that move values are collective.
#pragma once

#include <algorithm>

#include "analytics/projection/array.hpp"
#include "analytics/projection/bitmap.hpp"
#include "collectives/communicator.hpp"

namespace gdi::analytics {

// The number of a vertex, a ghost or another item on one rank.
using Index = uint32_t;
inline constexpr Index kNoIndex = UINT32_MAX;

// Names an item throughout the job. Keys sort by rank and then by index, and have 52 bits.
struct Home {
    Rank rank;
    Index index;

    static constexpr Home of(uint64_t key) { return {static_cast<Rank>(key >> 32), static_cast<Index>(key)}; }
    constexpr uint64_t key() const { return uint64_t{number(rank)} << 32 | index; }
};

class Halo {
public:
    Halo() = default;
    // Collective. `homes` has the key of each ghost's Home, by rising rank. A rank may have ghosts of its own items.
    Halo(collectives::Communicator& communicator, std::vector<uint64_t> homes);

    Index size() const { return static_cast<Index>(homes_.size()); }
    Home home(Index ghost) const { return Home::of(homes_[ghost]); }
    // This rank's items of which `peer` has ghosts, in the order of those.
    std::span<const Index> mirrored_on(uint32_t peer) const { return mirrored_[peer]; }
    uint64_t memory_size() const;

    // Gives every ghost its item's value.
    template <class T>
    void pull(const T* owned, T* ghosts, size_t width = 1) const {
        const std::span<T> packed = scratch<T>(width);
        T* to = packed.data();
        if (width == 1) {
            for (const Index item : mirrored_.values) *to++ = owned[item];
        } else {
            for (const Index item : mirrored_.values) to = std::copy_n(owned + item * width, width, to);
        }
        swap(std::as_bytes(packed), mirrored_counts_, std::as_writable_bytes(std::span(ghosts, size() * width)),
             ghost_counts_, sizeof(T) * width);
    }

    // Sets each element of an item to combine(itself, the ghost's), for each of its ghosts in the order of their ranks.
    template <class T, class Combine>
    void push(const T* ghosts, T* owned, Combine combine, size_t width = 1) const {
        const std::span<T> packed = scratch<T>(width);
        swap(std::as_bytes(std::span(ghosts, size() * width)), ghost_counts_, std::as_writable_bytes(packed),
             mirrored_counts_, sizeof(T) * width);
        const T* from = packed.data();
        for (const Index item : mirrored_.values) {
            for (T& element : std::span(owned + item * width, width)) element = combine(element, *from++);
        }
    }

    // Adds first + g to `ghosts` for each ghost g whose item is in `owned`. The two may be one bitmap.
    void pull(const Bitmap& owned, Bitmap& ghosts, Index first) const;

private:
    template <class T>
    std::span<T> scratch(size_t width) const {
        const size_t count = mirrored_.values.size() * width;
        scratch_.resize(std::max(scratch_.size(), count * sizeof(T)));
        return {reinterpret_cast<T*>(scratch_.data()), count};
    }
    void swap(Bytes send, collectives::Counts send_rows, MutableBytes receive, collectives::Counts receive_rows,
              size_t row_size) const;

    collectives::Communicator* communicator_ = nullptr;
    std::vector<uint64_t> homes_;
    collectives::Parts<Index> mirrored_;
    std::vector<uint64_t> ghost_counts_;
    std::vector<uint64_t> mirrored_counts_;
    mutable Array<std::byte> scratch_;
};

struct Least {
    template <class T>
    T operator()(T a, T b) const {
        return std::min(a, b);
    }
};

// Messages that are gathered for each rank and then delivered together, for steps that concern few vertices.
template <class Message>
class Post {
public:
    explicit Post(collectives::Communicator& communicator) : communicator_(communicator), boxes_(communicator.size()) {}

    std::vector<Message>& to(Rank rank) { return boxes_[number(rank)]; }

    // Collective. What it returns is valid until the next call.
    const collectives::Parts<Message>& deliver() {
        communicator_.alltoallv(boxes_, received_);
        for (std::vector<Message>& box : boxes_) box.clear();
        return received_;
    }

private:
    collectives::Communicator& communicator_;
    std::vector<std::vector<Message>> boxes_;
    collectives::Parts<Message> received_;
};

}  // namespace gdi::analytics
