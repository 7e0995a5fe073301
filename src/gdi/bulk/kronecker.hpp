// The edges of a Kronecker graph with the parameters of Graph500: A, B, C = 0.57, 0.19, 0.19.
//
// An edge is a function of the seed and its own number, so any rank can make any of them. There are loops and
// parallel edges, and the numbers of the vertices are scrambled, so that they say nothing about degrees.
#pragma once

#include <cstdint>

#include "base/hash.hpp"

namespace gdi::bulk {

class KroneckerEdges {
public:
    static constexpr uint32_t kMaxScale = 40;

    struct Ends {
        uint64_t origin;
        uint64_t target;
    };

    // For vertices 0 to 2^scale - 1.
    constexpr KroneckerEdges(uint32_t scale, uint64_t seed) : scale_(scale), key_(Random(seed).next()) {}

    // Each level picks a quadrant of the adjacency matrix, with 16 random bits.
    constexpr Ends operator()(uint64_t edge) const {
        Random random(key_ + edge);
        Ends ends{0, 0};
        uint64_t bits = 0;
        for (uint32_t level = 0; level < scale_; ++level) {
            bits = level % 4 == 0 ? random.next() : bits >> 16;
            const uint64_t draw = bits & 0xFFFF;
            const auto past = [draw](double share) -> uint64_t { return draw >= threshold(share) ? 1 : 0; };
            ends.origin = ends.origin << 1 | past(kA + kB);
            ends.target = ends.target << 1 | (past(kA) ^ past(kA + kB) ^ past(kA + kB + kC));
        }
        return {scramble(ends.origin), scramble(ends.target)};
    }

    // A permutation of the vertices. Before it, the fewer bits a number has set, the higher the expected degree.
    constexpr uint64_t scramble(uint64_t vertex) const {
        const uint64_t mask = (uint64_t{1} << scale_) - 1;
        const uint32_t half = scale_ / 2 + 1;
        vertex = ((vertex + key_) * 0x9E3779B97F4A7C15ULL) & mask;
        vertex = (((vertex ^ (vertex >> half)) + (key_ >> 24)) * 0xBF58476D1CE4E5B9ULL) & mask;
        return vertex ^ (vertex >> half);
    }

private:
    static constexpr double kA = 0.57;
    static constexpr double kB = 0.19;
    static constexpr double kC = 0.19;

    static constexpr uint64_t threshold(double share) { return static_cast<uint64_t>(share * 0x1p16); }

    uint32_t scale_;
    uint64_t key_;
};

}  // namespace gdi::bulk
