#include "simulator/machine.hpp"

namespace gdi::simulator {
namespace {

uint32_t choose_ranks_per_host(const Options& options, Dice& dice) {
    const Fabric fabric = options.chosen_fabric();
    if (fabric == Fabric::mapped || fabric == Fabric::software) return options.ranks;
    if (options.ranks <= 2) return 1;
    // At least two hosts, of which one at least has several ranks, except that verbs may have one rank on each.
    const uint32_t least = fabric == Fabric::verbs ? 1 : 2;
    const auto most = static_cast<uint32_t>(std::min<uint64_t>(divide_up(options.ranks, 2), 16));
    return least + static_cast<uint32_t>(dice.below(most - least + 1));
}

uint64_t host_of(const Cluster& cluster, Rank rank) {
    const Options& options = cluster.options;
    const uint64_t hosts = divide_up(options.ranks, cluster.ranks_per_host);
    if (options.placement == Placement::block || hosts == 1) return number(rank) / cluster.ranks_per_host;
    if (options.placement == Placement::cyclic) return number(rank) % hosts;
    return number(rank) == options.ranks - 1 ? hosts : mix(mix(options.seed) + number(rank)) % hosts;
}

// The mapped path. Other ranks run before each access, and between the pieces of a copy.
class InterleavingTap final : public fabric::Tap {
public:
    explicit InterleavingTap(Cluster& cluster) : scheduler_(cluster.scheduler), memory_(cluster.memory) {}

    void get(const std::byte* from, MutableBytes into) override {
        for (Tearing pieces(scheduler_.dice(), from, into.size()); !pieces.done();) {
            const auto [start, size] = pieces.next();
            scheduler_.step(Step::reading);
            copy_bytes(&into[start], {from + start, size});
        }
    }
    void put(std::byte* to, Bytes from) override {
        for (Tearing pieces(scheduler_.dice(), to, from.size()); !pieces.done();) {
            const auto [start, size] = pieces.next();
            scheduler_.step(Step::writing);
            memory_.write(to + start, from.subspan(start, size));
        }
    }
    uint64_t fetch_add(uint64_t* word, uint64_t addend) override {
        scheduler_.step(Step::writing);
        return memory_.fetch_add(Executor::cpu, reinterpret_cast<std::byte*>(word), addend);
    }
    uint64_t compare_swap(uint64_t* word, uint64_t expected, uint64_t desired) override {
        scheduler_.step(Step::writing);
        return memory_.compare_swap(Executor::cpu, reinterpret_cast<std::byte*>(word), expected, desired);
    }

private:
    Scheduler& scheduler_;
    Memory& memory_;
};

class WatchedProcess final : public fabric::Process {
public:
    explicit WatchedProcess(const simulator::Process& process) : process_(process) {}
    bool ended() override { return process_.gone(); }

private:
    const simulator::Process& process_;
};

class BackgroundThread final : public fabric::Background {
public:
    BackgroundThread(Scheduler& scheduler, std::function<void(Background&)> body)
        : scheduler_(scheduler), thread_(scheduler.spawn([this, run = std::move(body)] { run(*this); })) {}
    ~BackgroundThread() override { scheduler_.join(thread_); }

    bool stopping() const override { return thread_.stopping(); }
    void nap(Duration duration) override { scheduler_.sleep(duration); }

private:
    Scheduler& scheduler_;
    Thread& thread_;
};

class Machine final : public fabric::Platform {
public:
    Machine(Cluster& cluster, Rank rank)
        : cluster_(cluster), scheduler_(cluster.scheduler), rank_(rank), tap_(cluster) {}

    Duration now() override { return scheduler_.read_clock(); }
    uint64_t entropy() override { return scheduler_.dice().next(); }
    void relax() override { scheduler_.step(Step::reading); }
    void yield() override { scheduler_.yield(); }
    void sleep(Duration duration) override { scheduler_.listen(duration); }

    // With no cores to spare, waits do not spin.
    fabric::Host host() override {
        const uint64_t memory = cluster_.options.memory_per_rank;
        return {std::to_string(host_of(cluster_, rank_)), 0, memory * cluster_.ranks_per_host, memory};
    }
    Status create_segment(uint64_t size, fabric::Sharing, std::unique_ptr<fabric::Segment>& segment) override {
        return cluster_.memory.create(rank_, size, segment);
    }
    Status attach_segment(Bytes handle, uint64_t, std::unique_ptr<fabric::Segment>& segment) override {
        return cluster_.memory.attach(handle, segment);
    }

    Buffer process_handle() override {
        const Bytes bytes = bytes_of(rank_);
        return {bytes.begin(), bytes.end()};
    }
    std::unique_ptr<fabric::Process> watch_process(Bytes handle) override {
        return std::make_unique<WatchedProcess>(scheduler_.process(load<Rank>(handle.data())));
    }
    std::unique_ptr<fabric::Background> start_background(std::function<void(fabric::Background&)> body) override {
        return std::make_unique<BackgroundThread>(scheduler_, std::move(body));
    }
    void abandon(const Status& reason) override {
        scheduler_.stop(fmt::format("rank {} gave up on a stuck thread: {}", number(rank_), reason.message()));
    }

    Status open_endpoint(const fabric::EndpointRequest&, std::unique_ptr<fabric::Endpoint>& endpoint) override {
        endpoint = cluster_.wires.open(rank_);
        return {};
    }
    bool offers(const fabric::Profile&) override { return true; }
    fabric::Tap* tap() override { return &tap_; }

private:
    Cluster& cluster_;
    Scheduler& scheduler_;
    Rank rank_;
    InterleavingTap tap_;
};

}  // namespace

Cluster::Cluster(const Options& chosen)
    : options(chosen),
      scheduler(chosen),
      ranks_per_host(chosen.ranks_per_host.value_or(choose_ranks_per_host(chosen, scheduler.dice()))),
      memory(scheduler, chosen.chosen_fabric() == Fabric::cxi),
      wires(scheduler, memory, chosen),
      launcher(scheduler, chosen.ranks) {}

std::unique_ptr<fabric::Platform> simulated_platform(Cluster& cluster, Rank rank) {
    return std::make_unique<Machine>(cluster, rank);
}

}  // namespace gdi::simulator
