// A buffer's division into one block for each place of a group.
#pragma once

#include <numeric>

#include "collectives/mailbox.hpp"

namespace gdi::collectives {

// Keeps its offsets in a table of the caller's, which has an entry per block and one more.
class Blocks {
public:
    static Blocks counted(std::span<uint64_t> table, Counts counts, uint64_t width) {
        table[0] = 0;
        for (size_t r = 0; r < counts.size(); ++r) table[r + 1] = table[r] + counts[r] * width;
        return Blocks(table);
    }

    // The table holds a zero and then each block's size.
    static Blocks summed(std::span<uint64_t> table) {
        std::partial_sum(table.begin(), table.end(), table.begin());
        return Blocks(table);
    }

    // As nearly equal as whole elements allow.
    static Blocks even(std::span<uint64_t> table, uint64_t elements, uint64_t width) {
        const uint64_t blocks = table.size() - 1;
        const uint64_t each = elements / blocks;
        const uint64_t extra = elements % blocks;
        for (uint64_t r = 0; r <= blocks; ++r) table[r] = (r * each + std::min(r, extra)) * width;
        return Blocks(table);
    }

    uint64_t total() const { return offsets_.back(); }
    uint64_t size_of(uint32_t place) const { return offsets_[place + 1] - offsets_[place]; }

    template <class Span>
    Span of(Span data, uint32_t place) const {
        return data.subspan(offsets_[place], size_of(place));
    }

    // The blocks of `count` places from `first` on, counting round the group.
    template <class Span>
    Stretches<Span> run(Span data, uint32_t first, uint32_t count) const {
        const auto [head, tail] = run_sizes(first, count);
        return {data.subspan(offsets_[first], head), data.first(tail)};
    }
    uint64_t size_of_run(uint32_t first, uint32_t count) const {
        const auto [head, tail] = run_sizes(first, count);
        return head + tail;
    }

private:
    explicit Blocks(std::span<const uint64_t> offsets) : offsets_(offsets) {}

    std::pair<uint64_t, uint64_t> run_sizes(uint32_t first, uint32_t count) const {
        const size_t end = size_t{first} + count;
        const size_t head_end = std::min(end, offsets_.size() - 1);
        return {offsets_[head_end] - offsets_[first], offsets_[end - head_end]};
    }

    std::span<const uint64_t> offsets_;
};

}  // namespace gdi::collectives
