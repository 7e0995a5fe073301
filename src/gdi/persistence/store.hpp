// What keeps a database in its directory. The directory always holds a checkpoint and, while a job writes, its logs.
//
// 1. A commit's record is in this rank's log before anything of it shows.
// 2. A manifest's logs start from its checkpoint, and come from one job. Opening for writing first folds old logs into
//    a new checkpoint, so no log is ever appended to again.
// 3. When memory and the directory may differ, all ranks refuse writes until the database is reopened. The rank whose
//    commit is in doubt tells the others while it still holds its locks, and a commit asks after it has validated. So
//    no commit can contradict one that may come back.
#pragma once

#include "durability/directory.hpp"
#include "durability/log.hpp"
#include "gdi/database/database.hpp"
#include "gdi/persistence/recovery.hpp"
#include "gdi/persistence/redo.hpp"
#include "gdi/persistence/serial_directory.hpp"

namespace gdi::persistence {

class Store {
public:
    Store(Database& database, const DatabaseOptions& options);

    // The commit point. After GDIX_ERROR_OUTCOME_UNKNOWN the commit may come back; after any other error it cannot.
    Status log(const Commit& commit);
    // Where the vertex of a permanent UID is, if it is anywhere. `hint` counts only for one created since the opening.
    std::optional<bgdl::Pointer> locate(Serial serial, bgdl::Pointer hint) const;

    const durability::Manifest& manifest() const { return manifest_; }
    const Recovery& recovery() const { return recovery_; }

    // The rest is collective, with the same result everywhere.

    // Fills the empty database from the directory. In opening.cpp.
    Status open();
    Status close();
    // Lets close() remove the database, provided that open() created it.
    void erase_if_new() { erases_ = is_new_; }

    // No transaction may be open. After a failure the logs still hold everything.
    Status checkpoint();
    // After a change to the catalog or to an index, which the caller undoes if this fails. Transactions may be open.
    Status save_schema();
    // Puts every commit so far on stable storage.
    Status sync_logs();

    // These surround a collective write, whose changes to the catalog are saved with the rest or not at all. If saving
    // fails, the database serves no transaction any more, since memory has what the directory has not.
    enum class Written : uint8_t { nothing, schema, graph };
    Status begin_collective_write();
    Status end_collective_write(Written written);

private:
    enum class Graph : uint8_t { as_saved, changed };
    enum class Logs : uint8_t { none, fresh };

    bool leads() const { return communicator_.rank() == Rank{0}; }
    Status read_manifest();
    Status restore();
    Status start_writing();

    // Local: why this rank may not write.
    Status refusal() const;
    // Local, and reaches all ranks.
    void stop_writes();
    Graph state_of_graph();
    Status rewrite_manifest();
    Status renew(Graph graph, Logs logs);
    Status start_generation(Graph graph, Logs logs);
    Status switch_to(durability::Manifest next, bool names_new_files);
    Status save_at_close();
    durability::Manifest blank_manifest() const;

    Database& database_;
    collectives::Communicator& communicator_;
    std::shared_ptr<durability::Folder> folder_;
    Access access_;
    durability::Sync sync_;
    // Only rank 0 uses it.
    durability::Directory directory_;
    durability::Manifest manifest_;
    durability::Generation generation_{};
    std::unique_ptr<durability::LogWriter> log_;
    RedoEncoder redo_;
    // One word on each rank: zero, or one more than the rank that stopped all writes.
    std::unique_ptr<fabric::Window> stop_;
    SerialDirectory serials_;
    Serial first_new_serial_{};
    Recovery recovery_;
    bool is_new_ = false;
    bool erases_ = false;
    bool in_collective_write_ = false;
};

}  // namespace gdi::persistence
