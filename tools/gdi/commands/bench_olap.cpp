// gdi bench olap: times the projection and each algorithm.
#include <cstdio>
#include <nlohmann/json.hpp>

#include "algo/algorithms.hpp"
#include "algo/bi2_run.hpp"
#include "analytics/gcn/training.hpp"
#include "analytics/projection/id_order.hpp"
#include "graph_input.hpp"
#include "subcommand.hpp"

namespace gdi::command {
namespace {

// As in the GDI paper.
constexpr uint64_t kBenchPageRankIterations = 10;
constexpr uint64_t kBenchCdlpIterations = 5;

constexpr uint64_t kBenchEpochs = 5;

// Any graph will do, since the values make no difference to the time. Every vertex is for training.
analytics::Examples random_examples(const analytics::Projection& projection) {
    constexpr uint64_t kFeatures = 32;
    constexpr uint64_t kClasses = 8;
    analytics::Examples examples;
    examples.features.shape = {analytics::FeatureFormat::dense, false, kFeatures};
    examples.features.values.reserve(projection.size() * kFeatures);
    for (const uint64_t ordinal : projection.id_order().ordinals()) {
        Random random(ordinal);
        for (uint64_t i = 0; i < kFeatures; ++i) examples.features.values.push_back(random.fraction());
        examples.targets.numbers.push_back(static_cast<uint32_t>(random.below(kClasses)));
    }
    for (uint64_t i = 0; i < kClasses; ++i) examples.targets.classes.names.push_back(std::to_string(i));
    examples.targets.parts.assign(projection.size(), analytics::kTraining);
    examples.targets.sizes[analytics::kTraining] = projection.total_vertices();
    return examples;
}

struct OlapTiming {
    std::string_view algorithm;
    // Each the least of the repeats. A search has a time for each source.
    double projection_seconds = 0;
    std::vector<double> compute_seconds;
    std::vector<std::string> sources;

    double mean_compute_seconds() const {
        double sum = 0;
        for (const double seconds : compute_seconds) sum += seconds;
        return sum / static_cast<double>(compute_seconds.size());
    }
};

class BenchOlapCommand final : public Subcommand {
public:
    Description describe() const override {
        return {"bench olap", "Time the projection and each whole-graph algorithm",
                "gdi bench olap -n 2 --scale 18 --undirected\ngdi bench olap edges.txt -n 4 --algorithm bfs"};
    }

    void declare(Flags& flags) override {
        graph_.declare(flags).required(false);
        flags.option("--scale", "S", scale_, "Short for the GRAPH kronecker:S; by default 16").between(0, 40);
        flags.option("--algorithm", "NAME", names_, "Time only these").one_of(algorithm_names());
        flags.option("--repeats", "N", repeats_, "Report the least time of N").between(1, 1000);
        flags.option("--sources", "N", sources_, "Report a search's mean over N random sources").between(1, 1000);
        flags.option("--partition", "1d|2d", partition_, "For the algorithms that have both").one_of({"1d", "2d"});
        bi2_.declare(flags);
    }

    Status check() override {
        if (scale_ && !graph_.name().empty()) return error(kWrongUsage, "give either GRAPH or --scale");
        if (graph_.name().empty()) graph_.set_graph(fmt::format("kronecker:{}", scale_.value_or(16)));
        GDI_TRY(bi2_.check());
        graph_.generated.property_types = is_wanted(algorithm_named("bi2")) ? 1 : 0;
        graph_.generated.weights = std::ranges::any_of(
            all_algorithms(), [&](const Algorithm& one) { return is_wanted(one) && one.has(Algorithm::kWeight); });
        return graph_.check();
    }

    Status run(const CommonFlags& common) override {
        const std::unique_ptr<fabric::Job> job = fabric::Job::start(fabric::JobOptions::from_environment());
        collectives::Communicator communicator(*job);
        return with_public_database(graph_, communicator, [&](Database& database, GDI_Database handle) -> Status {
            GDI_TRY(read_collectively(database, [&] { return measure_all(database); }));
            if (is_wanted(algorithm_named("bi2"))) GDI_TRY(measure_bi2(database, handle));
            if (job->rank() == Rank{0}) std::fputs((common.json ? as_json(*job) : as_text(*job)).c_str(), stdout);
            return {};
        });
    }

private:
    bool is_wanted(const Algorithm& algorithm) const {
        return names_.empty() || std::ranges::find(names_, algorithm.name) != names_.end();
    }

    Status measure_all(Database& database) {
        for (const Algorithm& algorithm : all_algorithms()) {
            if (is_wanted(algorithm) && !algorithm.has(Algorithm::kBi2)) GDI_TRY(measure(database, algorithm));
        }
        if (!timings_.empty()) return {};
        std::shared_ptr<const analytics::Projection> whole;
        GDI_TRY(analytics::Projection::build(database, {}, whole));
        vertices_ = whole->total_vertices();
        edges_ = whole->total_edges();
        return {};
    }

    // Collective. The least time of the repeats, unless the work fails.
    Status time(collectives::Communicator& communicator, double& least, const std::function<Status()>& work) const {
        least = std::numeric_limits<double>::infinity();
        Status status;
        for (uint32_t repeat = 0; repeat < repeats_ && status.ok(); ++repeat) {
            least = std::min(least, seconds_of(communicator, [&] { status = work(); }));
        }
        return status;
    }

