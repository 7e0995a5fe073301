// What `gdi bench fabric` finds. Times are in microseconds.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace gdi::study {

struct Bin {
    double from = 0;
    double to = 0;
    uint64_t count = 0;
};

// Of one operation that is posted and awaited.
struct Latency {
    std::string operation;
    uint64_t bytes = 0;
    uint64_t samples = 0;
    // A sample is the mean of this many operations in a row.
    uint64_t batch = 1;
    double mean = 0;
    double min = 0;
    double p50 = 0;
    double p90 = 0;
    double p99 = 0;
    double p999 = 0;
    double max = 0;
    // Ascending, and without the empty bins.
    std::vector<Bin> histogram;
};

// Of operations that are posted `depth` at a time, and then awaited together.
struct Throughput {
    std::string operation;
    uint64_t bytes = 0;
    uint64_t depth = 0;
    uint64_t operations = 0;
    double seconds = 0;
    double operations_per_second = 0;
    double bytes_per_second = 0;
};

struct CollectiveTime {
    std::string operation;
    // For alltoall, to each rank.
    uint64_t bytes = 0;
    uint64_t calls = 0;
    double mean = 0;
};

struct Measurements {
    std::string provider;
    uint64_t ranks = 0;
    uint64_t hosts = 0;
    // The rank that rank 0's operations went to.
    uint64_t peer = 0;
    double seconds_each = 0;
    std::vector<Latency> latency;
    std::vector<Throughput> bandwidth;
    std::vector<Throughput> message_rate;
    std::vector<CollectiveTime> collectives;
};

// Fills in all from `samples` on but the batch. There must be a sample.
void summarise(std::vector<double> microseconds, Latency& latency);

}  // namespace gdi::study
