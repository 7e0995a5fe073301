// What opening a database found in its logs. The same on every rank.
#pragma once

#include <cstdint>

namespace gdi::persistence {

struct Recovery {
    uint64_t commits = 0;
    // Logs that ended in an unfinished record.
    uint64_t torn_logs = 0;
    // Whole records that built on what a loss of power took.
    uint64_t dropped_commits = 0;
};

}  // namespace gdi::persistence
