#include "database_output.hpp"

#include <csignal>
#include <cstdio>

#include "gdi/persistence/store.hpp"
#include "load_report.hpp"
#include "progress.hpp"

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

Status DatabaseOutput::fill(collectives::Communicator& communicator, const Load& load, bulk::Report& report) {
    const Progress progress(communicator.rank(), "opening " + printable(path_));
    std::unique_ptr<Database> database;
    GDI_TRY(Database::create(communicator, storage_.options, database));
    Status status = communicator.agree(load(*database, report, progress.meter()));
    if (status.failed()) database->store()->erase_if_new();
    const Status closed = database->close();
    // The work is saved, and reporting a failure would have the user add it again.
    if (!closed.ok()) report.notices.emplace_back(closed.message());
    return status;
}

Status DatabaseOutput::add(const CommonFlags& common, const Load& load) {
    bulk::Report report;
    {
        const std::unique_ptr<fabric::Job> job = fabric::Job::start(fabric::JobOptions::from_environment());
        collectives::Communicator communicator(*job);
        GDI_TRY(fill(communicator, load, report));
        if (job->rank() != Rank{0}) return {};
    }
    // From here on, a reader who has left must not make it look like a failure.
    std::signal(SIGPIPE, SIG_IGN);
    print_notices(report);
    const std::string summary = common.json ? report_as_json(report) + '\n'
                                            : fmt::format("{}Added {} to {}\n", files_as_text(report),
                                                          graph_size(report.vertices, report.edges), printable(path_));
    std::fputs(summary.c_str(), stdout);
    return {};
}

std::string DatabaseOutput::lasting_effect() const {
    return fmt::format("the data is saved in {}", printable(path_));
}

}  // namespace gdi::command
