// One rank's membership of a job: who it is, what it has posted, and whether the others still live.
//
// One thread at a time uses a job and its windows. Whatever waits throws Failure once the job has failed.
#pragma once

#include <atomic>
#include <chrono>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "base/hash.hpp"
#include "base/status.hpp"
#include "fabric/exchange.hpp"
#include "fabric/options.hpp"
#include "fabric/rank.hpp"

namespace gdi::fabric {

class Board;
class Bootstrap;
class Network;
class Platform;
class Watchdog;
struct Roster;

// What the calling thread sent through the provider. Mapped accesses and liveness probes do not count.
struct Counters {
    uint64_t trips = 0;       // waits for at least one posted operation
    uint64_t operations = 0;  // atomics included
    uint64_t atomics = 0;
    uint64_t bytes = 0;
};

class Job {
public:
    // Collective. Throws the same Failure on every rank.
    static std::unique_ptr<Job> start(const JobOptions& options);
    // The same, on a simulated machine or with another way to find the ranks.
    static std::unique_ptr<Job> start(const JobOptions& options, std::unique_ptr<Bootstrap> bootstrap,
                                      std::unique_ptr<Platform> platform);
    // Collective: serves the other ranks until all have come here, or the job fails. While an exception unwinds, it
    // fails the job instead. So do not let exit() run it: a rank that exits early should count as lost.
    ~Job();
    Job(const Job&) = delete;
    Job& operator=(const Job&) = delete;

    Rank rank() const { return rank_; }
    uint32_t size() const { return size_; }
    uint32_t ranks_on_host() const;
    // Hosts are numbered in the order of their lowest ranks.
    uint32_t host_of(Rank rank) const;
    // "mapped" or the provider in use.
    const std::string& provider() const { return provider_; }
    // How much a rank can put in windows by default, given the host's memory, its ranks, and any limit on pinning.
    // The same on every rank.
    uint64_t memory_budget() const { return memory_budget_; }
    const Counters& counters() const { return counters_; }
    // The launcher's exchange, for the first window.
    Exchange& bootstrap();
    // A barrier through the launcher, which uses no window.
    void meet();

    // Flushes: returns when every posted get and atomic has its result and every put is visible at its target. Earlier
    // accesses are then ordered before later ones. Inline, and no more than a compiler fence on x86 if all were mapped.
    // The processor may thus still let a mapped get overtake a mapped put(), though never a put_word() or an atomic.
    void await() {
        if (needs_attention()) [[unlikely]]
            await_slowly();
        order_accesses();
    }
    // await(), and the detached operations too.
    void drain();
    // For Window::put_unconfirmed(). After the first, those posted so far land before later ones to the same rank; it
    // is free where the provider keeps their order anyway. After the second they have all landed.
    void order_puts() {
        if (needs_attention()) [[unlikely]]
            order_puts_slowly();
        order_accesses();
    }
    void confirm_puts();
    // Throws if the job has failed, and serves other ranks' requests. Inline, and one load where there is no provider.
    void check() {
        if (needs_attention()) [[unlikely]]
            check_slowly();
    }
    // Ends the job for a reason that this rank found: the other ranks' waits throw the same. Throws it here too.
    // If the job has failed already, the earlier reason stands.
    [[noreturn]] void fail(const Status& reason);
    bool failed() const;

    // The only clock and the only entropy that the layers above may use, so that a simulation replays.
    Duration now();
    uint64_t random() { return random_.next(); }
    // Gives up the core for about this long, still serving other ranks.
    void sleep(Duration duration);

private:
    friend class Network;
    friend class Waiter;
    friend class Window;
    class Launcher;
    struct Census;

    Job(JobOptions options, std::unique_ptr<Bootstrap> bootstrap, std::unique_ptr<Platform> platform);
    Status join();
    Status take_census(Census& census);
    Status open_board();
    void leave();

    static void order_accesses() {
#if defined(__x86_64__)
        std::atomic_signal_fence(std::memory_order_seq_cst);
#else
        std::atomic_thread_fence(std::memory_order_seq_cst);
#endif
    }
    bool needs_attention() const { return attention_->load(std::memory_order_relaxed) != 0; }
    void await_slowly();
    void order_puts_slowly();
    void check_slowly();
    [[noreturn]] void throw_verdict();
    void let_verdict_spread();
    // Gives up the core for no longer than `limit`, and no longer than other ranks should wait for an answer.
    void rest(Duration limit);

    // The board's alarm or, where there is a provider to poll, `always_`.
    const std::atomic<uint32_t>* attention_ = &always_;
    const std::atomic<uint32_t> always_ = 1;
    Rank rank_;
    uint32_t size_;
    Counters counters_;
    Random random_;

    JobOptions options_;
    std::string provider_;
    uint64_t memory_budget_ = 0;
    bool joined_ = false;
    bool verdict_spread_ = false;
    int exceptions_at_start_;
    // More ranks than cores.
    bool crowded_ = false;
    // See Waiter::yield().
    Duration avoid_yield_until_ = {};
    Duration spin_briefly_until_ = {};

    std::unique_ptr<Platform> platform_;
    std::unique_ptr<Launcher> launcher_;
    std::unique_ptr<Roster> roster_;
    std::unique_ptr<Board> board_;
    std::unique_ptr<Network> network_;
    std::unique_ptr<Watchdog> watchdog_;
};

// The body of every polling loop: `for (Waiter waiter(job); !ready();) waiter.pause();`
class Waiter {
public:
    explicit Waiter(Job& job) : job_(job) {}
    // Serves other ranks, checks the job, and spins, yields or sleeps as the wait grows longer.
    void pause();
    // Since the first pause().
    Duration elapsed();

private:
    void yield(Duration now);

    Job& job_;
    uint32_t pauses_ = 0;
    Duration start_ = {};
    Duration visited_at_ = {};
};

}  // namespace gdi::fabric
