// The blocks of one database. Any rank acquires and releases any rank's blocks, one-sidedly and without locks.
//
//   [ header | primary blocks ->        untouched        <- extents ]
//
// A primary block starts with three words: its lock word, a word that the free list borrows, and a stamp.
//
// 1. A primary block that once had an owner stays one, so its first word is a lock word for the life of the pool.
//    Extents hold plain bytes, and can be read or written in one operation.
// 2. Both frontiers share one word, so they cannot cross. Memory between them is zero.
// 3. The stamp says at which version the block last changed and whether it then had an owner. Zeros mean "none".
// 4. A block is in exactly one place: untouched, on a free list, among one rank's spares, or acquired.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "base/status.hpp"
#include "bgdl/free_list.hpp"
#include "bgdl/lock_word.hpp"
#include "bgdl/pointer.hpp"

namespace gdi::bgdl {

struct Stamp {
    static constexpr uint64_t kOffset = 16;

    uint64_t bits = 0;

    static constexpr Stamp owned_at(Version version) { return {version << 1 | 1}; }
    static constexpr Stamp vacated_at(Version version) { return {version << 1}; }
    constexpr bool owned() const { return (bits & 1) != 0; }
    constexpr Version version() const { return bits >> 1; }
};

// A primary block without an owner. Its lock word has this version once every release in flight has arrived.
struct Primary {
    Pointer pointer;
    Version version = 0;
};

class Pool {
public:
    static constexpr uint64_t kHeaderSize = 512;

    // Collective. `size` is in bytes per rank.
    static Status create(fabric::Job& job, fabric::Exchange& exchange, uint32_t block_size, uint64_t size,
                         std::unique_ptr<Pool>& pool);

    fabric::Job& job() const { return window_->job(); }
    uint32_t block_size() const { return block_size_; }
    uint32_t blocks_per_rank() const { return blocks_; }
    uint64_t size_of(Extent extent) const { return extent.blocks() * block_size_; }
    unsigned order_for(uint64_t bytes) const { return order_holding(divide_up(bytes, block_size_)); }

    // Both fail with GDI_ERROR_NO_MEMORY. An extent lies on another rank if the preferred one has no room.
    Status acquire(Rank rank, Primary& primary);
    Status acquire(Rank preferred, unsigned order, Extent& extent);
    // The block's stamp must be Stamp::vacated_at(primary.version), delivered.
    void release(Primary primary);
    void release(Extent extent);
    // Puts this rank's spares on their owners' free lists.
    void return_spares();
    // Blocks that this rank acquired, less those that it released. The sum over all ranks is the number in use.
    int64_t balance() const { return balance_; }

    // Posted operations, as those of a window.
    void get(Pointer block, uint64_t offset, MutableBytes into) const {
        window_->get(block.rank(), offset_of(block) + offset, into);
    }
    void put(Pointer block, uint64_t offset, Bytes from) const {
        window_->put(block.rank(), offset_of(block) + offset, from);
    }
    void prefetch(Pointer block, uint64_t offset = 0) const {
        window_->prefetch(block.rank(), offset_of(block) + offset);
    }
    // The part of a primary block that most vertices use.
    void prefetch_block(Pointer block) const {
        for (uint32_t offset = 0; offset < std::min(block_size_, 256U); offset += 64) prefetch(block, offset);
    }
    Lock lock_of(Pointer primary) const { return {*window_, primary.rank(), offset_of(primary)}; }

    bool contains(Pointer block) const { return number(block.rank()) < job().size() && block.block() < blocks_; }
    bool contains(Extent extent) const {
        return contains(extent.first()) && extent.blocks() <= blocks_ - extent.first().block();
    }
    // Costs a round trip if the block lies beyond the frontier as last seen.
    bool is_primary(Pointer block);

    // The rest is for times when no other rank changes the pool.

    std::byte* local(uint32_t block) const { return window_->local() + kHeaderSize + uint64_t{block} * block_size_; }

    // This rank's blocks below `primaries` are primary blocks, and its last `extent_blocks` belong to extents.
    struct Frontier {
        uint32_t primaries;
        uint32_t extent_blocks;
    };
    Frontier local_frontier() const;

    // Makes the last primary blocks untouched again if they never held a vertex, so that a write that failed does not
    // keep their room from extents. All ranks call it together, and none has spares of another's primary blocks.
    void reclaim_unused_primaries();

    // What this rank's free lists hold.
    struct Unused {
        std::vector<uint32_t> primaries;
        std::vector<Extent> extents;
    };
    Unused local_unused() const;

private:
    // Kind 0 is the primary block; kind 1 + k is the extent of order k.
    using Kind = unsigned;
    static constexpr Kind kPrimary = 0;
    static constexpr Kind kKinds = 1 + Extent::kOrders;
    static constexpr Kind kSpareKinds = 4;

    struct Header {
        Frontier frontier;
        std::array<uint64_t, kKinds> heads;
        // One word: the merges that are under way, and those that have ended.
        uint32_t merging;
        uint32_t merged;
    };
    static_assert(sizeof(Header) <= kHeaderSize);

    struct Spare {
        uint32_t block;
        Version version;
    };
    using Spares = std::vector<Spare>;

    Pool(std::unique_ptr<fabric::Window> window, uint32_t block_size, uint32_t blocks);

    static uint64_t blocks_of(Kind kind) { return kind == kPrimary ? 1 : uint64_t{1} << (kind - 1); }
    uint64_t offset_of(Pointer block) const { return kHeaderSize + uint64_t{block.block()} * block_size_; }
    FreeList free_list(Rank rank, Kind kind) const;
    Header read_header(Rank rank) const;
    // On failure, `seen` becomes the current frontier.
    bool move_frontier(Rank rank, Frontier& seen, Frontier to) const;
    Status full(Rank rank) const;

    // Null where this rank keeps none.
    Spares* spares_of(Rank rank, Kind kind);
    void give_back(Rank rank, Kind kind, Spares& spares, size_t keep);
    void put_away(Rank rank, Kind kind, Spare spare);

    bool take(Rank rank, Kind kind, Spare& spare);
    void refill(Rank rank, Kind kind, size_t wanted, Spares& spares);
    void take_listed(Rank rank, Kind kind, uint64_t head, size_t wanted, Spares& spares);
    void take_untouched(Rank rank, Kind kind, Frontier frontier, size_t wanted, Spares& spares) const;
    void expect_use(Rank rank, Kind kind, Frontier from, Frontier to) const;
    void split_larger(Rank rank, Kind kind, const Header& header, Spares& spares);

    // In pool_merge.cpp.
    struct Run {
        uint32_t first;
        uint32_t count;
    };
    bool take_after_merging(Rank rank, Kind kind, Spare& spare);
    void merge_free_extents(Rank rank);
    uint64_t merge_listed(Rank rank);
    bool return_to_untouched(Rank rank, Run run);
    void list_runs(Rank rank, std::span<const Run> runs) const;

    std::unique_ptr<fabric::Window> window_;
    uint32_t block_size_;
    uint32_t blocks_;
    size_t batch_;
    int64_t balance_ = 0;
    std::vector<std::array<Spares, kSpareKinds>> spares_;
    std::vector<uint32_t> known_primaries_;
    std::vector<uint32_t> scratch_;
    uint64_t last_merged_ = 0;
};

}  // namespace gdi::bgdl
