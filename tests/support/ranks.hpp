// Runs part of an ordinary TEST on every rank of a job.
//
// Link with ranks_dep, which has the main(), and run as `gdi run -n N -- PROGRAM`; alone, the program is one rank.
// GDI_PROVIDER chooses the provider. Ranks other than 0 print only their failures.
//
// With GDI_TEST_SEEDS=FIRST-LAST the ranks are simulated instead, and the tests run once for each seed.
// GDI_TEST_RANKS=LEAST-MOST and GDI_TEST_FABRIC=NAME narrow what a seed chooses. One number is a range too.
#pragma once

#include <functional>
#include <optional>

#include "fabric/job.hpp"

namespace gdi::testing {

// Collective, and ends with a barrier. Ranks may be processes or simulated, so the body keeps no state outside itself.
//
// A failed assertion or an exception on any rank fails the test on all, and ends the others' waits. The body may fail
// the job on purpose, if it catches the Failure: the next call then gets a new job.
void on_ranks(const std::function<void(fabric::Job&)>& body);

// The seed, if the ranks are simulated. They then share one thread, so a body must wait only through its job.
std::optional<uint64_t> simulated_seed();

// Sleeps as the application's own code would: unlike Job::sleep(), it serves nobody.
void sleep_unattended(fabric::Duration duration);

// Gives each simulated rank its own copy of a global variable. Call it before on_ranks(); repeats do no harm.
void keep_per_rank(void** variable);

}  // namespace gdi::testing
