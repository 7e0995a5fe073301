#include "gdi/bulk/generator.hpp"

#include <algorithm>
#include <set>

#include "gdi/bulk/kronecker.hpp"
#include "gdi/bulk/support.hpp"

namespace gdi::testing {
namespace {

using ::testing::MatchesRegex;

void expect_generated(const Graph& graph, const bulk::GeneratorOptions& options) {
    bulk::Report report;
    EXPECT_EQ(bulk::generate(graph.engine(), options, report).message(), "");
}

TEST(Kronecker, ScramblingIsAPermutation) {
    for (uint32_t scale = 0; scale <= 10; ++scale) {
        const bulk::KroneckerEdges edges(scale, scale);
        std::set<uint64_t> seen;
        for (uint64_t vertex = 0; vertex >> scale == 0; ++vertex) seen.insert(edges.scramble(vertex));
        EXPECT_EQ(seen.size(), 1U << scale);
        EXPECT_EQ(*seen.rbegin(), (1U << scale) - 1);
    }
}

TEST(Kronecker, QuadrantsHaveTheSharesOfGraph500) {
    const bulk::KroneckerEdges edges(1, 5);
    std::array<double, 4> shares{};
    for (uint64_t i = 0; i < 50'000; ++i) {
        const auto [origin, target] = edges(i);
        shares[2 * (origin ^ edges.scramble(0)) + (target ^ edges.scramble(0))] += 1.0 / 50'000;
    }
    EXPECT_THAT(shares, ::testing::Pointwise(::testing::DoubleNear(0.01), {0.57, 0.19, 0.19, 0.05}));
}

TEST(Generator, APlainGraphHasEveryVertexAndExactlyTheKroneckerEdges) {
    with_graph([](Graph& graph) {
        expect_generated(graph, bulk::GeneratorOptions::plain(7));
        Lines expected;
        for (int vertex = 0; vertex < 128; ++vertex) expected.push_back(std::to_string(vertex));
        for (uint64_t i = 0; i < 2048; ++i) {
            const auto [origin, target] = bulk::KroneckerEdges(7, 1)(i);
            expected.push_back(fmt::format("{}>{}", origin, target));
        }
        std::ranges::sort(expected);
        EXPECT_EQ(dump(graph), expected);
    });
}

// The fingerprint is that of one rank's graph. It also keeps a seed's graph the same from release to release.
TEST(Generator, OneSeedGivesOneGraphOnAnyNumberOfRanks) {
    const auto fingerprint = [](uint64_t seed) {
        uint64_t hash = 0;
        with_graph([&](Graph& graph) {
            expect_generated(graph, {.scale = 6,
                                     .seed = seed,
                                     .labels = 3,
                                     .labels_per_vertex = 2,
                                     .properties_per_edge = 2,
                                     .weights = true,
                                     .undirected = true,
                                     .dedupe = true});
            for (const std::string& line : dump(graph)) hash = hash_bytes(text_bytes(line), hash);
        });
        return hash;
    };
    EXPECT_EQ(fingerprint(1), 6255015792994437751U);
    EXPECT_NE(fingerprint(2), fingerprint(1));
}

TEST(Generator, TheOltpGraphHasOneLabelAndOnePropertyOf64Bytes) {
    with_graph([](Graph& graph) {
        expect_generated(graph, bulk::GeneratorOptions::oltp(4));
        EXPECT_THAT(dump(graph), ::testing::Each(MatchesRegex("[0-9]+(>[0-9]+|:Label0 property0=.{86}==)")));
    });
}

TEST(Generator, WorksThroughTheCInterface) {
    with_graph([](Graph& graph) {
        GDIX_GeneratorParams params = GDIX_GENERATOR_PARAMS_INIT;
        params.scale = 4;
        params.edge_factor = 3;
        params.properties_per_vertex = 2;
        params.flags = GDIX_GENERATE_WEIGHTS | GDIX_GENERATE_UNDIRECTED;
        ASSERT_GDI(GDIX_GenerateGraph(&params, sizeof params, graph.db));
        const Lines lines = dump(graph);
        EXPECT_EQ(lines.size(), 16U + 48U);
        EXPECT_THAT(lines, ::testing::Each(MatchesRegex(
                               "[0-9]+(-[0-9]+ weight=[^ ]+:Label[0-9]+|:Label[0-9]+( property[0-9]+=[^ ]+){2})")));
        EXPECT_EQ(graph.engine().catalog().labels.all().size(), 2U + 20U);

        EXPECT_EQ(GDIX_GenerateGraph(&params, sizeof params, graph.db), GDI_ERROR_NON_UNIQUE_ID);
        EXPECT_EQ(GDIX_GenerateGraph(nullptr, sizeof params, graph.db), GDI_ERROR_BUFFER);
        EXPECT_EQ(GDIX_GenerateGraph(&params, 8, graph.db), GDI_ERROR_SIZE);
        EXPECT_EQ(GDIX_GenerateGraph(&params, sizeof params, GDI_DATABASE_NULL), GDI_ERROR_DATABASE);
        params.scale = 41;
        EXPECT_EQ(GDIX_GenerateGraph(&params, sizeof params, graph.db), GDI_ERROR_RANGE);
        params.scale = 40;
        EXPECT_EQ(GDIX_GenerateGraph(&params, sizeof params, graph.db), GDI_ERROR_NO_MEMORY);
        params.flags = 8;
        EXPECT_EQ(GDIX_GenerateGraph(&params, sizeof params, graph.db), GDI_ERROR_ARGUMENT);
        EXPECT_EQ(dump(graph), lines);
    });
}

}  // namespace
}  // namespace gdi::testing
