// gdi check: reads a database as opening does, which verifies every checksum, and audits the graph. It writes nothing.
#include "gdi/database/audit.hpp"
#include "gdi/persistence/store.hpp"
#include "load_report.hpp"
#include "progress.hpp"
#include "storage_flags.hpp"
#include "subcommand.hpp"

namespace gdi::command {
namespace {

std::string findings_as_json(const AuditTotals& totals, const persistence::Store& store) {
    const persistence::Recovery& recovery = store.recovery();
    return fmt::format(
        "{{\"vertices\": {}, \"edges\": {}, \"closed\": {}, \"logged_commits\": {}, \"torn_logs\": {}, "
        "\"dropped_commits\": {}}}\n",
        totals.vertices, totals.edges, store.manifest().logs == 0, recovery.commits, recovery.torn_logs,
        recovery.dropped_commits);
}

std::string findings_as_text(const std::string& path, const AuditTotals& totals, const persistence::Store& store) {
    const persistence::Recovery& recovery = store.recovery();
    std::string text = fmt::format("{} is sound: {}\n", printable(path), graph_size(totals.vertices, totals.edges));
    if (store.manifest().logs != 0) {
        text += fmt::format("Its last job did not close it. Commits recovered from the logs: {}\n", recovery.commits);
    }
    if (recovery.torn_logs != 0) {
        text += fmt::format("Logs that end in an unfinished record, which is left out: {}\n", recovery.torn_logs);
    }
    if (recovery.dropped_commits != 0) {
        text += fmt::format("Commits left out because they built on unsynced ones: {}\n", recovery.dropped_commits);
    }
    return text;
}

class CheckCommand final : public Subcommand {
public:
    Description describe() const override {
        return {"check", "Verify a database's checksums and the structure of its graph", "gdi check -n 4 my.db"};
    }

    void declare(Flags& flags) override {
        flags.argument("DB", path_, "The database's directory");
        storage_.declare(flags);
    }

    Status check() override {
        storage_.options.folder = durability::folder_at(path_);
        storage_.options.access = Access::read;
        return storage_.check();
    }

    Status run(const CommonFlags& common) override {
        const std::unique_ptr<fabric::Job> job = fabric::Job::start(fabric::JobOptions::from_environment());
        collectives::Communicator communicator(*job);
        std::optional<Progress> progress(std::in_place, job->rank(), "opening " + printable(path_));
        std::unique_ptr<Database> database;
        GDI_TRY(Database::create(communicator, storage_.options, database));
        progress->meter().begin("checking the graph");
        AuditTotals totals;
        const Status audited = audit(*database, totals);
        progress.reset();
        GDI_TRY(database->close());
        if (!audited.ok()) return durability::damaged(printable(path_), audited.message());
        if (job->rank() != Rank{0}) return {};
        const persistence::Store& store = *database->store();
        fmt::print("{}", common.json ? findings_as_json(totals, store) : findings_as_text(path_, totals, store));
        return {};
    }

private:
    std::string path_;
    StorageFlags storage_;
};

}  // namespace

std::unique_ptr<Subcommand> make_check() {
    return std::make_unique<CheckCommand>();
}

}  // namespace gdi::command
