#include "checkers/workloads.hpp"

#include <gtest/gtest.h>

#include "support/races.hpp"

namespace gdi::checkers {
namespace {

using testing::on_communicator;

TEST(TransactionRace, ListHistoryIsStrictlySerializable) {
    on_communicator(append_to_lists);
}

TEST(TransactionRace, TransfersKeepTheTotal) {
    on_communicator(transfer_and_add_up);
}

TEST(TransactionRace, AbsenceOfAnIdIsARead) {
    on_communicator(act_on_absence);
}

TEST(TransactionRace, IdsStayUniqueWithinLabels) {
    on_communicator(race_for_ids);
}

TEST(TransactionRace, EdgesGoWithTheirDeletedVertices) {
    on_communicator(link_and_delete);
}

TEST(TransactionRace, HubsKeepTheirEdgesAsTheyGrowAndShrink) {
    on_communicator(grow_and_shrink_hubs);
}

TEST(TransactionRace, FullPoolFailsCommitsWhole) {
    on_communicator(crowd_the_pool);
}

TEST(TransactionRace, FullTableFailsCommitsWhole) {
    on_communicator(crowd_the_table);
}

TEST(Contention, EveryRankCommitsToOneVertex) {
    on_communicator(update_one_vertex);
}

TEST(Contention, LongReaderFinishesBesideSteadyWriters) {
    on_communicator(read_beside_writers);
}

TEST(Cycles, SpaceEndsWhereItBegan) {
    on_communicator([](Communicator& communicator) {
        create_and_delete(communicator, testing::steps_per_rank(communicator.job(), 100) * communicator.size());
    });
}

}  // namespace
}  // namespace gdi::checkers
