#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>

#include "fabric/fixtures.hpp"
#include "fabric/profile.hpp"

namespace gdi::fabric {
namespace {

constexpr uint64_t kMiB = uint64_t{1} << 20;

// Repeats only after a prime number of bytes, so that a misplaced chunk shows.
Buffer pattern(size_t size, uint64_t seed) {
    Buffer bytes(size);
    Random random(seed);
    const size_t period = std::min<size_t>(size, 1021);
    for (size_t i = 0; i < period; ++i) bytes[i] = static_cast<std::byte>(random.next() | 1U);
    for (size_t i = period; i < size; i += period) std::memcpy(&bytes[i], bytes.data(), std::min(period, size - i));
    return bytes;
}

bool all_zero(Bytes bytes) {
    return same_bytes(bytes, Buffer(bytes.size()));
}

size_t resident_pages(std::byte* start, size_t size) {
    std::vector<unsigned char> pages(divide_up(size, static_cast<uint64_t>(getpagesize())));
    EXPECT_EQ(mincore(start, size, pages.data()), 0);
    return static_cast<size_t>(std::count(pages.begin(), pages.end(), 1));
}

TEST(Window, StartsAsZerosOnEveryRank) {
    with_window(10000, [](Job& job, Window& window) {
        EXPECT_EQ(window.size(), 10000U);
        for (uint32_t rank = 0; rank < job.size(); ++rank) {
            Buffer seen = pattern(10000, 1);
            window.get(Rank{rank}, 0, seen);
            job.await();
            EXPECT_TRUE(all_zero(seen));
        }
    });
}

TEST(Window, MovesExactlyTheBytesAskedForAtAnySizeAndAlignment) {
    with_window(6 * kMiB, [](Job& job, Window& window) {
        for (const size_t size : {0UL, 1UL, 7UL, 8UL, 65UL, 4097UL, 262081UL, 5 * kMiB + 3}) {
            const uint64_t offset = 8 + size % 5;
            window.put(next_rank(job), offset, pattern(size, number(job.rank())));
            barrier(job);
            EXPECT_TRUE(same_bytes({window.local() + offset, size}, pattern(size, number(previous_rank(job))))) << size;
            EXPECT_TRUE(all_zero({window.local(), offset}) && all_zero({window.local() + offset + size, 64})) << size;

            Buffer seen(size + 2);
            window.get(next_rank(job), offset, MutableBytes(seen).subspan(1, size));
            barrier(job);
            EXPECT_TRUE(same_bytes(Bytes(seen).subspan(1, size), pattern(size, number(job.rank())))) << size;
            EXPECT_TRUE(seen.front() == std::byte{0} && seen.back() == std::byte{0}) << size;
            window.zero_local(offset, size);
            barrier(job);
        }
    });
}

TEST(Window, TakesMoreOperationsThanFitInFlightAndReadsASourceAtOnce) {
    constexpr uint64_t kCount = 700;
    with_window(kCount * 8, [](Job& job, Window& window) {
        for (uint64_t i = 0; i < kCount; ++i) {
            uint64_t source = i + 1;
            window.put(next_rank(job), i * 8, bytes_of(source));
            store(mutable_bytes_of(source).data(), uint64_t{0});
        }
        job.await();
        std::vector<uint64_t> seen(kCount);
        for (uint64_t i = 0; i < kCount; ++i) {
            window.prefetch(next_rank(job), i * 8);
            window.get_word(next_rank(job), i * 8, seen[i]);
        }
        job.await();
        for (uint64_t i = 0; i < kCount; ++i) ASSERT_EQ(seen[i], i + 1);
    });
}

TEST(Window, AnAwaitedPutIsVisibleToWhoeverHearsOfIt) {
    with_window(4096, [](Job& job, Window& window) {
        // The data lies on the last rank, and the news goes round the ring.
        for (uint64_t turn = number(job.rank()); turn < 64; turn += job.size()) {
            wait_for_word(window, job.rank(), 0, turn);
            Buffer seen(2048);
            window.get(last_rank(job), 8, seen);
            job.await();
            ASSERT_TRUE(turn == 0 || same_bytes(seen, pattern(2048, turn)));
            window.put(last_rank(job), 8, pattern(2048, turn + 1));
            job.await();
            window.put_word(next_rank(job), 0, turn + 1);
            job.await();
        }
    });
}

TEST(Window, SeveralCoexistAndComeAndGo) {
    with_window(8, [](Job& job, Window& lasting) {
        for (uint64_t round = 1; round <= 3; ++round) {
            const auto passing = make_window(job, 8);
            EXPECT_EQ(read_word(*passing, next_rank(job), 0), 0U);
            passing->put_word(next_rank(job), 0, 100 + round);
            lasting.put_word(next_rank(job), 0, round);
            barrier(job);
            EXPECT_EQ(read_word(*passing, job.rank(), 0), 100 + round);
            EXPECT_EQ(read_word(lasting, job.rank(), 0), round);
            barrier(job);
        }
    });
}

TEST(Window, MayBeEmpty) {
    with_window(0, [](Job& job, Window& window) {
        window.put(next_rank(job), 0, {});
        window.get(next_rank(job), 0, {});
        EXPECT_EQ(window.size(), 0U);
    });
}

TEST(UnpinnedWindow, ReachesPastFourGiBAndCostsOnlyWhatIsTouched) {
    constexpr uint64_t kSize = uint64_t{6} << 30;
    with_window(kSize, [](Job& job, Window& window) {
        window.put_word(next_rank(job), kSize - 8, 77);
        barrier(job);
        EXPECT_EQ(load<uint64_t>(window.local() + kSize - 8), 77U);
        EXPECT_EQ(resident_pages(window.local() + 16 * kMiB, 64 * kMiB), 0U);
    });
}

TEST(UnpinnedWindow, ZeroingGivesWholePagesBack) {
    with_window(kMiB, [](Job& job, Window& window) {
        if (job.provider() != kMapped && find_profile(job.provider()).pins_memory) return;
        std::memset(window.local(), 1, kMiB);
        window.zero_local(0, kMiB / 2);
        EXPECT_EQ(resident_pages(window.local(), kMiB / 2), 0U);
    });
}

TEST(Window, ZeroingClearsItsRangeAloneAndOthersSeeIt) {
    with_window(kMiB, [](Job& job, Window& window) {
        Buffer expected = pattern(kMiB, 5);
        copy_bytes(window.local(), expected);
        window.zero_local(100, 300000);
        std::fill_n(expected.begin() + 100, 300000, std::byte{0});
        barrier(job);
        Buffer seen(kMiB);
        window.get(next_rank(job), 0, seen);
        job.await();
        EXPECT_TRUE(same_bytes(seen, expected));
    });
}

TEST(Window, OneThatARankCannotProvideFailsEverywhereAndTheJobGoesOn) {
    on_ranks([](Job& job) {
        std::unique_ptr<Window> window;
        const uint64_t size = job.rank() == last_rank(job) ? uint64_t{1} << 62 : 4096;
        const Status status = Window::create(job, job.bootstrap(), size, window);
        EXPECT_EQ(status.code(), GDI_ERROR_NO_MEMORY);
        EXPECT_THAT(status.message(), HasSubstr(fmt::format("rank {} cannot provide", job.size() - 1)));
        EXPECT_EQ(window, nullptr);
        EXPECT_EQ(make_window(job, 64)->size(), 64U);
    });
}

TEST(Window, UnconfirmedPutsKeepTheirOrderAndOnTcpCostNoTrip) {
    constexpr uint64_t kWords = 40'000;
    constexpr uint64_t kFlag = kWords * sizeof(uint64_t);
    static constexpr uint64_t kRounds = 5;
    with_window(kFlag + sizeof(uint64_t), [](Job& job, Window& window) {
        const uint64_t trips = job.counters().trips;
        for (uint64_t round = 1; round <= kRounds; ++round) {
            const std::vector<uint64_t> words(kWords, round);
            window.put_unconfirmed(next_rank(job), 0, std::as_bytes(std::span(words)));
            job.order_puts();
            window.put_word_unconfirmed(next_rank(job), kFlag, round);
            job.order_puts();
        }
        const bool plain_tcp = job.provider() == "tcp" && !gdi::testing::simulated_seed() &&
                               !JobOptions::from_environment().pretend.unconfirmed_delivery;
        EXPECT_TRUE(!plain_tcp || job.counters().trips == trips);
        job.confirm_puts();
        barrier(job);
        EXPECT_EQ(read_word(window, job.rank(), kFlag), kRounds);
        EXPECT_EQ(read_word(window, job.rank(), 0), kRounds);
        EXPECT_EQ(read_word(window, job.rank(), kFlag - sizeof(uint64_t)), kRounds);
    });
}

TEST(Window, SizesThatDifferAreRefused) {
    on_ranks([](Job& job) {
        std::unique_ptr<Window> window;
        const Status status = Window::create(job, job.bootstrap(), 64 + number(job.rank()), window);
        EXPECT_EQ(status.code(), job.size() == 1 ? GDI_SUCCESS : GDI_ERROR_NOT_SAME);
    });
}

}  // namespace
}  // namespace gdi::fabric
