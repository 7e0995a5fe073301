// Addresses of blocks anywhere in the job.
//
//   63      58 57    52 51        32 31             0
//   [    0    | order  |    rank    |     block     ]      a Pointer has order 0
#pragma once

#include <bit>
#include <compare>
#include <cstdint>

#include "fabric/rank.hpp"

namespace gdi::bgdl {

class Pointer {
public:
    static constexpr unsigned kBits = 52;

    Pointer() = default;
    constexpr Pointer(Rank rank, uint32_t block) : bits_(uint64_t{number(rank)} << 32 | block) {}
    // Ignores the bits above a pointer's.
    static constexpr Pointer from_bits(uint64_t bits) {
        Pointer pointer;
        pointer.bits_ = bits % (uint64_t{kMaxRanks} << 32);
        return pointer;
    }

    constexpr uint64_t bits() const { return bits_; }
    constexpr Rank rank() const { return static_cast<Rank>(bits_ >> 32); }
    constexpr uint32_t block() const { return static_cast<uint32_t>(bits_); }
    constexpr auto operator<=>(const Pointer&) const = default;

private:
    uint64_t bits_ = 0;
};

// 2^order adjacent blocks.
class Extent {
public:
    static constexpr unsigned kOrders = 32;

    Extent() = default;
    constexpr Extent(Pointer first, unsigned order) : bits_(uint64_t{order} << Pointer::kBits | first.bits()) {}

    constexpr Pointer first() const { return Pointer::from_bits(bits_); }
    constexpr unsigned order() const { return static_cast<unsigned>(bits_ >> Pointer::kBits); }
    constexpr uint64_t blocks() const { return uint64_t{1} << order(); }
    constexpr bool operator==(const Extent&) const = default;

private:
    uint64_t bits_ = 0;
};

// The smallest order with at least this many blocks.
constexpr unsigned order_holding(uint64_t blocks) {
    return blocks <= 1 ? 0 : static_cast<unsigned>(std::bit_width(blocks - 1));
}

}  // namespace gdi::bgdl
