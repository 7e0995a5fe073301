// Where things lie in the collectives' window.
//
//   | history | a credit word per rank | ring 0 | ring 1 | ...
//
// A ring carries messages to the window's owner from the rank at one distance before it, counting round the job. In a
// small job every distance has a ring. In a large one, only plus and minus each power of two have, which is all that
// the logarithmic algorithms need; the other distances take turns in kLanes shared rings.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "collectives/history.hpp"

namespace gdi::collectives {

class Layout {
public:
    static constexpr uint32_t kLanes = 8;
    static constexpr uint64_t kLine = 64;
    static constexpr uint64_t kSmallestRing = uint64_t{64} << 10;
    static constexpr uint64_t kLargestRing = uint64_t{1} << 20;

    explicit Layout(uint32_t ranks)
        : ranks_(ranks),
          levels_(static_cast<uint32_t>(std::bit_width(ranks - 1))),
          rings_(shares_rings() ? 2 * levels_ + kLanes : ranks - 1),
          ring_size_(std::clamp(std::bit_floor(kAllRings / std::max(rings_, 1U)), kSmallestRing, kLargestRing)),
          first_ring_(round_up(credit_offset(Rank{ranks}), kLine)) {}

    bool shares_rings() const { return ranks_ > kSmallJob; }
    uint32_t rings() const { return rings_; }
    uint64_t ring_size() const { return ring_size_; }
    uint64_t largest_fragment() const { return ring_size_ / 4; }
    uint64_t window_size() const { return ring_offset(rings_); }

    uint32_t ring_for(uint32_t distance) const {
        if (!shares_rings()) return distance - 1;
        if (std::has_single_bit(distance)) return std::countr_zero(distance);
        if (std::has_single_bit(ranks_ - distance)) return levels_ + std::countr_zero(ranks_ - distance);
        return 2 * levels_ + distance % kLanes;
    }
    bool is_shared(uint32_t ring) const { return shares_rings() && ring >= 2 * levels_; }

    static uint64_t credit_offset(Rank receiver) { return History::kWindowBytes + uint64_t{8} * number(receiver); }
    // A fragment is never cut in two: one that starts near a ring's end runs on into spare room behind it.
    uint64_t fragment_offset(uint32_t ring, uint64_t position) const {
        return ring_offset(ring) + (position & (ring_size_ - 1));
    }

private:
    static constexpr uint32_t kSmallJob = 32;
    static constexpr uint64_t kAllRings = uint64_t{2} << 20;

    uint64_t ring_offset(uint32_t ring) const { return first_ring_ + ring * (ring_size_ + largest_fragment() + kLine); }

    uint32_t ranks_;
    uint32_t levels_;
    uint32_t rings_;
    uint64_t ring_size_;
    uint64_t first_ring_;
};

}  // namespace gdi::collectives
