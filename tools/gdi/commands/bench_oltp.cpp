// gdi bench oltp: the paper's four transaction mixes, through the public C interface, each on a fresh generated graph.
#include <fmt/format.h>

#include <cstdio>
#include <nlohmann/json.hpp>

#include "api/session.hpp"
#include "durability/folder.hpp"
#include "graph_input.hpp"
#include "oltp/workload.h"
#include "subcommand.hpp"

namespace gdi::command {
namespace {

struct MixResult {
    const oltp_mix* mix = nullptr;
    double seconds = 0;
    std::array<oltp_tally, OLTP_OPERATIONS> tallies{};

    double total(uint64_t oltp_tally::* member) const {
        uint64_t sum = 0;
        for (const oltp_tally& tally : tallies) sum += tally.*member;
        return static_cast<double>(sum);
    }
    double throughput() const { return total(&oltp_tally::committed) / seconds; }
    double share(uint64_t oltp_tally::* member) const {
        return total(member) / (total(&oltp_tally::committed) + total(&oltp_tally::failed));
    }
    double microseconds(size_t operation, double fraction) const {
        return oltp_percentile(&tallies[operation], fraction) / 1000;
    }
};

bool last_error_is_conflict(int code) {
    int cause = GDI_SUCCESS;
    GDIX_GetLastErrorCause(&cause);
    return code >= GDI_ERROR_TRANSACTION_COMMIT_FAIL && cause == GDIX_ERROR_CONFLICT;
}

std::string mix_as_text(const MixResult& result) {
    std::string text = fmt::format("\n{}: {:.0f} committed/s, {:.3f}% failed, {:.1f}% found their vertex deleted\n",
                                   result.mix->name, result.throughput(), 100 * result.share(&oltp_tally::failed),
                                   100 * result.share(&oltp_tally::absent));
    constexpr std::string_view kRow = "  {:<16}{:>11}{:>8}{:>10}{:>10}{:>10}\n";
    text += fmt::format(kRow, "operation", "committed", "failed", "p50 us", "p95 us", "p99 us");
    for (size_t i = 0; i < result.tallies.size(); ++i) {
        if (result.mix->per_mille[i] == 0) continue;
        const auto latency = [&](double fraction) {
            const double value = result.microseconds(i, fraction);
            return value > 0 ? fmt::format("{:.2f}", value) : "-";
        };
        text += fmt::format(kRow, oltp_operation_names[i], result.tallies[i].committed, result.tallies[i].failed,
                            latency(0.5), latency(0.95), latency(0.99));
    }
    return text;
}

nlohmann::ordered_json mix_as_json(const MixResult& result) {
    nlohmann::ordered_json operations;
    for (size_t i = 0; i < result.tallies.size(); ++i) {
        if (result.mix->per_mille[i] == 0) continue;
        const auto latency = [&](double fraction) {
            const double value = result.microseconds(i, fraction);
            return value > 0 ? nlohmann::ordered_json(value) : nlohmann::ordered_json();
        };
        operations[oltp_operation_names[i]] = {{"committed", result.tallies[i].committed},
                                               {"failed", result.tallies[i].failed},
                                               {"p50_microseconds", latency(0.5)},
                                               {"p95_microseconds", latency(0.95)},
                                               {"p99_microseconds", latency(0.99)}};
    }
    return {{"name", result.mix->name},
            {"seconds", result.seconds},
            {"committed_per_second", result.throughput()},
            {"failed_share", result.share(&oltp_tally::failed)},
            {"absent_share", result.share(&oltp_tally::absent)},
            {"operations", operations}};
}

class BenchOltpCommand final : public Subcommand {
public:
    Description describe() const override {
        return {"bench oltp", "Measure the four transaction mixes of the GDI paper on a Kronecker graph",
                "gdi bench oltp -n 2 --scale 18\ngdi bench oltp -n 2 --provider tcp --mix linkbench"};
    }

    void declare(Flags& flags) override {
        std::vector<std::string> names;
        for (const oltp_mix& mix : oltp_mixes) names.emplace_back(mix.name);
        flags.option("--scale", "S", scale_, "The graph has 2^S vertices").between(0, 40);
        flags.option("--edge-factor", "N", graph_.generated.edge_factor, "Edges per vertex");
        flags.option("--labels", "N", graph_.generated.labels, "Labels on each vertex").between(1, 1000);
        flags.option("--properties", "N", graph_.generated.property_types, "Properties of 64 bytes on each vertex")
            .between(1, 1000);
        flags.option("--mix", "NAME", mixes_, "Run only this mix").one_of(names);
        flags
            .option("--transactions", "N", transactions_,
                    "Per rank and mix; by default 200000, or 20000 over a provider or with a sync at each commit")
            .between(1, 1e12);
        flags.option("--skew", "Z", skew_, "Pick vertices by a Zipf law with this exponent").between(0, 0.99);
        flags.option("--read-mode", "MODE", read_mode_, "How reads are protected").one_of({"optimistic", "locking"});
        flags.option("--seed", "N", graph_.generated.seed, "For the graph and the transactions");
        flags.option("--path", "DIR", path_, "Keep the database in this new directory, which goes again afterwards");
        flags.option("--sync", "MODE", sync_, "With --path: when commits reach the disk")
            .one_of({"each-commit", "periodic"});
        graph_.declare_storage(flags);
    }

