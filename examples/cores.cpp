// A collective algorithm of one's own on a projection: core numbers (Montresor, De Pellegrini and Miorandi,
// "Distributed k-core decomposition", 2013). A vertex's estimate starts as its degree, and falls to the highest k for
// which k of its edges lead to estimates of at least k. The result is stored as a property.
#include <algorithm>
#include <cstdio>
#include <gdi/gdi.hpp>

namespace {

std::vector<uint64_t> core_numbers(const gdi::Projection& graph) {
    std::vector<uint64_t> cores(graph.size_with_ghosts());
    for (size_t vertex = 0; vertex < graph.size(); ++vertex) cores[vertex] = graph.neighbours(vertex).size();

    std::vector<uint64_t> around;
    for (uint64_t changes = 1; changes > 0; changes = gdi::allreduce(changes)) {
        graph.update_ghosts(cores);
        changes = 0;
        for (size_t vertex = 0; vertex < graph.size(); ++vertex) {
            around.clear();
            for (const uint32_t neighbour : graph.neighbours(vertex)) around.push_back(cores[neighbour]);
            std::ranges::sort(around, std::greater());
            for (uint64_t& core = cores[vertex]; core > 0 && around[core - 1] < core; --core) ++changes;
        }
    }
    cores.resize(graph.size());
    return cores;
}

}  // namespace

int main() try {
    const gdi::Runtime runtime;
    gdi::Database db;
    GDIX_GeneratorParams shape = GDIX_GENERATOR_PARAMS_INIT;
    shape.scale = 8;
    gdi::check(GDIX_GenerateGraph(&shape, sizeof shape, db.handle()));

    // The projection is a copy, so the transaction need not last.
    const gdi::Projection graph(db.begin_collective());
    const std::vector<uint64_t> cores = core_numbers(graph);
    graph.set(db.property<uint64_t>("core"), cores);

    const uint64_t highest = gdi::allreduce(cores.empty() ? 0 : std::ranges::max(cores), gdi::Op::max);
    const auto members = gdi::allreduce(std::ranges::count(cores, highest));
    if (gdi::rank() == 0)
        std::printf("the innermost core is the %zu-core, of %td vertices\n", size_t{highest}, members);
} catch (const gdi::Error& error) {
    std::fprintf(stderr, "cores: %s\n", error.what());
    return 1;
}
