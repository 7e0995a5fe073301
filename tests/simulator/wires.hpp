// The simulated provider: it takes every liberty that a real one may take, and checks what a real one would check.
//
// An operation travels to its target, waits there for a poll if the target's CPU has to execute it, is carried out
// piece by piece, and travels back as a completion. Each leg takes a random time, so operations overtake each other.
// Only a put_in_order completes before it has left, and is overtaken by neither the next one nor a get.
#pragma once

#include "simulator/memory.hpp"

namespace gdi::simulator {

class Wires {
public:
    Wires(Scheduler& scheduler, Memory& memory, const Options& options);
    ~Wires();

    // Once for each rank.
    std::unique_ptr<fabric::Endpoint> open(Rank rank);
    uint64_t refused_posts() const { return refused_posts_; }

private:
    struct Port;
    class Transfer;
    class Region;
    class Endpoint;

    Port& port(Rank rank);
    bool reachable(Rank rank);
    Duration latency();
    Transfer& new_transfer();
    void wake(Rank rank);

    Scheduler& scheduler_;
    Memory& memory_;
    Fabric fabric_;
    fabric::EndpointLimits limits_;
    Duration longest_latency_;
    // Whether an operation on a rank that is gone fails, or is never answered.
    bool reports_loss_;
    bool steady_;
    std::vector<Port> ports_;
    std::vector<std::unique_ptr<Transfer>> transfers_;
    std::vector<Transfer*> spare_transfers_;
    uint64_t serial_ = 0;
    uint64_t refused_posts_ = 0;
};

}  // namespace gdi::simulator
