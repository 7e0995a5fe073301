#include "api/edge_uids.hpp"

#if defined(__x86_64__)
#include <immintrin.h>
#endif

namespace gdi::api {
namespace {

struct Listing {
    std::span<const Entry> list;
    bgdl::Pointer owner;
    unsigned orientations;
    uint64_t uid_tag;

    GDI_Edge_uid* copy_one(Slot slot, GDI_Edge_uid* next) const {
        const Entry entry = list[slot];
        if (entry.faces(owner, orientations)) *next++ = edge_uid(uid_tag, entry.edge(owner, slot));
        return next;
    }
};

#if defined(__x86_64__)
[[gnu::target("avx2")]] __m256i twice(uint64_t first, uint64_t second) {
    return _mm256_broadcastsi128_si256(_mm_set_epi64x(static_cast<int64_t>(second), static_cast<int64_t>(first)));
}

// Takes two entries at a time, unless one is unwanted or a loop. It follows the layout in entry.hpp.
[[gnu::target("avx2")]] GDI_Edge_uid* copy_pairs(Listing listing, GDI_Edge_uid* next) {
    constexpr uint64_t kPointer = (uint64_t{1} << bgdl::Pointer::kBits) - 1;
    const __m256i name_bits = twice(kPointer, kNoSlot);
    const __m256i wanted_bits = twice(uint64_t{listing.orientations} << bgdl::Pointer::kBits, 0);
    const __m256i owner = twice(listing.owner.bits(), 0);
    const __m256i tag = twice(listing.uid_tag, 0);
    __m256i own_names = _mm256_or_si256(owner, _mm256_set_epi64x(1, 0, 0, 0));
    for (Slot slot = 0; slot + 1 < listing.list.size(); slot += 2) {
        const __m256i entries = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(&listing.list[slot]));
        const __m256i twin_names = _mm256_and_si256(entries, name_bits);
        const __m256i unwanted = _mm256_cmpeq_epi64(_mm256_and_si256(entries, wanted_bits), _mm256_setzero_si256());
        const __m256i unusual = _mm256_or_si256(unwanted, _mm256_cmpeq_epi64(twin_names, owner));
        if ((_mm256_movemask_pd(_mm256_castsi256_pd(unusual)) & 0b0101) == 0) [[likely]] {
            // The origin bit moves to the top of its word, and from there fills the entry.
            const __m256i is_origin = _mm256_shuffle_epi32(_mm256_srai_epi32(_mm256_slli_epi64(entries, 8), 31), 0x55);
            const __m256i names = _mm256_blendv_epi8(twin_names, own_names, is_origin);
            _mm256_storeu_si256(reinterpret_cast<__m256i*>(next), _mm256_or_si256(names, tag));
            next += 2;
        } else {
            next = listing.copy_one(slot + 1, listing.copy_one(slot, next));
        }
        own_names = _mm256_add_epi64(own_names, twice(0, 2));
    }
    return next;
}
#endif

}  // namespace

size_t copy_edge_uids(std::span<const Entry> list, bgdl::Pointer owner, unsigned orientations, uint64_t uid_tag,
                      GDI_Edge_uid* uids) {
    const Listing listing{list, owner, orientations, uid_tag};
    GDI_Edge_uid* next = uids;
    Slot slot = 0;
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx2")) {
        next = copy_pairs(listing, next);
        slot = static_cast<Slot>(list.size() / 2 * 2);
    }
#endif
    for (; slot < list.size(); ++slot) next = listing.copy_one(slot, next);
    return static_cast<size_t>(next - uids);
}

}  // namespace gdi::api
