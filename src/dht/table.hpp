// A distributed multimap from hashes to pointers. Look-up, insert and erase are one-sided and lock-free.
//
// A key picks a root bucket. What does not fit there overflows into a binary tree of buckets, in which the key's tag
// picks the way, so a table that outgrows its roots slows down logarithmically. Only a tag of the hash is stored: a
// look-up yields candidates, which the caller checks.
//
// 1. An entry is one word, and never moves. It comes and goes by one compare-swap, or by put_root() under the lock.
// 2. A link's pins count the entries below it and the inserts on their way down. The unpin that reaches zero cuts the
//    link in the same compare-swap and frees the bucket. So the path to an entry stands for as long as the entry does.
// 3. Pinning a link that was cut and set to the same bucket again is right: that bucket is the one linked now.
// 4. Overflow buckets are never anything else, and are freed empty. A look-up that strays into a freed or reused one
//    sees only real entries, as it would after a collision of tags.
// 5. Only one rank at a time erases a given entry.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "base/status.hpp"
#include "bgdl/free_list.hpp"
#include "bgdl/pointer.hpp"
#include "dht/hints.hpp"

namespace gdi::dht {

struct Key {
    Rank home{};
    uint64_t hash = 0;

    auto operator<=>(const Key&) const = default;
};

struct Item {
    Key key;
    bgdl::Pointer value;

    auto operator<=>(const Item&) const = default;
};

// Where a bucket is.
struct Place {
    Rank rank{};
    uint32_t bucket = 0;

    uint64_t bits() const { return uint64_t{number(rank)} << 32 | bucket; }
};

class Table {
public:
    // Collective. `size` is in bytes per rank; `roots` of its buckets are roots, and the rest are for overflow.
    static Status create(fabric::Job& job, fabric::Exchange& exchange, uint64_t size, uint32_t roots,
                         std::unique_ptr<Table>& table);
    static uint32_t buckets_in(uint64_t size);

    uint32_t roots() const { return roots_; }
    uint32_t buckets_per_rank() const { return buckets_; }
    Place root_of(Key key) const { return root_among(key, roots_); }

    // Posted.
    void get(Place place, Bucket& copy) const { window_->get(place.rank, offset_of(place), mutable_bytes_of(copy)); }
    // For the holder of the root's lock: seals the copy, and writes its seal and slots. The links stay, since a whole
    // copy may still show the pins of a writer that gave up.
    void put_root(Place root, Bucket& copy, bgdl::Version version) {
        copy.seal = copy.checksum(version);
        constexpr size_t kFrom = offsetof(Bucket, seal);
        window_->put(root.rank, offset_of(root) + kFrom, bytes_of(copy).subspan(kFrom));
        remember(root, copy);
    }
    bgdl::Lock lock_of(Place root) const { return {*window_, root.rank, offset_of(root)}; }

    // Each of these starts from a copy of the key's root, which may be torn, and awaits what it posts. Insert and
    // erase keep the copy up to date with what they change and learn.

    // Appends every value that the key has had since before the copy was read, and perhaps others. Returns whether it
    // had to look below the root.
    bool find(Key key, const Bucket& root, std::vector<bgdl::Pointer>& candidates) const {
        find_in(key, root, candidates);
        if (root.links[0].empty() && root.links[1].empty()) [[likely]]
            return false;
        return find_below(key, root, candidates);
    }
    // The same within one bucket's copy, which takes no round trip.
    void find_in(Key key, const Bucket& bucket, std::vector<bgdl::Pointer>& candidates) const {
        find_among(key, bucket.slots, candidates);
    }
    // The first of those, which is nearly always the only one.
    std::optional<bgdl::Pointer> first_in(Key key, const Bucket& bucket) const {
        const uint32_t matches = Bucket::match(bucket.slots, tag_of(key), tag_mask_);
        return matches != 0 ? std::optional(value_in(bucket.slots, matches)) : std::nullopt;
    }
    // Fails with GDI_ERROR_NO_MEMORY.
    Status insert(const Item& item, Bucket& root);
    // The copy must be newer than the entry. Returns whether the entry was there.
    bool erase(const Item& item, Bucket& root);

    // With the root locked, these two change only its copy, for put_root(). They return whether that was possible.
    bool insert_in_copy(const Item& item, Bucket& root) const { return replace_in_copy(root, 0, slot_of(item)); }
    bool erase_in_copy(const Item& item, Bucket& root) const { return replace_in_copy(root, slot_of(item), 0); }

