// The algorithms as `gdi algo` and `gdi bench olap` know them. To add one, add a row to the table in algorithms.cpp.
#pragma once

#include <functional>
#include <optional>

#include "analytics/results/ranking.hpp"
#include "analytics/results/values.hpp"

namespace gdi::command {

// Each algorithm has defaults for what is empty.
struct AlgorithmSettings {
    analytics::Home source{};
    analytics::Partition partition = analytics::Partition::by_vertex;
    std::optional<uint64_t> iterations;
    std::optional<uint64_t> hops;
    std::optional<double> damping;
    std::optional<double> tolerance;
};

struct AlgorithmResult {
    struct Fact {
        using Value = std::variant<uint64_t, double, std::string>;

        std::string_view name;
        Value value;
    };

    analytics::Values values;
    // These are the same on every rank.
    std::vector<Fact> facts;
    std::vector<analytics::RankedVertex> top;
    Status warning;
};

struct Algorithm {
    enum Trait : uint16_t {
        // The flags that it takes.
        kSource = 1,
        kIterations = 2,
        kHops = 4,
        kDampingAndTolerance = 8,
        kWeight = 16,
        kPartition = 32,
        // Its top rows are groups with their sizes. It needs the order of IDs.
        kGroups = 64,
        // These two have no kernel: GcnRun and Bi2Run do their work, and have their flags.
        kGcn = 128,
        kBi2 = 256,
    };

    std::string_view name;
    unsigned traits;
    // What a value is called.
    std::string_view heading;
    // Both are collective. The second adds the top rows, and facts that take further work.
    AlgorithmResult (*compute)(const analytics::Projection&, const AlgorithmSettings&);
    void (*summarise)(const analytics::Projection&, size_t top, AlgorithmResult&);

    bool has(Trait trait) const { return (traits & trait) != 0; }
    // Collective. Builds the parts of the projection that are made on demand, so that they do not count as computing.
    void prepare(const analytics::Projection& projection, const AlgorithmSettings& settings) const;
};

std::span<const Algorithm> all_algorithms();
std::vector<std::string> algorithm_names();
// It must exist.
const Algorithm& algorithm_named(std::string_view name);

// Collective. Runs the work between two barriers, and returns how many seconds lay between them.
template <class Work>
double seconds_of(collectives::Communicator& communicator, Work&& work) {
    communicator.barrier();
    const auto start = communicator.job().now();
    work();
    communicator.barrier();
    return std::chrono::duration<double>(communicator.job().now() - start).count();
}

// Collective. Of the vertices that an edge leaves, the one with the lowest key(ordinal), which must be a bijection. If
// there is none, then of all vertices. Empty for an empty graph.
std::optional<analytics::Home> pick_source(const analytics::Projection& projection,
                                           const std::function<uint64_t(uint64_t)>& key, std::string& name);

// Collective, with the same result everywhere. Runs the work in a collective transaction.
Status read_collectively(Database& database, const std::function<Status()>& work);

}  // namespace gdi::command