    Status check() override {
        graph_.set_graph(fmt::format("kronecker:{}", scale_));
        graph_.generated.labels_per_vertex = graph_.generated.labels;
        graph_.generated.properties_per_vertex = graph_.generated.property_types;
        if (read_mode_ == "locking") graph_.database_options().read_mode = ReadMode::locking;
        if (path_) {
            graph_.database_options().folder = durability::folder_at(*path_);
            graph_.database_options().access = Access::scratch;
            graph_.database_options().syncs_periodically = sync_ == "periodic";
        } else if (sync_) {
            return error(kWrongUsage, "--sync needs --path, since a database in memory has nothing to sync");
        }
        return graph_.check();
    }

    Status run(const CommonFlags& common) override {
        const auto job = fabric::Job::start(fabric::JobOptions::from_environment());
        collectives::Communicator communicator(*job);
        api::SessionScope scope(communicator);
        if (!transactions_) transactions_ = job->provider() == "mapped" && storage() != "each-commit" ? 200000 : 20000;
        const bool prints_text = job->rank() == Rank{0} && !common.json;

        nlohmann::ordered_json results;
        for (const oltp_mix& mix : oltp_mixes) {
            if (!mixes_.empty() && std::ranges::find(mixes_, mix.name) == mixes_.end()) continue;
            const auto result = std::make_unique<MixResult>(&mix);
            GDI_TRY(measure(scope.session(), *result));
            if (prints_text && results.empty()) {
                fmt::print("scale {}, {} ranks, {}, {} reads, {} transactions per rank{}\n", scale_, job->size(),
                           job->provider(), read_mode_, *transactions_, path_ ? ", " + storage() + " sync" : "");
            }
            if (prints_text) std::fputs(mix_as_text(*result).c_str(), stdout);
            results.push_back(mix_as_json(*result));
        }
        if (job->rank() != Rank{0} || !common.json) return {};
        const nlohmann::ordered_json all{{"scale", scale_},
                                         {"ranks", job->size()},
                                         {"provider", job->provider()},
                                         {"read_mode", read_mode_},
                                         {"sync", storage()},
                                         {"transactions_per_rank", *transactions_},
                                         {"vertices", graph_.report().vertices},
                                         {"edges", graph_.report().edges},
                                         {"labels", graph_.generated.labels},
                                         {"properties", graph_.generated.property_types},
                                         {"block_size", graph_.database_options().block_size},
                                         {"skew", skew_},
                                         {"mixes", results}};
        std::puts(all.dump(2).c_str());
        return {};
    }

private:
    std::string storage() const { return path_ ? sync_.value_or("each-commit") : "none"; }

    Status measure(api::Session& session, MixResult& result) {
        collectives::Communicator& communicator = session.communicator();
        const auto agreed = [&](int code) {
            return communicator.agree(code == GDI_SUCCESS ? Status() : session.last_error());
        };
        std::unique_ptr<Database> database;
        oltp_graph graph{nullptr, nullptr, nullptr, uint64_t{1} << scale_};
        GDI_TRY(graph_.open(communicator, database));
        GDI_TRY(session.adopt(std::move(database), graph.database));
        GDI_TRY(agreed(GDI_GetLabelFromName(&graph.label, bulk::generated_label(0).c_str(), graph.database)));
        GDI_TRY(
            agreed(GDI_GetPropertyTypeFromName(&graph.property, bulk::generated_property(0).c_str(), graph.database)));

        const oltp_plan plan{result.mix,
                             *transactions_,
                             graph_.generated.seed,
                             static_cast<int>(number(communicator.rank())),
                             static_cast<int>(communicator.size()),
                             skew_,
                             last_error_is_conflict};
        GDI_TRY(agreed(oltp_warm_up(&graph, &plan)));
        const uint64_t began = oltp_nanoseconds();
        GDI_TRY(agreed(oltp_run(&graph, &plan, result.tallies.data())));
        result.seconds = static_cast<double>(oltp_nanoseconds() - began) / 1e9;

        communicator.allreduce(mutable_bytes_of(result.tallies),
                               {collectives::NumberType::uint64, collectives::Op::sum});
        return agreed(GDI_FreeDatabase(&graph.database));
    }

    GraphInput graph_ = [] {
        GraphInput input;
        input.generated = bulk::GeneratorOptions::oltp();
        return input;
    }();
    uint32_t scale_ = 18;
    std::vector<std::string> mixes_;
    std::optional<uint64_t> transactions_;
    double skew_ = 0;
    std::string read_mode_ = "optimistic";
    std::optional<std::string> path_;
    std::optional<std::string> sync_;
};

}  // namespace

std::unique_ptr<Subcommand> make_bench_oltp() {
    return std::make_unique<BenchOltpCommand>();
}

}  // namespace gdi::command
