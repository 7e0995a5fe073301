// gdi import: adds files to a database.
#include "database_output.hpp"
#include "gdi/bulk/edge_list.hpp"

namespace gdi::command {
namespace {

class ImportCommand final : public Subcommand {
public:
    Description describe() const override {
        return {"import", "Add an edge list to a database, which is created if need be",
                "gdi import my.db --edges edges.txt\ngdi import -n 4 my.db --vertices graph.v --edges graph.e"};
    }

    void declare(Flags& flags) override {
        output_.declare(flags);
        flags.option("--vertices", "FILE", list_.vertices, "The IDs of new vertices, one to a line");
        flags.option("--edges", "FILE", list_.edges, "Two IDs and perhaps a weight to a line");
        flags.toggle("--undirected", list_.undirected, "Treat every edge as undirected");
        flags.toggle("--dedupe", list_.dedupe, "Keep only the first of parallel edges");
        flags.toggle("--skip-bad-rows", list_.skip_bad_rows, "Skip and report bad rows, and do not stop at the first");
    }

    Status check() override {
        if (list_.vertices.empty() && list_.edges.empty()) {
            return error(kWrongUsage, "there is nothing to import; pass --edges FILE or --vertices FILE");
        }
        if (list_.edges.empty()) list_.edges = "/dev/null";
        return output_.check();
    }

    Status run(const CommonFlags& common) override {
        return output_.add(common, [&](Database& database, bulk::Report& report) {
            return bulk::load_edge_list(database, list_, report);
        });
    }

private:
    DatabaseOutput output_;
    bulk::EdgeListOptions list_;
};

}  // namespace

std::unique_ptr<Subcommand> make_import() {
    return std::make_unique<ImportCommand>();
}

}  // namespace gdi::command
