// Chapter 4: databases.
#include "api/params.hpp"
#include "api/read_mode.hpp"
#include "api/resolve.hpp"
#include "durability/folder.hpp"

using namespace gdi;
using namespace gdi::api;

namespace {

Status read_params(const void* given, size_t size, GDIX_DatabaseParams& params) {
    constexpr size_t kOldestSize = offsetof(GDIX_DatabaseParams, read_mode) + sizeof params.read_mode;
    params = GDIX_DATABASE_PARAMS_INIT;
    if (given == nullptr) return size == 0 ? Status() : null_argument("params", GDI_ERROR_BUFFER);
    return copy_params("GDIX_DatabaseParams", bytes_at(given, size), kOldestSize, mutable_bytes_of(params));
}

Status read_directory_options(const GDIX_DatabaseParams& params, DatabaseOptions& options) {
    if (params.sync_mode != GDIX_SYNC_EACH_COMMIT && params.sync_mode != GDIX_SYNC_PERIODIC) {
        return error(GDI_ERROR_STATE, "the sync mode is {}; pass GDIX_SYNC_EACH_COMMIT or GDIX_SYNC_PERIODIC",
                     params.sync_mode);
    }
    if (params.path == nullptr) {
        return params.read_only == 0 ? Status() : error(GDI_ERROR_ARGUMENT, "params.read_only needs a params.path");
    }
    if (*params.path == '\0') return error(GDI_ERROR_BAD_FILE, "params.path is empty; name a directory, or pass NULL");
    options.folder = durability::folder_at(params.path);
    options.access = params.read_only != 0 ? Access::read : Access::write;
    options.syncs_periodically = params.sync_mode == GDIX_SYNC_PERIODIC;
    return {};
}

Status read_options(const void* given, size_t size, DatabaseOptions& options) {
    GDIX_DatabaseParams params;
    GDI_TRY(read_params(given, size, params));
    GDI_TRY(read_directory_options(params, options));
    if (params.block_size != 0) options.block_size = params.block_size;
    options.memory_size = params.memory_size;
    return resolve_read_mode(params.read_mode, options.read_mode);
}

}  // namespace

int GDI_CreateDatabase(void* params, size_t size, GDI_Database* graph_db) {
    return call([&](Session& session) -> Status {
        DatabaseOptions options;
        const Status checked =
            graph_db != nullptr ? read_options(params, size, options) : require(graph_db, "graph_db");
        // Database::create() compares good arguments, in the collective that meets this one.
        if (!checked.ok()) return enter_collective(session, "GDI_CreateDatabase", checked, {});
        std::unique_ptr<Database> database;
        GDI_TRY(Database::create(session.communicator(), options, database));
        return session.adopt(std::move(database), *graph_db);
    });
}

int GDI_FreeDatabase(GDI_Database* graph_db) {
    return call([&](Session& session) -> Status {
        OpenDatabase* database = nullptr;
        const Status checked = resolve(session, graph_db != nullptr ? *graph_db : nullptr, database);
        if (session.communicator().job().failed()) {
            GDI_TRY(checked);
        } else {
            GDI_TRY(
                enter_collective(session, "GDI_FreeDatabase", checked, bytes_of(checked.ok() ? *graph_db : nullptr)));
        }
        *graph_db = GDI_DATABASE_NULL;
        return session.free(*database);
    });
}

int GDIX_Checkpoint(GDI_Database graph_db) {
    return call([&](Session& session) -> Status {
        OpenDatabase* database = nullptr;
        const Status checked = resolve(session, graph_db, database);
        // Database::quiesce() compares good arguments, in the collective that meets this one.
        if (!checked.ok()) return enter_collective(session, "GDIX_Checkpoint", checked, {});
        return database->database->checkpoint();
    });
}
