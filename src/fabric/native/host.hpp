// What Linux says about this host and its processes.
#pragma once

#include <sys/types.h>

#include "fabric/platform.hpp"

namespace gdi::fabric {

// A short file of /proc or /sys. Empty if it cannot be read.
std::string read_kernel_file(const std::string& path);

Host describe_native_host();
std::unique_ptr<Process> watch_native_process(pid_t pid);

}  // namespace gdi::fabric
