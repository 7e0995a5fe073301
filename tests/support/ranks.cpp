#include "support/ranks.hpp"

#include <gtest/gtest.h>

#include <cstdio>

#include "fabric/platform.hpp"
#include "support/process_ranks.hpp"

#if defined(__SANITIZE_THREAD__)
// A provider's accesses to a window stand for those of other ranks, which are ordered by means that lie outside this
// process.
extern "C" __attribute__((visibility("default"))) const char* __tsan_default_suppressions() {
    return "called_from_lib:libfabric.so\n";
}
#endif

namespace gdi::testing {
namespace {

struct Launched {
    std::unique_ptr<fabric::Bootstrap> bootstrap;
    std::unique_ptr<fabric::Job> job;
    bool in_body = false;
};

// Owned by main(), so that a test that calls exit() leaves the job as a lost rank does.
Launched* launched = nullptr;

class BorrowedBootstrap final : public fabric::Bootstrap {
public:
    Rank rank() const override { return launched_ranks().rank(); }
    uint32_t size() const override { return launched_ranks().size(); }
    std::vector<Buffer> exchange(Bytes mine) override { return launched_ranks().exchange(mine); }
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
    } catch (const std::exception& problem) {
        ADD_FAILURE() << "uncaught exception: " << problem.what();
    }
    launched->in_body = false;
    if (::testing::Test::HasFailure()) end_others_waits();
}

void share_outcome() {
    struct Outcome {
        bool test_failed;
        bool job_failed;
    };
    const Outcome mine = {::testing::Test::HasFailure(), launched->job->failed()};
    Outcome any = {};
    for (const Buffer& record : launched_ranks().exchange(bytes_of(mine))) {
        const auto theirs = load<Outcome>(record.data());
        any = {any.test_failed || theirs.test_failed, any.job_failed || theirs.job_failed};
    }
    if (any.test_failed && !mine.test_failed && launched_ranks().rank() == Rank{0}) {
        ADD_FAILURE() << "the test failed on another rank";
    }
    if (any.job_failed) launched->job.reset();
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

fabric::Bootstrap& launched_ranks() {
    return *launched->bootstrap;
}

std::unique_ptr<fabric::Job> start_job(const fabric::JobOptions& options) {
    return start_job(options, fabric::native_platform());
}

std::unique_ptr<fabric::Job> start_job(const fabric::JobOptions& options, std::unique_ptr<fabric::Platform> platform) {
    return fabric::Job::start(options, std::make_unique<BorrowedBootstrap>(), std::move(platform));
}

void on_ranks(const std::function<void(fabric::Job&)>& body) {
    if (!launched->job) launched->job = start_job(fabric::JobOptions::from_environment());
    run_body(body);
    share_outcome();
}

}  // namespace gdi::testing

int main(int argc, char** argv) {
    ::testing::InitGoogleTest(&argc, argv);
    try {
        return gdi::testing::run_tests();
    } catch (const gdi::Failure& failure) {
        fmt::print(stderr, "{}\n", failure.what());
        return 1;
    }
}
