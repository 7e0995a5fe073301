#include "cpp/fixture.hpp"

TEST_F(Cpp, AScopedTransactionAbortsUnlessCommitted) {
    const auto exists = [&](const char* id) {
        return db.transact([&](gdi::Transaction& tx) { return tx.find(person, own(id)).has_value(); });
    };
    db.begin().create(person, own("dropped"));
    EXPECT_FALSE(exists("dropped"));

    auto aborted = db.begin(gdi::ReadMode::locking);
    const auto vertex = aborted.create();
    aborted.abort();
    EXPECT_CODE(vertex.id(), GDI_ERROR_VERTEX);
    EXPECT_CODE(aborted.commit(), GDI_ERROR_TRANSACTION);

    // Other ranks' inserts may share a bucket with this one's.
    gdi::barrier();
    if (gdi::rank() != 0) return;
    auto first = db.begin();
    first.create(person, own("kept"));
    auto second = std::move(first);
    second.commit();
    EXPECT_TRUE(exists("kept"));
}

TEST_F(Cpp, TransactReturnsAValueThatCanOnlyBeMoved) {
    EXPECT_EQ(*db.transact([](gdi::Transaction&) { return std::make_unique<int>(7); }), 7);
}

TEST_F(Cpp, TransactPassesOnAnyExceptionAndCommitsNothing) {
    struct Unusual {};
    const auto body = [&](gdi::Transaction& tx) {
        tx.create(person, own("a"));
        throw Unusual();
    };
    EXPECT_THROW(db.transact(body), Unusual);
    EXPECT_THAT(db.begin_collective().local_vertices(), IsEmpty());
}

TEST_F(Cpp, TransactRunsAgainAfterAConflictEvenIfStaleDataMadeItThrow) {
    if (gdi::rank() != 0) return;
    db.transact([&](gdi::Transaction& tx) { tx.create(person, "a").set(age, 0); });
    for (const bool throws : {false, true}) {
        int runs = 0;
        const int result = db.transact([&](gdi::Transaction& tx) {
            const auto vertex = tx.at(person, "a");
            const int seen = vertex.at(age);
            vertex.set(age, -1);
            if (runs++ > 0) return seen;
            db.transact([&](gdi::Transaction& rival) { rival.at(person, "a").set(age, 5); });
            if (throws) throw std::logic_error("stale");
            return seen;
        });
        EXPECT_EQ(runs, 2);
        EXPECT_EQ(result, 5);
    }
}

TEST_F(Cpp, AFailedCommitSaysThatItWasAConflict) {
    if (gdi::rank() != 0) return;
    auto loser = db.begin();
    loser.create(person, "a");
    db.transact([&](gdi::Transaction& tx) { tx.create(person, "a"); });
    EXPECT_THAT([&] { loser.commit(); },
                testing::Throws<gdi::Error>(testing::Property(&gdi::Error::is_conflict, true)));
}

TEST_F(Cpp, ConcurrentIncrementsAllCount) {
    if (gdi::rank() == 0) db.transact([&](gdi::Transaction& tx) { tx.create(person, "counter").set(age, 0); });
    gdi::barrier();
    for (int i = 0; i < 50; ++i) {
        db.transact([&](gdi::Transaction& tx) {
            const auto counter = tx.at(person, "counter");
            counter.set(age, counter.at(age) + 1);
        });
    }
    EXPECT_EQ(db.begin_collective().at(person, "counter").at(age), 50 * gdi::ranks());
}
