// The word that guards a vertex or a bucket.
//
//   63          50   49   48                          0
//   [  readers   | writer |          version          ]
//
// 1. Only atomics change it, and no put ever covers it.
// 2. A writer enters by compare-swap from a word without other readers, which also proves the version that it read.
// 3. Every release is an addition. Additions commute, so a release may arrive late or beside other ranks' additions.
// 4. The version only rises, also across the release and reuse of a block.
// 5. A reader may count itself in beside a writer. It then waits for that writer, and keeps all later ones out.
#pragma once

#include <cstdint>

#include "fabric/window.hpp"

namespace gdi::bgdl {

using Version = uint64_t;

struct LockWord {
    static constexpr uint64_t kWriter = uint64_t{1} << 49;
    static constexpr uint64_t kReader = uint64_t{1} << 50;
    static constexpr Version kMaxVersion = kWriter - 1;
    // Half of the field. The other half absorbs readers that count themselves in before they learn that it is full.
    static constexpr uint32_t kMaxReaders = 1U << 13;

    uint64_t bits = 0;

    constexpr Version version() const { return bits & kMaxVersion; }
    constexpr bool has_writer() const { return (bits & kWriter) != 0; }
    constexpr uint32_t readers() const { return static_cast<uint32_t>(bits / kReader); }
    // Whether what was read at `seen` is still current.
    constexpr bool rests_at(Version seen) const { return bits % kReader == seen; }
};

// One lock word, and the operations on it. Results are there after the next await.
class Lock {
public:
    Lock() = default;
    Lock(fabric::Window& window, Rank rank, uint64_t offset) : window_(&window), offset_(offset), rank_(rank) {}

    void read(LockWord& word) const { window_->get_word(rank_, offset_, word.bits); }

    // A share that the caller holds turns into the write lock. Ask granted() after the await.
    void try_write(Version seen, bool sharing, LockWord& previous) const {
        window_->compare_swap(rank_, offset_, word_at(seen, sharing), seen + LockWord::kWriter, previous.bits);
    }
    static bool granted(Version seen, bool sharing, LockWord previous) {
        return previous.bits == word_at(seen, sharing);
    }
    void end_write(Version seen, Version now) const { add(now - seen - LockWord::kWriter); }

    // Succeeded if `previous` has fewer than kMaxReaders. After either outcome, call end_share(previous) in the end.
    void share(LockWord& previous) const {
        if (window_->job().size() < LockWord::kMaxReaders) {
            window_->fetch_add(rank_, offset_, LockWord::kReader, previous.bits);
        } else {
            share_without_overshoot(previous);
        }
    }
    // For jobs with so many ranks that their overshoot could wrap the count. When the count is full it adds nothing,
    // which `previous` shows by having every reader bit set.
    void share_without_overshoot(LockWord& previous) const;
    void end_share(LockWord previous) const {
        if (previous.readers() != kRefused) add(0 - LockWord::kReader);
    }

    // Makes a reused block current at `now`. Nobody locks a block without an owner, so its creator need not either.
    void advance(Version seen, Version now) const { add(now - seen); }

private:
    static constexpr uint32_t kRefused = 2 * LockWord::kMaxReaders - 1;

    static uint64_t word_at(Version seen, bool sharing) { return seen + (sharing ? LockWord::kReader : 0); }
    void add(uint64_t addend) const { window_->add_detached(rank_, offset_, addend); }

    fabric::Window* window_ = nullptr;
    uint64_t offset_ = 0;
    Rank rank_{};
};

}  // namespace gdi::bgdl
