#include "fabric/watchdog.hpp"

namespace gdi::fabric {
namespace {

constexpr size_t kWatchedRanks = 4;
constexpr Duration kWatchInterval = std::chrono::milliseconds(50);
constexpr uint32_t kStuckIntervals = 60;

}  // namespace

Watchdog::Watchdog(Platform& platform, Board& board, const Roster& roster, std::span<const Buffer> process_handles)
    : platform_(platform), board_(board), rank_(roster.rank) {
    const size_t count = roster.on_host.size();
    for (size_t distance = 1; distance < count && distance <= kWatchedRanks; ++distance) {
        const size_t place = (roster.place_of(roster.rank) + distance) % count;
        watched_.push_back({roster.on_host[place], platform.watch_process(process_handles[place])});
    }
    thread_ = platform.start_background([this](Background& thread) {
        watch_processes(thread);
        watch_provider(thread);
    });
}

void Watchdog::watch_processes(Background& thread) {
    for (; !thread.stopping() && !board_.failed(); thread.nap(kWatchInterval)) {
        for (const auto& [rank, process] : watched_) {
            // In this order, since a rank closes the board before it ends.
            if (!process->ended() || board_.closed()) continue;
            board_.declare(Verdict::of(
                error(GDIX_ERROR_RANK_LOST,
                      "rank {} was lost: its process was killed, or exited without finalizing (seen by rank {})",
                      number(rank), number(rank_)),
                rank));
        }
    }
}

// A provider may wait for ever on something that the lost rank held.
void Watchdog::watch_provider(Background& thread) {
    uint64_t visit = 0;
    for (uint32_t intervals = 0; !thread.stopping(); thread.nap(kWatchInterval)) {
        const Link* link = link_;
        const uint64_t latest = link != nullptr ? link->visit() : 0;
        intervals = latest != 0 && latest == visit ? intervals + 1 : 0;
        visit = latest;
        if (intervals == kStuckIntervals) platform_.abandon(board_.verdict().status());
    }
}

}  // namespace gdi::fabric
