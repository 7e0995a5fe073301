// The simulated cluster, and each rank's view of it.
#pragma once

#include "simulator/launcher.hpp"
#include "simulator/wires.hpp"

namespace gdi::simulator {

struct Cluster {
    explicit Cluster(const Options& chosen);

    const Options& options;
    Scheduler scheduler;
    uint32_t ranks_per_host;
    Memory memory;
    Wires wires;
    Launcher launcher;
};

std::unique_ptr<fabric::Platform> simulated_platform(Cluster& cluster, Rank rank);

}  // namespace gdi::simulator
