// gdi bench fabric: the cost of one-sided operations and collectives on one provider.
#include <cstdio>

#include "study/bench.hpp"
#include "study/figures.hpp"
#include "study/json.hpp"
#include "study/lists.hpp"
#include "subcommand.hpp"

namespace gdi::command {
namespace {

using study::figure;

std::string latency_table(const std::vector<study::Latency>& rows) {
    if (rows.empty()) return {};
    constexpr std::string_view kRow = "  {:<14}{:>8}{:>11}{:>10}{:>10}{:>10}{:>10}{:>10}{:>10}\n";
    std::string text = "\nLatency, us\n" +
                       fmt::format(kRow, "operation", "size", "samples", "mean", "p50", "p90", "p99", "p99.9", "max");
    for (const study::Latency& row : rows) {
        text +=
            fmt::format(kRow, row.operation, study::size_text(row.bytes), study::grouped(row.samples), figure(row.mean),
                        figure(row.p50), figure(row.p90), figure(row.p99), figure(row.p999), figure(row.max));
    }
    return text;
}

std::string throughput_table(std::string_view title, const std::vector<study::Throughput>& rows) {
    if (rows.empty()) return {};
    constexpr std::string_view kRow = "  {:<14}{:>8}{:>11}{:>16}{:>14}\n";
    std::string text =
        fmt::format("\n{}\n", title) + fmt::format(kRow, "operation", "size", "in flight", "operations/s", "MB/s");
    for (const study::Throughput& row : rows) {
        text += fmt::format(kRow, row.operation, study::size_text(row.bytes), row.depth,
                            figure(row.operations_per_second), figure(row.bytes_per_second / 1e6));
    }
    return text;
}

std::string collective_table(const std::vector<study::CollectiveTime>& rows) {
    if (rows.empty()) return {};
    constexpr std::string_view kRow = "  {:<14}{:>8}{:>11}{:>10}\n";
    std::string text = "\nCollectives, us\n" + fmt::format(kRow, "operation", "size", "calls", "mean");
    for (const study::CollectiveTime& row : rows) {
        text += fmt::format(kRow, row.operation, row.bytes > 0 ? study::size_text(row.bytes) : "-",
                            study::grouped(row.calls), figure(row.mean));
    }
    return text;
}

std::string measurements_as_text(const study::Measurements& results) {
    return fmt::format("{}, {} on {}; one-sided operations go from rank 0 to rank {}\n", results.provider,
                       study::counted(results.ranks, "rank"), study::counted(results.hosts, "host"), results.peer) +
           latency_table(results.latency) + throughput_table("Bandwidth", results.bandwidth) +
           throughput_table("Message rate", results.message_rate) + collective_table(results.collectives);
}

class BenchFabricCommand final : public Subcommand {
public:
    Description describe() const override {
        return {
            "bench fabric", "Measure latency, bandwidth, message rate and the collectives of one provider",
            "gdi bench fabric --provider tcp\ngdi bench fabric --part latency --operation get --sizes 8,4096 --json"};
    }

    void declare(Flags& flags) override {
        flags.option("--part", "NAME", plan_.parts, "Measure only this")
            .one_of({study::kBenchParts.begin(), study::kBenchParts.end()});
        flags.option("--operation", "NAME", plan_.operations, "Measure only this")
            .one_of({study::kBenchOperations.begin(), study::kBenchOperations.end()});
        flags.option("--sizes", "A,B,...", sizes_, "Bytes, in multiples of 8; by default 8 B to 1 MiB");
        flags.option("--seconds", "S", plan_.seconds_each, "How long each measurement takes").between(0.001, 3600);
    }

    Status check() override {
        for (const std::string& item : sizes_ ? study::split_at_commas(*sizes_) : std::vector<std::string>()) {
            uint64_t bytes = 0;
            if (!parse_value(item, bytes).ok() || bytes == 0 || bytes % 8 != 0 || bytes > study::kLargestBenchSize) {
                return error(kWrongUsage, "--sizes: {} is not a multiple of 8 from 8 to {}", printable(item),
                             study::kLargestBenchSize);
            }
            plan_.sizes.push_back(bytes);
        }
        if (plan_.count() > 0) return {};
        return error(kWrongUsage, "no --part that was chosen has a chosen --operation, so there is nothing to measure");
    }

    uint32_t least_ranks() const override { return 2; }

    Status run(const CommonFlags& common) override {
        const auto job = fabric::Job::start(fabric::JobOptions::from_environment());
        collectives::Communicator communicator(*job);
        study::Measurements results;
        study::measure_fabric(communicator, plan_, results, [](std::string_view /*step*/) {});
        if (job->rank() != Rank{0}) return {};
        std::fputs((common.json ? study::to_json(results) : measurements_as_text(results)).c_str(), stdout);
        return {};
    }

private:
    study::BenchPlan plan_;
    std::optional<std::string> sizes_;
};

}  // namespace

std::unique_ptr<Subcommand> make_bench_fabric() {
    return std::make_unique<BenchFabricCommand>();
}

}  // namespace gdi::command
