// gdi algo: runs one algorithm on a graph.
#include <fmt/format.h>

#include <cstdio>

#include "algo/bi2_run.hpp"
#include "algo/catalog_names.hpp"
#include "algo/gcn_run.hpp"
#include "algo/output_file.hpp"
#include "algo/report.hpp"
#include "analytics/projection/id_order.hpp"
#include "analytics/results/listing.hpp"
#include "analytics/results/write_back.hpp"
#include "formats/text.hpp"
#include "graph_input.hpp"
#include "progress.hpp"
#include "subcommand.hpp"

namespace gdi::command {
namespace {

Status find_labels(const Catalog& catalog, const std::vector<std::string>& names, analytics::AnyLabel& labels) {
    for (const std::string& name : names) {
        const Label* label = catalog.labels.find(name);
        if (label == nullptr) return unknown_name(catalog.labels, "label", name);
        labels.add(label->id);
    }
    return {};
}

class AlgoCommand final : public Subcommand {
public:
    Description describe() const override {
        return {"algo", "Run an algorithm on a graph",
                "gdi algo pagerank edges.txt -n 4 -o scores.csv\ngdi algo bfs kronecker:16 --undirected --source 7\n"
                "gdi algo gcn edges.txt --vertices nodes.csv --features words --save-model my.gcn\n"
                "gdi algo bi2 snb.db --date 2010-05-01 --tag-class Country -o -"};
    }

    void declare(Flags& flags) override {
        flags.argument("NAME", name_, fmt::format("One of {}", fmt::join(algorithm_names(), ", ")))
            .one_of(algorithm_names());
        graph_.declare(flags);
        flags.option("--source", "ID", source_,
                     "bfs, khop, sssp: where to start; by default the first ID that an edge leaves");
        flags.option("--hops", "K", settings_.hops, "khop: how far to go; by default 2");
        flags.option("--iterations", "N", settings_.iterations,
                     "pagerank, cdlp: run this many; for cdlp by default 10");
        flags.option("--damping", "D", settings_.damping, "pagerank: the damping factor; by default 0.85")
            .between(0, 1);
        flags
            .option("--tolerance", "T", settings_.tolerance,
                    "pagerank: stop once the scores change by less in all; by default 1e-9, or 0 with --iterations")
            .between(0, 2);
        flags.option("--weight", "PROPERTY", weight_, "sssp: the edges' lengths; by default \"weight\"");
        gcn_.declare(flags);
        bi2_.declare(flags);
        flags.option("--partition", "1d|2d", partition_, "bfs, khop, pagerank: spread edges by vertex, or over a grid")
            .one_of({"1d", "2d"});
        flags.option("--vertex-label", "LABEL", vertex_labels_, "Use only vertices with one of these labels");
        flags.option("--edge-label", "LABEL", edge_labels_, "Use only edges with one of these labels");
        flags.option("--top", "N", top_, "How many rows to print").between(0, kMostTopRows);
        flags.option("-o,--output", "FILE", output_, "Write every vertex's value: CSV to a .csv name, - for stdout");
        flags.option("--write", "PROPERTY", property_, "Store every vertex's value in the database");
    }

    Status check() override {
        algorithm_ = &algorithm_named(name_);
        if (partition_ == "2d") settings_.partition = analytics::Partition::by_edge;
        GDI_TRY(check_taken("--source", source_.has_value(), Algorithm::kSource));
        GDI_TRY(check_taken("--hops", settings_.hops.has_value(), Algorithm::kHops));
        GDI_TRY(check_taken("--iterations", settings_.iterations.has_value(), Algorithm::kIterations));
        GDI_TRY(check_taken("--damping", settings_.damping.has_value(), Algorithm::kDampingAndTolerance));
        GDI_TRY(check_taken("--tolerance", settings_.tolerance.has_value(), Algorithm::kDampingAndTolerance));
        GDI_TRY(check_taken("--weight", weight_.has_value(), Algorithm::kWeight));
        GDI_TRY(check_taken("--partition 2d", partition_ == "2d", Algorithm::kPartition));
        GDI_TRY(check_taken(gcn_.given_flag(), !gcn_.given_flag().empty(), Algorithm::kGcn));
        GDI_TRY(check_taken(bi2_.given_flag(), !bi2_.given_flag().empty(), Algorithm::kBi2));
        GDI_TRY(gcn_.check());
        GDI_TRY(bi2_.check());
        if (algorithm_->has(Algorithm::kBi2) && (property_ || !vertex_labels_.empty() || !edge_labels_.empty())) {
            return error(kWrongUsage,
                         "--write, --vertex-label and --edge-label are not for bi2, which has labels of its own and "
                         "gives a table");
        }
        if (!algorithm_->has(Algorithm::kGcn))
            graph_.generated.property_types = algorithm_->has(Algorithm::kBi2) ? 1 : 0;
        graph_.generated.weights = algorithm_->has(Algorithm::kWeight);
        graph_.writes = property_.has_value();
        if (property_ && !graph_.is_stored()) {
            return error(kWrongUsage, "--write needs a database directory, which {} is not; see gdi import, or use -o",
                         printable(graph_.name()));
        }
        return graph_.check();
    }

