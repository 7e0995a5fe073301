// Linearizability. Each entry is an object of its own, which is inserted once and erased once, so a history is
// linearizable if every look-up of its key can be placed before, between or after those two.
#include "dht/table_fixture.hpp"

namespace gdi::dht {
namespace {

using gdi::testing::Period;

struct Life {
    Item item;
    Period inserted;
    Period erased;
};

// A look-up is recorded once for each value that it gave, and once more for itself.
struct Sighting {
    Item item;
    Period lookup;
};
struct Lookup {
    Key key;
    Period period;
};

struct TableHistory {
    std::vector<Life> lives;
    std::vector<Sighting> sightings;
    std::vector<Lookup> lookups;
};

// `sightings` are this entry's, and `lookups` are all, by their ends.
const char* judge_life(const Life& life, std::span<const Sighting> sightings, std::span<const Lookup> lookups) {
    Period surely_there{life.inserted.end, life.erased.begin};
    for (const Sighting& sighting : sightings) {
        if (sighting.lookup.precedes(life.inserted)) return "was found before it was inserted";
        if (life.erased.precedes(sighting.lookup)) return "was found after it was erased";
        surely_there = {std::min(surely_there.begin, sighting.lookup.end),
                        std::max(surely_there.end, sighting.lookup.begin)};
    }
    const auto end_of = [](const Lookup& lookup) { return lookup.period.end; };
    auto lookup = std::ranges::lower_bound(lookups, surely_there.begin, {}, end_of);
    for (; lookup != lookups.end() && lookup->period.end <= surely_there.end; ++lookup) {
        if (lookup->key != life.item.key || lookup->period.begin < surely_there.begin) continue;
        const auto is_this = [&](const Sighting& sighting) { return sighting.lookup.end == lookup->period.end; };
        if (std::ranges::none_of(sightings, is_this)) return "was missed while it was there";
    }
    return nullptr;
}

// Empty if the history is linearizable.
std::string judge_table(TableHistory history) {
    std::ranges::sort(history.sightings, {}, &Sighting::item);
    std::ranges::sort(history.lookups, {}, [](const Lookup& lookup) { return lookup.period.end; });
    size_t explained = 0;
    for (const Life& life : history.lives) {
        const auto sightings = std::ranges::equal_range(history.sightings, life.item, {}, &Sighting::item);
        explained += sightings.size();
        if (const char* fault = judge_life(life, {sightings.begin(), sightings.end()}, history.lookups)) {
            return fmt::format("entry {} of rank {} {}", life.item.value.block(), number(life.item.value.rank()),
                               fault);
        }
    }
    return explained == history.sightings.size() ? "" : "an entry was found that was never inserted";
}

class TableUser {
public:
    TableUser(const BareTable& table, fabric::Job& job, gdi::testing::Tickets& tickets, uint64_t keys)
        : table_(table), job_(job), tickets_(tickets), keys_(keys) {}

    // It swings between holding nothing and its part of a few buckets, so that overflow buckets come and go.
    void step() {
        if (job_.random() % 3 == 0) return look_up();
        if (alive_.empty()) growing_ = true;
        if (alive_.size() > 36 / job_.size()) growing_ = false;
        const bool inserts = growing_ == (job_.random() % 5 != 0);
        inserts || alive_.empty() ? insert() : erase();
    }

    // Returns whether there was anything to erase.
    bool drain_one() {
        if (alive_.empty()) return false;
        erase();
        look_up();
        return true;
    }

    const TableHistory& history() const { return history_; }

private:
    Key some_key() { return {table_.last_rank(), mix(1 + job_.random() % keys_)}; }

    void insert() {
        const Item item{some_key(), bgdl::Pointer(job_.rank(), inserts_++)};
        const bool fitted = table_.insert(item).ok();
        const Period period = tickets_.lap();
        if (fitted) alive_.push_back({item, period, {}});
        growing_ = growing_ && fitted;
    }

    void erase() {
        std::swap(alive_[job_.random() % alive_.size()], alive_.back());
        EXPECT_TRUE(table_.erase(alive_.back().item)) << "an entry has vanished";
        alive_.back().erased = tickets_.lap();
        history_.lives.push_back(alive_.back());
        alive_.pop_back();
    }

    void look_up() {
        const Key key = some_key();
        const std::vector<bgdl::Pointer> values = table_.find(key);
        const Period period = tickets_.lap();
        history_.lookups.push_back({key, period});
        for (const bgdl::Pointer value : values) history_.sightings.push_back({{key, value}, period});
    }

    const BareTable& table_;
    fabric::Job& job_;
    gdi::testing::Tickets& tickets_;
    uint64_t keys_;
    bool growing_ = true;
    uint32_t inserts_ = 0;
    std::vector<Life> alive_;
    TableHistory history_;
};

TEST(TableHistory, EachKindOfFaultIsReported) {
    using ::testing::HasSubstr;
    const Item item{{Rank{}, 7}, bgdl::Pointer(Rank{}, 1)};
    const auto verdict = [&](const std::vector<Period>& hits, const std::vector<Period>& misses) {
        TableHistory history{{{item, {10, 20}, {30, 40}}}, {}, {}};
        for (const Period period : hits) history.sightings.push_back({item, period});
        for (const auto& periods : {hits, misses}) {
            for (const Period period : periods) history.lookups.push_back({item.key, period});
        }
        return judge_table(history);
    };
    EXPECT_EQ(verdict({{13, 14}, {21, 22}, {33, 34}}, {{1, 2}, {11, 12}, {12, 25}, {35, 36}}), "");
    EXPECT_THAT(verdict({{1, 2}}, {}), HasSubstr("before"));
    EXPECT_THAT(verdict({{41, 42}}, {}), HasSubstr("after"));
    EXPECT_THAT(verdict({}, {{21, 22}}), HasSubstr("missed"));
    EXPECT_THAT(verdict({{11, 12}}, {{13, 14}}), HasSubstr("missed"));
    EXPECT_THAT(verdict({{35, 36}}, {{33, 34}}), HasSubstr("missed"));
    EXPECT_THAT(judge_table({{}, {{item, {1, 2}}}, {}}), HasSubstr("never inserted"));
}

TEST(TableRace, IsLinearizableAndLeaksNothing) {
    gdi::testing::on_communicator([](collectives::Communicator& communicator) {
        Random common = gdi::testing::common_random(communicator);
        const BareTable table(communicator, 1, static_cast<uint32_t>(1 + common.below(6)));
        gdi::testing::Tickets tickets(communicator);
        TableUser user(table, communicator.job(), tickets, 1 + common.below(6));
        for (uint64_t step = gdi::testing::steps_per_rank(communicator.job(), 160); step > 0; --step) user.step();
        while (user.drain_one()) {
        }
        const Table::Usage usage = table.usage();
        EXPECT_EQ(usage.entries + usage.overflow_buckets, 0U);
        const TableHistory& mine = user.history();
        const TableHistory all{communicator.gatherv(mine.lives, Rank{}).values,
                               communicator.gatherv(mine.sightings, Rank{}).values,
                               communicator.gatherv(mine.lookups, Rank{}).values};
        EXPECT_EQ(all.lives.empty(), communicator.rank() != Rank{});
        EXPECT_EQ(judge_table(all), "");
    });
}

}  // namespace
}  // namespace gdi::dht
