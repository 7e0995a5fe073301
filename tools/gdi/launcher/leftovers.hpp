// Clearing up after a job. The calling process must be a subreaper, so that every orphan becomes its child.
#pragma once

#include <sys/types.h>

#include <vector>

namespace gdi::launcher {

std::vector<pid_t> child_processes();

// Kills and reaps all descendants but the `spared` children. Then removes the files that libfabric's shm provider made
// for them, or for the processes in `ended`.
void remove_leftovers(std::vector<pid_t> ended, const std::vector<pid_t>& spared = {});

}  // namespace gdi::launcher
