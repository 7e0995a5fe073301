// All that a study knows. Whatever is text here may have come from a user, or from another machine's file.
#pragma once

#include "study/measurements.hpp"

namespace gdi::study {

struct Check {
    std::string name;
    bool passed = false;
    uint64_t trials = 0;
    // Trials that broke the rule.
    uint64_t violations = 0;
    // What was seen, in words.
    std::string detail;
};

struct MixRate {
    std::string name;
    uint64_t committed = 0;
    uint64_t failed = 0;
    double seconds = 0;
    double committed_per_second = 0;
    // Microseconds, over all of the mix's operations.
    double p50 = 0;
    double p99 = 0;
};

struct AlgorithmTime {
    std::string name;
    uint64_t repeats = 0;
    // The median.
    double compute_seconds = 0;
    double projection_seconds = 0;
};

enum class Ending : uint8_t {
    unfinished,  // the study was still at it when this was written
    complete,
    failed,
    skipped,  // nobody asked for it by name, and it does not suit the machine
};

struct ProviderResult {
    std::string name;
    Ending ending = Ending::unfinished;
    // Why it failed or was skipped.
    std::string cause;
    // The step that it had reached, unless it is complete.
    std::string step;
    // Empty if it was not loaded.
    std::string libfabric;
    double seconds = 0;
    std::vector<Check> checks;
    Measurements fabric;
    // The graphs of both have 2^scale vertices.
    uint64_t scale = 0;
    std::vector<MixRate> mixes;
    std::vector<AlgorithmTime> algorithms;
};

struct Device {
    std::string name;
    std::string description;
    // Soft-RoCE or software iWARP.
    bool software = false;
};

// Hosts that are alike.
struct Hardware {
    std::vector<std::string> hosts;
    std::string processor;
    uint64_t cpus = 0;
    uint64_t memory_bytes = 0;
    std::string system;
    std::string kernel;
    std::vector<Device> rdma_devices;
};

struct Versions {
    std::string gdi;
    std::string compiler;
    std::string pmix;
};

// One call of `gdi study`.
struct Run {
    std::string name;
    // ISO 8601, in UTC.
    std::string started;
    bool emulated = false;
    std::string launcher;
    // GDI_DOMAIN, or else GDI_INTERFACE.
    std::string interface;
    uint64_t ranks = 0;
    uint64_t hosts = 0;
    double seconds_per_provider = 0;
    Versions versions;
    std::vector<Hardware> hardware;
    std::vector<ProviderResult> providers;
};

struct Study {
    std::vector<Run> runs;
};

}  // namespace gdi::study
