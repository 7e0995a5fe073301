#include "cpp/fixture.hpp"

TEST(CppJob, ReductionsTakeNumbersAndContainers) {
    const int rank = gdi::rank();
    const int ranks = gdi::ranks();
    EXPECT_EQ(gdi::allreduce(1), ranks);
    EXPECT_THAT(gdi::allreduce(std::vector{1.0 * rank, -1.0 * rank}, gdi::Op::max), ElementsAre(ranks - 1, 0));
    EXPECT_THAT(gdi::reduce(std::array{2}), ElementsAre(rank == 0 ? 2 * ranks : 2));
    EXPECT_EQ(gdi::inclusive_scan(1), rank + 1);
    EXPECT_EQ(gdi::exclusive_scan(1), rank);
    const auto size = static_cast<size_t>(ranks);
    EXPECT_THAT(gdi::reduce_scatter(std::vector(2 * size, 1), std::vector<size_t>(size, 2)), ElementsAre(ranks, ranks));
}

TEST(CppJob, DataMovesBetweenRanks) {
    const int rank = gdi::rank();
    const int last = gdi::ranks() - 1;
    std::vector<int> all(static_cast<size_t>(last) + 1);
    std::iota(all.begin(), all.end(), 0);
    EXPECT_EQ(gdi::broadcast(rank, last), last);
    EXPECT_EQ(gdi::broadcast(std::string(rank == last ? "text" : ""), last), "text");
    EXPECT_EQ(gdi::gather(rank, last), rank == last ? all : std::vector<int>());
    EXPECT_EQ(gdi::allgather(rank), all);
    EXPECT_EQ(gdi::allgatherv(rank == last ? all : std::vector<int>()), all);
    EXPECT_EQ(gdi::alltoall(all), std::vector(all.size(), rank));
    std::vector<std::vector<int>> parts(all.size());
    parts.back() = {rank};
    EXPECT_EQ(gdi::alltoallv(parts), rank == last ? all : std::vector<int>());
}

TEST(CppJob, MistakesThrow) {
    EXPECT_CODE(gdi::broadcast(0, -1), GDI_ERROR_RANGE);
    EXPECT_CODE(gdi::alltoall(std::vector<int>(1000)), GDI_ERROR_BUFFER);
    EXPECT_CODE(gdi::reduce_scatter(std::vector<int>(), {}), GDI_ERROR_BUFFER);
    EXPECT_CODE(gdi::Runtime(), GDI_ERROR_OTHER);
}
