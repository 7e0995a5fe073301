// One rank's whole part of the table, while no other rank uses it: building it anew, and checking it.
#include <algorithm>

#include "dht/table.hpp"

namespace gdi::dht {
namespace {

// The entries in a bucket and below it.
uint64_t weight(const Bucket& bucket) {
    const auto entries = Bucket::kSlots - static_cast<size_t>(std::ranges::count(bucket.slots, 0));
    return entries + bucket.links[0].pins() + bucket.links[1].pins();
}

}  // namespace

// At five entries to twelve slots, one root in 500 overflows.
uint32_t Table::roots_for(uint64_t entries) const {
    constexpr uint64_t kEntriesPerRoot = 5;
    const uint64_t most = std::max<uint64_t>(uint64_t{buckets_} * 3 / 4, 1);
    return std::max(roots_, static_cast<uint32_t>(std::min(most, entries / kEntriesPerRoot)));
}

Status Table::build(uint32_t roots, std::span<const Item> items, Image& image) const {
    image.roots = roots;
    std::vector<Bucket>& buckets = image.buckets;
    buckets.assign(roots, Bucket{});
    const auto is_full = [&](uint32_t at) { return buckets[at].slots.back() != 0; };
    const auto enter = [&](uint32_t at, const Item& item) { *std::ranges::find(buckets[at].slots, 0) = slot_of(item); };
    std::vector<Item> overflow;
    for (const Item& item : items) {
        const uint32_t root = root_among(item.key, roots).bucket;
        if (is_full(root)) {
            overflow.push_back(item);
        } else {
            enter(root, item);
        }
    }

    // Each item goes on from where the last with its key stopped, so that many equal keys take linear time.
    std::ranges::sort(overflow);
    uint32_t at = 0;
    size_t depth = 0;
    for (size_t i = 0; i < overflow.size(); ++i) {
        const Key key = overflow[i].key;
        if (i == 0 || key != overflow[i - 1].key) {
            at = root_among(key, roots).bucket;
            depth = 0;
        }
        for (; is_full(at); ++depth) {
            const size_t branch = branch_of(tag_of(key), depth);
            if (buckets[at].links[branch].empty()) {
                if (buckets.size() == buckets_) return full(key.home);
                buckets[at].links[branch].bits = buckets.size();
                buckets.emplace_back();
            }
            at = buckets[at].links[branch].bucket();
        }
        enter(at, overflow[i]);
    }
    // A bucket comes after the one that links to it.
    for (size_t i = buckets.size(); i-- > 0;) {
        for (Link& link : buckets[i].links) {
            if (!link.empty()) link.bits += weight(buckets[link.bucket()]) * Link::kPin;
        }
    }
    for (uint32_t root = 0; root < roots; ++root) buckets[root].seal = buckets[root].checksum(0);
    return {};
}

// No transaction is open, so nobody remembers a bucket's version, and all can start from zero again.
void Table::install(const Image& image) {
    window_->zero_local(0, offset_of({Rank{}, static_cast<uint32_t>(roots_ + overflow_touched())}));
    roots_ = image.roots;
    forget_hints();
    // With an entry for every eighth root, nearly every page is touched anyway.
    const auto used = std::ranges::count_if(image.buckets, [](const Bucket& bucket) { return bucket.slots[0] != 0; });
    if (used >= roots_ / 8) window_->expect_use(window_->job().rank(), 0, offset_of({Rank{}, roots_}));
    for (uint32_t i = 0; i < image.buckets.size(); ++i) {
        const Bucket& bucket = image.buckets[i];
        if (bucket.slots[0] != 0) store(window_->local() + offset_of({Rank{}, i}), bucket);
    }
    overflow_installed_ = image.buckets.size() - roots_;
    store(window_->local() + kTouchedOffset, overflow_installed_);
}

bool Table::is_outgrown() const {
    constexpr uint64_t kNegligible = 64;
    return overflow_touched() > 2 * overflow_installed_ + roots_ / 16 + kNegligible && roots_for(UINT64_MAX) > roots_;
}

uint64_t Table::overflow_touched() const {
    return load<uint64_t>(window_->local() + kTouchedOffset);
}

const Bucket& Table::local(uint32_t bucket) const {
    return *reinterpret_cast<const Bucket*>(window_->local() + offset_of({Rank{}, bucket}));
}

Status Table::audit(Usage& usage) const {
    const Rank rank = window_->job().rank();
    const auto damage = [&](uint64_t bucket, std::string_view what) {
        return error(GDI_ERROR_INTERN, "bucket {} of rank {} {}", bucket, number(rank), what);
    };
    std::vector<bool> seen(overflow_touched());
    const auto claim = [&](uint32_t bucket) {
        if (bucket < roots_ || bucket - roots_ >= seen.size() || seen[bucket - roots_]) return false;
        seen[bucket - roots_] = true;
        return true;
    };

    usage = {};
    std::vector<uint32_t> pending;
    for (uint32_t root = 0; root < roots_; ++root) {
        const Bucket& bucket = local(root);
        if (bucket.lock.has_writer() || bucket.lock.readers() != 0) return damage(root, "is still locked");
        if (!bucket.is_whole()) return damage(root, "does not match its checksum");
        usage.entries += weight(bucket);
        for (pending.push_back(root); !pending.empty();) {
            const auto links = local(pending.back()).links;
            pending.pop_back();
            for (const Link link : links) {
                if (link.empty()) continue;
                if (!claim(link.bucket())) return damage(link.bucket(), "is linked twice, or was never handed out");
                if (link.pins() != weight(local(link.bucket()))) return damage(link.bucket(), "has a wrong pin count");
                ++usage.overflow_buckets;
                pending.push_back(link.bucket());
            }
        }
    }
    free_list(rank).list(pending);
    for (const uint32_t bucket : pending) {
        if (!claim(bucket) || weight(local(bucket)) != 0) return damage(bucket, "is both free and in use");
    }
    const auto lost = std::find(seen.begin(), seen.end(), false);
    return lost == seen.end() ? Status() : damage(roots_ + static_cast<uint64_t>(lost - seen.begin()), "is leaked");
}

}  // namespace gdi::dht
