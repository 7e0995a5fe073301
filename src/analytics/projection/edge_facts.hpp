// Something that only an edge's origin knows, such as its weight, made known at both of its entries.
#pragma once

#include "analytics/projection/halo.hpp"
#include "analytics/projection/list_prefetch.hpp"
#include "base/prefetch.hpp"
#include "gdi/database/database.hpp"
#include "gdi/storage/local_vertex.hpp"

namespace gdi::analytics {

template <class Fact>
class EdgeFacts {
public:
    // Collective. Calls learn(vertex, entry), which returns an optional Fact, for each edge out of the vertices in
    // `blocks`. Other entries of these vertices get `unknown`.
    template <class Learn>
    void gather(Database& database, std::span<const uint32_t> blocks, Fact unknown, Learn learn) {
        LocalVertex vertex(database.pool());
        uint64_t slots = 0;
        starts_.assign(database.pool().local_frontier().primaries, kAbsent);
        for (const uint32_t block : blocks) {
            vertex.open(block);
            starts_[block] = std::exchange(slots, slots + vertex.header().slots);
        }
        facts_.assign(slots, unknown);

        Post<Notice> post(database.communicator());
        for (size_t done = 0; database.communicator().allreduce(blocks.size() - done, collectives::Op::max) > 0;) {
            for (uint64_t posted = 0; done < blocks.size() && posted < kBatch; ++done) {
                prefetch_lists(database.pool(), blocks, done);
                vertex.open(blocks[done]);
                posted += vertex.header().slots;
                tell_targets(vertex, learn, post);
            }
            take_notices(post.deliver().values);
        }
    }

    // By slot.
    const Fact* of(uint32_t block) const { return facts_.data() + starts_[block]; }

private:
    static constexpr uint64_t kAbsent = UINT64_MAX;
    static constexpr uint64_t kBatch = 1U << 16;

    struct Notice {
        uint32_t block;
        Slot slot;
        Fact fact;
    };

    template <class Learn>
    void tell_targets(LocalVertex& vertex, Learn& learn, Post<Notice>& post) {
        Fact* own = facts_.data() + starts_[vertex.pointer().block()];
        vertex.for_each_entry([&](Slot slot, Entry entry) {
            if (!entry.is_origin()) return;
            const std::optional<Fact> fact = learn(vertex, entry);
            if (!fact) return;
            own[slot] = *fact;
            post.to(entry.neighbour().rank()).push_back({entry.neighbour().block(), entry.twin(), *fact});
        });
    }

    // Each costs two cache misses, one after the other, unless both are started early.
    void take_notices(std::span<const Notice> notices) {
        constexpr size_t kAhead = 16;
        for (size_t i = 0; i < notices.size(); ++i) {
            if (i + 2 * kAhead < notices.size()) {
                prefetch_line(&starts_[notices[i + 2 * kAhead].block]);
                const Notice& soon = notices[i + kAhead];
                if (starts_[soon.block] != kAbsent) prefetch_line<true>(&facts_[starts_[soon.block] + soon.slot]);
            }
            const Notice& notice = notices[i];
            if (starts_[notice.block] != kAbsent) facts_[starts_[notice.block] + notice.slot] = notice.fact;
        }
    }

    Array<uint64_t> starts_;
    Array<Fact> facts_;
};

}  // namespace gdi::analytics
