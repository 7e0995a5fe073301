#include "gdi/database/database.hpp"

#include <algorithm>
#include <new>

#include "gdi/indexes/index_set.hpp"
#include "gdi/persistence/store.hpp"

namespace gdi {
namespace {

// The ID table gets this fraction of the memory, and touches only what it needs of it.
constexpr uint64_t kTableShare = 8;
// 4 MiB. Hashing touches all roots soon, so they start few, and collective writes add more as the graph grows.
constexpr uint32_t kInitialRoots = 1U << 15;
constexpr uint64_t kFewestBlocks = 8;

Status check_options(const DatabaseOptions& options) {
    if (options.block_size < kMinBlockSize || options.block_size > kMaxBlockSize || options.block_size % 16 != 0) {
        return error(GDI_ERROR_RANGE, "the block size is {}; it must be a multiple of 16 from {} to {}",
                     options.block_size, kMinBlockSize, kMaxBlockSize);
    }
    const uint64_t least = (kFewestBlocks * options.block_size + bgdl::Pool::kHeaderSize) * 3 / 2;
    if (options.memory_size != 0 && options.memory_size < least) {
        return error(GDI_ERROR_RANGE, "the memory size is {} bytes per rank; with blocks of {} it must be at least {}",
                     options.memory_size, options.block_size, least);
    }
    return {};
}

}  // namespace

Database::Database(collectives::Communicator& communicator, ReadMode read_mode)
    : communicator_(communicator),
      job_(communicator.job()),
      indexes_(std::make_unique<indexes::IndexSet>(*this)),
      read_mode_(read_mode),
      homes_given_(number(job_.rank())),
      first_serial_(1 + number(job_.rank())) {}

Database::~Database() = default;

Status Database::create(collectives::Communicator& communicator, const DatabaseOptions& options,
                        std::unique_ptr<Database>& database) {
    const std::array<uint64_t, 7> settings{options.block_size,
                                           options.memory_size,
                                           static_cast<uint64_t>(options.read_mode),
                                           options.table_roots,
                                           options.folder ? hash_bytes(text_bytes(options.folder->path())) : 0,
                                           static_cast<uint64_t>(options.access),
                                           options.syncs_periodically ? 1U : 0U};
    GDI_TRY(communicator.require_same("GDI_CreateDatabase", bytes_of(settings)));
    GDI_TRY(check_options(options));

    fabric::Job& job = communicator.job();
    uint64_t memory = options.memory_size;
    if (memory == 0) memory = communicator.allreduce(job.memory_budget(), collectives::Op::min);
    const uint64_t table_size = memory / kTableShare;
    uint32_t roots = options.table_roots;
    if (roots == 0) roots = std::min(kInitialRoots, dht::Table::buckets_in(table_size) / 2);

    std::unique_ptr<Database> made(new Database(communicator, options.read_mode));
    GDI_TRY(bgdl::Pool::create(job, communicator, static_cast<uint32_t>(options.block_size), memory - table_size,
                               made->pool_));
    GDI_TRY(dht::Table::create(job, communicator, table_size, roots, made->table_));
    std::array<uint64_t, 2> random{job.random(), job.random()};
    communicator.broadcast(mutable_bytes_of(random), Rank{});
    made->identity_ = random[0];
    made->salt_ = random[1];
    if (options.folder) GDI_TRY(made->open_store(options));
    database = std::move(made);
    return {};
}

// The store joins the database only once that is filled, so that nothing is saved on the way.
Status Database::open_store(const DatabaseOptions& options) {
    auto store = std::make_unique<persistence::Store>(*this, options);
    Status status;
    try {
        status = store->open();
    } catch (const std::bad_alloc&) {
        job_.fail(error(GDI_ERROR_NO_MEMORY, "rank {} ran out of memory while opening {}; use more hosts",
                        number(job_.rank()), printable(options.folder->path())));
    }
    communicator_.barrier();
    GDI_TRY(status);
    store_ = std::move(store);
    read_only_ = options.access == Access::read;
    return {};
}

void Database::resume(uint64_t identity, Serial first_serial, bgdl::Version rank_bits) {
    identity_ = identity;
    first_serial_ = static_cast<uint64_t>(first_serial) + number(job_.rank());
    rank_bits_ = rank_bits;
    rank_tag_ = number(job_.rank());
}

Status Database::close() {
    GDI_TRY(quiesce("closing a database"));
    return store_ ? store_->close() : Status();
}

Status Database::checkpoint() {
    GDI_TRY(quiesce("GDIX_Checkpoint"));
    return store_ ? store_->checkpoint() : Status();
}

Status Database::save_schema() {
    return store_ ? store_->save_schema() : Status();
}

Status Database::read_only_error() const {
    return error(GDI_ERROR_READ_ONLY_TRANSACTION, "the database was opened read-only; reopen it to change it");
}

Status Database::require_same(std::string_view call, Bytes arguments) {
    return communicator_.require_same(call, bytes_of(hash_bytes(arguments, salt_)));
}

Status Database::quiesce(std::string_view call, Bytes arguments) {
    const Status idle = open_transactions_ == 0
                            ? Status()
                            : error(GDI_ERROR_TRANSACTION, "{}: rank {} still has a transaction open; close it first",
                                    call, number(job_.rank()));
    return communicator_.require_same(call, bytes_of(hash_bytes(arguments, salt_)), idle);
}

}  // namespace gdi
