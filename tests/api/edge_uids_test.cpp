#include "api/edge_uids.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "base/hash.hpp"

namespace gdi::api {
namespace {

TEST(EdgeUids, AreThoseOfTheWantedEntriesAndNothingFollowsThem) {
    constexpr uint64_t kTag = uint64_t{0xABC} << bgdl::Pointer::kBits;
    constexpr uint64_t kUntouched = 7;
    const bgdl::Pointer owner(Rank{kMaxRanks - 1}, 5);
    Random random(1);
    const auto any_entry = [&] {
        const auto twin = static_cast<Slot>(random.below(kNoSlot));
        if (random.below(8) == 0) return Entry::free_before(twin);
        return Entry(random.below(2) == 0, random.below(3) != 0,
                     random.below(4) == 0 ? owner : bgdl::Pointer::from_bits(random.next()), twin,
                     static_cast<LabelId>(random.next()), static_cast<uint32_t>(random.below(kMaxHeapUnits)));
    };
    for (uint32_t round = 0; round < 20000; ++round) {
        const unsigned orientations = 1 + round % 7;
        std::vector<Entry> list(round % 23);
        std::ranges::generate(list, any_entry);
        std::vector<uint64_t> expected;
        for (Slot slot = 0; slot < list.size(); ++slot) {
            const Entry entry = list[slot];
            if (!entry.faces(owner, orientations)) continue;
            expected.push_back(kTag | (entry.is_origin() ? owner : entry.neighbour()).bits());
            expected.push_back(entry.is_origin() ? slot : entry.twin());
        }

        std::vector<GDI_Edge_uid> uids(list.size() + 1, {{kUntouched, kUntouched}});
        const size_t room = random.below(uids.size());
        ASSERT_EQ(copy_edge_uids(list, owner, orientations, kTag, std::span(uids).first(room)), expected.size() / 2);
        expected.resize(std::min(expected.size(), 2 * room));
        expected.resize(2 * uids.size(), kUntouched);
        std::vector<uint64_t> words;
        for (const GDI_Edge_uid& uid : uids) words.insert(words.end(), {uid.opaque[0], uid.opaque[1]});
        ASSERT_EQ(words, expected);
    }
}

}  // namespace
}  // namespace gdi::api
