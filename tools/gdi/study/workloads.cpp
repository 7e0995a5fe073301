#include "study/workloads.hpp"

#include "algo/algorithms.hpp"
#include "api/session.hpp"
#include "gdi/bulk/generator.hpp"
#include "oltp/workload.h"
#include "study/pairing.hpp"

namespace gdi::study {
namespace {

using collectives::Communicator;
using collectives::Op;

// A provider may pin all of it, which takes long for the default share of the host.
uint64_t memory_for(const Communicator& communicator, uint64_t scale) {
    return (uint64_t{8} << 20) + (uint64_t{4096} << scale) / communicator.size();
}

Status generate_graph(Communicator& communicator, const bulk::GeneratorOptions& graph,
                      std::unique_ptr<Database>& database) {
    DatabaseOptions options;
    options.memory_size = std::min(memory_for(communicator, graph.scale), communicator.job().memory_budget());
    GDI_TRY(Database::create(communicator, options, database));
    bulk::Report report;
    Status status = bulk::generate(*database, graph, report);
    if (status.failed()) static_cast<void>(std::exchange(database, nullptr)->close());
    return status;
}

// A clock that all ranks read together, so that they take the same decisions.
class CommonClock {
public:
    explicit CommonClock(Communicator& communicator) : communicator_(communicator) {
        communicator.barrier();
        start_ = communicator.job().now();
    }
    double seconds() const { return communicator_.allreduce(seconds_in(communicator_.job().now() - start_), Op::max); }

private:
    Communicator& communicator_;
    fabric::Duration start_{};
};

bool ended_in_conflict(int code) {
    int cause = GDI_SUCCESS;
    GDIX_GetLastErrorCause(&cause);
    return code >= GDI_ERROR_TRANSACTION_COMMIT_FAIL && cause == GDIX_ERROR_CONFLICT;
}

// One mix. The writing mixes would soon delete most of a graph, so a fast fabric goes through several.
class MixRunner {
public:
    MixRunner(api::Session& session, const oltp_mix& mix, uint64_t scale)
        : session_(session), communicator_(session.communicator()), mix_(mix), scale_(scale) {}

    Status run(double seconds, MixRate& rate) {
        const CommonClock clock(communicator_);
        double preparing = 0;
        for (double spent = 0; graphs_ == 0 || spent + 1.5 * preparing < seconds; spent = clock.seconds()) {
            oltp_graph graph{nullptr, nullptr, nullptr, uint64_t{1} << scale_};
            Status status = prepare(graph);
            preparing = clock.seconds() - spent;
            const double left = std::max(seconds - spent - preparing, seconds / 4);
            if (status.ok()) status = run_on(graph, left);
            if (graph.database != nullptr) GDI_TRY(agreed(GDI_FreeDatabase(&graph.database)));
            GDI_TRY(status);
            ++graphs_;
        }
        rate = total();
        return {};
    }

private:
    using Tallies = std::array<oltp_tally, OLTP_OPERATIONS>;
    // Each call of oltp_run() acts as a rank of its own, so that it draws other transactions and adds other IDs.
    static constexpr int kMostCalls = 1024;
    static constexpr uint64_t kTransactionsPerVertex = 2;

    Status agreed(int code) { return communicator_.agree(code == GDI_SUCCESS ? Status() : session_.last_error()); }

    Status prepare(oltp_graph& graph) {
        std::unique_ptr<Database> database;
        GDI_TRY(generate_graph(communicator_, bulk::GeneratorOptions::oltp(scale_), database));
        GDI_TRY(session_.adopt(std::move(database), graph.database));
        GDI_TRY(agreed(GDI_GetLabelFromName(&graph.label, bulk::generated_label(0).c_str(), graph.database)));
        return agreed(
            GDI_GetPropertyTypeFromName(&graph.property, bulk::generated_property(0).c_str(), graph.database));
    }

    Status run_on(const oltp_graph& graph, double seconds) {
        const uint64_t most = divide_up(kTransactionsPerVertex * graph.vertices, communicator_.size());
        GDI_TRY(agreed(
            repeat(most / 2, seconds * 0.1, [&](const oltp_plan& plan) { return oltp_warm_up(&graph, &plan); })));
        const CommonClock clock(communicator_);
        const int code = repeat(most, seconds * 0.9,
                                [&](const oltp_plan& plan) { return oltp_run(&graph, &plan, tallies_->data()); });
        seconds_ += clock.seconds();
        return agreed(code);
    }

    // Until this rank has done `most` transactions, or the time is up.
    template <class Work>
    int repeat(uint64_t most, double seconds, Work work) {
        const auto ranks = static_cast<int>(communicator_.size());
        oltp_plan plan{};
        plan.mix = &mix_;
        plan.seed = graphs_ + 1;
        plan.ranks = ranks * kMostCalls;
        plan.is_conflict = ended_in_conflict;
        fabric::Job& job = communicator_.job();
        const fabric::Duration end = job.now() + duration_of(seconds);
        uint64_t step = 16;
        for (int call = 0; call < kMostCalls && most > 0; ++call) {
            plan.rank = call * ranks + static_cast<int>(number(job.rank()));
            plan.transactions = std::min(step, most);
            const fabric::Duration start = job.now();
            if (const int code = work(plan); code != GDI_SUCCESS) return code;
            most -= plan.transactions;
            const fabric::Duration now = job.now();
            if (now >= end) break;
            if (seconds_in(now - start) < seconds / 128) step *= 2;
        }
        return GDI_SUCCESS;
    }