    Status run(const CommonFlags& common) override {
        if (common.json && output_ == "-") {
            return error(kWrongUsage, "--json and -o - both need standard output; give -o a file");
        }
        const std::unique_ptr<fabric::Job> job = fabric::Job::start(fabric::JobOptions::from_environment());
        collectives::Communicator communicator(*job);
        const bool speaks = job->rank() == Rank{0};
        GDI_TRY(communicator.agree(speaks ? open_files() : Status()));
        GDI_TRY(gcn_.load_model(communicator));

        return with_public_database(graph_, communicator, [&](Database& database, GDI_Database handle) -> Status {
            GDI_TRY(algorithm_->has(Algorithm::kBi2) ? query(database, handle) : analyse(database));
            report_.algorithm = algorithm_;
            report_.graph = graph_.name();
            report_.ranks = job->size();
            report_.provider = job->provider();
            report_.load_seconds = graph_.load_seconds();
            if (speaks && output_ != "-")
                std::fputs((common.json ? report_.as_json() : report_.as_text()).c_str(), stdout);
            return report_.result.warning;
        });
    }

private:
    static constexpr uint32_t kMostTopRows = 100'000;

    Status check_taken(std::string_view flag, bool given, Algorithm::Trait trait) const {
        if (!given || algorithm_->has(trait)) return {};
        std::vector<std::string_view> takers;
        for (const Algorithm& algorithm : all_algorithms()) {
            if (algorithm.has(trait)) takers.push_back(algorithm.name);
        }
        return error(kWrongUsage, "{} is not for {}, but for {}", flag, name_, fmt::join(takers, ", "));
    }

    Status open_files() {
        if (output_) GDI_TRY(file_.open(*output_));
        if (std::ranges::any_of(graph_.files(), [&](const std::string& path) { return file_.is_within(path); })) {
            return error(kWrongUsage, "-o {} could overwrite the graph; choose another place", printable(*output_));
        }
        return gcn_.open_files(graph_.files(), file_);
    }

    bool writes_csv() const { return formats::lower(*output_).ends_with(".csv"); }

    Status query(Database& database, GDI_Database handle) {
        collectives::Communicator& communicator = database.communicator();
        queries::Bi2Result result;
        Status status;
        {
            const Progress progress(communicator.rank(), "running " + name_);
            report_.compute_seconds = seconds_of(communicator, [&] { status = bi2_.run(database, handle, result); });
        }
        GDI_TRY(status);
        report_.result.facts = {{"date", bi2_.date()},
                                {"tag_class", bi2_.tag_class()},
                                {"tags", result.tags},
                                {"found_by", result.used_index ? "index" : "scan"}};
        report_.tags = result.rows;
        report_.tags.resize(std::min<size_t>(top_, result.rows.size()));
        const auto write_table = [&]() -> Status {
            GDI_TRY(file_.write(bi2_table(result.rows, writes_csv())));
            return file_.finish();
        };
        return communicator.agree(output_ && communicator.rank() == Rank{0} ? write_table() : Status());
    }

