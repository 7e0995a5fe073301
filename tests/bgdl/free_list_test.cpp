#include "bgdl/free_list.hpp"

#include <gmock/gmock.h>

#include "support/races.hpp"

namespace gdi::bgdl {
namespace {

using collectives::Communicator;
using ::testing::ElementsAre;
using ::testing::UnorderedElementsAre;
using namespace gdi::testing;

using ItemNumbers = std::vector<uint32_t>;

// Five items on the last rank, listed in order. Each has a link, and a count of those who hold it.
struct Shelf {
    static constexpr uint32_t kItems = 5;

    explicit Shelf(Communicator& communicator)
        : home(Rank{communicator.size() - 1}),
          window(open_window(communicator, link_of(kItems))),
          list(*window, home, 0, {link_of(0), 16, kItems}) {
        if (communicator.rank() == Rank{}) list.push(ItemNumbers{0, 1, 2, 3, 4});
        communicator.barrier();
    }

    static uint64_t link_of(uint32_t item) { return 8 + uint64_t{item} * 16; }

    ItemNumbers pop(size_t most) const {
        ItemNumbers items;
        list.pop(list.read_head(), most, items);
        return items;
    }
    ItemNumbers contents() const {
        ItemNumbers items;
        list.list(items);
        return items;
    }
    // Returns how many held it before.
    uint64_t add_holders(uint32_t item, int64_t change) const {
        uint64_t before = 0;
        window->fetch_add(home, link_of(item) + 8, static_cast<uint64_t>(change), before);
        window->job().await();
        return before;
    }

    Rank home;
    std::unique_ptr<fabric::Window> window;
    FreeList list;
};

void with_shelf_alone(const std::function<void(Shelf&)>& body) {
    on_communicator([&](Communicator& communicator) {
        Shelf shelf(communicator);
        if (communicator.rank() == Rank{}) body(shelf);
        communicator.barrier();
    });
}

TEST(FreeList, GivesOutTheLatestFirstAndNoMoreThanItHas) {
    with_shelf_alone([](Shelf& shelf) {
        EXPECT_THAT(shelf.pop(2), ElementsAre(0, 1));
        shelf.list.push(ItemNumbers{0});
        EXPECT_THAT(shelf.pop(9), ElementsAre(0, 2, 3, 4));
        EXPECT_THAT(shelf.pop(1), ElementsAre());
        shelf.list.push(ItemNumbers{4, 1});
        ItemNumbers all;
        shelf.list.pop_all(all);
        EXPECT_THAT(all, ElementsAre(4, 1));
        EXPECT_TRUE(FreeList::is_empty(shelf.list.read_head()));
    });
}

TEST(FreeList, StaleHeadLeadsNowhereWhateverItsItemNowHolds) {
    with_shelf_alone([](Shelf& shelf) {
        const uint64_t stale = shelf.list.read_head();
        EXPECT_THAT(shelf.pop(1), ElementsAre(0));
        shelf.window->put_word(shelf.home, Shelf::link_of(0), UINT64_MAX);
        shelf.window->job().await();
        ItemNumbers items;
        shelf.list.pop(stale, 2, items);
        EXPECT_THAT(items, ElementsAre(1));
        EXPECT_THAT(shelf.contents(), ElementsAre(2, 3, 4));
    });
}

// Keeping one item while returning another puts the same item on top again, over a different rest.
void take_and_return(const Shelf& shelf, fabric::Job& job, ItemNumbers& held) {
    for (const uint32_t item : shelf.pop(1 + job.random() % 2)) {
        EXPECT_EQ(shelf.add_holders(item, 1), 0U) << "item " << item << " has two holders";
        held.push_back(item);
    }
    for (const size_t kept = job.random() % 2; held.size() > kept; held.erase(held.begin())) {
        shelf.add_holders(held.front(), -1);
        shelf.list.push({held.data(), 1});
    }
}

TEST(FreeListRace, NoItemIsLostOrHeldTwice) {
    on_communicator([](Communicator& communicator) {
        const Shelf shelf(communicator);
        ItemNumbers held;
        for (uint64_t step = steps_per_rank(communicator.job(), 60); step > 0; --step) {
            take_and_return(shelf, communicator.job(), held);
        }
        for (const uint32_t item : held) shelf.add_holders(item, -1);
        shelf.list.push(held);
        communicator.barrier();
        EXPECT_THAT(shelf.contents(), UnorderedElementsAre(0, 1, 2, 3, 4));
        communicator.barrier();
    });
}

}  // namespace
}  // namespace gdi::bgdl
