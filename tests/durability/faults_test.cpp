// Crashes and errors at every call of the file layer, in a life that has all that a database does with its files.
#include "durability/ledger.hpp"
#include "durability/visit.hpp"
#include "gdi/persistence/store.hpp"

namespace gdi::testing {
namespace {

using Call = MemoryDisk::Call;
using Fault = MemoryDisk::Fault;

class Life {
public:
    Life(uint64_t seed, bool periodic) : seed_(seed), periodic_(periodic), ticks_(seed) {}

    // Creates the database and is killed; then recovers it on other ranks and closes it.
    void live() {
        note_error(visit(disk, {.ranks = 3, .seed = seed_, .periodic = periodic_, .closes = false},
                         [&](Database& database) { work(database, "a"); }));
        note_error(visit(disk, {.ranks = 2, .seed = seed_ + 5, .periodic = periodic_},
                         [&](Database& database) { work(database, "b"); }));
    }

    MemoryDisk disk;
    ledger::Tokens acknowledged;
    // Those that a loss of power must not take either.
    ledger::Tokens synced;
    ledger::Tokens refused;
    int errors = 0;

private:
    void work(Database& database, const std::string& job) {
        const Status prepared = ledger::prepare(database);
        note_error(prepared);
        if (!prepared.ok()) return;
        transfers(database, job + "1");
        note(job + "-label", ledger::declare(database, job + "-label"), true);
        note_error(database.checkpoint());
        transfers(database, job + "2");
        note(job + "-ring", ledger::import_ring(database, job + "-ring"), true);
        transfers(database, job + "3");
    }

    void transfers(Database& database, const std::string& round) {
        const uint32_t rank = number(database.job().rank());
        Random dice(hash_bytes(text_bytes(round), seed_ + rank));
        for (int i = 0; i < (periodic_ ? 4 : 2); ++i) {
            const std::string token = fmt::format("{}-{}-{}", round, rank, i);
            note(token, ledger::transfer(database, token, dice), !periodic_);
            disk.tick(&ticks_, 8);
            if (ticks_.below(8) != 0) continue;
            const ledger::Tokens so_far = acknowledged;
            disk.tick();
            synced.insert(so_far.begin(), so_far.end());
        }
    }

    void note(const std::string& token, const Status& status, bool is_synced) {
        note_error(status);
        if (status.ok()) acknowledged.insert(token);
        if (status.ok() && is_synced) synced.insert(token);
        if (!status.ok() && status.code() != GDIX_ERROR_OUTCOME_UNKNOWN) refused.insert(token);
    }
    void note_error(const Status& status) {
        if (status.ok()) return;
        ++errors;
        EXPECT_THAT(std::string(status.message()), ::testing::AnyOf(HasSubstr("the disk failed"), HasSubstr("reopen")));
    }

