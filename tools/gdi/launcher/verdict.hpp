// Finds the cause among a job's failures.
#pragma once

#include <vector>

#include "base/status.hpp"
#include "fabric/rank.hpp"
#include "launcher/launcher.hpp"

namespace gdi::launcher {

struct FailedRank {
    Rank rank{};
    int wait_status = 0;
    // What it left for the launcher to print, if anything.
    Status report;
};

// `failures` are in the order of their ending, without the ranks that the launcher stopped.
Outcome judge(const std::vector<FailedRank>& failures);

}  // namespace gdi::launcher
