// Hashes and seeded random numbers. All are the same on every machine and in every release.
#pragma once

#include <cstdint>

#include "base/bytes.hpp"

namespace gdi {

// XXH3, 64 bits.
uint64_t hash_bytes(Bytes bytes, uint64_t seed = 0);

// A bijection in which every input bit reaches every output bit (the SplitMix64 finaliser). Zero stays zero.
constexpr uint64_t mix(uint64_t x) {
    x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9ULL;
    x = (x ^ (x >> 27)) * 0x94D049BB133111EBULL;
    return x ^ (x >> 31);
}

// Maps a uniform 64-bit value to [0, count) by its high bits.
constexpr uint64_t scale_to(uint64_t value, uint64_t count) {
    __extension__ using Wide = unsigned __int128;
    return static_cast<uint64_t>((static_cast<Wide>(value) * count) >> 64);
}

class Random {
public:
    explicit constexpr Random(uint64_t seed) : state_(mix(seed)) {}
    constexpr uint64_t next() { return mix(state_ += 0x9E3779B97F4A7C15ULL); }
    constexpr uint64_t below(uint64_t count) { return scale_to(next(), count); }
    // In [0, 1).
    constexpr double fraction() { return static_cast<double>(next() >> 11) * 0x1p-53; }

private:
    uint64_t state_;
};

}  // namespace gdi
