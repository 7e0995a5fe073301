// The thread that notices when a process on this host ends before the job does.
//
// It never enters the provider, so a provider that is stuck cannot silence it. Each rank watches only the next few of
// its host, which is enough even while some of the watchers are stopped.
#pragma once

#include "fabric/link.hpp"

namespace gdi::fabric {

class Watchdog {
public:
    // `process_handles` has one for each rank on the host.
    Watchdog(Platform& platform, Board& board, const Roster& roster, std::span<const Buffer> process_handles);
    // From now on, ends the process if the job has failed and a thread never comes back from this link's provider.
    void guard(const Link& link) { link_ = &link; }

private:
    struct Watched {
        Rank rank;
        std::unique_ptr<Process> process;
    };

    void watch_processes(Background& thread);
    void watch_provider(Background& thread);

    Platform& platform_;
    Board& board_;
    Rank rank_;
    std::atomic<const Link*> link_ = nullptr;
    std::vector<Watched> watched_;
    std::unique_ptr<Background> thread_;
};

}  // namespace gdi::fabric
