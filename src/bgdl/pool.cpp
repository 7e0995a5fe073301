#include "bgdl/pool.hpp"

#include <algorithm>

#include "base/huge_pages.hpp"

namespace gdi::bgdl {
namespace {

// A pool has this many blocks for each that one batch on every rank takes from it.
constexpr uint64_t kBlocksPerSpare = 256;
constexpr size_t kLargestBatch = 32;
// How many other ranks are asked for an extent before the pool counts as full.
constexpr uint32_t kMostRanksTried = 64;

// A batch of one would save no trip. In a job that large for its pools, a rank keeps spares of its own blocks only.
uint32_t ranks_with_spares(uint32_t ranks, uint32_t blocks) {
    constexpr uint32_t kSmallJob = 64;
    return ranks <= kSmallJob || blocks / (kBlocksPerSpare * ranks) >= 2 ? ranks : 1;
}

}  // namespace

Status Pool::create(fabric::Job& job, fabric::Exchange& exchange, uint32_t block_size, uint64_t size,
                    std::unique_ptr<Pool>& pool) {
    const uint64_t blocks = std::min<uint64_t>((std::max(size, kHeaderSize) - kHeaderSize) / block_size, UINT32_MAX);
    std::unique_ptr<fabric::Window> window;
    GDI_TRY(fabric::Window::create(job, exchange, kHeaderSize + blocks * block_size, window));
    pool.reset(new Pool(std::move(window), block_size, static_cast<uint32_t>(blocks)));
    return {};
}

// Batches are so small that all ranks' spares together hold at most about a sixteenth of the pool.
Pool::Pool(std::unique_ptr<fabric::Window> window, uint32_t block_size, uint32_t blocks)
    : window_(std::move(window)),
      block_size_(block_size),
      blocks_(blocks),
      spares_(ranks_with_spares(job().size(), blocks)) {
    batch_ = std::min(kLargestBatch, blocks / (kBlocksPerSpare * spares_.size()));
}

FreeList Pool::free_list(Rank rank, Kind kind) const {
    return {*window_,
            rank,
            offsetof(Header, heads) + kind * sizeof(uint64_t),
            {kHeaderSize + sizeof(LockWord), block_size_, blocks_}};
}

Pool::Header Pool::read_header(Rank rank) const {
    Header header{};
    window_->get(rank, 0, mutable_bytes_of(header));
    job().await();
    return header;
}

bool Pool::move_frontier(Rank rank, Frontier& seen, Frontier to) const {
    const auto expected = std::bit_cast<uint64_t>(seen);
    uint64_t previous = 0;
    window_->compare_swap(rank, 0, expected, std::bit_cast<uint64_t>(to), previous);
    job().await();
    seen = std::bit_cast<Frontier>(previous);
    return previous == expected;
}

Status Pool::full(Rank rank) const {
    return error(
        GDI_ERROR_NO_MEMORY,
        "the block pool of rank {} is full ({} blocks of {} bytes); give the database more memory or more ranks",
        number(rank), blocks_, block_size_);
}

Status Pool::acquire(Rank rank, Primary& primary) {
    Spare spare{};
    if (!take(rank, kPrimary, spare) && !take_after_merging(rank, kPrimary, spare)) return full(rank);
    primary = {Pointer(rank, spare.block), spare.version};
    ++balance_;
    return {};
}

Status Pool::acquire(Rank preferred, unsigned order, Extent& extent) {
    if (order >= Extent::kOrders || (uint64_t{1} << order) > blocks_) return full(preferred);
    const uint32_t ranks = job().size();
    for (uint32_t step = 0; step < std::min(ranks, kMostRanksTried); ++step) {
        const auto rank = static_cast<Rank>(step == 0 ? number(preferred) : (number(preferred) + step) % ranks);
        Spare spare{};
        if (take(rank, 1 + order, spare) || take_after_merging(rank, 1 + order, spare)) {
            extent = Extent(Pointer(rank, spare.block), order);
            balance_ += static_cast<int64_t>(extent.blocks());
            return {};
        }
    }
    return full(preferred);
}

void Pool::release(Primary primary) {
    put_away(primary.pointer.rank(), kPrimary, {primary.pointer.block(), primary.version});
    --balance_;
}

void Pool::release(Extent extent) {
    put_away(extent.first().rank(), 1 + extent.order(), {extent.first().block(), 0});
    balance_ -= static_cast<int64_t>(extent.blocks());
}

Pool::Spares* Pool::spares_of(Rank rank, Kind kind) {
    if (kind >= kSpareKinds || batch_ == 0) return nullptr;
    if (spares_.size() == job().size()) return &spares_[number(rank)][kind];
    return rank == job().rank() ? &spares_[0][kind] : nullptr;
}

void Pool::put_away(Rank rank, Kind kind, Spare spare) {
    Spares* spares = spares_of(rank, kind);
    if (spares == nullptr) return free_list(rank, kind).push({&spare.block, 1});
    spares->push_back(spare);
    if (spares->size() > 2 * batch_) give_back(rank, kind, *spares, batch_);
}

void Pool::give_back(Rank rank, Kind kind, Spares& spares, size_t keep) {
    scratch_.clear();
    for (size_t i = keep; i < spares.size(); ++i) scratch_.push_back(spares[i].block);
    free_list(rank, kind).push(scratch_);
    spares.resize(keep);
}

void Pool::return_spares() {
    for (uint32_t i = 0; i < spares_.size(); ++i) {
        const Rank rank = spares_.size() == job().size() ? static_cast<Rank>(i) : job().rank();
        for (Kind kind = 0; kind < kSpareKinds; ++kind) give_back(rank, kind, spares_[i][kind], 0);
    }
}

bool Pool::take(Rank rank, Kind kind, Spare& spare) {
    Spares single;
    Spares* kept = spares_of(rank, kind);
    Spares& spares = kept != nullptr ? *kept : single;
    if (spares.empty()) refill(rank, kind, kept != nullptr ? batch_ : 1, spares);
    if (spares.empty()) return false;
    spare = spares.back();
    spares.pop_back();
    return true;
}

// Used memory goes first, so that the pool touches no more than it must.
void Pool::refill(Rank rank, Kind kind, size_t wanted, Spares& spares) {
    const Header header = read_header(rank);
    take_listed(rank, kind, header.heads[kind], wanted, spares);
    if (spares.empty()) take_untouched(rank, kind, header.frontier, wanted, spares);
    if (spares.empty() && kind != kPrimary) split_larger(rank, kind, header, spares);
}

void Pool::take_listed(Rank rank, Kind kind, uint64_t head, size_t wanted, Spares& spares) {
    scratch_.clear();
    free_list(rank, kind).pop(head, wanted, scratch_);
    for (const uint32_t block : scratch_) spares.push_back({block, 0});
    if (kind != kPrimary) return;
    // The stamp tells the version, since the last owner's release of the lock word may still be under way.
    for (Spare& spare : spares) get(Pointer(rank, spare.block), Stamp::kOffset, mutable_bytes_of(spare.version));
    job().await();
    for (Spare& spare : spares) spare.version = Stamp{spare.version}.version();
}

void Pool::take_untouched(Rank rank, Kind kind, Frontier frontier, size_t wanted, Spares& spares) const {
    const uint64_t each = blocks_of(kind);
    for (;;) {
        const uint64_t room = blocks_ - frontier.primaries - frontier.extent_blocks;
        const uint64_t count = std::min<uint64_t>(wanted, room / each);
        if (count == 0) return;
        Frontier moved = frontier;
        (kind == kPrimary ? moved.primaries : moved.extent_blocks) += static_cast<uint32_t>(count * each);
        if (!move_frontier(rank, frontier, moved)) continue;
        const uint64_t first = kind == kPrimary ? frontier.primaries : blocks_ - moved.extent_blocks;
        expect_use(rank, kind, frontier, moved);
        for (uint64_t i = count; i-- > 0;) spares.push_back({static_cast<uint32_t>(first + i * each), 0});
        return;
    }
}

// The rank that moves a frontier into a huge page speaks for all of it. A small graph stays on small pages.
void Pool::expect_use(Rank rank, Kind kind, Frontier from, Frontier to) const {
    const bool upwards = kind == kPrimary;
    if (uint64_t{upwards ? to.primaries : to.extent_blocks} * block_size_ < kHugePageSize) return;
    const auto border = [&](Frontier frontier) {
        if (upwards) return round_up(offset_of(Pointer(rank, frontier.primaries)), kHugePageSize);
        return offset_of(Pointer(rank, blocks_ - frontier.extent_blocks)) / kHugePageSize * kHugePageSize;
    };
    const uint64_t first = border(upwards ? from : to);
    const uint64_t last = border(upwards ? to : from);
    if (first < last) window_->expect_use(rank, first, last - first);
}

void Pool::split_larger(Rank rank, Kind kind, const Header& header, Spares& spares) {
    for (Kind larger = kind + 1; larger < kKinds; ++larger) {
        take_listed(rank, larger, header.heads[larger], 1, spares);
        if (spares.empty()) continue;
        const auto kept = static_cast<uint32_t>(blocks_of(kind));
        const Run rest{spares.back().block + kept, static_cast<uint32_t>(blocks_of(larger)) - kept};
        return list_runs(rank, {&rest, 1});
    }
}

bool Pool::is_primary(Pointer block) {
    if (!contains(block)) return false;
    known_primaries_.resize(job().size());
    uint32_t& known = known_primaries_[number(block.rank())];
    if (block.block() >= known) known = read_header(block.rank()).frontier.primaries;
    return block.block() < known;
}

Pool::Frontier Pool::local_frontier() const {
    return read_header(job().rank()).frontier;
}

Pool::Unused Pool::local_unused() const {
    Unused unused;
    free_list(job().rank(), kPrimary).list(unused.primaries);
    for (unsigned order = 0; order < Extent::kOrders; ++order) {
        std::vector<uint32_t> firsts;
        free_list(job().rank(), 1 + order).list(firsts);
        for (const uint32_t first : firsts) unused.extents.emplace_back(Pointer(job().rank(), first), order);
    }
    return unused;
}

}  // namespace gdi::bgdl
