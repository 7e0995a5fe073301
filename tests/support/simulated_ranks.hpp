// The half of the harness that runs bodies in the simulator.
#pragma once

#include "support/ranks.hpp"

namespace gdi::testing {

bool simulation_wanted();

// Runs the tests for each seed, up to the first that fails. Throws Failure on a bad setting.
int run_simulated_tests(const char* program);

void on_simulated_ranks(const std::function<void(fabric::Job&)>& body);

}  // namespace gdi::testing
