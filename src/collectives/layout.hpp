// Where things lie in the collectives' window.
//
//   | history | a credit word per ring | a credit word per rank, for the shared rings | ring 0 | ring 1 | ...
//
// A ring carries messages to the window's owner from the rank at one distance before it, counting round the job. In a
// small job every distance has a ring. In a large one, only plus and minus each power of two have, which is all that
// the logarithmic algorithms need; the other distances take turns in kLanes shared rings. Where hosts have several
// ranks, such distances round the ranks of a host, and round the leaders of the hosts, have rings as well.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "collectives/history.hpp"

namespace gdi::collectives {

// The ranks that run an algorithm together.
enum class Circle : uint8_t { job, host, leaders };

class Layout {
public:
    static constexpr uint32_t kLanes = 8;
    static constexpr uint64_t kLine = 64;
    static constexpr uint64_t kSmallestRing = uint64_t{64} << 10;
    static constexpr uint64_t kLargestRing = uint64_t{1} << 20;

    explicit Layout(uint32_t ranks, uint32_t hosts = 1, uint32_t most_on_host = 1)
        : ranks_(ranks),
          first_shared_(rings_round(ranks)),
          first_of_host_(first_shared_ + kLanes),
          first_of_leaders_(first_of_host_ + (hosts > 1 ? rings_round(most_on_host) : 0)),
          rings_(shares_rings() ? first_of_leaders_ + (most_on_host > 1 ? rings_round(hosts) : 0) : ranks - 1),
          ring_size_(std::clamp(std::bit_floor(kAllRings / std::max(rings_, 1U)), kSmallestRing, kLargestRing)),
          first_ring_(round_up(word_offset(rings_ + (shares_rings() ? ranks : 0)), kLine)) {}

    bool shares_rings() const { return ranks_ > kSmallJob; }
    uint32_t rings() const { return rings_; }
    uint64_t ring_size() const { return ring_size_; }
    uint64_t largest_fragment() const { return ring_size_ / 4; }
    uint64_t window_size() const { return ring_offset(rings_); }

    uint32_t ring_for(uint32_t distance) const {
        if (!shares_rings()) return distance - 1;
        if (std::has_single_bit(distance) || std::has_single_bit(ranks_ - distance)) return own_ring(distance, ranks_);
        return first_shared_ + distance % kLanes;
    }
    // In a job that shares rings, for plus or minus a power of two round a smaller circle.
    uint32_t ring_for(Circle circle, uint32_t distance, uint32_t members) const {
        return (circle == Circle::host ? first_of_host_ : first_of_leaders_) + own_ring(distance, members);
    }
    bool is_shared(uint32_t ring) const { return shares_rings() && ring >= first_shared_ && ring < first_of_host_; }

    // In the sender's window.
    uint64_t credit_offset(uint32_t ring, Rank receiver) const {
        return word_offset(is_shared(ring) ? rings_ + number(receiver) : ring);
    }
    // A fragment is never cut in two: one that starts near a ring's end runs on into spare room behind it.
    uint64_t fragment_offset(uint32_t ring, uint64_t position) const {
        return ring_offset(ring) + (position & (ring_size_ - 1));
    }

private:
    static constexpr uint32_t kSmallJob = 32;
    static constexpr uint64_t kAllRings = uint64_t{2} << 20;

    static uint32_t rings_round(uint32_t members) { return 2 * static_cast<uint32_t>(std::bit_width(members - 1)); }
    static uint32_t own_ring(uint32_t distance, uint32_t members) {
        return std::has_single_bit(distance) ? 2 * std::countr_zero(distance)
                                             : 2 * std::countr_zero(members - distance) + 1;
    }
    static uint64_t word_offset(uint32_t word) { return History::kWindowBytes + uint64_t{8} * word; }
    uint64_t ring_offset(uint32_t ring) const { return first_ring_ + ring * (ring_size_ + largest_fragment() + kLine); }

    uint32_t ranks_;
    uint32_t first_shared_;
    uint32_t first_of_host_;
    uint32_t first_of_leaders_;
    uint32_t rings_;
    uint64_t ring_size_;
    uint64_t first_ring_;
};

}  // namespace gdi::collectives