    // Keeps a root's entries as hints, if reading them again would cost a round trip.
    void remember(Place root, const Bucket& copy) {
        if (hints_help_ && !window_->is_mapped(root.rank)) hints_.remember(number_of(root), copy.slots);
    }
    // Appends values that the key had at some time, and perhaps others.
    void guess(Key key, std::vector<bgdl::Pointer>& candidates) const {
        if (const Bucket::Slots* slots = hints_.find(number_of(root_of(key)))) find_among(key, *slots, candidates);
    }
    bool has_hints() const { return hints_help_; }
    void forget_hints() { hints_.reset(uint64_t{roots_} * window_->job().size()); }

    // The rest is for times when no other rank changes the table.

    // One rank's part of a table, built privately.
    struct Image {
        uint32_t roots = 0;
        std::vector<Bucket> buckets;
    };
    // How many roots suit this many entries per rank.
    uint32_t roots_for(uint64_t entries) const;
    // The items' home must be this rank. Fails with GDI_ERROR_NO_MEMORY.
    Status build(uint32_t roots, std::span<const Item> items, Image& image) const;
    // Replaces this rank's part. All ranks do so together, with the same number of roots.
    void install(const Image& image);

    struct Usage {
        uint64_t entries = 0;
        uint64_t overflow_buckets = 0;
    };
    // Also checks this rank's part: no lock held, seals and pins right, every overflow bucket linked or free, once.
    Status audit(Usage& usage) const;
    // Overflow buckets that this rank has ever handed out since the last install().
    uint64_t overflow_touched() const;
    // Whether so many more of them have come into use since then that more roots would pay, and there is room for more.
    bool is_outgrown() const;

private:
    // The window starts with a bucket's worth of header: these two words.
    static constexpr uint64_t kTouchedOffset = 0;
    static constexpr uint64_t kFreeHeadOffset = 8;

    // A link that an operation passed.
    struct Step {
        uint64_t offset;
        Link link;
    };

    Table(std::unique_ptr<fabric::Window> window, uint32_t buckets, uint32_t roots);

    static uint64_t offset_of(Place place) { return (uint64_t{place.bucket} + 1) * sizeof(Bucket); }
    static Place root_among(Key key, uint32_t roots) {
        return {key.home, static_cast<uint32_t>(scale_to(key.hash, roots))};
    }
    // The root comes from the hash's high bits, and the tag from its low ones.
    uint64_t tag_of(Key key) const { return (key.hash << 32 | uint64_t{1} << 63) & tag_mask_; }
    uint64_t slot_of(const Item& item) const { return tag_of(item.key) | item.value.bits(); }
    static size_t branch_of(uint64_t tag, size_t depth) { return (mix(tag) >> (depth % 64)) & 1; }

    uint64_t number_of(Place root) const { return uint64_t{number(root.rank)} * roots_ + root.bucket; }

    bgdl::Pointer value_in(const Bucket::Slots& slots, uint32_t matches) const {
        return bgdl::Pointer::from_bits(slots[std::countr_zero(matches)] & ~tag_mask_);
    }
    void find_among(Key key, const Bucket::Slots& slots, std::vector<bgdl::Pointer>& candidates) const {
        for (uint32_t matches = Bucket::match(slots, tag_of(key), tag_mask_); matches != 0; matches &= matches - 1) {
            candidates.push_back(value_in(slots, matches));
        }
    }
    static bool replace_in_copy(Bucket& copy, uint64_t from, uint64_t to);
    bool find_below(Key key, const Bucket& root, std::vector<bgdl::Pointer>& candidates) const;

    void read(Place place, Bucket& copy) const;
    // On return `copy` is the word's current value.
    bool swap(Rank rank, uint64_t offset, uint64_t& copy, uint64_t desired) const;
    bool replace_slot(Place place, Bucket& copy, uint64_t from, uint64_t to) const;
    bool pin(Rank rank, uint64_t offset, Link& link);
    void unpin_path(const Item& item, Bucket& root);
    bool take_bucket(Rank rank, uint32_t& bucket) const;
    bgdl::FreeList free_list(Rank rank) const;
    Status full(Rank rank) const;
    const Bucket& local(uint32_t bucket) const;

    std::unique_ptr<fabric::Window> window_;
    uint32_t buckets_;
    uint32_t roots_;
    uint64_t tag_mask_;
    uint64_t overflow_installed_ = 0;
    std::vector<Step> path_;
    bool hints_help_;
    Hints hints_;
};

}  // namespace gdi::dht
