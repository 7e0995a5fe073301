// Results that others have published, for graphs in GDI_TEST_DATA.
#include <unistd.h>

#include <cmath>
#include <fstream>
#include <map>

#include "analytics/kernels/lcc.hpp"
#include "analytics/kernels/wcc.hpp"
#include "analytics/results/ranking.hpp"
#include "analytics/stored.hpp"
#include "gdi/bulk/edge_list.hpp"

namespace gdi::testing {
namespace {

// Empty if it is not there.
std::string published(const std::string& name) {
    const char* folder = std::getenv("GDI_TEST_DATA");
    const std::string path = folder != nullptr ? folder + ("/" + name) : "";
    return access(path.c_str(), R_OK) == 0 ? path : "";
}

void with_edge_list(const bulk::EdgeListOptions& options, const std::function<void(const Projection&)>& body) {
    const auto load_and_run = [&](const Stored& stored) {
        bulk::Report report;
        must(bulk::load_edge_list(stored.database(), options, report));
        body(*stored.project());
    };
    with_stored(load_and_run, 32U << 20);
}

// Every value of these files is exact as a double, but for the one that means "unreached".
std::vector<double> expected_values(const std::string& path) {
    std::ifstream file(path);
    std::map<uint64_t, double> by_vertex;
    std::string value;
    for (uint64_t id = 0; file >> id >> value;) by_vertex[id] = std::stod(value);
    std::vector<double> values(by_vertex.size());
    std::ranges::transform(by_vertex, values.begin(), [](const auto& row) { return row.second; });
    return values;
}

struct GraphalyticsCase {
    std::string graph;
    std::vector<std::string> algorithms;
    uint64_t source = 1;
    uint64_t iterations = 2;
};

std::vector<double> graphalytics_values(const Projection& projection, const GraphalyticsCase& test,
                                        const std::string& algorithm) {
    const std::vector<uint64_t> ids = by_id(projection, numeric_ids(projection));
    const auto as_ids = [&](std::vector<uint64_t> ordinals) {
        for (uint64_t& ordinal : ordinals) ordinal = ids.at(ordinal);
        return std::vector<double>(ordinals.begin(), ordinals.end());
    };
    uint64_t triangles = 0;
    if (algorithm == "PR") return run_pagerank(projection, test.iterations);
    if (algorithm == "WCC") return as_ids(run_wcc(projection));
    if (algorithm == "CDLP") return as_ids(run_cdlp(projection, test.iterations));
    if (algorithm == "LCC") return run_lcc(projection, triangles);
    if (algorithm == "SSSP") return run_sssp(projection, test.source);
    const std::vector<int64_t> depths = run_bfs(projection, test.source);
    return {depths.begin(), depths.end()};
}

// The rules of Graphalytics. They would let WCC name its components otherwise, which is not needed.
bool validates(const std::string& algorithm, const std::vector<double>& values, const std::vector<double>& expected) {
    const double tolerance = algorithm == "PR" || algorithm == "LCC" || algorithm == "SSSP" ? 1e-4 : 0;
    return !expected.empty() && std::ranges::equal(values, expected, [&](double value, double wanted) {
        return value == wanted || (std::isfinite(wanted) && std::abs(value - wanted) <= tolerance * wanted);
    });
}

TEST(Graphalytics, RulesRejectWrongValues) {
    EXPECT_TRUE(validates("PR", {1.00009, HUGE_VAL}, {1, HUGE_VAL}));
    EXPECT_FALSE(validates("PR", {1.0002}, {1}));
    EXPECT_FALSE(validates("SSSP", {1}, {HUGE_VAL}));
    EXPECT_FALSE(validates("BFS", {100001}, {100000}));
    EXPECT_FALSE(validates("BFS", {1}, {1, 2}));
    EXPECT_FALSE(validates("BFS", {}, {}));
}

TEST(Graphalytics, All24OutputsValidate) {
    const std::string folder = published("graphalytics/");
    if (folder.empty()) GTEST_SKIP() << "graphalytics is not in GDI_TEST_DATA";
    const std::vector<std::string> all{"BFS", "CDLP", "LCC", "PR", "SSSP", "WCC"};
    std::vector<GraphalyticsCase> cases{{"example-directed", all}, {"example-undirected", all, 2}};
    for (const std::string kind : {"directed", "undirected"}) {
        cases.insert(cases.end(), {{"test-bfs-" + kind, {"BFS"}},
                                   {"test-cdlp-" + kind, {"CDLP"}, 1, 5},
                                   {"test-lcc-" + kind, {"LCC"}},
                                   {"test-pr-" + kind, {"PR"}, 1, kind == "directed" ? 14U : 26U},
                                   {"test-sssp-" + kind, {"SSSP"}},
                                   {"test-wcc-" + kind, {"WCC"}}});
    }
    size_t outputs = 0;
    for (const GraphalyticsCase& test : cases) {
        outputs += test.algorithms.size();
        const std::string stem = folder + test.graph;
        with_edge_list({stem + ".e", stem + ".v", stem.ends_with("undirected")}, [&](const Projection& projection) {
            for (const std::string& algorithm : test.algorithms) {
                const std::string path = fmt::format("{}-{}", stem, algorithm);
                const std::vector<double> values = graphalytics_values(projection, test, algorithm);
                EXPECT_TRUE(validates(algorithm, values, expected_values(path)))
                    << path << ": " << ::testing::PrintToString(values);
            }
        });
    }
    EXPECT_EQ(outputs, 24U);
}

TEST(Snap, FacebookHasItsTrianglesAndClustering) {
    const std::string path = published("snap-facebook/facebook_combined.txt");
    if (path.empty()) GTEST_SKIP() << "snap-facebook is not in GDI_TEST_DATA";
    with_edge_list({path, "", true}, [](const Projection& projection) {
        std::vector<double> coefficients(projection.size());
        const analytics::LccSummary summary = lcc(projection, coefficients);
        EXPECT_EQ(summary.triangles, 1'612'010U);
        EXPECT_NEAR(summary.mean, 0.6055, 0.00005);
    });
}

TEST(Snap, WikiVoteHasItsLargestComponent) {
    const std::string path = published("snap-wiki-vote/Wiki-Vote.txt");
    if (path.empty()) GTEST_SKIP() << "snap-wiki-vote is not in GDI_TEST_DATA";
    with_edge_list({path, ""}, [](const Projection& projection) {
        std::vector<uint64_t> components(projection.size());
        wcc(projection, components);
        EXPECT_EQ(count_groups(projection, components, 1).largest_size, 7066U);
    });
}

}  // namespace
}  // namespace gdi::testing
