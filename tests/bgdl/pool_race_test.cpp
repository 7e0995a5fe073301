// Ranks acquire and release in a pool so small that blocks are reused, split and merged all the time.
#include "bgdl/pool_fixture.hpp"

namespace gdi::bgdl {
namespace {

// One block, from its acquisition to its release.
struct Tenure {
    Pointer block;
    gdi::testing::Period period;
    bool primary = false;
    Version first_version = 0;
    Version last_version = 0;
};

// Empty if the history is safe.
std::string judge_tenures(std::vector<Tenure> tenures) {
    std::ranges::sort(tenures, {}, [](const Tenure& tenure) { return std::pair(tenure.block, tenure.period.begin); });
    for (size_t i = 0; i < tenures.size(); ++i) {
        const Tenure& tenure = tenures[i];
        const Tenure before = i > 0 && tenures[i - 1].block == tenure.block ? tenures[i - 1] : Tenure{};
        const char* fault = nullptr;
        if (tenure.first_version != before.last_version) fault = "did not keep its version";
        if (before.primary && !tenure.primary) fault = "stopped being a primary block";
        if (!before.period.precedes(tenure.period)) fault = "had two owners";
        if (fault == nullptr) continue;
        return fmt::format("block {} of rank {} {}", tenure.block.block(), number(tenure.block.rank()), fault);
    }
    return {};
}

class Tenant {
public:
    Tenant(Pool& pool, gdi::testing::Tickets& tickets) : pool_(pool), tickets_(tickets), random_(pool.job().random()) {}

    void step() {
        if (held_.size() > random_.below(4)) return release(random_.below(held_.size()));
        // Few ranks' blocks, so that all meet there.
        const auto rank = static_cast<Rank>(random_.below(std::min(pool_.job().size(), 2U)));
        random_.below(4) == 0 ? acquire_primary(rank) : acquire_extent(rank);
    }

    std::vector<Tenure> finish() {
        while (!held_.empty()) release(0);
        return tenures_;
    }

private:
    struct Held {
        Extent extent;
        uint64_t since;
        bool primary;
        Version version;
    };

    void acquire_primary(Rank rank) {
        Primary primary;
        if (pool_.acquire(rank, primary).ok())
            held_.push_back({{primary.pointer, 0}, tickets_.draw(), true, primary.version});
    }

    void acquire_extent(Rank rank) {
        Extent extent;
        if (!pool_.acquire(rank, static_cast<unsigned>(random_.below(3)), extent).ok()) return;
        held_.push_back({extent, tickets_.draw(), false, 0});
        pool_.put(extent.first(), 0, std::as_bytes(std::span<const uint64_t>(filling(held_.back()))));
        pool_.job().await();
    }

    // Small numbers, which would pass for links of a free list.
    std::vector<uint64_t> filling(const Held& held) const {
        std::vector<uint64_t> words(pool_.size_of(held.extent) / sizeof(uint64_t));
        for (size_t i = 0; i < words.size(); ++i) words[i] = mix(held.since + i) % 16;
        return words;
    }

    void release(size_t index) {
        const Held held = held_[index];
        held_.erase(held_.begin() + static_cast<ptrdiff_t>(index));
        const Pointer first = held.extent.first();
        if (held.primary) {
            const Primary vacated = vacate_after_use(pool_, {first, held.version});
            tenures_.push_back({first, {held.since, tickets_.draw()}, true, held.version, vacated.version});
            return pool_.release(vacated);
        }
        std::vector<uint64_t> words(filling(held).size());
        pool_.get(first, 0, std::as_writable_bytes(std::span(words)));
        pool_.job().await();
        EXPECT_EQ(words, filling(held)) << "somebody else wrote to an acquired extent";
        const uint64_t until = tickets_.draw();
        for (uint32_t i = 0; i < held.extent.blocks(); ++i) {
            tenures_.push_back({Pointer(first.rank(), first.block() + i), {held.since, until}});
        }
        pool_.release(held.extent);
    }

    Pool& pool_;
    gdi::testing::Tickets& tickets_;
    Random random_;
    std::vector<Held> held_;
    std::vector<Tenure> tenures_;
};

TEST(PoolHistory, EachKindOfFaultIsReported) {
    using ::testing::HasSubstr;
    const Pointer block(Rank{1}, 2);
    const Tenure first{block, {1, 4}, true, 0, 3};
    EXPECT_EQ(judge_tenures({first, {block, {5, 6}, true, 3, 4}}), "");
    EXPECT_THAT(judge_tenures({first, {block, {3, 6}, true, 3, 4}}), HasSubstr("two owners"));
    EXPECT_THAT(judge_tenures({first, {block, {5, 6}, true, 0, 1}}), HasSubstr("version"));
    EXPECT_THAT(judge_tenures({first, {block, {5, 6}}}), HasSubstr("primary"));
}

TEST(PoolRace, NoBlockHasTwoOwnersOrIsLost) {
    gdi::testing::on_communicator([](collectives::Communicator& communicator) {
        // The largest keeps spares.
        const std::array<uint64_t, 4> sizes{6, 12, 20, 512 * uint64_t{communicator.size()}};
        const auto pool = make_pool(communicator, sizes[gdi::testing::common_random(communicator).below(sizes.size())]);
        gdi::testing::Tickets tickets(communicator);
        Tenant tenant(*pool, tickets);
        for (uint64_t step = gdi::testing::steps_per_rank(pool->job(), 80); step > 0; --step) tenant.step();
        const std::vector<Tenure> tenures = communicator.gatherv(tenant.finish(), Rank{}).values;
        EXPECT_EQ(tenures.empty(), communicator.rank() != Rank{});
        EXPECT_EQ(judge_tenures(tenures), "");
        expect_all_free(communicator, *pool);
    });
}

TEST(PoolRace, AnotherRanksMergeDoesNotMakeThePoolLookFull) {
    gdi::testing::on_communicator([](collectives::Communicator& communicator) {
        const auto pool = make_pool(communicator, 8);
        std::vector<Extent> held(8);
        for (Extent& extent : held) EXPECT_TRUE(pool->acquire(communicator.rank(), 0, extent).ok());
        communicator.barrier();
        if (communicator.rank() == Rank{0}) {
            pool->release(held[2]);
            held.erase(held.begin() + 2);
        }
        communicator.barrier();
        // The one free block is too small for rank 1, which merges each time that it asks.
        for (int round = 0; round < 10 && number(communicator.rank()) < 2; ++round) {
            Extent extent;
            const bool acquired = pool->acquire(Rank{0}, number(communicator.rank()), extent).ok();
            EXPECT_EQ(acquired, communicator.rank() == Rank{0});
            if (acquired) pool->release(extent);
        }
        communicator.barrier();
        for (const Extent extent : held) pool->release(extent);
        expect_all_free(communicator, *pool);
    });
}

}  // namespace
}  // namespace gdi::bgdl
