#include "bgdl/lock_word.hpp"

#include <gtest/gtest.h>

#include "support/races.hpp"

namespace gdi::bgdl {
namespace {

using collectives::Communicator;
using namespace gdi::testing;

// A lock word on the last rank, followed by two words that it guards.
struct Guarded {
    explicit Guarded(Communicator& communicator)
        : job(communicator.job()),
          home(Rank{job.size() - 1}),
          window(open_window(communicator, 24)),
          lock(*window, home, 0) {}

    LockWord word() const {
        LockWord now;
        lock.read(now);
        job.await();
        return now;
    }
    bool try_write(Version seen, bool sharing = false) const {
        LockWord previous;
        lock.try_write(seen, sharing, previous);
        job.await();
        return Lock::granted(seen, sharing, previous);
    }
    LockWord share(bool exactly = false) const {
        LockWord previous;
        exactly ? lock.share_without_overshoot(previous) : lock.share(previous);
        job.await();
        return previous;
    }
    std::array<uint64_t, 2> data() const {
        std::array<uint64_t, 2> copy{};
        window->get(home, 8, mutable_bytes_of(copy));
        job.await();
        return copy;
    }

    fabric::Job& job;
    Rank home;
    std::unique_ptr<fabric::Window> window;
    Lock lock;
};

void with_lock(const std::function<void(Communicator&, Guarded&)>& body) {
    on_communicator([&](Communicator& communicator) {
        Guarded guarded(communicator);
        body(communicator, guarded);
        communicator.barrier();
    });
}

void with_lock_alone(const std::function<void(Guarded&)>& body) {
    with_lock([&](Communicator& communicator, Guarded& guarded) {
        if (communicator.rank() == Rank{}) body(guarded);
    });
}

TEST(LockWord, FieldsDoNotRunIntoEachOther) {
    const LockWord full{LockWord::kMaxVersion + LockWord::kWriter + LockWord::kMaxReaders * LockWord::kReader};
    EXPECT_EQ(full.version(), LockWord::kMaxVersion);
    EXPECT_TRUE(full.has_writer());
    EXPECT_EQ(full.readers(), LockWord::kMaxReaders);
    EXPECT_FALSE(full.rests_at(LockWord::kMaxVersion));
    EXPECT_TRUE(LockWord{7 + LockWord::kReader}.rests_at(7));
}

TEST(LockWord, WriterEntersOnlyAtTheVersionItRead) {
    with_lock_alone([](Guarded& guarded) {
        EXPECT_FALSE(guarded.try_write(1));
        EXPECT_TRUE(guarded.try_write(0));
        EXPECT_FALSE(guarded.try_write(0));
        guarded.lock.end_write(0, 5);
        EXPECT_FALSE(guarded.try_write(0));
        EXPECT_TRUE(guarded.try_write(5));
        guarded.lock.end_write(5, 5);
        EXPECT_EQ(guarded.word().bits, 5U);
    });
}

TEST(LockWord, OnlyALoneReaderBecomesTheWriter) {
    with_lock_alone([](Guarded& guarded) {
        guarded.share();
        EXPECT_FALSE(guarded.try_write(0));
        const LockWord second = guarded.share();
        EXPECT_FALSE(guarded.try_write(0, true));
        guarded.lock.end_share(second);
        EXPECT_TRUE(guarded.try_write(0, true));
        EXPECT_EQ(guarded.word().bits, LockWord::kWriter);
    });
}

TEST(LockWord, ReaderBesideAWriterKeepsLaterWritersOut) {
    with_lock_alone([](Guarded& guarded) {
        EXPECT_TRUE(guarded.try_write(0));
        EXPECT_TRUE(guarded.share().has_writer());
        guarded.lock.end_write(0, 1);
        EXPECT_TRUE(guarded.word().rests_at(1));
        EXPECT_FALSE(guarded.try_write(1));
    });
}

TEST(LockWord, ReuseMayOvertakeTheLastOwnersRelease) {
    with_lock_alone([](Guarded& guarded) {
        EXPECT_TRUE(guarded.try_write(0));
        guarded.lock.advance(3, 9);
        EXPECT_TRUE(guarded.word().has_writer());
        guarded.lock.end_write(0, 3);
        EXPECT_EQ(guarded.word().bits, 9U);
    });
}

TEST(LockWord, SharingWithoutOvershootAdmitsExactlyTheLastReader) {
    with_lock([](Communicator& communicator, Guarded& guarded) {
        const uint64_t nearly_full = 4 + (LockWord::kMaxReaders - 1) * LockWord::kReader;
        if (communicator.rank() == Rank{}) guarded.lock.advance(0, nearly_full);
        communicator.barrier();
        const LockWord previous = guarded.share(true);
        const int admitted = previous.readers() < LockWord::kMaxReaders ? 1 : 0;
        EXPECT_EQ(communicator.allreduce(admitted, collectives::Op::sum), 1);
        const LockWord refused = guarded.share(true);
        EXPECT_GE(refused.readers(), LockWord::kMaxReaders);
        guarded.lock.end_share(refused);
        EXPECT_EQ(guarded.word().bits, nearly_full + LockWord::kReader);
        communicator.barrier();
        guarded.lock.end_share(previous);
        communicator.barrier();
        EXPECT_EQ(guarded.word().bits, nearly_full);
    });
}

// Returns whether it got the lock.
bool write_next_version(Guarded& guarded) {
    const Version seen = guarded.word().version();
    if (!guarded.try_write(seen)) return false;
    EXPECT_EQ(guarded.data(), (std::array{seen, seen}));
    guarded.window->put(guarded.home, 8, bytes_of(std::array{seen + 1, seen + 1}));
    guarded.job.await();
    guarded.lock.end_write(seen, seen + 1);
    return true;
}

void read_under_share(Guarded& guarded) {
    const LockWord previous = guarded.share(guarded.job.random() % 2 == 0);
    LockWord word = previous;
    for (fabric::Waiter waiter(guarded.job); word.has_writer(); word = guarded.word()) waiter.pause();
    EXPECT_EQ(guarded.data(), (std::array{word.version(), word.version()}));
    guarded.lock.end_share(previous);
}

TEST(LockWordRace, WritersExcludeEverybody) {
    with_lock([](Communicator& communicator, Guarded& guarded) {
        uint64_t writes = 0;
        for (uint64_t step = steps_per_rank(guarded.job, 40); step > 0; --step) {
            if (guarded.job.random() % 4 == 0) read_under_share(guarded);
            writes += write_next_version(guarded) ? 1 : 0;
        }
        writes = communicator.allreduce(writes, collectives::Op::sum);
        EXPECT_EQ(guarded.word().bits, writes);
    });
}

}  // namespace
}  // namespace gdi::bgdl
