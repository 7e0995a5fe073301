// What an index's trees are made of.
//
//   [ column : 16 | key : 64 | block : 32 | slot : 28 | payload : 52 ]
//
// Cells sort by all but the payload. That is a reference count in a leaf, and the child's pointer above the leaves. The
// block is on the tree's own rank; the slot is that of an edge in its origin's list.
#pragma once

#include <array>
#include <compare>

#include "gdi/storage/entry.hpp"

namespace gdi::indexes {

// One of an index's labels or property types, for vertices or for edges.
enum class Column : uint16_t {};

class Cell {
public:
    Cell() = default;
    constexpr Cell(Column column, uint64_t key, uint32_t block, Slot slot, uint64_t payload = 0)
        : words_{uint64_t{static_cast<uint16_t>(column)} << 48 | key >> 16,
                 key << 48 | uint64_t{block} << 16 | slot >> 12, uint64_t{slot} << kPayloadBits | payload} {}

    constexpr uint32_t block() const { return static_cast<uint32_t>(words_[1] >> 16); }
    constexpr Slot slot() const { return static_cast<Slot>((words_[1] & 0xFFFF) << 12 | words_[2] >> kPayloadBits); }
    constexpr uint64_t payload() const { return words_[2] & kPayloadMask; }
    constexpr Cell with_payload(uint64_t payload) const {
        Cell cell = *this;
        cell.words_[2] = (words_[2] & ~kPayloadMask) | payload;
        return cell;
    }

    constexpr std::strong_ordering operator<=>(const Cell& other) const {
        return with_payload(0).words_ <=> other.with_payload(0).words_;
    }
    constexpr bool operator==(const Cell& other) const { return (*this <=> other) == 0; }

private:
    static constexpr unsigned kPayloadBits = bgdl::Pointer::kBits;
    static constexpr uint64_t kPayloadMask = (uint64_t{1} << kPayloadBits) - 1;

    std::array<uint64_t, 3> words_{};
};

// Both ends are included.
struct Range {
    Cell first;
    Cell last;

    static constexpr Range of_keys(Column column, uint64_t least = 0, uint64_t most = UINT64_MAX) {
        return {{column, least, 0, 0}, {column, most, UINT32_MAX, kNoSlot}};
    }
};

// A change of one cell's reference count.
struct Delta {
    Cell cell;
    int32_t change = 0;
};

}  // namespace gdi::indexes
