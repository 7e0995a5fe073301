// Measures a job's fabric. Every measurement runs for a time, not for a count, so a slow fabric takes no longer.
#pragma once

#include <array>
#include <functional>

#include "collectives/communicator.hpp"
#include "study/measurements.hpp"

namespace gdi::study {

inline constexpr std::array<std::string_view, 4> kBenchParts = {"latency", "bandwidth", "message_rate", "collectives"};
inline constexpr std::array<std::string_view, 8> kBenchOperations = {
    "get", "put", "fetch_add", "compare_swap", "barrier", "broadcast", "allreduce", "alltoall"};
inline constexpr uint64_t kLargestBenchSize = uint64_t{16} << 20;

struct BenchPlan {
    double seconds_each = 0.2;
    // Of kBenchParts and kBenchOperations. None means all.
    std::vector<std::string> parts = {};
    std::vector<std::string> operations = {};
    // Multiples of 8, up to kLargestBenchSize. None means the usual ones of each part.
    std::vector<uint64_t> sizes = {};

    // How many measurements that makes, at most.
    size_t count() const;
};

// Is told the name of each step before it begins, on every rank. All earlier results are in place then.
using StepListener = std::function<void(std::string_view)>;

// Collective. Only rank 0's results are whole. Throws Failure.
void measure_fabric(collectives::Communicator& communicator, const BenchPlan& plan, Measurements& results,
                    const StepListener& begin_step);

}  // namespace gdi::study
