#include "collectives/fixtures.hpp"
#include "collectives/history.hpp"
#include "collectives/hosts.hpp"
#include "fabric/window.hpp"

namespace gdi::collectives {
namespace {

uint64_t uneven(uint64_t most, uint64_t which) {
    return most * ((which + 2) % 3) / 2;
}

uint64_t pair_of(uint64_t from, uint64_t to) {
    return from << 32 | to;
}

bool is_layered(const Communicator& communicator) {
    return Hosts(communicator.job()).layered();
}

TEST(Barrier, HoldsEveryRankUntilAllHaveComeAndTheirAdditionsHaveLanded) {
    with_communicator([](Communicator& communicator) {
        fabric::Job& job = communicator.job();
        std::unique_ptr<fabric::Window> window;
        ASSERT_TRUE(fabric::Window::create(job, communicator, 8, window).ok());
        for (uint64_t round = 1; round <= 5; ++round) {
            job.sleep(std::chrono::microseconds(job.random() % 300));
            window->add_detached(Rank{0}, 0, 1);
            communicator.barrier();
            uint64_t arrivals = 0;
            window->fetch_add(Rank{0}, 0, 0, arrivals);
            job.await();
            EXPECT_GE(arrivals, round * job.size());
        }
        communicator.barrier();
    });
}

TEST(Broadcast, CopiesAnySizeFromAnyRoot) {
    with_communicator([](Communicator& communicator) {
        for (const uint64_t count : word_counts(communicator)) {
            for (const Rank root : some_roots(communicator)) {
                const Words expected = words_of(number(root), count);
                Words data = communicator.rank() == root ? expected : Words(count, 7);
                communicator.broadcast(std::as_writable_bytes(std::span(data)), root);
                EXPECT_TRUE(same_words(data, expected));
            }
        }
    });
}

TEST(Broadcast, ResizesToTheRootsOddLength) {
    with_communicator([](Communicator& communicator) {
        const Rank root{communicator.size() - 1};
        Buffer data;
        append(data, text_bytes(communicator.rank() == root ? "eleven more" : "something longer than that"));
        communicator.broadcast_resizing(data, root);
        EXPECT_EQ(as_text(data), "eleven more");
    });
}

TEST(Broadcast, LetsTheRootRunAheadOfASlowRankForLaps) {
    with_communicator([](Communicator& communicator) {
        if (number(communicator.rank()) == 1) communicator.job().sleep(std::chrono::milliseconds(20));
        const uint64_t count = std::min(1100U, 9000 / communicator.size());
        for (uint64_t call = 0; call < History::kMaxLead + 20; ++call) {
            const Words expected = words_of(call, count);
            Words data = communicator.rank() == Rank{0} ? expected : Words(count);
            communicator.broadcast(std::as_writable_bytes(std::span(data)), Rank{0});
            EXPECT_TRUE(same_words(data, expected));
        }
    });
}

TEST(Allgather, LinesUpEqualPartsInRankOrder) {
    with_communicator([](Communicator& communicator) {
        const uint32_t me = number(communicator.rank());
        for (const uint64_t count : word_counts(communicator, communicator.size())) {
            const Words expected = words_of(3, count * communicator.size());
            const std::span mine = std::span(expected).subspan(me * count, count);
            Words all(expected.size());
            communicator.allgather(mine, all);
            EXPECT_TRUE(same_words(all, expected));

            Words in_place(expected.size());
            const std::span place = std::span(in_place).subspan(me * count, count);
            copy_bytes(std::as_writable_bytes(place).data(), std::as_bytes(mine));
            communicator.allgather(place, in_place);
            EXPECT_TRUE(same_words(in_place, expected));
        }
    });
}

TEST(Gather, BringsUnevenPartsToTheRootOrToAll) {
    with_communicator([](Communicator& communicator) {
        const uint32_t me = number(communicator.rank());
        for (const uint64_t most : word_counts(communicator, communicator.size())) {
            const Words mine = words_of(me, uneven(most, me));
            const Parts all = communicator.allgatherv(mine);
            for (uint32_t rank = 0; rank < communicator.size(); ++rank) {
                EXPECT_TRUE(same_words(all[rank], words_of(rank, uneven(most, rank))));
            }
            for (const Rank root : some_roots(communicator)) {
                const Parts gathered = communicator.gatherv(mine, root);
                const bool here = communicator.rank() == root;
                EXPECT_TRUE(same_words(gathered.values, here ? all.values : Words()));
                EXPECT_TRUE(same_words(gathered.offsets, here ? all.offsets : Words(communicator.size() + 1)));
            }
        }
    });
}

TEST(Gather, TakesSingleValuesAndTextOfOddLengths) {
    with_communicator([](Communicator& communicator) {
        const uint64_t me = number(communicator.rank());
        const Words ranks = communicator.allgather(me);
        const Rank root{communicator.size() / 2};
        EXPECT_TRUE(same_words(communicator.gather(me, root), communicator.rank() == root ? ranks : Words()));
        const std::vector<Buffer> texts = communicator.exchange(text_bytes(std::to_string(me * me)));
        for (uint64_t rank = 0; rank < communicator.size(); ++rank) {
            EXPECT_EQ(ranks.at(rank), rank);
            EXPECT_EQ(as_text(texts.at(rank)), std::to_string(rank * rank));
        }
    });
}

TEST(Alltoall, TransposesEqualParts) {
    with_communicator([](Communicator& communicator) {
        const uint32_t me = number(communicator.rank());
        for (const uint64_t count : word_counts(communicator, communicator.size())) {
            Words send;
            Words expected;
            for (uint32_t peer = 0; peer < communicator.size(); ++peer) {
                for (const uint64_t word : words_of(pair_of(me, peer), count)) send.push_back(word);
                for (const uint64_t word : words_of(pair_of(peer, me), count)) expected.push_back(word);
            }
            Words received(send.size());
            communicator.alltoall(send, received);
            EXPECT_TRUE(same_words(received, expected));
        }
    });
}

void expect_alltoallv_delivers(Communicator& communicator, const std::function<uint64_t(uint32_t, uint32_t)>& count) {
    const uint32_t me = number(communicator.rank());
    std::vector<Words> parts;
    Words flat;
    Words send_counts;
    Words receive_counts;
    for (uint32_t peer = 0; peer < communicator.size(); ++peer) {
        parts.push_back(words_of(pair_of(me, peer), count(me, peer)));
        flat.insert(flat.end(), parts.back().begin(), parts.back().end());
        send_counts.push_back(count(me, peer));
        receive_counts.push_back(count(peer, me));
    }
    const Parts received = communicator.alltoallv(parts);
    for (uint32_t peer = 0; peer < communicator.size(); ++peer) {
        EXPECT_TRUE(same_words(received[peer], words_of(pair_of(peer, me), count(peer, me))));
    }
    Words flat_received(received.values.size());
    communicator.alltoallv(flat, send_counts, flat_received, receive_counts);
    EXPECT_TRUE(same_words(flat_received, received.values));
}

TEST(Alltoallv, DeliversUnevenParts) {
    with_communicator([](Communicator& communicator) {
        for (const uint64_t most : word_counts(communicator, communicator.size())) {
            expect_alltoallv_delivers(communicator,
                                      [&](uint32_t from, uint32_t to) { return uneven(most, from + 2 * to); });
        }
    });
}

TEST(Alltoallv, DeliversPartsLargerThanARingToOneHotRank) {
    with_communicator([](Communicator& communicator) {
        const uint64_t count = communicator.size() <= 4 ? 150'001 : 40'001;
        expect_alltoallv_delivers(communicator,
                                  [&](uint32_t from, uint32_t to) { return to == 0 && from < 24 ? count : 0; });
    });
}

TEST(Traffic, GrowsWithTheLogarithmOfTheRanks) {
    with_communicator([](Communicator& communicator) {
        // A leader takes part in two layers.
        const uint64_t steps = uint64_t{is_layered(communicator) ? 2U : 1U} * std::bit_width(communicator.size() - 1);
        const std::vector<std::function<void()>> calls{
            [&] { communicator.barrier(); },
            [&] { communicator.broadcast({}, Rank{0}); },
            [&] { communicator.reduce(std::span<int>(), Op::sum, Rank{0}); },
            [&] { communicator.allreduce(1, Op::sum); },
            [&] { communicator.exclusive_scan(1, Op::sum); },
            [&] { communicator.allgather(1); },
            [&] { communicator.gather(1, Rank{0}); },
            [&] { EXPECT_TRUE(communicator.agree({}).ok()); },
            [&] { EXPECT_TRUE(communicator.require_same("call", {}).ok()); },
        };
        for (const auto& call : calls) {
            const Traffic before = communicator.traffic();
            call();
            const uint64_t sent = communicator.traffic().sent - before.sent;
            const uint64_t received = communicator.traffic().received - before.received;
            EXPECT_LE(std::max(sent, received), steps) << "call " << &call - calls.data();
            EXPECT_EQ(sent + received > 0, steps > 0);
        }
    });
}

TEST(Traffic, OfALargeAllreduceIsLessThanTwiceTheVector) {
    with_communicator([](Communicator& communicator) {
        Words values(round_up(3000, communicator.size()), 1);
        communicator.allreduce(std::span(values), Op::sum);
        EXPECT_EQ(values.back(), communicator.size());
        const Traffic& traffic = communicator.traffic();
        EXPECT_LT(is_layered(communicator) ? traffic.bytes_by_provider : traffic.bytes_sent,
                  2 * values.size() * sizeof(uint64_t));
    });
}

}  // namespace
}  // namespace gdi::collectives
