// What a pool does before it calls itself full: it joins adjacent free extents, and hands those at the frontier back
// to the untouched middle, where they can become anything.
#include <algorithm>
#include <new>

#include "base/hash.hpp"
#include "bgdl/pool.hpp"

namespace gdi::bgdl {

// Finding nothing proves nothing while another rank merges, since that holds all free extents.
bool Pool::take_after_merging(Rank rank, Kind kind, Spare& spare) {
    // Ranks that all find the pool full keep merging, and must not keep each other trying.
    constexpr int kMostTries = 64;
    return_spares();
    merge_free_extents(rank);
    for (int tries = 0; tries < kMostTries; ++tries) {
        Header before = read_header(rank);
        for (fabric::Waiter waiter(job()); before.merging != 0; before = read_header(rank)) waiter.pause();
        if (take(rank, kind, spare)) return true;
        const Header after = read_header(rank);
        if (after.merging == 0 && after.merged == before.merged) break;
    }
    return false;
}

void Pool::merge_free_extents(Rank rank) {
    const auto count = [&](uint64_t addend) {
        uint64_t previous = 0;
        window_->fetch_add(rank, offsetof(Header, merging), addend, previous);
        job().await();
    };
    // The heads' tags show whether anything was released since the last merge.
    const auto fingerprint = [&](const Header& header) { return hash_bytes(bytes_of(header.heads), number(rank)); };
    const Header header = read_header(rank);
    const auto extent_heads = std::span(header.heads).subspan(1);
    if (std::ranges::all_of(extent_heads, FreeList::is_empty) || fingerprint(header) == last_merged_) return;

    count(1);
    uint64_t blocks = 0;
    try {
        blocks = merge_listed(rank);
    } catch (const std::bad_alloc&) {
        job().fail(error(GDI_ERROR_NO_MEMORY, "rank {} ran out of memory while it held the free extents of rank {}",
                         number(job().rank()), number(rank)));
    }
    count((uint64_t{1} << 32) - 1);
    // A release during the merge would be overlooked until the next change, so a cheap merge is simply repeated.
    constexpr uint64_t kCheap = 1024;
    last_merged_ = blocks > kCheap ? fingerprint(read_header(rank)) : 0;
}

// Returns how many blocks were listed.
uint64_t Pool::merge_listed(Rank rank) {
    std::vector<Run> pieces;
    for (Kind kind = 1; kind < kKinds && blocks_of(kind) <= blocks_; ++kind) {
        scratch_.clear();
        free_list(rank, kind).pop_all(scratch_);
        for (const uint32_t first : scratch_) pieces.push_back({first, static_cast<uint32_t>(blocks_of(kind))});
    }
    std::ranges::sort(pieces, {}, &Run::first);

    std::vector<Run> runs;
    uint64_t merged = 0;
    for (const Run piece : pieces) {
        merged += piece.count;
        if (!runs.empty() && runs.back().first + runs.back().count == piece.first) {
            runs.back().count += piece.count;
        } else {
            runs.push_back(piece);
        }
    }
    if (!runs.empty() && return_to_untouched(rank, runs.front())) runs.erase(runs.begin());
    list_runs(rank, runs);
    return merged;
}

bool Pool::return_to_untouched(Rank rank, Run run) {
    Frontier frontier = read_header(rank).frontier;
    const auto at_frontier = [&] { return run.first == blocks_ - frontier.extent_blocks; };
    if (!at_frontier()) return false;

    const uint64_t size = uint64_t{run.count} * block_size_;
    const Buffer zeros(std::min<uint64_t>(size, 1U << 20));
    for (uint64_t done = 0; done < size; done += zeros.size()) {
        put(Pointer(rank, run.first), done, Bytes(zeros).first(std::min<uint64_t>(zeros.size(), size - done)));
    }
    job().await();
    while (at_frontier()) {
        if (move_frontier(rank, frontier, {frontier.primaries, frontier.extent_blocks - run.count})) return true;
    }
    return false;
}

void Pool::reclaim_unused_primaries() {
    const Rank rank = job().rank();
    return_spares();
    known_primaries_.clear();
    std::vector<uint32_t> unused;
    free_list(rank, kPrimary).pop_all(unused);
    std::ranges::sort(unused);

    Frontier frontier = local_frontier();
    uint32_t kept = frontier.primaries;
    while (!unused.empty() && unused.back() == kept - 1 && load<uint64_t>(local(kept - 1) + Stamp::kOffset) == 0) {
        store<uint64_t>(local(--kept) + sizeof(LockWord), 0);
        unused.pop_back();
    }
    while (!move_frontier(rank, frontier, {kept, frontier.extent_blocks})) {
    }
    free_list(rank, kPrimary).push(unused);
}

void Pool::list_runs(Rank rank, std::span<const Run> runs) const {
    std::array<std::vector<uint32_t>, Extent::kOrders> firsts;
    for (Run run : runs) {
        while (run.count > 0) {
            const uint32_t piece = std::bit_floor(run.count);
            firsts[order_holding(piece)].push_back(run.first);
            run = {run.first + piece, run.count - piece};
        }
    }
    for (unsigned order = 0; order < Extent::kOrders; ++order) free_list(rank, 1 + order).push(firsts[order]);
}

}  // namespace gdi::bgdl
