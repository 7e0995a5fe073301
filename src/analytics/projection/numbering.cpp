#include "analytics/projection/numbering.hpp"

#include <array>
#include <bit>
#include <numeric>

#include "base/index_map.hpp"

namespace gdi::analytics {

// A radix sort from the low end, which skips the bits in which all keys agree.
void sort_by_key(Array<Keyed>& items) {
    constexpr uint64_t kDigitMask = (1U << 10) - 1;
    uint64_t differing = 0;
    for (const Keyed& item : items) differing |= item.key ^ items.front().key;

    Array<Keyed> sorted(items.size());
    while (differing != 0) {
        const int shift = std::countr_zero(differing);
        std::array<size_t, kDigitMask + 1> places{};
        for (const Keyed& item : items) ++places[(item.key >> shift) & kDigitMask];
        std::exclusive_scan(places.begin(), places.end(), places.begin(), size_t{0});
        for (const Keyed& item : items) sorted[places[(item.key >> shift) & kDigitMask]++] = item;
        items.swap(sorted);
        differing &= ~(kDigitMask << shift);
    }
}

Numbering number_keys(std::span<const uint64_t> keys) {
    Numbering result{{}, Array<uint32_t>(keys.size())};
    IndexMap arrivals;
    for (size_t i = 0; i < keys.size(); ++i) {
        const uint32_t known = arrivals.find(keys[i]);
        result.numbers[i] = known != IndexMap::kMissing ? known : arrivals.add(keys[i]);
    }

    Array<Keyed> sorted(arrivals.size());
    for (uint32_t i = 0; i < arrivals.size(); ++i) sorted[i] = {arrivals.keys()[i], i};
    sort_by_key(sorted);

    Array<uint32_t> places(sorted.size());
    result.distinct.resize(sorted.size());
    for (uint32_t place = 0; place < sorted.size(); ++place) {
        result.distinct[place] = sorted[place].key;
        places[sorted[place].item] = place;
    }
    for (uint32_t& number : result.numbers) number = places[number];
    return result;
}

}  // namespace gdi::analytics
