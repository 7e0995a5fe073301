#include <set>

#include "bgdl/pool_fixture.hpp"

namespace gdi::bgdl {
namespace {

using collectives::Communicator;
using ::testing::HasSubstr;
using namespace gdi::testing;

// Rank 0 works on the last rank's blocks, and releases them all.
void with_pool_alone(uint32_t blocks, const std::function<void(Pool&, Rank)>& body) {
    on_communicator([&](Communicator& communicator) {
        const auto pool = make_pool(communicator, blocks);
        if (communicator.rank() == Rank{}) body(*pool, Rank{communicator.size() - 1});
        expect_all_free(communicator, *pool);
    });
}

std::vector<Primary> all_primaries(Pool& pool, Rank rank) {
    std::vector<Primary> primaries;
    for (Primary primary; pool.acquire(rank, primary).ok();) primaries.push_back(primary);
    return primaries;
}

std::vector<Extent> all_extents(Pool& pool, Rank preferred, unsigned order) {
    std::vector<Extent> extents;
    for (Extent extent; pool.acquire(preferred, order, extent).ok();) extents.push_back(extent);
    return extents;
}

template <class Blocks>
void release_all(Pool& pool, const Blocks& blocks) {
    for (const auto block : blocks) pool.release(block);
}

TEST(Pointer, NamesTheLastBlockOfTheLastRank) {
    const Extent extent(Pointer(Rank{kMaxRanks - 1}, UINT32_MAX), Extent::kOrders - 1);
    EXPECT_EQ(number(extent.first().rank()), kMaxRanks - 1);
    EXPECT_EQ(extent.first().block(), UINT32_MAX);
    EXPECT_EQ(extent.blocks(), uint64_t{1} << 31);
    EXPECT_EQ((std::array{order_holding(0), order_holding(1), order_holding(4), order_holding(5)}),
              (std::array{0U, 0U, 2U, 3U}));
}

TEST(Pool, FillsAndDrainsToTheLastBlock) {
    with_pool_alone(21, [](Pool& pool, Rank rank) {
        for (int round = 0; round < 2; ++round) {
            const std::vector<Primary> primaries = all_primaries(pool, rank);
            std::set<Pointer> distinct;
            for (const Primary primary : primaries) distinct.insert(primary.pointer);
            EXPECT_EQ(distinct.size(), 21U);
            EXPECT_EQ(pool.balance(), 21);
            Primary more;
            const Status full = pool.acquire(rank, more);
            EXPECT_EQ(full.code(), GDI_ERROR_NO_MEMORY);
            EXPECT_THAT(full.message(), HasSubstr(fmt::format("pool of rank {} is full", number(rank))));
            release_all(pool, primaries);
        }
    });
}

TEST(Pool, ExtentsSpillToOtherRanksOnceThePreferredOneIsFull) {
    with_pool_alone(9, [](Pool& pool, Rank rank) {
        const std::vector<Extent> extents = all_extents(pool, rank, 2);
        ASSERT_EQ(extents.size(), 2 * pool.job().size());
        for (size_t i = 0; i < extents.size(); ++i) EXPECT_EQ(extents[i].first().rank() == rank, i < 2);
        release_all(pool, extents);
    });
}

TEST(Pool, RefusesAnExtentLargerThanARank) {
    with_pool_alone(7, [](Pool& pool, Rank rank) {
        Extent extent;
        for (const unsigned order : {3U, Extent::kOrders, 64U}) {
            EXPECT_EQ(pool.acquire(rank, order, extent).code(), GDI_ERROR_NO_MEMORY);
        }
    });
}

TEST(Pool, SplitsLargeExtentsAndMergesSmallOnes) {
    with_pool_alone(8, [](Pool& pool, Rank rank) {
        for (const unsigned order : {3U, 0U, 3U, 1U, 2U}) {
            const std::vector<Extent> extents = all_extents(pool, rank, order);
            EXPECT_EQ(extents.size(), (8U >> order) * pool.job().size()) << "order " << order;
            release_all(pool, extents);
        }
    });
}

TEST(Pool, ExtentsBecomePrimaryBlocksWithCleanLockWords) {
    with_pool_alone(8, [](Pool& pool, Rank rank) {
        Extent extent;
        require(pool.acquire(rank, 3, extent));
        pool.put(extent.first(), 0, Buffer(pool.size_of(extent), std::byte{0xFF}));
        pool.job().await();
        EXPECT_FALSE(pool.is_primary(extent.first()));
        pool.release(extent);

        const std::vector<Primary> primaries = all_primaries(pool, rank);
        EXPECT_EQ(primaries.size(), 8U);
        for (const Primary primary : primaries) {
            std::array<uint64_t, 3> words{};
            pool.get(primary.pointer, 0, mutable_bytes_of(words));
            pool.job().await();
            EXPECT_EQ(words, (std::array<uint64_t, 3>{}));
            EXPECT_TRUE(pool.is_primary(primary.pointer));
        }
        release_all(pool, primaries);
    });
}

TEST(Pool, PrimaryBlocksNeverBecomeExtents) {
    with_pool_alone(4, [](Pool& pool, Rank rank) {
        release_all(pool, all_primaries(pool, rank));
        const std::vector<Extent> extents = all_extents(pool, rank, 0);
        EXPECT_EQ(extents.size(), 4 * (pool.job().size() - 1));
        release_all(pool, extents);
    });
}

TEST(Pool, VersionRisesAcrossReuse) {
    // The larger pool keeps spares.
    for (const uint32_t blocks : {1U, 4096U}) {
        with_pool_alone(blocks, [](Pool& pool, Rank rank) {
            Primary used;
            require(pool.acquire(rank, used));
            for (int round = 0; round < 4; ++round) {
                used = vacate_after_use(pool, used);
                pool.release(used);
                Primary next;
                require(pool.acquire(rank, next));
                LockWord word;
                pool.lock_of(next.pointer).read(word);
                pool.job().await();
                EXPECT_EQ(next.pointer, used.pointer);
                EXPECT_EQ(next.version, used.version);
                EXPECT_EQ(word.bits, used.version);
            }
            pool.release(used);
        });
    }
}

TEST(Pool, OwnSparesAreGivenUpBeforeItIsFull) {
    with_pool_alone(4096, [](Pool& pool, Rank rank) {
        Extent extent;
        require(pool.acquire(rank, 0, extent));
        pool.release(extent);
        require(pool.acquire(rank, 12, extent));
        EXPECT_EQ(extent.first().rank(), rank);
        pool.release(extent);
    });
}

}  // namespace
}  // namespace gdi::bgdl
