// One rank's share of a database: its windows, its copy of the catalog, and its counters.
#pragma once

#include <memory>

#include "bgdl/pool.hpp"
#include "collectives/communicator.hpp"
#include "dht/table.hpp"
#include "gdi/catalog/catalog.hpp"
#include "gdi/storage/primary_block.hpp"

namespace gdi {

namespace durability {
class Folder;
}
namespace indexes {
class IndexSet;
}
namespace persistence {
class Store;
}

enum class ReadMode : uint8_t {
    optimistic,
    locking,
    // Nobody writes, so nothing is locked or checked.
    collective,
};

// What a job may do with a database's directory.
enum class Access : uint8_t {
    // Creates the database if there is none.
    write,
    // These two need one that exists.
    update,
    read,
    // There must be none yet, and closing removes it again.
    scratch,
};

struct DatabaseOptions {
    uint64_t block_size = 256;
    // Bytes per rank; 0 picks a size from the host's memory.
    uint64_t memory_size = 0;
    ReadMode read_mode = ReadMode::optimistic;
    // Root buckets of the ID table per rank, to begin with; 0 picks a number. Tests force collisions with it.
    uint32_t table_roots = 0;
    // Null keeps the database in memory, and the members below then mean nothing.
    std::shared_ptr<durability::Folder> folder{};
    Access access = Access::write;
    bool syncs_periodically = false;
};

class Database {
public:
    // Collective. All ranks return the same status.
    static Status create(collectives::Communicator& communicator, const DatabaseOptions& options,
                         std::unique_ptr<Database>& database);
    // Collective, and the last use of the database. Afterwards no rank touches this one's memory.
    Status close();
    // Local. Unless the job has failed, close() it first.
    ~Database();

    collectives::Communicator& communicator() const { return communicator_; }
    fabric::Job& job() const { return job_; }
    bgdl::Pool& pool() const { return *pool_; }
    dht::Table& table() const { return *table_; }
    Catalog& catalog() { return catalog_; }
    const Catalog& catalog() const { return catalog_; }
    indexes::IndexSet& indexes() const { return *indexes_; }
    // Null for a database in memory.
    persistence::Store* store() const { return store_.get(); }
    ReadMode read_mode() const { return read_mode_; }
    // Random, and the same on all ranks. The first tells databases apart; the second seeds checksums.
    uint64_t identity() const { return identity_; }
    uint64_t salt() const { return salt_; }

    // For a vertex without an ID.
    Rank next_home() { return static_cast<Rank>(homes_given_++ % job_.size()); }
    Serial next_serial() { return static_cast<Serial>(first_serial_ + serials_given_++ * job_.size()); }
    Serial unused_serial() const { return static_cast<Serial>(first_serial_ + serials_given_ * job_.size()); }
    // A version above `seen` and above every version that this rank gave before.
    bgdl::Version next_version(bgdl::Version seen) {
        return clock_ = ((std::max(clock_, seen) | rank_bits_) + 1) | rank_tag_;
    }
    bgdl::Version catch_up(bgdl::Version seen) { return clock_ = std::max(clock_, seen); }
    // It changes whenever this rank changes the graph.
    bgdl::Version clock() const { return clock_; }

    // Collective, and a barrier. Fails on all ranks unless they make the same call on the same database.
    Status require_same(std::string_view call, Bytes arguments = {});
    // Collective, and a barrier: the start of whatever needs the database to itself. All ranks fail alike if their
    // calls or arguments differ, or if any has a transaction open.
    Status quiesce(std::string_view call, Bytes arguments = {});

    // Both are collective, and do nothing in memory. The second follows a change to the catalog or to an index, which
    // the caller undoes if it fails.
    Status checkpoint();
    Status save_schema();
    [[gnu::cold]] Status read_only_error() const;

    // Whether deleting a vertex must make a holder for each of its edges, because something observes them.
    bool tracks_edges() const { return tracks_edges_; }
    void set_tracks_edges(bool on) { tracks_edges_ = on; }

private:
    friend class Transaction;
    friend class persistence::Store;

    Database(collectives::Communicator& communicator, ReadMode read_mode);
    Status open_store(const DatabaseOptions& options);
    // Goes on where an earlier job stopped. From now on those bits of a version are the number of its rank.
    void resume(uint64_t identity, Serial first_serial, bgdl::Version rank_bits);
    // No transaction may start any more.
    void retire() { retired_ = true; }

    collectives::Communicator& communicator_;
    fabric::Job& job_;
    std::unique_ptr<bgdl::Pool> pool_;
    std::unique_ptr<dht::Table> table_;
    Catalog catalog_;
    std::unique_ptr<indexes::IndexSet> indexes_;
    std::unique_ptr<persistence::Store> store_;
    ReadMode read_mode_;
    uint64_t identity_ = 0;
    uint64_t salt_ = 0;
    uint64_t homes_given_;
    uint64_t first_serial_;
    uint64_t serials_given_ = 0;
    bgdl::Version clock_ = 0;
    bgdl::Version rank_bits_ = 0;
    bgdl::Version rank_tag_ = 0;
    uint32_t open_transactions_ = 0;
    bool in_collective_transaction_ = false;
    bool tracks_edges_ = false;
    bool read_only_ = false;
    bool retired_ = false;
};

}  // namespace gdi
