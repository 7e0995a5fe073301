// The 128 bytes that one get fetches from the hash table: a root bucket, or an overflow bucket below one.
//
//   slot:  [ 1 | tag | rank | block : 32 ]     0 if empty; the tag has the bits that the job's ranks leave, 11 or more
//   link:  [ pins : 32 | bucket : 32 ]         0 if there is no bucket below
#pragma once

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

    // Zero for an untouched bucket.
    uint64_t checksum(bgdl::Version version) const {
        uint64_t sum = mix(version);
        uint64_t position = 0;
        const auto add = [&](uint64_t word) {
            position += 0x9E3779B97F4A7C15ULL;
            if (word != 0) sum += mix(word + position);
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
