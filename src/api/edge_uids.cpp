#include "api/edge_uids.hpp"

#if defined(__x86_64__)
#include <immintrin.h>
#endif

#include <algorithm>

namespace gdi::api {
namespace {

struct Listing {
    std::span<const Entry> list;
    bgdl::Pointer owner;
    unsigned orientations;
    uint64_t uid_tag;

    bool wants(Slot slot) const { return list[slot].faces(owner, orientations); }
};

#if defined(__x86_64__)
[[gnu::target("avx2")]] __m256i twice(uint64_t first, uint64_t second) {
    return _mm256_broadcastsi128_si256(_mm_set_epi64x(static_cast<int64_t>(second), static_cast<int64_t>(first)));
}

// Takes two entries at a time, without a branch, and follows the layout in entry.hpp. The next wanted entry overwrites
// an unwanted one, so a wanted one must end the slots, or follow them.
[[gnu::target("avx2")]] GDI_Edge_uid* copy_pairs(Listing listing, Slot slot, Slot end, GDI_Edge_uid* next) {
    constexpr uint64_t kPointer = (uint64_t{1} << bgdl::Pointer::kBits) - 1;
    constexpr uint64_t kOrigin = uint64_t{1} << Entry::kOriginShift;
    // The target's entry of a loop counts only where the origin's does not.
    const unsigned of_loops = (listing.orientations & GDI_EDGE_OUTGOING) != 0 ? 0 : GDI_EDGE_INCOMING;
    const __m256i wanted = twice(uint64_t{listing.orientations} << Entry::kOrientationShift, 0);
    const __m256i wanted_of_loops = twice(uint64_t{listing.orientations & of_loops} << Entry::kOrientationShift, 0);
    const __m256i owner = twice(listing.owner.bits(), 0);
    __m256i own_names = _mm256_or_si256(owner, _mm256_set_epi64x(int64_t{slot} + 1, 0, slot, 0));
    for (; slot + 1 < end; slot += 2) {
        const __m256i entries = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(&listing.list[slot]));
        const __m256i ends_loop = _mm256_cmpeq_epi64(entries & twice(kPointer | kOrigin, 0), owner);
        const __m256i facing = entries & _mm256_blendv_epi8(wanted, wanted_of_loops, ends_loop);
        const int kept = ~_mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(facing, _mm256_setzero_si256())));
        // The origin bit moves to the top of its word, and from there fills the entry.
        const __m256i origin_on_top = _mm256_slli_epi64(entries, 63 - Entry::kOriginShift);
        const __m256i is_origin = _mm256_shuffle_epi32(_mm256_srai_epi32(origin_on_top, 31), 0x55);
        const __m256i uids =
            _mm256_blendv_epi8(entries & twice(kPointer, kNoSlot), own_names, is_origin) | twice(listing.uid_tag, 0);
        _mm_storeu_si128(reinterpret_cast<__m128i*>(next), _mm256_castsi256_si128(uids));
        next += kept & 1;
        _mm_storeu_si128(reinterpret_cast<__m128i*>(next), _mm256_extracti128_si256(uids, 1));
        next += kept >> 2 & 1;
        own_names = _mm256_add_epi64(own_names, twice(0, 2));
    }
    return next;
}
#endif

// There is room for all of these slots.
GDI_Edge_uid* copy_slots(const Listing& listing, Slot slot, Slot end, GDI_Edge_uid* next) {
    while (slot < end && !listing.wants(end - 1)) --end;
#if defined(__x86_64__)
    if (end - slot >= 2 && __builtin_cpu_supports("avx2")) {
        next = copy_pairs(listing, slot, end, next);
        slot = end - (end - slot) % 2;
    }
#endif
    for (; slot < end; ++slot) {
        if (listing.wants(slot)) *next++ = edge_uid(listing.uid_tag, listing.list[slot].edge(listing.owner, slot));
    }
    return next;
}

}  // namespace

size_t copy_edge_uids(std::span<const Entry> list, bgdl::Pointer owner, unsigned orientations, uint64_t uid_tag,
                      std::span<GDI_Edge_uid> uids) {
    const Listing listing{list, owner, orientations, uid_tag};
    size_t count = 0;
    Slot slot = 0;
    while (slot < list.size() && count < uids.size()) {
        const auto end = static_cast<Slot>(slot + std::min(list.size() - slot, uids.size() - count));
        count = static_cast<size_t>(copy_slots(listing, slot, end, &uids[count]) - uids.data());
        slot = end;
    }
    for (; slot < list.size(); ++slot) count += listing.wants(slot) ? 1 : 0;
    return count;
}

}  // namespace gdi::api
