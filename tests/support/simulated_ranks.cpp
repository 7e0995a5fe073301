#include "support/simulated_ranks.hpp"

#include <gtest/gtest.h>

#include <charconv>
#include <cstdlib>
#include <set>
#include <thread>

#include "simulator/simulator.hpp"

namespace gdi::testing {
namespace {

constexpr const char* kSeedsVariable = "GDI_TEST_SEEDS";
constexpr const char* kRanksVariable = "GDI_TEST_RANKS";
constexpr const char* kFabricVariable = "GDI_TEST_FABRIC";
constexpr const char* kPlacementVariable = "GDI_TEST_PLACEMENT";
constexpr std::array<std::string_view, 3> kPlacementNames{"block", "cyclic", "uneven"};

struct SimulatedRun {
    bool active = false;
    simulator::Options options;
    std::set<std::string> tests_on_ranks;
};

// Static initialisers may call keep_per_rank().
SimulatedRun& simulated_run() {
    static SimulatedRun run;
    return run;
}

struct NumberRange {
    uint64_t first;
    uint64_t last;
};

NumberRange range_setting(const char* name, const char* otherwise, NumberRange allowed) {
    const char* set = std::getenv(name);
    const std::string_view text = set != nullptr ? set : otherwise;
    const auto parse = [](std::string_view digits, uint64_t& value) {
        const auto [end, problem] = std::from_chars(digits.begin(), digits.end(), value);
        return problem == std::errc() && end == digits.end();
    };
    const size_t dash = text.find('-');
    NumberRange range{};
    if (parse(text.substr(0, dash), range.first) && parse(text.substr(dash + 1), range.last) &&
        allowed.first <= range.first && range.first <= range.last && range.last <= allowed.last) {
        return range;
    }
    throw Failure(error(GDI_ERROR_ARGUMENT, "{} is {}; give a number or a range such as 2-8, within {}-{}", name,
                        printable(text), allowed.first, allowed.last));
}

std::optional<simulator::Fabric> fabric_setting() {
    const char* set = std::getenv(kFabricVariable);
    if (set == nullptr) return std::nullopt;
    std::string known;
    for (uint32_t i = 0; i < simulator::kFabricCount; ++i) {
        const auto fabric = static_cast<simulator::Fabric>(i);
        if (name_of(fabric) == set) return fabric;
        known += fmt::format(" {}", name_of(fabric));
    }
    throw Failure(error(GDI_ERROR_ARGUMENT, "{} is {}; give one of:{}", kFabricVariable, printable(set), known));
}

simulator::Placement placement_setting() {
    const char* set = std::getenv(kPlacementVariable);
    if (set == nullptr) return simulator::Placement::block;
    const auto* found = std::find(kPlacementNames.begin(), kPlacementNames.end(), set);
    if (found != kPlacementNames.end()) return static_cast<simulator::Placement>(found - kPlacementNames.begin());
    throw Failure(
        error(GDI_ERROR_ARGUMENT, "{} is {}; give one of: block cyclic uneven", kPlacementVariable, printable(set)));
}

std::string full_name(const ::testing::TestInfo& test) {
    return fmt::format("{}.{}", test.test_suite_name(), test.name());
}

// GoogleTest calls it under a lock, so it must not give way to another rank.
class ReplayListener final : public ::testing::EmptyTestEventListener {
public:
    explicit ReplayListener(const char* program) : program_(program) {}

private:
    void OnTestPartResult(const ::testing::TestPartResult& result) override {
        const std::optional<Rank> rank = simulator::running_rank();
        if (!result.failed() || !rank) return;
        fmt::print("That was on rank {}.\n", number(*rank));
        if (result.fatally_failed()) simulator::stop("an assertion failed");
    }

