// gdi export: writes a graph as CSV or GraphML. One pass learns what the columns need, and a second writes them.
#include <algorithm>
#include <filesystem>

#include "formats/csv_writer.hpp"
#include "formats/graphml_writer.hpp"
#include "formats/output.hpp"
#include "gdi/storage/id_keys.hpp"
#include "graph_input.hpp"
#include "graph_rows.hpp"
#include "load_report.hpp"
#include "progress.hpp"
#include "subcommand.hpp"

namespace gdi::command {
namespace {

using formats::Entity;

// Collective. Whether every vertex has an ID of its own. Equal hashes of different IDs cost only a column.
bool ids_can_be_keys(Database& database) {
    collectives::Communicator& communicator = database.communicator();
    std::vector<std::vector<uint64_t>> hashes(communicator.size());
    bool unfit = false;
    for_each_local_vertex(database.pool(), [&](LocalVertex& vertex) {
        unfit = unfit || vertex.id().empty();
        const IdHash hash(vertex.id());
        if (!unfit) hashes[number(hash.home(communicator.size()))].push_back(hash.bits());
    });
    std::vector<uint64_t> mine = communicator.alltoallv(hashes).values;
    std::ranges::sort(mine);
    unfit = unfit || std::ranges::adjacent_find(mine) != mine.end();
    return communicator.allreduce(unfit ? 1 : 0, collectives::Op::max) == 0;
}

GraphRows::Naming export_naming(Database& database) {
    if (ids_can_be_keys(database)) return [](LocalVertex& vertex) { return std::string(as_text(vertex.id())); };
    return [](LocalVertex& vertex) { return fmt::format("v{}", static_cast<uint64_t>(vertex.header().serial)); };
}

Status make_export_folder(const std::string& folder) {
    std::error_code problem;
    std::filesystem::create_directories(folder, problem);
    if (!problem) return {};
    return error(GDI_ERROR_BAD_FILE, "cannot make the directory {}: {}", printable(folder), problem.message());
}

// Every call is collective, with the same result everywhere.
class Exporter {
public:
    Exporter(Database& database, Meter meter)
        : communicator_(database.communicator()),
          pool_(database.pool()),
          meter_(meter),
          team_(formats::team_of(communicator_)),
          rows_(database, export_naming(database), meter),
          vertex_plan_(rows_.schema(), Entity::vertex),
          edge_plan_(rows_.schema(), Entity::edge) {}

    Status plan(bulk::Report& report) {
        GDI_TRY(plan_rows(vertex_plan_, report.vertices));
        return plan_rows(edge_plan_, report.edges);
    }

    // Neither file gets its name before both are written.
    Status write_csv(const std::string& folder, bool spreadsheet_safe) {
        formats::Output vertices;
        formats::Output edges;
        GDI_TRY(vertices.open(folder + "/vertices.csv", team_));
        GDI_TRY(edges.open(folder + "/edges.csv", team_));
        GDI_TRY(write_table(vertex_plan_, spreadsheet_safe, vertices));
        GDI_TRY(write_table(edge_plan_, spreadsheet_safe, edges));
        GDI_TRY(vertices.close());
        return edges.close();
    }

    Status write_graphml(const std::string& folder) {
        formats::Output output;
        formats::GraphmlWriter writer(vertex_plan_, edge_plan_);
        const auto pause = [&] { return flush(output); };
        GDI_TRY(output.open(folder + "/graph.graphml", team_));
        if (team_.part == 0) text_ = writer.opening();
        GDI_TRY(
            walk("writing", Entity::vertex, [&](const formats::Row& row) { writer.append_vertex(row, text_); }, pause));
        GDI_TRY(walk("writing", Entity::edge, [&](const formats::Row& row) { writer.append_edge(row, text_); }, pause));
        if (team_.part == 0) text_ = formats::GraphmlWriter::closing();
        GDI_TRY(flush(output));
        return output.close();
    }

private:
    Status walk(std::string_view verb, Entity entity, const GraphRows::Visit& visit, const GraphRows::Pause& pause) {
        meter_.begin(fmt::format("{} {}", verb, entity == Entity::vertex ? "vertices" : "edges"),
                     pool_.local_frontier().primaries);
        if (entity == Entity::vertex) return rows_.for_each_vertex(visit, pause);
        return rows_.for_each_edge([](bgdl::Pointer, bgdl::Pointer) { return true; }, visit, pause);
    }

