// An endpoint that the calling thread and the progress thread share, and the fate of each operation posted to it.
//
// 1. One lock covers the endpoint and the table. It is fair, so that a thread that polls without pause cannot starve
//    the other, and it waits through the platform, so that it works between fibers.
// 2. Tags below kTransferTags are the Transport's; their completions are kept until it collects them. The rest are
//    the Courier's, which asks for their state.
// 3. A failed operation never completes. overdue() turns it into a verdict after a grace, in which the news of the
//    real cause can arrive: the target may only have left because some other rank was lost.
// 4. Ages are measured on a clock that overdue() advances by a bounded step, so that the time for which this rank
//    was itself stopped counts against nobody.
// 5. Where ranks share their queues, every call of the provider passes the Gate of the queue that it touches.
#pragma once

#include <optional>

#include "fabric/board.hpp"
#include "fabric/roster.hpp"

namespace gdi::fabric {

inline constexpr uint32_t kTransferTags = 256;

class Link {
public:
    enum class State : uint8_t { idle, refused, in_flight, failed };

    // Ends its registration under the lock.
    struct Deregister {
        Link* link;
        void operator()(Registration* registration) const;
    };
    using Region = std::unique_ptr<Registration, Deregister>;

    Link(Platform& platform, Board& board, const Roster& roster, const Profile& profile,
         std::unique_ptr<Endpoint> endpoint);

    const Profile& profile() const { return profile_; }
    // For setting up, before there is a second thread.
    Endpoint& endpoint() { return *endpoint_; }
    void all_connected();
    Status register_memory(MutableBytes memory, Access access, Region& region);
    // Gives each rank's address the key that its raw key maps to. See Registration.
    Status map_raw_keys(Registration& mine, std::span<const Buffer> raw_keys, std::span<RemoteAddress> remotes);
    // Holds memory until the endpoint has closed, since a failed job may leave a transfer into it under way.
    std::byte* keep(std::unique_ptr<Segment> segment) { return kept_.emplace_back(std::move(segment))->data(); }
    // Registered memory that is kept so.
    Status allocate(size_t size, Access access, std::byte*& memory, Region& region);

    // False means: poll, and try the same tag again.
    bool post(const Operation& operation);
    State state(uint32_t tag);
    // For the calling thread. Appends the transfer tags that have completed.
    void collect(std::vector<uint32_t>& completed);
    // For the progress thread.
    void serve();
    // Changes whenever the calling thread polls.
    uint32_t polls() const { return polls_.load(std::memory_order_relaxed); }
    // Whether another rank has posted to this one since the last call. Only a gate shows that.
    bool was_visited() { return visited_.exchange(false, std::memory_order_relaxed); }
    // Waits for traffic, up to `limit`. False, at once, where the provider cannot wake us.
    bool block(Duration limit);

    // Blames the target of an operation that failed, or that another host has not answered so long that the job must
    // fail now to have ended within `timeout`.
    std::optional<Verdict> overdue(Duration timeout);
    // The same value at two moments, and not zero, means that a thread was inside the provider all the while.
    uint64_t visit() const;

private:
    class Lock;
    struct Attempt {
        State state = State::idle;
        Rank rank = {};
        Duration since = {};
        const char* error = nullptr;
    };

    void poll();
    void poll_behind_gate();
    void read_completions();
    void record(const Completion& completion);
    std::optional<Verdict> judge(const Attempt& attempt, Duration timeout) const;

    Platform& platform_;
    Board& board_;
    const Roster& roster_;
    Profile profile_;
    std::vector<std::unique_ptr<Segment>> kept_;
    std::unique_ptr<Endpoint> endpoint_;

    std::atomic<uint32_t> next_ticket_ = 0;
    std::atomic<uint32_t> now_serving_ = 0;
    std::atomic<uint32_t> polls_ = 0;
    std::atomic<bool> visited_ = false;

    std::array<Attempt, kTagCount> attempts_;
    Attempt stray_error_;
    std::vector<uint32_t> completed_;
    Duration clock_ = {};
    Duration clock_read_at_;
    bool starting_ = true;
    uint32_t unfinished_ = 0;
    // Behind a gate: when to poll even without mail, and until when to do so at every turn.
    Duration next_idle_poll_ = {};
    Duration busy_until_ = {};
};

}  // namespace gdi::fabric
