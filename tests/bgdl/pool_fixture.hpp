// A small pool, and the check that it has all its blocks back.
#pragma once

#include <gmock/gmock.h>

#include "bgdl/pool.hpp"
#include "support/races.hpp"

namespace gdi::bgdl {

inline constexpr uint32_t kTestBlockSize = 32;

// Collective: each block that was ever handed out is on one free list, and the others are still zero.
inline void expect_all_free(collectives::Communicator& communicator, Pool& pool) {
    communicator.barrier();
    pool.return_spares();
    EXPECT_EQ(communicator.allreduce(pool.balance(), collectives::Op::sum), 0);

    const Pool::Frontier frontier = pool.local_frontier();
    const Pool::Unused unused = pool.local_unused();
    std::vector<int> places(pool.blocks_per_rank());
    for (const uint32_t block : unused.primaries) places.at(block) += block < frontier.primaries ? 1 : 2;
    for (const Extent extent : unused.extents) {
        EXPECT_GE(extent.first().block(), frontier.primaries);
        for (uint64_t i = 0; i < extent.blocks(); ++i) ++places.at(extent.first().block() + i);
    }
    const Buffer zeros(kTestBlockSize);
    for (uint32_t block = frontier.primaries; block < places.size() - frontier.extent_blocks; ++block) {
        ++places[block];
        EXPECT_TRUE(same_bytes({pool.local(block), kTestBlockSize}, zeros)) << "block " << block;
    }
    EXPECT_EQ(places, std::vector<int>(places.size(), 1));
    communicator.barrier();
}

inline std::unique_ptr<Pool> make_pool(collectives::Communicator& communicator, uint64_t blocks) {
    std::unique_ptr<Pool> pool;
    gdi::testing::require(Pool::create(communicator.job(), communicator, kTestBlockSize,
                                       Pool::kHeaderSize + blocks * kTestBlockSize, pool));
    return pool;
}

// What an owner does that changes a primary block once and then deletes it. Returns the block, ready for release.
inline Primary vacate_after_use(const Pool& pool, Primary primary) {
    const Version later = primary.version + 1 + pool.job().random() % 3;
    pool.put(primary.pointer, Stamp::kOffset, bytes_of(Stamp::vacated_at(later)));
    pool.job().await();
    pool.lock_of(primary.pointer).advance(primary.version, later);
    return {primary.pointer, later};
}

}  // namespace gdi::bgdl