    void OnTestEnd(const ::testing::TestInfo& test) override {
        if (!test.result()->Failed()) return;
        const simulator::Options& options = simulated_run().options;
        const char* placement = std::getenv(kPlacementVariable);
        fmt::print("To replay: {}{}={} {}={} {}={} {} --gtest_filter={}\n",
                   placement != nullptr ? fmt::format("{}={} ", kPlacementVariable, placement) : "", kSeedsVariable,
                   options.seed, kRanksVariable, options.ranks, kFabricVariable, name_of(options.chosen_fabric()),
                   program_, full_name(test));
    }

    const char* program_;
};

// Stands in for the usual printer after the first seed.
class FailurePrinter final : public ::testing::EmptyTestEventListener {
    void OnTestPartResult(const ::testing::TestPartResult& result) override {
        if (!result.failed()) return;
        fmt::print("{}:{}: Failure\n{}\n", result.file_name() != nullptr ? result.file_name() : "unknown file",
                   result.line_number(), result.message());
    }
};

// Later seeds repeat only the tests that have ranks, and say nothing while they pass.
void narrow_to_repeats(::testing::TestEventListener* replay) {
    std::string filter = "NoSuchTest";
    for (const std::string& name : simulated_run().tests_on_ranks) filter += ":" + name;
    ::testing::GTEST_FLAG(filter) = filter;
    ::testing::TestEventListeners& listeners = ::testing::UnitTest::GetInstance()->listeners();
    delete listeners.Release(listeners.default_result_printer());
    delete listeners.Release(listeners.default_xml_generator());
    listeners.Append(new FailurePrinter);
    listeners.Append(listeners.Release(replay));
}

}  // namespace

bool simulation_wanted() {
    return std::getenv(kSeedsVariable) != nullptr;
}

int run_simulated_tests(const char* program) {
    const NumberRange seeds = range_setting(kSeedsVariable, "", {0, INT64_MAX});
    const NumberRange ranks = range_setting(kRanksVariable, "2-8", {1, 4096});
    SimulatedRun& run = simulated_run();
    run.options.fabric = fabric_setting();
    run.options.placement = placement_setting();
    run.active = true;
    auto* replay = new ReplayListener(program);
    ::testing::UnitTest::GetInstance()->listeners().Append(replay);
    for (uint64_t seed = seeds.first; seed <= seeds.last; ++seed) {
        if (seed == seeds.first + 1) narrow_to_repeats(replay);
        run.options.seed = seed;
        run.options.ranks = static_cast<uint32_t>(ranks.first + mix(seed) % (ranks.last - ranks.first + 1));
        if (const int status = RUN_ALL_TESTS(); status != 0) return status;
    }
    fmt::print("Seeds {} to {} passed, in {} simulated tests.\n", seeds.first, seeds.last, run.tests_on_ranks.size());
    return 0;
}

void on_simulated_ranks(const std::function<void(fabric::Job&)>& body) {
    if (const auto* test = ::testing::UnitTest::GetInstance()->current_test_info()) {
        simulated_run().tests_on_ranks.insert(full_name(*test));
    }
    const bool failed_before = ::testing::Test::HasFailure();
    const simulator::Report report = simulator::simulate(simulated_run().options, [&](fabric::Job& job) {
        body(job);
        if (!failed_before && ::testing::Test::HasFailure()) simulator::stop("the test has failed");
    });
    if (const std::string trouble = report.trouble(); !trouble.empty()) ADD_FAILURE() << trouble;
}

std::optional<uint64_t> simulated_seed() {
    return simulated_run().active ? std::optional(simulated_run().options.seed) : std::nullopt;
}

void sleep_unattended(fabric::Duration duration) {
    if (simulator::running_rank()) return simulator::sleep(duration);
    std::this_thread::sleep_for(duration);
}

void keep_per_rank(void** variable) {
    std::vector<void**>& variables = simulated_run().options.per_rank;
    if (std::find(variables.begin(), variables.end(), variable) != variables.end()) return;
    if (simulator::running_rank()) throw std::logic_error("call keep_per_rank() before on_ranks()");
    variables.push_back(variable);
}

}  // namespace gdi::testing
