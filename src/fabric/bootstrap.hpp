// How a process finds the other ranks of its job.
#pragma once

#include <chrono>
#include <functional>
#include <memory>

#include "base/status.hpp"
#include "fabric/exchange.hpp"
#include "fabric/rank.hpp"

namespace gdi::fabric {

// exchange() throws a Failure that names the rank when the launcher reports one lost.
class Bootstrap : public Exchange {
public:
    virtual Rank rank() const = 0;
    virtual uint32_t size() const = 0;
    // exchange(), which asks `doomed` now and then while it waits and throws its error. Not every launcher reports a
    // lost rank, but the job may know of one.
    virtual std::vector<Buffer> exchange_unless(Bytes mine, const std::function<Status()>& /*doomed*/) {
        return exchange(mine);
    }
    // The same, but it returns only the bytes of the wanted ranks, and may overlook the loss of any other.
    virtual std::vector<Buffer> exchange_some(Bytes mine, std::span<const Rank> wanted,
                                              const std::function<Status()>& doomed) {
        const std::vector<Buffer> all = exchange_unless(mine, doomed);
        std::vector<Buffer> some;
        for (const Rank rank : wanted) some.push_back(all[number(rank)]);
        return some;
    }
    // Lets ranks be this much later for every exchange from now on.
    virtual void allow_delay(std::chrono::milliseconds /*more*/) {}
};

// Whether a PMIx launcher started this process.
bool under_launcher();

// This process's rank as its environment gives it, for deciding who speaks before the job is joined, or if it cannot
// be.
Rank launched_rank();

// Fails in one of several tasks that Slurm started without PMIx, which could never find each other.
Status check_launcher();

// Joins the launcher's job, or makes a job of one rank where there is none. Throws Failure.
// A process may join more than once; all ranks must then make their exchanges in the same order.
std::unique_ptr<Bootstrap> join_launcher();

}  // namespace gdi::fabric
