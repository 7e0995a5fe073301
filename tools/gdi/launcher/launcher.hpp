// Starts the ranks of a job on this host and sees them to their end.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace gdi::launcher {

inline constexpr uint32_t kMostRanks = 1024;

struct Plan {
    uint32_t ranks = 1;
    // The program, looked up in PATH, and its arguments.
    std::vector<std::string> command;
    // If not empty, ranks that all succeed have done this for good, and losing their output fails nothing.
    std::string lasting_effect{};
};

struct Outcome {
    // As a shell gives it: the failing rank's status, or 128 plus a signal's number.
    int status = 0;
    // What to tell the user, if anything.
    std::string message;
};

// What to say in that case. `cause` is an errno value.
std::string output_lost_after(std::string_view lasting_effect, int cause);

// Returns when no process of the job is left. The calling process must have one thread, and should exit afterwards: its
// signals stay blocked. After Ctrl-C it ends by SIGINT instead of returning, so that a calling script stops too.
// Throws Failure.
Outcome launch(const Plan& plan);

}  // namespace gdi::launcher
