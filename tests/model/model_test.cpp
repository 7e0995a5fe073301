#include <gtest/gtest.h>

#include <cstdlib>

#include "api/session.hpp"
#include "model/program.hpp"
#include "support/ranks.hpp"

namespace gdi::model {
namespace {

int number_setting(const char* name, int otherwise) {
    const char* text = std::getenv(name);
    return text != nullptr ? std::stoi(text) : otherwise;
}

void on_communicator(const std::function<void(collectives::Communicator&)>& body) {
    testing::keep_per_rank(reinterpret_cast<void**>(&api::current_session));
    testing::on_ranks([&](fabric::Job& job) {
        collectives::Communicator communicator(job);
        body(communicator);
    });
}

constexpr const char* kJobFailed = "The job failed.";

std::string outcome_of(const Program& program, Flaw flaw) {
    std::string outcome;
    on_communicator([&](collectives::Communicator& ranks) { outcome = run_program(ranks, program, flaw); });
    return ::testing::Test::HasFailure() ? kJobFailed : outcome;
}

// RapidCheck would swallow an exception, and only a fatal failure ends the other ranks' waits.
std::string outcome_on(collectives::Communicator& ranks, const Program& program, Flaw flaw) {
    try {
        return run_program(ranks, program, flaw);
    } catch (const std::exception& problem) {
        [&] { FAIL() << "uncaught exception: " << problem.what(); }();
        return kJobFailed;
    }
}

struct Finding {
    Program program;
    std::string outcome;
};

std::optional<Finding> search_with(const std::function<std::string(const Program&)>& run, uint64_t seed, int cases,
                                   Flaw flaw) {
    std::string last;
    const std::optional<Program> program = find_failing_program(seed, cases, [&](const Program& candidate) {
        // After a failed job the harness fails every body, so shrinking would learn nothing.
        const std::string outcome = ::testing::Test::HasFailure() ? "" : run(candidate);
        if (!outcome.empty() && last.empty() && flaw == Flaw::none) {
            // At once, in case the test runs out of time while it shrinks.
            fmt::print(stderr, "Shrinking GDI_TEST_PROGRAM='{}'\n", program_text(candidate));
        }
        if (!outcome.empty()) last = outcome;
        return !outcome.empty();
    });
    if (!program) return std::nullopt;
    return Finding{*program, last};
}

// RapidCheck keeps global state, so it stays outside simulated ranks, which share a thread. Real ranks each run it, and
// stay in step because they get the same answers. They keep one communicator, as a program does: each new one takes an
// exchange through PMIx, whose time grows with the square of the number before it.
std::optional<Finding> search(uint64_t seed, int cases, Flaw flaw) {
    if (testing::simulated_seed()) {
        return search_with([&](const Program& program) { return outcome_of(program, flaw); }, seed, cases, flaw);
    }
    std::optional<Finding> finding;
    on_communicator([&](collectives::Communicator& ranks) {
        finding =
            search_with([&](const Program& program) { return outcome_on(ranks, program, flaw); }, seed, cases, flaw);
    });
    return finding;
}

TEST(Model, RandomCallsAgreeWithIt) {
    if (const char* text = std::getenv("GDI_TEST_PROGRAM")) {
        const std::optional<Program> program = parse_program(text);
        ASSERT_TRUE(program) << "GDI_TEST_PROGRAM is not a program that this test printed";
        const std::string outcome = outcome_of(*program, Flaw::none);
        EXPECT_TRUE(outcome.empty()) << outcome;
        return;
    }
    const uint64_t seed = mix(number_setting("GDI_TEST_MODEL_SEED", 1)) + testing::simulated_seed().value_or(0);
    if (const std::optional<Finding> finding = search(seed, number_setting("GDI_TEST_CASES", 20), Flaw::none)) {
        FAIL() << finding->outcome << "\nTo replay, run this test on the same ranks with GDI_TEST_PROGRAM='"
               << program_text(finding->program) << "'";
    }
}

void expect_exposed(Flaw flaw, const char* symptom) {
    const std::optional<Finding> finding = search(1, 200, flaw);
    ASSERT_TRUE(finding);
    EXPECT_NE(finding->outcome.find(symptom), std::string::npos) << finding->outcome;
    EXPECT_LE(finding->program.commands.size(), 6U) << finding->outcome;
    const std::optional<Program> replayed = parse_program(program_text(finding->program));
    ASSERT_TRUE(replayed);
    EXPECT_EQ(outcome_of(*replayed, flaw), finding->outcome);
    EXPECT_EQ(outcome_of(*replayed, Flaw::none), "");
}

TEST(WrongModel, LoopsThatCountOnceAreExposedAndShrunk) {
    expect_exposed(Flaw::loops_count_once, "a degree");
}

TEST(WrongModel, ConstraintsThatStayFreshAreExposedAndShrunk) {
    expect_exposed(Flaw::constraints_stay_fresh, "staleness");
}

TEST(WrongModel, AbortsThatKeepChangesAreExposedAndShrunk) {
    expect_exposed(Flaw::abort_keeps_changes, "Abort");
}

}  // namespace
}  // namespace gdi::model
