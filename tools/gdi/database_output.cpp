#include "database_output.hpp"

#include "gdi/persistence/store.hpp"
#include "load_report.hpp"

namespace gdi::command {

void DatabaseOutput::declare(Flags& flags) {
    flags.argument("DB", path_, "The database's directory: a new or empty one, or a database to add to");
    storage_.declare(flags);
}

Status DatabaseOutput::check() {
    if (path_.empty()) return error(kWrongUsage, "DB is empty; name a directory");
    storage_.options.folder = durability::folder_at(path_);
    return storage_.check();
}

Status DatabaseOutput::with_database(const std::function<Status(Database&)>& work) {
    const std::unique_ptr<fabric::Job> job = fabric::Job::start(fabric::JobOptions::from_environment());
    collectives::Communicator communicator(*job);
    std::unique_ptr<Database> database;
    GDI_TRY(Database::create(communicator, storage_.options, database));
    const Status status = communicator.agree(work(*database));
    if (status.failed()) database->store()->erase_if_new();
    const Status closed = database->close();
    if (status.ok() && !closed.ok() && job->rank() == Rank{0}) {
        // The work is saved, and reporting a failure would have the user add it again.
        print_notices({.skipped_rows = {}, .notices = {std::string(closed.message())}});
    }
    return status;
}

Status DatabaseOutput::add(const CommonFlags& common, const std::function<Status(Database&, bulk::Report&)>& load) {
    bulk::Report report;
    bool leads = false;
    GDI_TRY(with_database([&](Database& database) {
        leads = database.job().rank() == Rank{0};
        return load(database, report);
    }));
    if (!leads) return {};
    print_notices(report);
    if (common.json) {
        fmt::print("{}\n", report_as_json(report));
    } else {
        fmt::print("{}", files_as_text(report));
        fmt::print("Added {} to {}\n", graph_size(report.vertices, report.edges), printable(path_));
    }
    return {};
}

}  // namespace gdi::command
