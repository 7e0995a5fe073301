// The 128 bytes that one get fetches from the hash table: a root bucket, or an overflow bucket below one.
//
//   slot:  [ 1 | tag | rank | block : 32 ]     0 if empty; the tag has the bits that the job's ranks leave, 11 or more
//   link:  [ pins : 32 | bucket : 32 ]         0 if there is no bucket below
#pragma once

#if defined(__SSE2__)
#include <emmintrin.h>
#endif

#include <array>
#include <cstdint>

#include "base/hash.hpp"
#include "bgdl/lock_word.hpp"

namespace gdi::dht {

struct Link {
    static constexpr uint64_t kPin = uint64_t{1} << 32;

    uint64_t bits = 0;

    constexpr bool empty() const { return bits == 0; }
    constexpr uint32_t bucket() const { return static_cast<uint32_t>(bits); }
    constexpr uint32_t pins() const { return static_cast<uint32_t>(bits / kPin); }
};

struct Bucket {
    static constexpr size_t kSlots = 12;
    using Slots = std::array<uint64_t, kSlots>;

    // Of a root: covers everything below it. The table itself never takes it.
    bgdl::LockWord lock;
    std::array<Link, 2> links;
    // Of a root: the checksum that the lock's last holder left. Of an overflow bucket: its free-list link.
    uint64_t seal = 0;
    Slots slots{};

    // A bit for each slot that has the tag under the mask, both of which lie in a slot's upper half. Which slot matches
    // cannot be predicted, so none gets a branch of its own.
    static uint32_t match(const Slots& slots, uint64_t tag, uint64_t mask) {
        uint32_t matches = 0;
#if defined(__SSE2__)
        const __m128i tags = _mm_set1_epi32(static_cast<int>(tag >> 32));
        const __m128i masks = _mm_set1_epi32(static_cast<int>(mask >> 32));
        const auto pair_at = [&](size_t i) { return _mm_loadu_ps(reinterpret_cast<const float*>(&slots[i])); };
        for (size_t i = 0; i < kSlots; i += 4) {
            const __m128i uppers = _mm_castps_si128(_mm_shuffle_ps(pair_at(i), pair_at(i + 2), 0b11'01'11'01));
            const __m128i equal = _mm_cmpeq_epi32(_mm_and_si128(uppers, masks), tags);
            matches |= static_cast<uint32_t>(_mm_movemask_ps(_mm_castsi128_ps(equal))) << i;
        }
#else
        for (size_t i = 0; i < kSlots; ++i) matches |= static_cast<uint32_t>((slots[i] & mask) == tag) << i;
#endif
        return matches;
    }

    // Zero for an untouched bucket.
    uint64_t checksum(bgdl::Version version) const {
        uint64_t sum = mix(version);
        uint64_t position = 0;
        const auto add = [&](uint64_t word) {
            position += 0x9E3779B97F4A7C15ULL;
            sum += mix(word + position) & (0 - uint64_t{word != 0});
        };
        for (const Link link : links) add(link.bucket());
        for (const uint64_t slot : slots) add(slot);
        return sum;
    }

    // Whether this copy of a root is untorn, and current when its lock word was read.
    bool is_whole() const { return !lock.has_writer() && seal == checksum(lock.version()); }
};
static_assert(sizeof(Bucket) == 128);

}  // namespace gdi::dht