    Status plan_rows(formats::ExportPlan& plan, uint64_t& count) {
        const auto add = [&](const formats::Row& row) {
            plan.add(row);
            ++count;
        };
        GDI_TRY(walk("examining", plan.entity(), add, [] { return Status(); }));
        plan.agree(team_);
        count = communicator_.allreduce(count, collectives::Op::sum);
        return {};
    }

    Status write_table(const formats::ExportPlan& plan, bool spreadsheet_safe, formats::Output& output) {
        formats::CsvWriter writer(plan, spreadsheet_safe);
        if (team_.part == 0) text_ = writer.header();
        Status trouble;
        const auto add = [&](const formats::Row& row) {
            if (trouble.ok()) trouble = writer.append(row, text_);
        };
        const auto pause = [&]() -> Status {
            GDI_TRY(communicator_.agree(trouble));
            return flush(output);
        };
        return walk("writing", plan.entity(), add, pause);
    }

    Status flush(formats::Output& output) {
        bool anyone_wrote = false;
        Status status = output.write(text_, anyone_wrote);
        text_.clear();
        return status;
    }

    collectives::Communicator& communicator_;
    const bgdl::Pool& pool_;
    Meter meter_;
    formats::Team team_;
    GraphRows rows_;
    formats::ExportPlan vertex_plan_;
    formats::ExportPlan edge_plan_;
    std::string text_;
};

class ExportCommand final : public Subcommand {
public:
    Description describe() const override {
        return {"export", "Write a graph as CSV that imports back, or as GraphML",
                "gdi export my.db out\ngdi export -n 4 kronecker:12 out --graphml"};
    }

    void declare(Flags& flags) override {
        graph_.declare(flags);
        flags.argument("DIR", folder_, "Where vertices.csv and edges.csv go, in place of older ones");
        flags.toggle("--graphml", graphml_, "Write graph.graphml instead");
        flags.toggle("--spreadsheet-safe", spreadsheet_safe_, "Put ' before cells that look like formulas");
    }

    Status check() override {
        if (folder_.empty()) return error(kWrongUsage, "DIR is empty; name a directory");
        if (graphml_ && spreadsheet_safe_) return error(kWrongUsage, "--spreadsheet-safe is for CSV, not --graphml");
        GDI_TRY(graph_.check());
        return check_inputs_survive();
    }

    Status run(const CommonFlags& common) override {
        return graph_.with_database([&](Database& database) -> Status {
            const bool leads = database.job().rank() == Rank{0};
            GDI_TRY(database.communicator().agree(leads ? make_export_folder(folder_) : Status()));
            bulk::Report report;
            GDI_TRY(write(database, report));
            if (leads) print(report, common.json);
            return {};
        });
    }

private:
    Status write(Database& database, bulk::Report& report) const {
        const Progress progress(database.job().rank(), "examining IDs");
        Exporter exporter(database, progress.meter());
        GDI_TRY(exporter.plan(report));
        return graphml_ ? exporter.write_graphml(folder_) : exporter.write_csv(folder_, spreadsheet_safe_);
    }

    Status check_inputs_survive() const {
        for (const std::string& input : graph_.files()) {
            for (const char* name : {"/vertices.csv", "/edges.csv"}) {
                std::error_code ignored;
                if (graphml_ || !std::filesystem::equivalent(input, folder_ + name, ignored)) continue;
                return error(kWrongUsage, "the export would replace its input {}; name another directory",
                             printable(input));
            }
        }
        return {};
    }

    void print(const bulk::Report& report, bool json) const {
        if (json) {
            fmt::print("{{\"vertices\": {}, \"edges\": {}}}\n", report.vertices, report.edges);
        } else {
            fmt::print("Wrote {} to {}\n", graph_size(report.vertices, report.edges), printable(folder_));
        }
    }

    GraphInput graph_;
    std::string folder_;
    bool graphml_ = false;
    bool spreadsheet_safe_ = false;
};

}  // namespace

std::unique_ptr<Subcommand> make_export() {
    return std::make_unique<ExportCommand>();
}

}  // namespace gdi::command
