// A set of small numbers.
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

namespace gdi::analytics {

class Bitmap {
public:
    static constexpr uint32_t kWordBits = 64;

    // One word to spare, for add_word().
    explicit Bitmap(uint64_t size) : words_(size / kWordBits + 2) {}

    bool has(uint32_t item) const { return ((words_[item / kWordBits] >> (item % kWordBits)) & 1) != 0; }
    void add(uint32_t item) { words_[item / kWordBits] |= uint64_t{1} << (item % kWordBits); }
    // Adds the item, and says whether it is new.
    bool claim(uint32_t item) {
        if (has(item)) return false;
        add(item);
        return true;
    }
    // Adds first + i for each bit i of the word.
    void add_word(uint64_t first, uint64_t word) {
        const uint64_t shift = first % kWordBits;
        words_[first / kWordBits] |= word << shift;
        if (shift != 0) words_[first / kWordBits + 1] |= word >> (kWordBits - shift);
    }

    // Calls visit(item) for each item below `end` that is not in the set.
    template <class Visit>
    void for_each_missing(uint32_t end, Visit&& visit) const {
        for (uint64_t first = 0; first < end; first += kWordBits) {
            uint64_t missing = ~words_[first / kWordBits];
            if (end - first < kWordBits) missing &= (uint64_t{1} << (end - first)) - 1;
            for (; missing != 0; missing &= missing - 1)
                visit(static_cast<uint32_t>(first + std::countr_zero(missing)));
        }
    }

private:
    std::vector<uint64_t> words_;
};

}  // namespace gdi::analytics
