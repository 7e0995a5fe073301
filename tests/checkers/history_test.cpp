#include "checkers/history.hpp"

#include <gmock/gmock.h>

namespace gdi::checkers {
namespace {

using ::testing::StartsWith;

constexpr uint64_t kX = 0;
constexpr uint64_t kY = 1;

Access appends(uint64_t key, uint64_t value) {
    return {Access::Kind::append, key, {value}};
}
Access reads(uint64_t key, Words values) {
    return {Access::Kind::read, key, std::move(values)};
}
Recorded committed(std::vector<Access> accesses, testing::Period period = {0, 100}) {
    return {period, true, std::move(accesses)};
}
Recorded aborted(std::vector<Access> accesses) {
    return {{0, 100}, false, std::move(accesses)};
}
std::string verdict(std::vector<Recorded> transactions, const Words& x, const Words& y = {}) {
    return find_anomaly({std::move(transactions), {{kX, x}, {kY, y}}});
}

TEST(History, SerialOneHasNoAnomaly) {
    EXPECT_EQ(verdict({committed({reads(kX, {}), appends(kX, 1), appends(kX, 2), reads(kX, {1, 2})}, {0, 1}),
                       aborted({appends(kX, 3), reads(kX, {1, 2, 3})}),
                       committed({reads(kX, {1, 2}), appends(kY, 4)}, {1, 2}), committed({reads(kY, {4})}, {2, 3})},
                      {1, 2}, {4}),
              "");
}

TEST(History, DirtyWriteIsG0) {
    EXPECT_EQ(verdict({committed({appends(kX, 1), appends(kY, 2)}), committed({appends(kX, 3), appends(kY, 4)})},
                      {1, 3}, {4, 2}),
              "G0: T0 -ww-> T1 -ww-> T0");
}

TEST(History, AbortedWriteThatShowsIsG1a) {
    EXPECT_THAT(verdict({aborted({appends(kX, 1)}), committed({reads(kX, {1})})}, {}), StartsWith("G1a:"));
    EXPECT_THAT(verdict({aborted({appends(kX, 1)})}, {1}), StartsWith("G1a:"));
}

TEST(History, IntermediateReadIsG1b) {
    EXPECT_THAT(verdict({committed({appends(kX, 1), appends(kX, 2)}), committed({reads(kX, {1})})}, {1, 2}),
                StartsWith("G1b:"));
}

TEST(History, CircularInformationFlowIsG1c) {
    EXPECT_EQ(
        verdict({committed({appends(kX, 1), reads(kY, {2})}), committed({appends(kY, 2), reads(kX, {1})})}, {1}, {2}),
        "G1c: T0 -wr-> T1 -wr-> T0");
}

TEST(History, WriteSkewAndReadSkewAreG2) {
    EXPECT_EQ(
        verdict({committed({reads(kY, {}), appends(kX, 1)}), committed({reads(kX, {}), appends(kY, 2)})}, {1}, {2}),
        "G2: T0 -rw-> T1 -rw-> T0");
    EXPECT_EQ(
        verdict({committed({appends(kX, 1), appends(kY, 2)}), committed({reads(kX, {}), reads(kY, {2})})}, {1}, {2}),
        "G2: T0 -wr-> T1 -rw-> T0");
}

TEST(History, AbortedTransactionMayReadSkewButNotDirt) {
    const Recorded writer = committed({appends(kX, 1), appends(kY, 2)});
    EXPECT_EQ(verdict({writer, aborted({reads(kX, {}), reads(kY, {2})})}, {1}, {2}), "");
    EXPECT_THAT(verdict({writer, aborted({reads(kX, {1, 9})})}, {1}, {2}), StartsWith("garbage:"));
    EXPECT_THAT(verdict({writer, aborted({reads(kX, {2})})}, {1}, {2}), StartsWith("garbage:"));
}

TEST(History, EveryCommittedWriteSurvivesOnceAndInOneOrder) {
    const Recorded first = committed({appends(kX, 1)});
    const Recorded second = committed({appends(kX, 2)});
    EXPECT_THAT(verdict({first, second}, {2}), StartsWith("lost write:"));
    EXPECT_THAT(verdict({first, second}, {1, 2, 1}), StartsWith("duplicate:"));
    EXPECT_THAT(verdict({first, second, committed({reads(kX, {2})})}, {1, 2}), StartsWith("incompatible order:"));
}

TEST(History, TransactionReadsItsOwnWrites) {
    EXPECT_THAT(verdict({committed({appends(kX, 1), reads(kX, {})})}, {1}), StartsWith("internal:"));
}

TEST(History, StaleReadBreaksRealTimeOrderOnlyAfterTheWriteHasEnded) {
    const Recorded writer = committed({appends(kX, 1)}, {0, 5});
    const Recorded bystander = committed({}, {0, 6});
    EXPECT_EQ(verdict({writer, committed({reads(kX, {})}, {4, 9})}, {1}), "");
    EXPECT_EQ(verdict({writer, committed({reads(kX, {})}, {7, 9}), bystander}, {1}),
              "real-time order: T0 -rt-> T1 -rw-> T0");
}

}  // namespace
}  // namespace gdi::checkers
