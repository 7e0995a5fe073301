// The simulated launcher's exchange.
#pragma once

#include "fabric/bootstrap.hpp"
#include "simulator/scheduler.hpp"

namespace gdi::simulator {

class Launcher {
public:
    Launcher(Scheduler& scheduler, uint32_t ranks) : scheduler_(scheduler), arriving_(ranks), usage_(ranks) {}

    std::unique_ptr<fabric::Bootstrap> connect(Rank rank);
    const Usage& usage(Rank rank) const { return usage_[number(rank)]; }

private:
    class Client;

    // Returns when the round's results are there.
    void exchange(Rank rank, Bytes mine, const std::function<Status()>& trouble);
    const Buffer& read(Rank reader, Rank of);
    void release_all();
    void check_for_loss();

    Scheduler& scheduler_;
    std::vector<Buffer> arriving_;
    std::vector<Usage> usage_;
    uint32_t arrivals_ = 0;
    uint64_t round_ = 0;
    // Of the last round. The next cannot end before all have read them.
    std::vector<Buffer> results_;
    Duration next_check_ = {};
    std::optional<Rank> lost_;
};

}  // namespace gdi::simulator
