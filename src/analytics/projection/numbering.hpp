// Replaces 64-bit keys with small numbers that compare as the keys do.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "analytics/projection/array.hpp"

namespace gdi::analytics {

struct Numbering {
    // Rising.
    std::vector<uint64_t> distinct;
    // For each key, its place in `distinct`.
    Array<uint32_t> numbers;
};

Numbering number_keys(std::span<const uint64_t> keys);

struct Keyed {
    uint64_t key;
    uint32_t item;
};

// Stable, and linear in time.
void sort_by_key(Array<Keyed>& items);

}  // namespace gdi::analytics