    MixRate total() {
        communicator_.allreduce(mutable_bytes_of(*tallies_), {collectives::NumberType::uint64, Op::sum});
        oltp_tally all{};
        for (const oltp_tally& tally : *tallies_) {
            all.committed += tally.committed;
            all.failed += tally.failed;
            for (size_t bin = 0; bin < OLTP_BINS; ++bin) all.latencies[bin] += tally.latencies[bin];
        }
        return {mix_.name,
                all.committed,
                all.failed,
                seconds_,
                static_cast<double>(all.committed) / seconds_,
                oltp_percentile(&all, 0.5) / 1000,
                oltp_percentile(&all, 0.99) / 1000};
    }

    api::Session& session_;
    Communicator& communicator_;
    const oltp_mix& mix_;
    uint64_t scale_;
    uint64_t graphs_ = 0;
    double seconds_ = 0;
    std::unique_ptr<Tallies> tallies_ = std::make_unique<Tallies>();
};

Status time_algorithms(Database& database, double seconds_each, std::vector<AlgorithmTime>& algorithms,
                       const StepListener& begin_step) {
    constexpr uint64_t kPageRankIterations = 10;
    constexpr size_t kMostRepeats = 1000;
    Communicator& communicator = database.communicator();
    std::shared_ptr<const analytics::Projection> projection;
    const CommonClock projecting(communicator);
    GDI_TRY(analytics::Projection::build(database, {}, projection));
    const double projection_seconds = projecting.seconds();

    for (const char* name : {"bfs", "pagerank"}) {
        begin_step(fmt::format("algorithm: {}", name));
        const command::Algorithm& algorithm = command::algorithm_named(name);
        command::AlgorithmSettings settings;
        settings.iterations = kPageRankIterations;
        std::string source_id;
        settings.source =
            *command::pick_source(*projection, [](uint64_t ordinal) { return mix(ordinal + 1); }, source_id);
        algorithm.prepare(*projection, settings);
        std::vector<double> times;
        const CommonClock clock(communicator);
        do {
            const CommonClock once(communicator);
            algorithm.compute(*projection, settings);
            times.push_back(once.seconds());
        } while (clock.seconds() + times.back() < seconds_each && times.size() < kMostRepeats);
        std::ranges::sort(times);
        algorithms.push_back({name, times.size(), times[(times.size() - 1) / 2], projection_seconds});
    }
    return {};
}

}  // namespace

Status choose_scale(Communicator& communicator, uint64_t most, double seconds, uint64_t& scale) {
    // Two steps of scale make four times the graph.
    for (scale = std::min(most, 10 + most % 2); scale < most; scale += 2) {
        if (memory_for(communicator, scale + 2) > communicator.job().memory_budget()) break;
        // The first time also pays for connections.
        double least = seconds;
        for (int attempt = 0; attempt < 2 && 4 * least > seconds && least <= seconds; ++attempt) {
            const CommonClock clock(communicator);
            std::unique_ptr<Database> database;
            GDI_TRY(generate_graph(communicator, bulk::GeneratorOptions::oltp(scale), database));
            GDI_TRY(database->close());
            least = clock.seconds();
        }
        if (4 * least > seconds) break;
    }
    return {};
}

Status measure_mixes(Communicator& communicator, uint64_t scale, double seconds, std::vector<MixRate>& mixes,
                     const StepListener& begin_step) {
    api::SessionScope scope(communicator);
    for (const oltp_mix& mix : oltp_mixes) {
        begin_step(fmt::format("oltp: {}", mix.name));
        MixRate rate;
        GDI_TRY(MixRunner(scope.session(), mix, scale).run(seconds / static_cast<double>(std::size(oltp_mixes)), rate));
        mixes.push_back(rate);
    }
    return {};
}

Status measure_algorithms(Communicator& communicator, uint64_t scale, double seconds,
                          std::vector<AlgorithmTime>& algorithms, const StepListener& begin_step) {
    begin_step("algorithm: projection");
    const CommonClock clock(communicator);
    bulk::GeneratorOptions graph = bulk::GeneratorOptions::plain(scale);
    graph.undirected = true;
    std::unique_ptr<Database> database;
    GDI_TRY(generate_graph(communicator, graph, database));
    const double seconds_each = (seconds - clock.seconds()) / 2;
    const Status status = command::read_collectively(
        *database, [&] { return time_algorithms(*database, seconds_each, algorithms, begin_step); });
    const Status closed = database->close();
    return status.ok() ? closed : status;
}

}  // namespace gdi::study
