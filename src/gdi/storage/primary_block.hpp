// The block in which a vertex starts.
//
//   [ header : 72 | identity | properties | edges ]        each section is padded to 8 bytes
//
// The identity (ID and labels) and the properties are lists of records. The edges section holds the edge list itself
// while that fits and all edges out of the vertex are lightweight. Otherwise it is a directory: the extents of the
// edge list, then those of the heap. A section that does not fit lies in an extent, and leaves a Spill in its place.
//
// A copy read without a lock is trusted like this:
// 1. The block: by its checksum, which is seeded with its address, and by a stamp that matches the lock word.
// 2. A spilled section: by the checksum in its Spill, which is seeded with the vertex's serial number.
// 3. The edge list and the heap: by reading the lock word again afterwards. They change piecemeal, and are read so too.
#pragma once

#include <array>

#include "base/hash.hpp"
#include "bgdl/pool.hpp"
#include "gdi/storage/attributes.hpp"
#include "gdi/storage/entry.hpp"

namespace gdi {

// Names a vertex for the life of the database. Never zero, and never reused.
enum class Serial : uint64_t {};

enum Section : uint8_t { kIdentity, kProperties, kDirectory };
inline constexpr std::array kSections{kIdentity, kProperties, kDirectory};

inline constexpr uint32_t kMinBlockSize = 128;
inline constexpr uint32_t kMaxBlockSize = 1U << 20;
inline constexpr uint32_t kMaxSegments = UINT8_MAX;

struct Spill {
    bgdl::Extent extent;
    uint64_t checksum = 0;
};

struct VertexHeader {
    bgdl::LockWord lock;
    // Covers everything in use from the stamp on.
    uint64_t checksum = 0;
    bgdl::Stamp stamp;
    Serial serial{};
    Degrees degrees;
    // The length of the edge list, free slots included.
    uint32_t slots = 0;
    Slot first_free = kNoSlot;
    // In units: the heap's length, and how much of that no entry refers to.
    uint32_t heap_units = 0;
    uint32_t heap_waste = 0;
    uint32_t identity_size = 0;
    uint32_t properties_size = 0;
    uint8_t list_segments = 0;
    uint8_t heap_segments = 0;
    // One bit per section.
    uint16_t spilled = 0;

    bool is_spilled(Section section) const { return ((spilled >> section) & 1) != 0; }
    void set_spilled(Section section, bool on) {
        spilled = static_cast<uint16_t>((spilled & ~(1U << section)) | static_cast<unsigned>(on) << section);
    }
    bool list_is_inline() const { return list_segments == 0; }

    uint64_t size_of(Section section) const {
        if (section == kDirectory) return (uint64_t{list_segments} + heap_segments) * sizeof(bgdl::Extent);
        return section == kIdentity ? identity_size : properties_size;
    }
    uint64_t room_of(Section section) const {
        return is_spilled(section) ? sizeof(Spill) : round_up(size_of(section), 8);
    }
    uint64_t offset_of(Section section) const {
        return sizeof(VertexHeader) + (section > kIdentity ? room_of(kIdentity) : 0) +
               (section > kProperties ? room_of(kProperties) : 0);
    }
    uint64_t used_size() const {
        return offset_of(kDirectory) + (list_is_inline() ? uint64_t{slots} * sizeof(Entry) : room_of(kDirectory));
    }

    // Whether a section, at its size in this header, can stay in the block. Ask in order, and record each answer with
    // set_spilled(). Room for a Spill is always left to the edges, so that a new edge never displaces a property.
    bool fits(Section section, uint32_t block_size) const {
        uint64_t later = section == kDirectory ? 0 : sizeof(Spill);
        if (section == kIdentity && properties_size > 0) later += sizeof(Spill);
        return offset_of(section) + round_up(size_of(section), 8) + later <= block_size;
    }
    // Ask once the identity and the properties are placed.
    bool list_fits(uint32_t block_size) const {
        return heap_units == 0 && offset_of(kDirectory) + uint64_t{slots} * sizeof(Entry) <= block_size;
    }
};
static_assert(sizeof(VertexHeader) == 72 && offsetof(VertexHeader, stamp) == bgdl::Stamp::kOffset);

inline uint64_t spill_checksum(Bytes section, Serial serial) {
    return hash_bytes(section, static_cast<uint64_t>(serial));
}

// A view of a primary block or a copy of one, aligned to 8 bytes.
class PrimaryBlock {
public:
    enum class Verdict : uint8_t { vertex, vacant, unsettled };

    explicit PrimaryBlock(const std::byte* start) : start_(start) {}

    const VertexHeader& header() const { return *reinterpret_cast<const VertexHeader*>(start_); }

    // What a copy that may be torn shows. Nothing else may be asked unless this says `vertex`. The salt is the
    // database's secret, so that no property value can pass for a block.
    Verdict judge(bgdl::Pointer address, uint32_t block_size, uint64_t salt) const {
        const VertexHeader& head = header();
        if (!head.lock.rests_at(head.stamp.version())) return Verdict::unsettled;
        if (!head.stamp.owned()) return Verdict::vacant;
        const bool whole = head.used_size() <= block_size && head.checksum == checksum(address, salt);
        return whole ? Verdict::vertex : Verdict::unsettled;
    }
    uint64_t checksum(bgdl::Pointer address, uint64_t salt) const {
        return hash_bytes({start_ + bgdl::Stamp::kOffset, header().used_size() - bgdl::Stamp::kOffset},
                          salt + address.bits());
    }

    Bytes inline_section(Section section) const {
        return {start_ + header().offset_of(section), header().size_of(section)};
    }
    Spill spill(Section section) const { return load<Spill>(start_ + header().offset_of(section)); }
    std::span<const Entry> inline_list() const {
        return {reinterpret_cast<const Entry*>(start_ + header().offset_of(kDirectory)), header().slots};
    }

private:
    const std::byte* start_;
};

// Lays out a block in `block`, and returns how much of it is in use. `contents` has each section's bytes, or those of
// its Spill; for an inline list, the entries take the directory's place. The lock word's bytes are left alone.
size_t encode_primary_block(const VertexHeader& header, const std::array<Bytes, 3>& contents, bgdl::Pointer address,
                            uint64_t salt, std::byte* block);

}  // namespace gdi
