// Creates, reopens, audits and removes the database. Only here does the test reach below the C interface.
#include <cstdlib>
#include <filesystem>

#include "api/session.hpp"
#include "durability/folder.hpp"
#include "gdi/database/audit.hpp"
#include "model/run.hpp"

namespace gdi::model {
namespace {

std::string make_shared_directory(Run& run) {
    std::string path = (std::filesystem::temp_directory_path() / "gdi-model-XXXXXX").string();
    if (run.rank == 0 && mkdtemp(path.data()) == nullptr) throw std::runtime_error("cannot create " + path);
    run.subject.succeed("Broadcast", GDIX_Broadcast(path.data(), path.size(), GDI_CHAR, 0));
    return path;
}

// The number of the ID table's roots is no public setting, so this goes round GDI_CreateDatabase.
void open_database(Run& run) {
    Random random(run.settings);
    DatabaseOptions options{.block_size = one_of(random, std::array<uint64_t, 5>{128, 128, 144, 256, 512}),
                            .memory_size = 32U << 20,
                            .read_mode = one_in(random, 2) ? ReadMode::locking : ReadMode::optimistic,
                            .table_roots = one_of(random, std::array<uint32_t, 3>{1, 2, 64})};
    if (!run.directory.empty()) options.folder = durability::folder_at(run.directory);
    run.note("CreateDatabase {}, with blocks of {}, {} roots and read mode {}",
             options.folder ? "in a directory" : "in memory", options.block_size, options.table_roots,
             static_cast<int>(options.read_mode));
    std::unique_ptr<Database> database;
    Status status = Database::create(api::current_session->communicator(), options, database);
    if (status.ok()) status = api::current_session->adopt(std::move(database), run.subject.db);
    if (!status.ok()) throw Failure(status);
}

void find_catalog(Run& run) {
    Subject& subject = run.subject;
    for (const auto& [key, name] : run.model.labels) {
        subject.succeed("GetLabelFromName", GDI_GetLabelFromName(&subject.labels[key], name.c_str(), subject.db));
    }
    for (const auto& [key, type] : run.model.types) {
        const int code = GDI_GetPropertyTypeFromName(&subject.types[key], type.name.c_str(), subject.db);
        subject.succeed("GetPropertyTypeFromName", code);
    }
}

// Indexes have no names, so each is known by its definition.
void find_indexes(Run& run) {
    Subject& subject = run.subject;
    subject.indexes.clear();
    const auto get_all = [&](auto... out) { return GDI_GetAllIndexesOfDatabase(out..., subject.db); };
    for (GDI_Index handle : subject.list<GDI_Index>("GetAllIndexesOfDatabase", get_all)) {
        const Index found = subject.read(handle);
        for (const auto& [key, index] : run.model.indexes) {
            if (index == found && subject.indexes.emplace(key, handle).second) break;
        }
    }
}

// The old permanent UIDs must still work, but the vertices may have moved.
void find_vertices(Run& run) {
    Subject& subject = run.subject;
    subject.succeed("StartTransaction", GDI_StartTransaction(subject.db, &subject.transaction));
    for (const auto& [key, element] : run.model.graph) {
        if (!element.is_edge()) subject.remember(key, subject.hold(key).vertex);
    }
    subject.close(GDI_TRANSACTION_COMMIT);
}

}  // namespace

void create_database(Run& run, uint32_t settings) {
    run.settings = settings;
    if (settings % 6 == 0) run.directory = make_shared_directory(run);
    open_database(run);
}

void reopen_database(Run& run, Random& random) {
    if (run.directory.empty()) return;
    if (one_in(random, 3)) {
        run.note("Checkpoint");
        return run.subject.succeed("Checkpoint", GDIX_Checkpoint(run.subject.db));
    }
    run.note("FreeDatabase");
    run.subject.succeed("FreeDatabase", GDI_FreeDatabase(&run.subject.db));
    run.model.constraints.clear();
    run.subject.constraints = {{kNothing, GDI_CONSTRAINT_NULL}};
    open_database(run);
    find_catalog(run);
    find_indexes(run);
    find_vertices(run);
}

void audit_database(Run& run) {
    run.note("Audit");
    AuditTotals totals;
    const Status status = audit(*api::current_session->database_of(api::Handle::of(run.subject.db))->database, totals);
    if (!status.ok()) run.subject.differ(std::string(status.message()));
    uint64_t edges = 0;
    for (const auto& [key, element] : run.model.graph) edges += element.is_edge() ? 1 : 0;
    run.subject.same("vertices and edges", fmt::format("{} and {}", totals.vertices, totals.edges),
                     fmt::format("{} and {}", run.model.graph.size() - edges, edges));
}

void remove_database(Run& run) {
    run.subject.succeed("FreeDatabase", GDI_FreeDatabase(&run.subject.db));
    run.subject.succeed("Barrier", GDIX_Barrier());
    if (run.rank == 0 && !run.directory.empty()) std::filesystem::remove_all(run.directory);
}

}  // namespace gdi::model
