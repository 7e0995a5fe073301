// gdi import: adds files to a database.
#include "database_output.hpp"
#include "file_flags.hpp"

namespace gdi::command {
namespace {

class ImportCommand final : public Subcommand {
public:
    Description describe() const override {
        return {"import", "Add files of vertices and edges to a database, which is created if need be",
                "gdi import my.db --edges edges.txt\n"
                "gdi import -n 4 my.db --vertices Person=people.csv --edges KNOWS=friends.csv.gz\n"
                "gdi import snb.db --ldbc social_network"};
    }

    void declare(Flags& flags) override {
        output_.declare(flags);
        flags.option("--ldbc", "DIR", files_.ldbc_folder, "A folder of the LDBC Social Network Benchmark");
        flags.option("--edges", "[LABEL=]FILE", files_.edges, "A table, an edge list or a Matrix Market file");
        files_.declare(flags);
    }

    Status check() override {
        if (files_.vertices.empty() && files_.edges.empty() && files_.ldbc_folder.empty()) {
            return error(kWrongUsage, "there is nothing to import; pass --edges FILE, --vertices FILE or --ldbc DIR");
        }
        GDI_TRY(files_.check());
        return output_.check();
    }

    Status run(const CommonFlags& common) override {
        return output_.add(common, [&](Database& database, bulk::Report& report, Meter meter) {
            return files_.load(database, report, meter);
        });
    }
    std::string lasting_effect() const override { return output_.lasting_effect(); }

private:
    DatabaseOutput output_;
    FileFlags files_;
};

}  // namespace

std::unique_ptr<Subcommand> make_import() {
    return std::make_unique<ImportCommand>();
}

}  // namespace gdi::command
