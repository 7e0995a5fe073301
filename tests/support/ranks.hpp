// Runs part of an ordinary TEST on every rank of a job.
//
// Link with ranks_dep, which has the main(), and run as `gdi run -n N -- PROGRAM`; alone, the program is one rank.
// GDI_PROVIDER chooses the provider. Ranks other than 0 print only their failures.
#pragma once

#include <functional>

#include "fabric/job.hpp"

namespace gdi::testing {

// Collective, and ends with a barrier. Ranks may be processes or simulated, so the body keeps no state outside itself.
//
// A failed assertion or an exception on any rank fails the test on all, and ends the others' waits. The body may fail
// the job on purpose, if it catches the Failure: the next call then gets a new job.
void on_ranks(const std::function<void(fabric::Job&)>& body);

}  // namespace gdi::testing
