#include "support/ranks.hpp"

#include <gtest/gtest.h>

#include <cstdio>

#include "fabric/bootstrap.hpp"
#include "fabric/platform.hpp"
#include "support/simulated_ranks.hpp"
#include "support/thread_sanitizer.hpp"

namespace gdi::testing {
namespace {

struct Launched {
    std::unique_ptr<fabric::Bootstrap> bootstrap;
    std::unique_ptr<fabric::Job> job;
    bool in_body = false;
};

// Owned by main(), so that a test that calls exit() leaves the job as a lost rank does.
Launched* launched = nullptr;

fabric::Bootstrap& launched_ranks() {
    return *launched->bootstrap;
}

// The last byte of whatever a rank exchanges. A rank that fails a test skips the body's remaining exchanges, so its
// next one may meet theirs.
enum Phase : uint8_t { kInBody = 0, kAfterBody = 1, kTestFailed = 2, kJobFailed = 4 };

class BorrowedBootstrap final : public fabric::Bootstrap {
public:
    Rank rank() const override { return launched_ranks().rank(); }
    uint32_t size() const override { return launched_ranks().size(); }
    std::vector<Buffer> exchange(Bytes mine) override {
        Buffer marked(mine.begin(), mine.end());
        marked.push_back(std::byte{kInBody});
        std::vector<Buffer> all = launched_ranks().exchange(marked);
        for (Buffer& theirs : all) {
            if (theirs.back() != std::byte{kInBody})
                throw Failure(error(GDI_ERROR_ASSERT, "another rank has left the test"));
            theirs.pop_back();
        }
        return all;
    }
};

void end_others_waits() {
    try {
        launched->job->fail(error(GDI_ERROR_ASSERT, "the test failed on rank {}", number(launched->job->rank())));
    } catch (const Failure&) {  // NOLINT(bugprone-empty-catch): the test's own failure has been reported
    }
}

class RankListener final : public ::testing::EmptyTestEventListener {
    void OnTestStart(const ::testing::TestInfo& test) override {
        test_ = fmt::format("{}.{}", test.test_suite_name(), test.name());
    }

    void OnTestPartResult(const ::testing::TestPartResult& result) override {
        const uint32_t rank = number(launched_ranks().rank());
        if (result.failed() && rank != 0) {
            const char* file = result.file_name() != nullptr ? result.file_name() : "unknown file";
            fmt::print(stderr, "{}:{}: {} failed on rank {}\n{}\n", file, result.line_number(), test_, rank,
                       result.message());
        }
        // At once, since the body's destructors may wait for ranks that are still in the middle of it.
        if (result.fatally_failed() && launched->in_body) end_others_waits();
    }

    std::string test_;
};

void run_body(const std::function<void(fabric::Job&)>& body) {
    launched->in_body = true;
    try {
        body(*launched->job);
        if (!launched->job->failed() && !::testing::Test::HasFailure()) launched->job->drain();
    } catch (const Failure& failure) {
        // The echo of a failed test is worth one line, on rank 0.
        const bool echo = failure.status().code() == GDI_ERROR_ASSERT && launched->job->failed();
        if (!echo || launched_ranks().rank() == Rank{0}) ADD_FAILURE() << failure.what();
    } catch (const std::exception& problem) {
        ADD_FAILURE() << "uncaught exception: " << problem.what();
    }
    launched->in_body = false;
    if (::testing::Test::HasFailure()) end_others_waits();
}

// Returns what any rank reports, once all have left the body.
uint8_t meet_after_body(uint8_t mine) {
    while (true) {
        uint8_t any = 0;
        uint8_t every = kAfterBody;
        for (const Buffer& theirs : launched_ranks().exchange(bytes_of(mine))) {
            any |= static_cast<uint8_t>(theirs.back());
            every &= static_cast<uint8_t>(theirs.back());
        }
        if (every != 0) return any;
    }
}

void share_outcome() {
    const bool failed_here = ::testing::Test::HasFailure();
    const uint8_t any =
        meet_after_body(kAfterBody | (failed_here ? kTestFailed : 0) | (launched->job->failed() ? kJobFailed : 0));
    if ((any & kTestFailed) != 0 && !failed_here && launched_ranks().rank() == Rank{0}) {
        ADD_FAILURE() << "the test failed on another rank";
    }
    if ((any & kJobFailed) != 0) launched->job.reset();
}

int run_tests() {
    Launched state = {fabric::join_launcher(), nullptr};
    launched = &state;
    ::testing::TestEventListeners& listeners = ::testing::UnitTest::GetInstance()->listeners();
    if (launched_ranks().rank() != Rank{0}) {
        delete listeners.Release(listeners.default_result_printer());
        delete listeners.Release(listeners.default_xml_generator());
    }
    listeners.Append(new RankListener);
    const int status = RUN_ALL_TESTS();
    // The launcher ends the other ranks when one fails, so all finish printing first.
    std::fflush(stdout);
    launched_ranks().exchange({});
    state.job.reset();
    launched = nullptr;
    return status;
}

}  // namespace

void on_ranks(const std::function<void(fabric::Job&)>& body) {
    if (simulated_seed()) return on_simulated_ranks(body);
    if (!launched->job) {
        launched->job = fabric::Job::start(fabric::JobOptions::from_environment(),
                                           std::make_unique<BorrowedBootstrap>(), fabric::native_platform());
    }
    run_body(body);
    share_outcome();
}

}  // namespace gdi::testing

int main(int argc, char** argv) {
    ::testing::InitGoogleTest(&argc, argv);
    try {
        return gdi::testing::simulation_wanted() ? gdi::testing::run_simulated_tests(argv[0])
                                                 : gdi::testing::run_tests();
    } catch (const gdi::Failure& failure) {
        fmt::print(stderr, "{}\n", failure.what());
        return 1;
    }
}
