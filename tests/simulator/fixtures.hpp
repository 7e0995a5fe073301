// What the simulator's own tests share.
#pragma once

#include <gmock/gmock.h>

#include "collectives/communicator.hpp"
#include "fabric/fixtures.hpp"
#include "simulator/simulator.hpp"

namespace gdi::simulator {

using collectives::Communicator;
using collectives::Op;
using fabric::Job;
using fabric::Window;
using ::testing::HasSubstr;

inline Report simulate_with_window(const Options& options, uint64_t size,
                                   const std::function<void(Job&, Window&)>& body) {
    return simulate(options, [&](Job& job) {
        const auto window = fabric::make_window(job, size);
        body(job, *window);
        fabric::barrier(job);
    });
}

}  // namespace gdi::simulator