    uint64_t seed_;
    bool periodic_;
    Random ticks_;
};

// Returns how many commits the recovery dropped.
uint64_t expect_recovery(MemoryDisk disk, uint64_t choice, const ledger::Tokens& kept, const ledger::Tokens& refused) {
    uint64_t dropped = 0;
    const Status status = visit(disk, {.ranks = choice % 4 == 0 ? 4U : 1U}, [&](Database& database) {
        const Image image = take_image(database);
        if (!leads(database)) return;
        EXPECT_EQ(ledger::verify(image, kept, refused).message(), "");
        dropped = database.store()->recovery().dropped_commits;
    });
    EXPECT_EQ(status.message(), "");
    EXPECT_EQ(disk.names().size(), 2 + disk.names("checkpoint").size());
    return dropped;
}

void crash_at_every_call(uint64_t seed, bool periodic) {
    struct Moment {
        MemoryDisk disk;
        ledger::Tokens acknowledged;
        ledger::Tokens synced;
    };
    std::vector<Moment> moments;
    Life life(seed, periodic);
    life.disk.watch = [&](Call, const std::string&) {
        moments.push_back({life.disk.after_kill(), life.acknowledged, life.synced});
        return Fault::none;
    };
    life.live();
    ASSERT_EQ(life.errors, 0);
    moments.push_back({life.disk.after_kill(), life.acknowledged, life.acknowledged});
    uint64_t dropped = 0;
    for (size_t i = 0; i < moments.size() && !::testing::Test::HasFailure(); ++i) {
        SCOPED_TRACE(fmt::format("seed {}, call {}", seed, i));
        const Moment& moment = moments[i];
        EXPECT_EQ(expect_recovery(moment.disk.after_kill(), i, moment.acknowledged, {}), 0U);
        for (const uint64_t luck : {uint64_t{0}, seed * 1000 + i}) {
            dropped += expect_recovery(moment.disk.after_power_loss(luck), i + 1, moment.synced, {});
        }
    }
    EXPECT_EQ(dropped > 0, periodic);
}

// A fault that lasts fails every later call too, as on a disk that has gone.
void fail_calls_in_turn(uint64_t seed, bool periodic, Fault fault, bool lasts, uint64_t stride) {
    for (uint64_t victim = seed % stride; !::testing::Test::HasFailure(); victim += stride) {
        SCOPED_TRACE(fmt::format("seed {}, fault {}, lasts {}, call {}", seed, static_cast<int>(fault), lasts, victim));
        Life life(seed, periodic);
        uint64_t calls = 0;
        life.disk.watch = [&](Call, const std::string&) {
            const uint64_t call = calls++;
            return call == victim || (lasts && call > victim) ? fault : Fault::none;
        };
        life.live();
        if (calls <= victim) return;
        expect_recovery(life.disk.after_kill(), victim, life.acknowledged, life.refused);
        // Periodic syncs that fail promise nothing.
        expect_recovery(life.disk.after_power_loss(victim % 2 * victim), 1, periodic ? ledger::Tokens() : life.synced,
                        life.refused);
    }
}

TEST(Crashes, AKillOrAPowerLossAtAnyCallKeepsEveryAcknowledgedChange) {
    crash_at_every_call(5, false);
}

TEST(Crashes, WithPeriodicSyncsAPowerLossLeavesAConsistentEarlierState) {
    crash_at_every_call(6, true);
}

// The power fails when the kernel has happened to write all of the second log, and of the first only what was synced.
Image image_without_first_log(const MemoryDisk& disk) {
    const std::string second = disk.names("log").at(1);
    MemoryDisk left = disk.after_power_loss(0);
    left.bytes(second) = disk.contents().at(second);
    return image_on(left);
}

TEST(Crashes, ACommitThatSawADeletionGoesWithIt) {
    for (const bool by_id : {true, false}) {
        MemoryDisk disk;
        bgdl::Pointer pointer;
        must(visit(disk, {.periodic = true, .closes = false}, [&](Database& database) {
            commit_on(0, database, [&](Transaction& tx) { pointer = add_vertex(tx, "old").pointer; });
            must(database.checkpoint());
            commit_on(0, database, [](Transaction& tx) { must(tx.delete_vertex(*find_vertex(tx, "old"))); });
            commit_vertex_on(1, database, "unrelated");
            commit_on(1, database, [&](Transaction& tx) {
                Vertex* held = nullptr;
                if (!by_id) must(tx.vertices().hold(pointer, held));
                EXPECT_EQ(by_id ? find_vertex(tx, "old") : held, nullptr);
                add_vertex(tx, "successor");
            });
        }));
        EXPECT_EQ(image_without_first_log(disk).ids(), "old unrelated");
    }
}

TEST(Crashes, GrowingTheIdTableDoesNotHideWhatACommitBuildsOn) {
    MemoryDisk disk;
    must(visit(disk, {.periodic = true, .closes = false, .memory_size = 4U << 20, .table_roots = 1},
               [](Database& database) {
                   commit_on(0, database, [](Transaction& tx) {
                       for (int i = 0; i < 2500; ++i) add_vertex(tx, std::to_string(i));
                   });
                   must(database.checkpoint());
                   commit_on(0, database, [](Transaction& tx) { must(tx.delete_vertex(*find_vertex(tx, "7"))); });
                   Transaction collective(database);
                   must(collective.start(ReadMode::collective));
                   must(collective.commit());
                   EXPECT_GT(database.table().roots(), 1U);
                   commit_vertex_on(1, database, "7");
               }));
    EXPECT_EQ(image_without_first_log(disk).nodes.size(), 2500U);
}

TEST(LongCrashes, OnEveryFabric) {
    for (uint64_t seed = 11; seed <= 20; ++seed) crash_at_every_call(seed, seed > 15);
}

TEST(Errors, AFailedCallLosesNothingAndARefusedChangeStaysAway) {
    fail_calls_in_turn(5, false, Fault::halfway, false, 7);
    fail_calls_in_turn(10, false, Fault::after, true, 13);
    fail_calls_in_turn(15, true, Fault::after, false, 17);
}

TEST(LongErrors, EveryCallFailsInEveryWay) {
    for (const Fault fault : {Fault::before, Fault::halfway, Fault::after}) {
        for (const bool lasts : {false, true}) fail_calls_in_turn(5, false, fault, lasts, 1);
    }
    fail_calls_in_turn(10, true, Fault::halfway, false, 1);
    fail_calls_in_turn(15, true, Fault::after, true, 1);
}

TEST(Errors, TheLedgerNoticesALostARefusedAndAPartialChange) {
    Life life(5, false);
    life.live();
    Image image = image_on(life.disk);
    EXPECT_EQ(ledger::verify(image, life.acknowledged).message(), "");
    EXPECT_EQ(ledger::verify(image, {"x"}).message(), "x was acknowledged and is lost");
    EXPECT_EQ(ledger::verify(image, {}, {"a-ring"}).message(), "a-ring was refused and came back");
    image.nodes.at(1).values.find("amount")->second += "1";
    EXPECT_EQ(ledger::verify(image, {}).message(), "account0 differs from its receipts");
}

// Collective. From now on, calls of this kind on such files fail.
void break_disk(MemoryDisk& disk, Database& database, std::optional<Call> kind, const std::string& prefix = "") {
    database.communicator().barrier();
    disk.watch = [=](Call call, const std::string& name) {
        return call == kind && name.starts_with(prefix) ? Fault::halfway : Fault::none;
    };
    database.communicator().barrier();
}

Status try_vertex(Database& database, const std::string& id) {
    return transact(database, [&](Transaction& transaction) { add_vertex(transaction, id); });
}

TEST(Errors, AFullDiskRefusesChangesUntilThereIsRoomAgain) {
    MemoryDisk disk;
    must(visit(disk, {.closes = false}, [&](Database& database) {
        indexes::Index* index = nullptr;
        must(need_label(database, "Kept"));
        must(database.indexes().create(false, index));
        commit_vertex_on(0, database, "1");
        const std::string before = take_image(database).text();
        break_disk(disk, database, Call::append);
        EXPECT_EQ(try_vertex(database, "refused").code(), GDI_ERROR_NO_SPACE);
        EXPECT_EQ(need_label(database, "Refused").code(), GDI_ERROR_NO_SPACE);
        EXPECT_EQ(database.indexes().redefine(*index, {false, {LabelId{1}}, {}}).code(), GDI_ERROR_NO_SPACE);
        EXPECT_EQ(database.indexes().free(*index).code(), GDI_ERROR_NO_SPACE);
        EXPECT_EQ(database.indexes().create(true, index).code(), GDI_ERROR_NO_SPACE);
        EXPECT_EQ(database.checkpoint().code(), GDI_ERROR_NO_SPACE);
        EXPECT_EQ(take_image(database).text(), before);
        break_disk(disk, database, std::nullopt);
        commit_vertex_on(0, database, "2");
    }));
    EXPECT_EQ(disk.names().size(), 6U);
    EXPECT_EQ(image_on(disk).ids(), "1 2");
}

TEST(Errors, AFailedSyncIsAnUnknownOutcomeAndStopsWritesOnAllRanks) {
    MemoryDisk disk;
    const Status closed = visit(disk, {.ranks = 3, .seed = 2}, [&](Database& database) {
        commit_vertex_on(0, database, "1");
        break_disk(disk, database, Call::sync);
        if (database.job().rank() == Rank{1}) {
            EXPECT_EQ(try_vertex(database, "2").code(), GDIX_ERROR_OUTCOME_UNKNOWN);
        }
        break_disk(disk, database, std::nullopt);
        EXPECT_THAT(std::string(try_vertex(database, "3").message()), HasSubstr("since rank 1 failed to write"));
        EXPECT_EQ(need_label(database, "Refused").code(), GDI_ERROR_IO);
        commit_on(2, database, [](Transaction& tx) { EXPECT_NE(find_vertex(tx, "1"), nullptr); });
    });
    EXPECT_EQ(closed.code(), GDI_ERROR_IO);
    must(visit(disk, {}, [](Database& database) { commit_vertex_on(1, database, "4"); }));
    EXPECT_EQ(image_on(disk).ids(), "1 2 4");
}

TEST(Errors, ALoadThatCannotBeSavedIsSeenByNobody) {
    MemoryDisk disk;
    const Status closed = visit(disk, {}, [&](Database& database) {
        commit_vertex_on(1, database, "1");
        break_disk(disk, database, Call::append, "checkpoint");
        EXPECT_EQ(ledger::import_ring(database, "ring").code(), GDI_ERROR_NO_SPACE);
        break_disk(disk, database, std::nullopt);
        EXPECT_EQ(transact(database, [](Transaction&) {}).code(), GDI_ERROR_IO);
        EXPECT_EQ(database.checkpoint().code(), GDI_ERROR_IO);
    });
    EXPECT_FALSE(closed.ok());
    EXPECT_EQ(image_on(disk).text(), "2 [1]\n");
}

}  // namespace
}  // namespace gdi::testing
