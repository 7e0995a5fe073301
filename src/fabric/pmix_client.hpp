// Joining a job through the launcher's PMIx server.
#pragma once

#include "fabric/bootstrap.hpp"

namespace gdi::fabric {

// Throws Failure.
std::unique_ptr<Bootstrap> join_pmix_job();

}  // namespace gdi::fabric
