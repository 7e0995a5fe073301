#include "dht/table_fixture.hpp"

namespace gdi::dht {
namespace {

using collectives::Communicator;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using namespace gdi::testing;

Item nth_item(Rank home, uint32_t n) {
    return {{home, mix(n + 1)}, bgdl::Pointer(home, n)};
}

TEST(Bucket, MatchesExactlyTheSlotsWithATag) {
    constexpr uint64_t kMask = ~uint64_t{0} << 35;
    constexpr uint64_t kTag = 0x9234567800000000 & kMask;
    Random random(1);
    for (uint32_t wanted = 0; wanted < 1U << Bucket::kSlots; ++wanted) {
        Bucket::Slots slots;
        for (size_t i = 0; i < slots.size(); ++i) {
            const uint64_t wrong_bit = (wanted >> i & 1) != 0 ? 0 : uint64_t{1} << (35 + random.below(29));
            slots[i] = (kTag ^ wrong_bit) | (random.next() & ~kMask);
        }
        ASSERT_EQ(Bucket::match(slots, kTag, kMask), wanted);
    }
}

// Returns how many fitted.
uint32_t insert_items(const BareTable& table, uint32_t count) {
    uint32_t n = 0;
    while (n < count && table.insert(nth_item(table.last_rank(), n)).ok()) ++n;
    return n;
}

void expect_and_erase_items(const BareTable& table, uint32_t count) {
    for (uint32_t n = 0; n < count; ++n) {
        const Item item = nth_item(table.last_rank(), n);
        EXPECT_THAT(table.find(item.key), ElementsAre(item.value));
        EXPECT_TRUE(table.erase(item));
        EXPECT_THAT(table.find(item.key), IsEmpty());
        EXPECT_FALSE(table.erase(item));
    }
}

TEST(Bucket, ChecksumCoversSlotsLinksAndVersionButNotPins) {
    Bucket bucket;
    EXPECT_TRUE(bucket.is_whole());
    bucket.slots[0] = 5;
    bucket.links[0].bits = Link::kPin + 3;
    bucket.seal = bucket.checksum(0);
    const auto whole_after = [&](auto change) {
        Bucket copy = bucket;
        change(copy);
        return copy.is_whole();
    };
    EXPECT_TRUE(whole_after([](Bucket& copy) { copy.links[0].bits += Link::kPin; }));
    EXPECT_FALSE(whole_after([](Bucket& copy) { std::swap(copy.slots[0], copy.slots[1]); }));
    EXPECT_FALSE(whole_after([](Bucket& copy) { std::swap(copy.links[0], copy.links[1]); }));
    EXPECT_FALSE(whole_after([](Bucket& copy) { copy.lock.bits += 1; }));
    EXPECT_FALSE(whole_after([](Bucket& copy) { copy.lock.bits += bgdl::LockWord::kWriter; }));
}

TEST(Table, OverflowGrowsATreeAndGivesAllOfItBack) {
    on_communicator([](Communicator& communicator) {
        const BareTable table(communicator, 1, 30);
        const bool first = communicator.rank() == Rank{};
        uint64_t touched = 0;
        for (int round = 0; round < 2; ++round) {
            if (first) insert_items(table, 100);
            const Table::Usage full = table.usage();
            EXPECT_EQ(full.entries, 100U);
            EXPECT_GE(full.overflow_buckets, 8U);
            if (round == 0) touched = table->overflow_touched();
            EXPECT_EQ(table->overflow_touched(), touched);
            communicator.barrier();
            if (first) expect_and_erase_items(table, 100);
            const Table::Usage empty = table.usage();
            EXPECT_EQ(empty.entries + empty.overflow_buckets, 0U);
        }
    });
}

TEST(Table, OneKeyHasAnyNumberOfValues) {
    on_communicator([](Communicator& communicator) {
        const BareTable table(communicator, 2, 30);
        const Key key{table.last_rank(), 0};
        for (uint32_t n = 0; n < 15; ++n) require(table.insert({key, bgdl::Pointer(communicator.rank(), n)}));
        EXPECT_EQ(table.usage().entries, 15 * communicator.size());
        std::vector<bgdl::Pointer> values = table.find(key);
        std::sort(values.begin(), values.end());
        EXPECT_EQ(values.size(), 15 * communicator.size());
        for (uint32_t i = 0; i < values.size(); ++i) EXPECT_EQ(values[i], bgdl::Pointer(Rank{i / 15}, i % 15));
        communicator.barrier();
    });
}

TEST(Table, InsertThatDoesNotFitChangesNothing) {
    on_communicator([](Communicator& communicator) {
        const BareTable table(communicator, 1, 2);
        uint32_t fitted = 0;
        if (communicator.rank() == Rank{}) {
            fitted = insert_items(table, 100);
            const Status full = table.insert(nth_item(table.last_rank(), fitted));
            EXPECT_EQ(full.code(), GDI_ERROR_NO_MEMORY);
            EXPECT_THAT(full.message(), HasSubstr("is full"));
            EXPECT_GE(fitted, 2 * Bucket::kSlots);
        }
        EXPECT_EQ(table.usage().entries, communicator.allreduce(fitted, collectives::Op::sum));
        expect_and_erase_items(table, fitted);
        EXPECT_EQ(table.usage().overflow_buckets, 0U);
    });
}

TEST(Table, InstalledImageReplacesWhatWasThere) {
    on_communicator([](Communicator& communicator) {
        const BareTable table(communicator, 1, 20);
        const Item stale = nth_item(communicator.rank(), 1000);
        require(table.insert(stale));
        std::vector<Item> items(300);
        for (uint32_t n = 0; n < items.size(); ++n) items[n] = nth_item(communicator.rank(), n);
        Table::Image image;
        EXPECT_EQ(table->build(3, items, image).code(), GDI_ERROR_NO_MEMORY);
        require(table->build(3, std::span(items).first(60), image));
        table->install(image);
        Table::Usage usage;
        require(table->audit(usage));
        EXPECT_EQ(usage.entries, 60U);
        EXPECT_THAT(table.find(stale.key), IsEmpty());
        communicator.barrier();
        if (communicator.rank() == Rank{}) expect_and_erase_items(table, 60);
        EXPECT_EQ(table.usage().entries, 60 * (communicator.size() - 1));
    });
}

TEST(Table, AuditReportsEachKindOfDamage) {
    on_communicator([](Communicator& communicator) {
        const BareTable table(communicator, 1, 4);
        std::vector<Item> items;
        for (uint32_t n = 0; n <= Bucket::kSlots; ++n) items.push_back(nth_item(communicator.rank(), n));
        const auto verdict_after = [&](auto damage) {
            Table::Image image;
            require(table->build(1, items, image));
            Bucket& root = image.buckets.front();
            damage(root, root.links[0].empty() ? root.links[1] : root.links[0]);
            table->install(image);
            Table::Usage usage;
            return std::string(table->audit(usage).message());
        };
        const auto relink = [](Bucket& root, Link left, Link right) {
            root.links = {left, right};
            root.seal = root.checksum(0);
        };
        EXPECT_EQ(verdict_after([](Bucket&, Link&) {}), "");
        EXPECT_THAT(verdict_after([](Bucket& root, Link&) { root.lock.bits += bgdl::LockWord::kReader; }),
                    HasSubstr("locked"));
        EXPECT_THAT(verdict_after([](Bucket& root, Link&) { ++root.slots[3]; }), HasSubstr("checksum"));
        EXPECT_THAT(verdict_after([](Bucket&, Link& link) { link.bits += Link::kPin; }), HasSubstr("pin count"));
        EXPECT_THAT(verdict_after([&](Bucket& root, Link& link) { relink(root, link, link); }), HasSubstr("twice"));
        EXPECT_THAT(verdict_after([&](Bucket& root, Link&) { relink(root, {}, {}); }), HasSubstr("leaked"));
        communicator.barrier();
    });
}

}  // namespace
}  // namespace gdi::dht
