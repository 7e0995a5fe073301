// The job's PMIx server, in a child process. It listens on loopback and keeps all in memory, so it can simply be
// killed.
#pragma once

#include <sys/types.h>

#include <string>
#include <vector>

#include "launcher/cores.hpp"

namespace gdi::launcher {

// Entries of the form NAME=VALUE.
using Environment = std::vector<std::string>;

// Removes from this process's environment what ties it to an outer job, or would override our server's settings.
void forget_outer_job();

struct PmixServer {
    pid_t process = 0;
    // What each rank needs to find the server.
    std::vector<Environment> environments;
};

// Returns once ranks can connect. Throws Failure.
PmixServer start_pmix_server(const std::string& job, uint32_t ranks, const Cores& cores);

}  // namespace gdi::launcher
