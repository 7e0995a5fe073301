#include "gdi/bulk/collective_write.hpp"

#include <new>

#include "gdi/indexes/index_set.hpp"
#include "gdi/persistence/store.hpp"

namespace gdi {
namespace {

// No stored version exceeds the clock of the rank that gave it.
Status stage_and_apply(Database& database, Change& change) {
    collectives::Communicator& communicator = database.communicator();
    database.pool().return_spares();
    const bgdl::Version highest = communicator.allreduce(database.clock(), collectives::Op::max);
    if (highest >= bgdl::LockWord::kMaxVersion - kMaxRanks) {
        return error(GDI_ERROR_RESOURCE, "the database has used up its {} versions", bgdl::LockWord::kMaxVersion);
    }

    Status status = communicator.agree(change.stage());
    if (status.failed()) {
        change.undo();
        database.pool().reclaim_unused_primaries();
    } else {
        change.apply(database.next_version(highest));
    }
    database.job().await();
    communicator.barrier();
    return status;
}

// THE FINISHING STEP. A new graph is complete on all ranks, and nobody has used it yet. Whatever is derived from the
// whole graph or must outlast the job, as explicit indexes and checkpoints, is brought up to date here alone.
Status finish_write(Database& database, const Change& change, bool applied) {
    using Written = persistence::Store::Written;
    if (applied) database.indexes().rebuild();
    if (database.store() == nullptr) return {};
    const Written written = change.changes_graph() ? Written::graph : Written::schema;
    return database.store()->end_collective_write(applied ? written : Written::nothing);
}

}  // namespace

Status write_collectively(Database& database, std::string_view call, Bytes arguments, Change& change) {
    GDI_TRY(database.quiesce(call, arguments));
    if (database.store() != nullptr) GDI_TRY(database.store()->begin_collective_write());
    try {
        Status status = stage_and_apply(database, change);
        GDI_TRY(finish_write(database, change, !status.failed()));
        return status;
    } catch (const std::bad_alloc&) {
        // The others may be anywhere in their collectives, so there is no way to agree with them.
        database.job().fail(error(GDI_ERROR_NO_MEMORY, "{}: rank {} ran out of memory; use more hosts", call,
                                  number(database.job().rank())));
    }
}

}  // namespace gdi