    Status measure_bi2(Database& database, GDI_Database handle) {
        if (names_.empty() && bi2_.given_flag().empty() && !Bi2Run::is_generated(database.catalog())) return {};
        queries::Bi2Result result;
        double& seconds = timings_.emplace_back(OlapTiming{"bi2", 0, {0}, {}}).compute_seconds.front();
        return time(database.communicator(), seconds, [&] { return bi2_.run(database, handle, result); });
    }

    Status measure_gcn(const analytics::Projection& projection, double projection_seconds) {
        const analytics::Examples examples = random_examples(projection);
        analytics::GcnModel model;
        std::vector<uint32_t> predicted(projection.size());
        double loss = 0;
        double seconds = 0;
        GDI_TRY(time(projection.communicator(), seconds,
                     [&] { return train_gcn(projection, examples, {.epochs = kBenchEpochs}, model, loss); }));
        timings_.push_back({"gcn", projection_seconds, {seconds}, {}});
        GDI_TRY(time(projection.communicator(), seconds,
                     [&] { return predict_classes(projection, examples.features, model, predicted); }));
        timings_.push_back({"gcn-predict", projection_seconds, {seconds}, {}});
        return {};
    }

    Status measure(Database& database, const Algorithm& algorithm) {
        AlgorithmSettings settings;
        if (algorithm.has(Algorithm::kPartition) && partition_ == "2d")
            settings.partition = analytics::Partition::by_edge;
        settings.iterations = algorithm.has(Algorithm::kGroups) ? kBenchCdlpIterations : kBenchPageRankIterations;
        analytics::Selection selection;
        if (algorithm.has(Algorithm::kWeight)) {
            const PropertyType* weight = database.catalog().properties.find(bulk::kWeightName);
            if (weight == nullptr && names_.empty()) return {};
            if (weight == nullptr) return error(GDI_ERROR_NO_PROPERTY, "{} needs edges with weights", algorithm.name);
            selection.weight = weight->id;
        }

        std::shared_ptr<const analytics::Projection> projection;
        OlapTiming timing{algorithm.name, std::numeric_limits<double>::infinity(), {}, {}};
        for (uint32_t repeat = 0; repeat < repeats_; ++repeat) {
            projection.reset();
            Status status;
            const double seconds = seconds_of(database.communicator(), [&] {
                status = analytics::Projection::build(database, selection, projection);
                if (status.ok()) algorithm.prepare(*projection, settings);
            });
            GDI_TRY(status);
            timing.projection_seconds = std::min(timing.projection_seconds, seconds);
        }
        vertices_ = projection->total_vertices();
        edges_ = projection->total_edges();
        if (vertices_ == 0) return error(GDI_ERROR_ARGUMENT, "the graph is empty, so there is nothing to time");
        if (algorithm.has(Algorithm::kGcn)) return measure_gcn(*projection, timing.projection_seconds);

        if (!algorithm.has(Algorithm::kSource))
            timing.compute_seconds = {least_seconds(algorithm, *projection, settings)};
        for (uint64_t draw = 1; draw <= sources_ && algorithm.has(Algorithm::kSource); ++draw) {
            const auto shuffled = [&](uint64_t ordinal) { return mix(ordinal + mix(draw)); };
            settings.source = *pick_source(*projection, shuffled, timing.sources.emplace_back());
            timing.compute_seconds.push_back(least_seconds(algorithm, *projection, settings));
        }
        timings_.push_back(std::move(timing));
        return {};
    }

    double least_seconds(const Algorithm& algorithm, const analytics::Projection& projection,
                         const AlgorithmSettings& settings) const {
        double least = std::numeric_limits<double>::infinity();
        for (uint32_t repeat = 0; repeat < repeats_; ++repeat) {
            least = std::min(least,
                             seconds_of(projection.communicator(), [&] { algorithm.compute(projection, settings); }));
        }
        return least;
    }

    std::string as_text(const fabric::Job& job) const {
        std::string text =
            fmt::format("{} vertices, {} edges, {} rank{} ({})\n\n{:<11}{:>15}{:>13}\n", vertices_, edges_, job.size(),
                        job.size() == 1 ? "" : "s", job.provider(), "algorithm", "projection ms", "compute ms");
        for (const OlapTiming& timing : timings_) {
            text += fmt::format("{:<11}{:>15.2f}{:>13.2f}\n", timing.algorithm, 1000 * timing.projection_seconds,
                                1000 * timing.mean_compute_seconds());
        }
        return text;
    }

    std::string as_json(const fabric::Job& job) const {
        using Json = nlohmann::ordered_json;
        Json report{{"graph", graph_.name()}, {"vertices", vertices_},      {"edges", edges_},
                    {"ranks", job.size()},    {"provider", job.provider()}, {"partition", partition_}};
        for (const OlapTiming& timing : timings_) {
            Json row{{"name", timing.algorithm},
                     {"projection_seconds", timing.projection_seconds},
                     {"compute_seconds", timing.mean_compute_seconds()}};
            for (size_t i = 0; i < timing.sources.size(); ++i) {
                row["sources"].push_back({{"id", timing.sources[i]}, {"compute_seconds", timing.compute_seconds[i]}});
            }
            report["algorithms"].push_back(row);
        }
        return report.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
    }

    GraphInput graph_;
    Bi2Run bi2_;
    std::optional<uint32_t> scale_;
    std::vector<std::string> names_;
    uint32_t repeats_ = 3;
    uint32_t sources_ = 4;
    std::string partition_ = "1d";

    uint64_t vertices_ = 0;
    uint64_t edges_ = 0;
    std::vector<OlapTiming> timings_;
};

}  // namespace

std::unique_ptr<Subcommand> make_bench_olap() {
    return std::make_unique<BenchOlapCommand>();
}

}  // namespace gdi::command
