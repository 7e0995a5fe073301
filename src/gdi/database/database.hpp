// One rank's share of a database: its windows, its copy of the catalog, and its counters.
#pragma once

#include <memory>

#include "bgdl/pool.hpp"
#include "collectives/communicator.hpp"
#include "dht/table.hpp"
#include "gdi/catalog/catalog.hpp"
#include "gdi/storage/primary_block.hpp"

namespace gdi {

namespace indexes {
class IndexSet;
}

enum class ReadMode : uint8_t {
    optimistic,
    locking,
    // Nobody writes, so nothing is locked or checked.
    collective,
};

struct DatabaseOptions {
    uint64_t block_size = 256;
    // Bytes per rank; 0 picks a size from the host's memory.
    uint64_t memory_size = 0;
    ReadMode read_mode = ReadMode::optimistic;
    // Root buckets of the ID table per rank, to begin with; 0 picks a number. Tests force collisions with it.
    uint32_t table_roots = 0;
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
    ReadMode read_mode() const { return read_mode_; }
    // Random, and the same on all ranks. The first tells databases apart; the second seeds checksums.
    uint64_t identity() const { return identity_; }
    uint64_t salt() const { return salt_; }

    // For a vertex without an ID.
    Rank next_home() { return static_cast<Rank>(homes_given_++ % job_.size()); }
    Serial next_serial() { return static_cast<Serial>(first_serial_ + serials_given_++ * job_.size()); }
    // A version above `seen` and above every version that this rank gave before.
    bgdl::Version next_version(bgdl::Version seen) { return clock_ = std::max(clock_, seen) + 1; }
    // It changes whenever this rank changes the graph.
    bgdl::Version clock() const { return clock_; }

    // Collective, and a barrier. Fails on all ranks unless they make the same call on the same database.
    Status require_same(std::string_view call, Bytes arguments = {});
    // Collective, and a barrier: the start of whatever needs the database to itself. All ranks fail alike if their
    // calls or arguments differ, or if any has a transaction open.
    Status quiesce(std::string_view call, Bytes arguments = {});

    // Whether deleting a vertex must make a holder for each of its edges, because something observes them.
    bool tracks_edges() const { return tracks_edges_; }
    void set_tracks_edges(bool on) { tracks_edges_ = on; }

private:
    friend class Transaction;

    Database(collectives::Communicator& communicator, ReadMode read_mode);

    collectives::Communicator& communicator_;
    fabric::Job& job_;
    std::unique_ptr<bgdl::Pool> pool_;
    std::unique_ptr<dht::Table> table_;
    Catalog catalog_;
    std::unique_ptr<indexes::IndexSet> indexes_;
    ReadMode read_mode_;
    uint64_t identity_ = 0;
    uint64_t salt_ = 0;
    uint64_t homes_given_;
    uint64_t first_serial_;
    uint64_t serials_given_ = 0;
    bgdl::Version clock_ = 0;
    uint32_t open_transactions_ = 0;
    bool in_collective_transaction_ = false;
    bool tracks_edges_ = false;
};

}  // namespace gdi
