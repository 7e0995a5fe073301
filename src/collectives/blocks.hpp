// A buffer's division into one block per rank.
#pragma once

#include "collectives/mailbox.hpp"

namespace gdi::collectives {

// Keeps its offsets in a table of the caller's, which has an entry per rank and one more.
class Blocks {
public:
    static Blocks counted(std::span<uint64_t> table, Counts counts, uint64_t width) {
        table[0] = 0;
        for (size_t r = 0; r < counts.size(); ++r) table[r + 1] = table[r] + counts[r] * width;
        return Blocks(table);
    }

    // As nearly equal as whole elements allow.
    static Blocks even(std::span<uint64_t> table, uint64_t elements, uint64_t width) {
        const uint64_t ranks = table.size() - 1;
        const uint64_t each = elements / ranks;
        const uint64_t extra = elements % ranks;
        for (uint64_t r = 0; r <= ranks; ++r) table[r] = (r * each + std::min(r, extra)) * width;
        return Blocks(table);
    }

    uint64_t total() const { return offsets_.back(); }
    uint64_t size_of(Rank rank) const { return offsets_[number(rank) + 1] - offsets_[number(rank)]; }

    template <class Span>
    Span of(Span data, Rank rank) const {
        return data.subspan(offsets_[number(rank)], size_of(rank));
    }

    // The blocks of `count` ranks from `first` on, counting round the job.
    template <class Span>
    Stretches<Span> run(Span data, Rank first, uint32_t count) const {
        const auto [head, tail] = run_sizes(first, count);
        return {data.subspan(offsets_[number(first)], head), data.first(tail)};
    }
    uint64_t size_of_run(Rank first, uint32_t count) const {
        const auto [head, tail] = run_sizes(first, count);
        return head + tail;
    }

private:
    explicit Blocks(std::span<const uint64_t> offsets) : offsets_(offsets) {}

    std::pair<uint64_t, uint64_t> run_sizes(Rank first, uint32_t count) const {
        const size_t end = size_t{number(first)} + count;
        const size_t head_end = std::min(end, offsets_.size() - 1);
        return {offsets_[head_end] - offsets_[number(first)], offsets_[end - head_end]};
    }

    std::span<const uint64_t> offsets_;
};

}  // namespace gdi::collectives
