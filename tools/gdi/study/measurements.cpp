#include "study/measurements.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gdi::study {

void summarise(std::vector<double> microseconds, Latency& latency) {
    constexpr double kBinsPerOctave = 8;
    // A coarse clock can give zero, which has no place on a logarithmic scale.
    constexpr double kLeastBinned = 1e-4;

    std::ranges::sort(microseconds);
    const auto count = static_cast<double>(microseconds.size());
    // By nearest rank, so each is a time that was seen.
    const auto per_mille = [&](uint64_t share) { return microseconds[(microseconds.size() * share + 999) / 1000 - 1]; };
    latency.samples = microseconds.size();
    latency.mean = std::accumulate(microseconds.begin(), microseconds.end(), 0.0) / count;
    latency.min = microseconds.front();
    latency.p50 = per_mille(500);
    latency.p90 = per_mille(900);
    latency.p99 = per_mille(990);
    latency.p999 = per_mille(999);
    latency.max = microseconds.back();

    latency.histogram.clear();
    for (const double sample : microseconds) {
        if (latency.histogram.empty() || sample >= latency.histogram.back().to) {
            const double bin = std::floor(kBinsPerOctave * std::log2(std::max(sample, kLeastBinned)));
            latency.histogram.push_back({std::exp2(bin / kBinsPerOctave), std::exp2((bin + 1) / kBinsPerOctave), 0});
        }
        ++latency.histogram.back().count;
    }
}

}  // namespace gdi::study
