#include <cmath>
#include <limits>

#include "collectives/fixtures.hpp"

namespace gdi::collectives {
namespace {

// Rank r contributes base + r * step, so the serial result over any ranks needs no loop over them.
struct Contributions {
    explicit Contributions(uint64_t count) : base(words_of(1, count)), step(words_of(2, count)) {}

    Words sum_over(uint64_t first, uint64_t end) const {
        const uint64_t steps = (first + end - 1) * (end - first) / 2;
        Words sum(base.size());
        for (size_t i = 0; i < sum.size(); ++i) sum[i] = (end - first) * base[i] + steps * step[i];
        return sum;
    }
    Words of(Rank rank) const { return sum_over(number(rank), number(rank) + 1); }

    Words base;
    Words step;
};

TEST(Allreduce, SumsVectorsOfAnySize) {
    with_communicator([](Communicator& communicator) {
        for (const uint64_t count : word_counts(communicator)) {
            const Contributions given(count);
            Words values = given.of(communicator.rank());
            communicator.allreduce(std::span(values), Op::sum);
            EXPECT_TRUE(same_words(values, given.sum_over(0, communicator.size())));
        }
    });
}

template <class T>
void expect_serial_results(Communicator& communicator) {
    const auto value_of = [](uint32_t rank) { return static_cast<T>(static_cast<int>(mix(rank + 1) % 7) - 3); };
    T least = value_of(0);
    T greatest = least;
    T sum = least;
    for (uint32_t rank = 1; rank < communicator.size(); ++rank) {
        least = std::min(least, value_of(rank));
        greatest = std::max(greatest, value_of(rank));
        sum = static_cast<T>(sum + value_of(rank));
    }
    const T mine = value_of(number(communicator.rank()));
    EXPECT_EQ(communicator.allreduce(mine, Op::min), least);
    EXPECT_EQ(communicator.allreduce(mine, Op::max), greatest);
    EXPECT_EQ(communicator.allreduce(mine, Op::sum), sum);
}

TEST(Allreduce, HandlesEachOperatorAndWidth) {
    with_communicator([](Communicator& communicator) {
        expect_serial_results<int8_t>(communicator);
        expect_serial_results<uint16_t>(communicator);
        expect_serial_results<int32_t>(communicator);
        expect_serial_results<float>(communicator);
        expect_serial_results<double>(communicator);
    });
}

TEST(Allreduce, GivesTheSameBitsOnEveryRankAndEveryTime) {
    with_communicator([](Communicator& communicator) {
        for (const size_t count : {9, 2500}) {
            Random random(number(communicator.rank()));
            std::vector<double> mine(count);
            for (double& value : mine) value = std::ldexp(random.fraction() - 0.5, static_cast<int>(random.below(60)));
            mine[0] = std::bit_cast<double>(0x7FF8000000000000 | random.next());
            mine[1] = number(communicator.rank()) % 2 == 0 ? 0.0 : -0.0;
            for (const Op op : {Op::sum, Op::min, Op::max}) {
                std::vector<double> first = mine;
                std::vector<double> second = mine;
                communicator.allreduce(std::span(first), op);
                communicator.job().sleep(std::chrono::microseconds(communicator.job().random() % 200));
                communicator.allreduce(std::span(second), op);
                const Bytes bits = std::as_bytes(std::span(first));
                EXPECT_TRUE(same_bytes(bits, std::as_bytes(std::span(second))));
                EXPECT_TRUE(communicator.require_same("result", bits).ok());
                EXPECT_TRUE(std::isnan(first[0]));
            }
        }
    });
}

TEST(Reduce, ChangesOnlyTheRoot) {
    with_communicator([](Communicator& communicator) {
        for (const uint64_t count : word_counts(communicator)) {
            const Contributions given(count);
            const Words mine = given.of(communicator.rank());
            for (const Rank root : some_roots(communicator)) {
                Words values = mine;
                communicator.reduce(std::span(values), Op::sum, root);
                EXPECT_TRUE(
                    same_words(values, communicator.rank() == root ? given.sum_over(0, communicator.size()) : mine));
            }
        }
    });
}

TEST(Scan, SumsOverTheRanksBelow) {
    with_communicator([](Communicator& communicator) {
        const uint32_t me = number(communicator.rank());
        for (const uint64_t count : word_counts(communicator)) {
            const Contributions given(count);
            Words inclusive = given.of(communicator.rank());
            Words exclusive = inclusive;
            communicator.inclusive_scan(std::span(inclusive), Op::sum);
            communicator.exclusive_scan(std::span(exclusive), Op::sum);
            EXPECT_TRUE(same_words(inclusive, given.sum_over(0, me + 1)));
            EXPECT_TRUE(same_words(exclusive, given.sum_over(0, me)));
        }
    });
}

TEST(Scan, GivesRankZeroTheIdentity) {
    with_communicator([](Communicator& communicator) {
        const int me = static_cast<int>(number(communicator.rank()));
        EXPECT_EQ(communicator.exclusive_scan(-me, Op::min), me == 0 ? INT32_MAX : 1 - me);
        EXPECT_EQ(communicator.exclusive_scan(me * 1.0, Op::max),
                  me == 0 ? -std::numeric_limits<double>::infinity() : me - 1);
        EXPECT_EQ(communicator.inclusive_scan(1, Op::sum), me + 1);
    });
}

TEST(ReduceScatter, GivesEachRankItsUnevenPart) {
    with_communicator([](Communicator& communicator) {
        for (const uint64_t most : word_counts(communicator, communicator.size() / 2 + 1)) {
            Words counts(communicator.size());
            uint64_t total = 0;
            uint64_t start = 0;
            for (uint32_t rank = 0; rank < communicator.size(); ++rank) {
                if (Rank{rank} == communicator.rank()) start = total;
                total += counts[rank] = most * ((rank + 2) % 3) / 2;
            }
            const Contributions given(total);
            Words values = given.of(communicator.rank());
            const std::span mine = communicator.reduce_scatter(std::span(values), counts, Op::sum);
            const Words sum = given.sum_over(0, communicator.size());
            EXPECT_TRUE(same_words(mine, std::span(sum).subspan(start, counts[number(communicator.rank())])));
        }
    });
}

}  // namespace
}  // namespace gdi::collectives
