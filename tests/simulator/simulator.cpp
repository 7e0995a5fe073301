#include "simulator/simulator.hpp"

#include <stdexcept>
#include <utility>

#include "simulator/machine.hpp"

namespace gdi::simulator {
namespace {

struct FabricNames {
    std::string_view own;
    const char* provider;
};
constexpr std::array<FabricNames, kFabricCount> kFabricNames{
    {{"mapped", "mapped"}, {"software", "tcp"}, {"verbs", "verbs"}, {"cxi", "cxi"}, {"mixed", "tcp"}}};

Scheduler* active_scheduler = nullptr;
Cluster* active_cluster = nullptr;

void run_rank(Cluster& cluster, Process& process, const std::function<void(fabric::Job&)>& body) {
    const Options& options = cluster.options;
    const fabric::JobOptions job_options{
        .provider = options.provider.value_or(kFabricNames.at(static_cast<size_t>(options.chosen_fabric())).provider)};
    try {
        const auto job = fabric::Job::start(job_options, cluster.launcher.connect(process.rank),
                                            simulated_platform(cluster, process.rank));
        process.activity = "in the body";
        body(*job);
        process.activity = "leaving the job";
    } catch (const Failure& failure) {
        process.report.outcome = failure.status();
    } catch (const std::exception& exception) {
        process.report.outcome = error(GDI_ERROR_INTERN, "{}", exception.what());
    }
}

}  // namespace

std::string_view name_of(Fabric fabric) {
    return kFabricNames.at(static_cast<size_t>(fabric)).own;
}

std::string Report::trouble() const {
    if (!problem.empty()) return problem;
    const RankReport* earliest = nullptr;
    // A rank that only lost another may well end before the one that had the real trouble.
    const auto order = [](const RankReport& rank) {
        return std::pair(rank.outcome.code() == GDIX_ERROR_RANK_LOST, rank.ended_at);
    };
    for (const RankReport& rank : ranks) {
        if (!rank.outcome.ok() && !rank.killed && (earliest == nullptr || order(rank) < order(*earliest))) {
            earliest = &rank;
        }
    }
    if (earliest == nullptr) return {};
    return fmt::format("uncaught exception on rank {}: {}", earliest - ranks.data(), earliest->outcome.message());
}

Report simulate(const Options& options, const std::function<void(fabric::Job&)>& body) {
    if (active_scheduler != nullptr) throw std::logic_error("a simulation cannot run inside another");
    if (options.ranks == 0 || options.ranks_per_host == 0U) throw std::invalid_argument("a simulation needs ranks");
    Cluster cluster(options);
    const std::unique_ptr<Scheduler, void (*)(Scheduler*)> activation(active_scheduler = &cluster.scheduler,
                                                                      [](Scheduler*) { active_scheduler = nullptr; });
    active_cluster = &cluster;
    Report report = cluster.scheduler.run([&](Process& process) { run_rank(cluster, process, body); });
    report.refused_posts = cluster.wires.refused_posts();
    return report;
}

std::optional<Rank> running_rank() {
    return active_scheduler != nullptr ? active_scheduler->running_rank() : std::nullopt;
}

Usage usage() {
    const Rank rank = *running_rank();
    Usage used = active_cluster->launcher.usage(rank);
    active_cluster->memory.add_usage(rank, used);
    return used;
}

void sleep(Duration duration) {
    active_scheduler->sleep(duration);
}

void die() {
    active_scheduler->kill_running();
    for (;;) active_scheduler->step(Step::reading);
}

void stop(std::string_view problem) {
    active_scheduler->stop(problem);
}

}  // namespace gdi::simulator
