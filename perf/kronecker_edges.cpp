// Prints the generator's graph as an edge list, so that other systems can read the same one. Loops are left out. A
// weight is a whole number from 1 to 255 that depends only on the two vertices, so it does not matter which parallel
// edge stays.
#include <algorithm>
#include <cinttypes>
#include <cstdio>
#include <cstdlib>

#include "gdi/bulk/kronecker.hpp"

int main(int argc, char** argv) {
    constexpr uint64_t kEdgeFactor = 16;
    const unsigned long scale = argc == 2 ? std::strtoul(argv[1], nullptr, 10) : 0;
    if (scale < 1 || scale > 30) {
        std::fputs("usage: kronecker_edges SCALE, from 1 to 30\n", stderr);
        return 2;
    }
    const gdi::bulk::KroneckerEdges edges(static_cast<uint32_t>(scale), 1);
    for (uint64_t edge = 0; edge < kEdgeFactor << scale; ++edge) {
        const auto [origin, target] = edges(edge);
        if (origin == target) continue;
        const uint64_t weight = 1 + gdi::mix(std::min(origin, target) << 32 | std::max(origin, target)) % 255;
        std::printf("%" PRIu64 " %" PRIu64 " %" PRIu64 "\n", origin, target, weight);
    }
    return std::fflush(stdout) == 0 && std::ferror(stdout) == 0 ? 0 : 1;
}
