// Prints the generator's graph, so that other systems can read the same one. Loops are left out.
//
//     kronecker_edges SCALE       an edge list; a weight, from 1 to 255, depends only on the two vertices, so it does
//                                 not matter which parallel edge stays
//     kronecker_edges SCALE csv   a table of the distinct edges
#include <cinttypes>
#include <cstdio>
#include <cstdlib>
#include <string_view>

#include "distinct_edges.hpp"

namespace {

void print_weighted_list(uint32_t scale) {
    const gdi::bulk::KroneckerEdges edges(scale, 1);
    for (uint64_t edge = 0; edge < uint64_t{16} << scale; ++edge) {
        const auto [origin, target] = edges(edge);
        if (origin == target) continue;
        const uint64_t weight = 1 + gdi::mix(std::min(origin, target) << 32 | std::max(origin, target)) % 255;
        std::printf("%" PRIu64 " %" PRIu64 " %" PRIu64 "\n", origin, target, weight);
    }
}

void print_table(uint32_t scale) {
    std::puts("source,target");
    for (const auto [low, high] : perf::distinct_edges(scale)) std::printf("%" PRIu32 ",%" PRIu32 "\n", low, high);
}

}  // namespace

int main(int argc, char** argv) {
    const bool table = argc == 3 && std::string_view(argv[2]) == "csv";
    const unsigned long scale = argc == 2 || table ? std::strtoul(argv[1], nullptr, 10) : 0;
    if (scale < 1 || scale > 30) {
        std::fputs("usage: kronecker_edges SCALE [csv], with a scale from 1 to 30\n", stderr);
        return 2;
    }
    (table ? print_table : print_weighted_list)(static_cast<uint32_t>(scale));
    return std::fflush(stdout) == 0 && std::ferror(stdout) == 0 ? 0 : 1;
}
