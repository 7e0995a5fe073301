// A little memory that `gdi run` shares with its ranks, beside PMIx.
//
// The launcher posts which ranks have ended. PMIx cannot be trusted with that: it knows nothing of a rank that never
// connected, and the server of version 4.2 corrupts its own memory when a client dies while connecting. Ranks post
// their errors, so that the launcher can print one for the job. The memory has no name in any file system; the job's
// PMIx namespace says which of the launcher's descriptors holds it.
#pragma once

#include <sys/types.h>

#include <memory>
#include <string>
#include <vector>

#include "base/status.hpp"
#include "fabric/rank.hpp"

namespace gdi::fabric {

// "exited with status 3" or "was killed by signal 9 (Killed)", from a status of waitpid().
std::string describe_ending(int wait_status);

class LaunchBoard {
public:
    LaunchBoard(const LaunchBoard&) = delete;
    LaunchBoard& operator=(const LaunchBoard&) = delete;
    ~LaunchBoard();

    // The launcher's side. create() throws Failure.
    static std::unique_ptr<LaunchBoard> create(uint32_t ranks);
    // The PMIx namespace that leads ranks to this board, through the calling process.
    std::string job_name() const;
    void record_ending(Rank rank, int wait_status);
    Status reported_error(Rank rank) const;
    // The latest process to join as each rank. Under a wrapper script it is not the one that the launcher started.
    std::vector<pid_t> joined_processes() const;

    // A rank's side. find() gives null under any other launcher.
    static std::unique_ptr<LaunchBoard> find();
    // Returns how many exchanges earlier programs have finished as this rank.
    uint64_t join(Rank rank);
    void record_exchanges(Rank rank, uint64_t finished);
    // Names the first rank that ended without finishing the exchange of this number. A rank that finished it, and
    // left while the others were still waking, is not lost.
    Status check_exchange(uint64_t exchange) const;
    // Leaves the error for the launcher to print when this process has failed. False if the launcher would not see it
    // end, because a wrapper stands between them.
    bool report_error(Rank rank, const Status& status);

private:
    struct Slot;

    LaunchBoard(int descriptor, pid_t launcher) : descriptor_(descriptor), launcher_(launcher) {}
    bool map(uint32_t ranks);

    int descriptor_;
    pid_t launcher_;
    Slot* slots_ = nullptr;
    uint32_t ranks_ = 0;
    uint32_t endings_ = 0;
};

}  // namespace gdi::fabric
