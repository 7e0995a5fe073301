// The one way to time a short operation, for us and for our peers.
#pragma once

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdint>

namespace perf {

// Microseconds for one step(): the median of 25 batches of at least 1 ms, which is short enough for most to escape
// other processes. Shorter batches come first, and warm up.
// slowest(seconds) must return the same value in all processes that take part, so that they make equally many steps.
template <class Step, class Slowest>
double microseconds_of(Step&& step, Slowest&& slowest) {
    const auto batch = [&](uint64_t steps) {
        slowest(0.0);
        const auto began = std::chrono::steady_clock::now();
        for (uint64_t i = 0; i < steps; ++i) step();
        return slowest(std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count());
    };
    constexpr double kLeastSeconds = 0.001;
    uint64_t steps = 4;
    // Twice, lest one pause or the first connection end the search.
    for (int long_enough = 0; long_enough < 2;) {
        long_enough = batch(steps) < kLeastSeconds ? 0 : long_enough + 1;
        if (long_enough == 0) steps *= 2;
    }
    std::array<double, 25> seconds{};
    for (double& each : seconds) each = batch(steps);
    std::sort(seconds.begin(), seconds.end());
    return 1e6 * seconds[seconds.size() / 2] / static_cast<double>(steps);
}

}  // namespace perf