    Status analyse(Database& database) {
        std::optional<Progress> progress(std::in_place, database.job().rank(), "projecting the graph");
        std::shared_ptr<const analytics::Projection> projection;
        const auto work = [&]() -> Status {
            Status status;
            report_.projection_seconds =
                seconds_of(database.communicator(), [&] { status = project(database, projection); });
            GDI_TRY(status);
            if (algorithm_->has(Algorithm::kSource)) GDI_TRY(find_source(*projection));
            progress->meter().begin("running " + name_);
            GDI_TRY(compute(*projection));
            progress->meter().begin("writing the result");
            if (output_ == "-") progress.reset();
            return output_ ? write_output(*projection) : Status();
        };
        GDI_TRY(read_collectively(database, work));
        return property_ ? write_result(*projection, report_.result.values, *property_) : Status();
    }

    Status project(Database& database, std::shared_ptr<const analytics::Projection>& projection) {
        const Catalog& catalog = database.catalog();
        analytics::Selection selection;
        GDI_TRY(find_labels(catalog, vertex_labels_, selection.vertices));
        GDI_TRY(find_labels(catalog, edge_labels_, selection.edges));
        const bool weighted = algorithm_->has(Algorithm::kWeight);
        const std::string weight = weight_.value_or(std::string(bulk::kWeightName));
        if (const PropertyType* type = catalog.properties.find(weight); weighted && type) selection.weight = type->id;

        GDI_TRY(analytics::Projection::build(database, selection, projection));
        if (weighted && !selection.weight && projection->total_edges() > 0) {
            if (weight_) return unknown_name(catalog.properties, "property", weight);
            return error(GDI_ERROR_NO_PROPERTY,
                         "the edges have no property \"{}\"; give an edge list a third column, or pass --weight",
                         weight);
        }
        algorithm_->prepare(*projection, settings_);
        return algorithm_->has(Algorithm::kGcn) ? gcn_.read(*projection, property_) : Status();
    }

    Status find_source(const analytics::Projection& projection) {
        report_.source = source_;
        if (source_) return find_named_vertex(projection, *source_, "the source", settings_.source);
        std::string name;
        const std::optional<analytics::Home> first = pick_source(projection, std::identity(), name);
        // In an empty graph the search starts on no rank.
        settings_.source = first.value_or(analytics::Home{Rank{projection.communicator().size()}, 0});
        if (first) report_.source = name;
        return {};
    }

    Status compute(const analytics::Projection& projection) {
        collectives::Communicator& communicator = projection.communicator();
        report_.vertices = projection.total_vertices();
        report_.edges = projection.total_edges();
        report_.projection_bytes = communicator.allreduce(projection.memory_size(), collectives::Op::max);
        if (algorithm_->has(Algorithm::kGcn)) {
            Status status;
            report_.compute_seconds = seconds_of(communicator, [&] { status = gcn_.compute(projection); });
            GDI_TRY(status);
            gcn_.summarise(projection, top_, report_.result);
            return gcn_.save_model(communicator);
        }
        report_.compute_seconds =
            seconds_of(communicator, [&] { report_.result = algorithm_->compute(projection, settings_); });
        algorithm_->summarise(projection, top_, report_.result);
        return {};
    }

    Status write_output(const analytics::Projection& projection) {
        const analytics::ListingFormat format{writes_csv(), algorithm_->heading};
        GDI_TRY(write_listing(projection, report_.result.values, format,
                              [&](std::string_view text) { return file_.write(text); }));
        collectives::Communicator& communicator = projection.communicator();
        return communicator.agree(communicator.rank() == Rank{0} ? file_.finish() : Status());
    }

    std::string name_;
    GraphInput graph_;
    AlgorithmSettings settings_;
    GcnRun gcn_;
    Bi2Run bi2_;
    std::optional<std::string> source_;
    std::optional<std::string> weight_;
    std::string partition_ = "1d";
    std::vector<std::string> vertex_labels_;
    std::vector<std::string> edge_labels_;
    uint32_t top_ = 10;
    std::optional<std::string> output_;
    std::optional<std::string> property_;

    const Algorithm* algorithm_ = nullptr;
    OutputFile file_;
    AlgorithmReport report_;
};

}  // namespace

std::unique_ptr<Subcommand> make_algo() {
    return std::make_unique<AlgoCommand>();
}

}  // namespace gdi::command
