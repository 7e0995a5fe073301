// A lock-free stack of numbered items in one rank's part of a window, which any rank can use one-sidedly.
//
//   head word:  [ tag : 32 | top item + 1 : 32 ]        link word of a listed item:  next item + 1, or 0
//
// 1. Every change of the head raises its tag, so a compare-swap succeeds only if the list has not changed since the
//    head was read, even when the same item is on top again.
// 2. Links read before that compare-swap may be anything, since their items may be in use. They are only
// bounds-checked.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "fabric/window.hpp"

namespace gdi::bgdl {

class FreeList {
public:
    // The link of item i is at first_link + i * stride.
    struct Items {
        uint64_t first_link;
        uint64_t stride;
        uint32_t count;
    };

    FreeList(fabric::Window& window, Rank rank, uint64_t head_offset, Items items)
        : window_(window), rank_(rank), head_offset_(head_offset), items_(items) {}

    static bool is_empty(uint64_t head) { return static_cast<uint32_t>(head) == 0; }

    void push(std::span<const uint32_t> items) const;
    // Appends up to `most` items. `head` is a recent value of the head word.
    void pop(uint64_t head, size_t most, std::vector<uint32_t>& items) const;
    // Appends all items, however busy the list is.
    void pop_all(std::vector<uint32_t>& items) const;
    // Appends all items without taking them, and stops after more than can exist. Nobody may be changing the list.
    void list(std::vector<uint32_t>& items) const;

    uint64_t read_head() const;

private:
    uint64_t link_offset(uint32_t item) const { return items_.first_link + item * items_.stride; }
    // Returns the link after the last item appended.
    uint64_t walk(uint64_t head, size_t most, std::vector<uint32_t>& items) const;
    // On failure, `head` becomes the current head.
    bool replace_head(uint64_t& head, uint64_t top_link) const;

    fabric::Window& window_;
    Rank rank_;
    uint64_t head_offset_;
    Items items_;
};

}  // namespace gdi::bgdl
