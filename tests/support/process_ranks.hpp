// For tests that need real processes: jobs of their own among the ranks that the launcher started.
#pragma once

#include "fabric/bootstrap.hpp"
#include "fabric/job.hpp"

namespace gdi::testing {

// The launcher's ranks. It works whatever has become of any job.
fabric::Bootstrap& launched_ranks();

// Collective. Throws Failure.
std::unique_ptr<fabric::Job> start_job(const fabric::JobOptions& options);
std::unique_ptr<fabric::Job> start_job(const fabric::JobOptions& options, std::unique_ptr<fabric::Platform> platform);

}  // namespace gdi::testing
