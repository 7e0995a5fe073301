// Numbers 64-bit keys in the order of their arrival.
//
// A transaction's sets are nearly always tiny, now and then huge, and are emptied millions of times a second. General
// hash maps pay for hashing and clearing in the first case, and iterate in an order that a seed would not replay.
#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "base/hash.hpp"

namespace gdi {

class IndexMap {
public:
    static constexpr uint32_t kMissing = UINT32_MAX;

    uint32_t size() const { return static_cast<uint32_t>(keys_.size()); }
    bool empty() const { return keys_.empty(); }
    std::span<const uint64_t> keys() const { return keys_; }

    uint32_t find(uint64_t key) const {
        if (!cells_.empty()) return cells_[cell_of(key)];
        for (uint32_t i = 0; i < size(); ++i) {
            if (keys_[i] == key) return i;
        }
        return kMissing;
    }

    // The key must be missing. Its number is the previous size().
    uint32_t add(uint64_t key) {
        const uint32_t number = size();
        keys_.push_back(key);
        if (number >= kLinear) index_newest();
        return number;
    }

    void clear() {
        keys_.clear();
        cells_.clear();
    }

private:
    static constexpr uint32_t kLinear = 12;

    size_t cell_of(uint64_t key) const {
        const size_t mask = cells_.size() - 1;
        size_t cell = mix(key) & mask;
        while (cells_[cell] != kMissing && keys_[cells_[cell]] != key) cell = (cell + 1) & mask;
        return cell;
    }

    [[gnu::noinline]] void index_newest() {
        uint32_t first = size() - 1;
        if (keys_.size() * 2 > cells_.size()) {
            cells_.assign(std::bit_ceil(keys_.size() * 4), kMissing);
            first = 0;
        }
        for (uint32_t i = first; i < size(); ++i) cells_[cell_of(keys_[i])] = i;
    }

    std::vector<uint64_t> keys_;
    std::vector<uint32_t> cells_;
};

}  // namespace gdi
