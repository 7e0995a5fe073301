// One rank's membership of a job: who it is, what it has posted, and whether the others still live.
//
// One thread at a time uses a job and its windows. Whatever waits throws Failure once the job has failed.
#pragma once

#include <atomic>
#include <chrono>
#include <memory>
#include <optional>
#include <string>

#include "base/status.hpp"
#include "fabric/exchange.hpp"
#include "fabric/rank.hpp"

namespace gdi::fabric {

using Duration = std::chrono::nanoseconds;

struct JobOptions {
    // A provider's name, "mapped" or "auto".
    std::string provider = "auto";

    // Reads GDI_PROVIDER and the other settings. Throws Failure on a bad value.
    static JobOptions from_environment();
};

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

    Rank rank() const;
    uint32_t size() const;
    uint32_t ranks_on_host() const;
    // "mapped" or the provider in use.
    const std::string& provider() const;
    // How much a rank can put in windows by default, given the host's memory, its ranks, and any limit on pinning.
    uint64_t memory_budget() const;
    const Counters& counters() const;
    // The launcher's exchange, for the first window.
    Exchange& bootstrap();

    // Flushes: returns when every posted get and atomic has its result and every put is visible at its target. Earlier
    // accesses are then ordered before later ones. Inline, and no more than a compiler fence on x86 if all were mapped.
    void await();
    // await(), and the detached operations too.
    void drain();
    // Throws if the job has failed, and serves other ranks' requests. Inline, and one load where there is no provider.
    void check();
    // Ends the job for a reason that this rank found: the other ranks' waits throw the same. Throws it here too.
    [[noreturn]] void fail(const Status& reason);
    bool failed() const;

    // The only clock and the only entropy that the layers above may use, so that a simulation replays.
    Duration now();
    uint64_t random();
    // Gives up the core for about this long, still serving other ranks.
    void sleep(Duration duration);
};

// The body of every polling loop: `for (Waiter waiter(job); !ready();) waiter.pause();`
class Waiter {
public:
    explicit Waiter(Job& job);
    // Serves other ranks, checks the job, and spins, yields or sleeps as the wait grows longer.
    void pause();
    // Since the first pause().
    Duration elapsed();
};

}  // namespace gdi::fabric
