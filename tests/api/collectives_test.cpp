// The collectives of gdix.h. Their algorithms have tests of their own.
#include <array>
#include <numeric>

#include "api/fixture.hpp"
#include "api/session.hpp"
#include "support/ranks.hpp"

namespace gdi::testing {
namespace {

void with_session(const std::function<void(int rank, int size, collectives::Communicator&)>& body) {
    keep_per_rank(reinterpret_cast<void**>(&api::current_session));
    on_ranks([&](fabric::Job& job) {
        collectives::Communicator communicator(job);
        const api::SessionScope scope(communicator);
        body(static_cast<int>(number(job.rank())), static_cast<int>(job.size()), communicator);
    });
}

std::vector<int> counting_up(int size) {
    std::vector<int> numbers(static_cast<size_t>(size));
    std::iota(numbers.begin(), numbers.end(), 0);
    return numbers;
}

}  // namespace

TEST(JobCollectives, ReductionsCombineAllRanksAndLeaveTheInputAlone) {
    with_session([](int rank, int size, auto&) {
        const std::array<int, 2> mine{1, rank};
        std::array<int, 2> out{};
        EXPECT_GDI(GDIX_Allreduce(mine.data(), out.data(), 2, GDI_INT32_T, GDIX_MAX));
        EXPECT_THAT(out, ElementsAre(1, size - 1));
        EXPECT_GDI(GDIX_InclusiveScan(mine.data(), out.data(), 2, GDI_INT32_T, GDIX_SUM));
        EXPECT_THAT(out, ElementsAre(rank + 1, rank * (rank + 1) / 2));
        EXPECT_GDI(GDIX_ExclusiveScan(mine.data(), out.data(), 2, GDI_INT32_T, GDIX_MIN));
        EXPECT_EQ(out[0], rank == 0 ? INT32_MAX : 1);
        const bool root = rank == size - 1;
        out = {};
        EXPECT_GDI(GDIX_Reduce(mine.data(), root ? out.data() : nullptr, 2, GDI_INT32_T, GDIX_SUM, size - 1));
        EXPECT_EQ(out[0], root ? size : 0);
        const std::vector<size_t> twos(static_cast<size_t>(size), 2);
        EXPECT_GDI(GDIX_ReduceScatter(counting_up(2 * size).data(), out.data(), twos.data(), GDI_INT32_T, GDIX_SUM));
        EXPECT_THAT(out, ElementsAre(2 * rank * size, (2 * rank + 1) * size));
        EXPECT_THAT(mine, ElementsAre(1, rank));
        EXPECT_GDI(GDIX_Allreduce(nullptr, nullptr, 0, GDI_DOUBLE, GDIX_SUM));
    });
}

TEST(JobCollectives, DataArrivesInRankOrder) {
    with_session([](int rank, int size, auto&) {
        const std::vector<int> ranks = counting_up(size);
        std::vector<int> out(ranks.size(), -1);
        int value = rank;
        EXPECT_GDI(GDIX_Broadcast(&value, 1, GDI_INT32_T, size - 1));
        EXPECT_EQ(value, size - 1);
        EXPECT_GDI(GDIX_Gather(&rank, rank == 0 ? out.data() : nullptr, 1, GDI_INT32_T, 0));
        EXPECT_TRUE(rank != 0 || out == ranks);
        EXPECT_GDI(GDIX_Alltoall(ranks.data(), out.data(), 1, GDI_INT32_T));
        EXPECT_THAT(out, ::testing::Each(rank));
        EXPECT_GDI(GDIX_Allgather(&rank, out.data(), 1, GDI_INT32_T));
        EXPECT_EQ(out, ranks);

        // Rank r gives r elements, to each rank.
        const std::vector<size_t> counts(ranks.begin(), ranks.end());
        const std::vector<size_t> own_counts(ranks.size(), static_cast<size_t>(rank));
        const std::vector<int> mine(ranks.size() * own_counts[0], rank);
        std::vector<int> expected;
        for (const int r : ranks) expected.insert(expected.end(), static_cast<size_t>(r), r);
        out.assign(expected.size(), -1);
        EXPECT_GDI(GDIX_Allgatherv(mine.data(), out.data(), counts.data(), GDI_INT32_T));
        EXPECT_EQ(out, expected);
        out.assign(expected.size(), -1);
        EXPECT_GDI(GDIX_Alltoallv(mine.data(), own_counts.data(), out.data(), counts.data(), GDI_INT32_T));
        EXPECT_EQ(out, expected);
    });
}

TEST(JobCollectives, CheckingTheArgumentsSendsNothing) {
    with_session([](int, int, collectives::Communicator& communicator) {
        const auto messages_of = [&](const auto& work) {
            const uint64_t before = communicator.traffic().sent;
            work();
            return communicator.traffic().sent - before;
        };
        int value = 0;
        const uint64_t direct = messages_of([&] { communicator.allreduce(value, collectives::Op::sum); });
        EXPECT_EQ(messages_of([&] { GDIX_Allreduce(&value, &value, 1, GDI_INT32_T, GDIX_SUM); }), direct);
    });
}

TEST(JobCollectives, CallsThatNeedTheDatabaseToThemselvesCompareTheirArgumentsOnce) {
    with_graph([](Graph& graph) {
        const collectives::Traffic& traffic = graph.engine().communicator().traffic();
        const auto messages_of = [&](const std::function<void()>& call) {
            EXPECT_GDI(GDIX_Barrier());
            const uint64_t before = traffic.sent;
            call();
            return traffic.sent - before;
        };
        int value = 0;
        const uint64_t one = messages_of([&] { EXPECT_GDI(GDIX_Allreduce(&value, &value, 1, GDI_INT32_T, GDIX_SUM)); });
        EXPECT_EQ(messages_of([&] { EXPECT_GDI(GDIX_Checkpoint(graph.db)); }), one);
        if (graph.size == 1) return;

        const bool last = graph.rank == graph.size - 1;
        GDI_Database database = last ? GDI_DATABASE_NULL : graph.db;
        GDI_Transaction transaction = GDI_TRANSACTION_NULL;
        EXPECT_EQ(GDIX_Checkpoint(database), GDI_ERROR_NOT_SAME);
        EXPECT_EQ(GDI_StartCollectiveTransaction(database, &transaction), GDI_ERROR_NOT_SAME);
        EXPECT_THAT(last_error(), HasSubstr("different arguments to GDI_StartCollectiveTransaction"));
        EXPECT_EQ(GDI_CreateDatabase(nullptr, 0, last ? nullptr : &database), GDI_ERROR_NOT_SAME);
    });
}

TEST(JobCollectives, AMistakeOnAllRanksGivesItsErrorAndTheJobGoesOn) {
    with_session([](int, int size, auto&) {
        std::vector<int> data(static_cast<size_t>(size) + 1);
        int* const all = data.data();
        const std::vector<size_t> huge(data.size(), SIZE_MAX / 2);
        EXPECT_EQ(GDIX_Broadcast(all, 1, 0, 0), GDI_ERROR_DATATYPE);
        EXPECT_EQ(GDIX_Broadcast(all, 1, GDI_BYTE, size), GDI_ERROR_RANGE);
        EXPECT_EQ(GDIX_Reduce(all, all, 1, GDI_INT32_T, GDIX_SUM, -1), GDI_ERROR_RANGE);
        EXPECT_EQ(GDIX_Allreduce(all, all, 1, GDI_DATE, GDIX_SUM), GDI_ERROR_DATATYPE);
        EXPECT_EQ(GDIX_InclusiveScan(all, all, 1, GDI_INT32_T, GDI_EQUAL), GDI_ERROR_OP);
        EXPECT_EQ(GDIX_ExclusiveScan(all, all, SIZE_MAX, GDI_INT32_T, GDIX_SUM), GDI_ERROR_COUNT);
        EXPECT_EQ(GDIX_Allgatherv(all, all, huge.data(), GDI_INT32_T), GDI_ERROR_COUNT);
        EXPECT_THAT(
            (std::array{GDIX_Gather(nullptr, all, 1, GDI_BYTE, 0), GDIX_Allgather(all, nullptr, 1, GDI_BYTE),
                        GDIX_ReduceScatter(all, all, nullptr, GDI_INT32_T, GDIX_SUM),
                        GDIX_Alltoall(all, all, 1, GDI_BYTE), GDIX_Alltoallv(all, nullptr, all, nullptr, GDI_BYTE)}),
            ::testing::Each(GDI_ERROR_BUFFER));
        EXPECT_GDI(GDIX_Barrier());
    });
}

TEST(JobCollectives, AMistakeOnOneRankLeavesNobodyWaiting) {
    for (const bool broadcast : {false, true}) {
        with_session([&](int rank, int size, auto&) {
            if (size == 1) return;
            int value = 0;
            int* const buffer = rank == size - 1 ? nullptr : &value;
            const int code = broadcast ? GDIX_Broadcast(buffer, 1, GDI_INT32_T, 0)
                                       : GDIX_Allreduce(buffer, buffer, 1, GDI_INT32_T, GDIX_SUM);
            EXPECT_EQ(code != GDI_SUCCESS ? code : GDIX_Barrier(), GDI_ERROR_NOT_SAME) << last_error();
            EXPECT_THAT(last_error(), HasSubstr(buffer == nullptr ? "is null" : "with a bad argument"));
        });
    }
}

}  // namespace gdi::testing
