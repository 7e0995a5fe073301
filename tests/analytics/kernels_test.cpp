#include <cmath>
#include <numeric>

#include "analytics/kernels/khop.hpp"
#include "analytics/kernels/pagerank.hpp"
#include "analytics/stored.hpp"
#include "gdi/transactions/element_edits.hpp"

namespace gdi::testing {
namespace {

using ::testing::DoubleNear;
using ::testing::ElementsAre;

void verify_model(const Model& model) {
    with_stored([&](const Stored& stored) {
        stored.load(model);
        expect_verified(*stored.project(), model);
    });
}

TEST(Kernels, AgreeWithVerifiersOnDenseDirectedGraph) {
    verify_model(Model::random(1, 150, 2000, 1));
}

TEST(Kernels, AgreeWithVerifiersOnSparseUndirectedGraph) {
    verify_model(Model::random(2, 250, 190, 0));
}

TEST(Kernels, AgreeWithVerifiersOnMixedGraphAndItsLabelledParts) {
    const Model model = Model::random(3, 120, 900, 0.5);
    with_stored([&](const Stored& stored) {
        stored.load(model);
        for (const auto& [vertices, edges] : {std::pair(0U, 0U), {3, 0}, {0, 4}, {6, 3}}) {
            expect_verified(*stored.project(vertices, edges), model.limited(vertices, edges));
        }
    });
}

TEST(Kernels, TakeEmptyGraphsAndMoreRanksThanVertices) {
    verify_model({});
    verify_model(Model::of(2));
    verify_model(Model::of(1, {{0, 0, true}, {0, 0, false}}));
}

TEST(Kernels, AgreeWithVerifiersAfterUpdatesAndDeletions) {
    with_stored([&](const Stored& stored) {
        Model model = Model::random(4, 60, 300, 0.5);
        stored.load(model);
        const PropertyType& weight = *stored.database().catalog().properties.find("weight");

        std::vector<bool> deleted(model.vertices.size());
        deleted[model.edges[1].from] = deleted[model.edges[2].to] = true;
        stored.change([&](Transaction& transaction) {
            for (size_t i = 0; i < deleted.size(); ++i) {
                if (deleted[i]) must(transaction.delete_vertex(held(transaction, model.vertices[i])));
            }
        });
        model = model.without(deleted);

        // These take the blocks and slots that have just been freed.
        const size_t newcomer = model.vertices.size();
        model.vertices.push_back({model.vertices.back().id + 1});
        const std::vector<Model::Edge> added{{newcomer, 0, true, 0.5}, {5, newcomer, false, 0.01}, {7, 7, false, 2}};
        model.edges.insert(model.edges.begin(), added.begin(), added.end());
        stored.change([&](Transaction& transaction) {
            Vertex* vertex = nullptr;
            must(transaction.create_vertex(text_bytes(std::to_string(model.vertices.back().id)), vertex));
            for (const Model::Edge& wanted : added) {
                Edge* edge = nullptr;
                must(transaction.edges().create(held(transaction, model.vertices[wanted.from]),
                                                held(transaction, model.vertices[wanted.to]), wanted.directed, edge));
                must(set_property(transaction, *edge, weight, {&wanted.weight, 1}));
            }
        });
        expect_verified(*stored.project(), model);

        // At the source of the searches, light edges go and the others get heavier.
        const auto is_light = [](double value) { return value < 0.3; };
        std::vector<size_t> leaving(model.vertices.size());
        for (const Model::Edge& edge : model.edges) leaving[edge.from] += edge.directed ? 1 : 0;
        const auto source = static_cast<size_t>(std::ranges::max_element(leaving) - leaving.begin());
        const size_t before = model.edges.size();
        const auto leaves_source = [&](const Model::Edge& edge) { return edge.from == source && edge.directed; };
        std::erase_if(model.edges,
                      [&](const Model::Edge& edge) { return leaves_source(edge) && is_light(edge.weight); });
        for (Model::Edge& edge : model.edges) edge.weight += leaves_source(edge) ? 1 : 0;
        ASSERT_LT(model.edges.size(), before);
        const auto kept = std::ranges::find_if(model.edges, leaves_source);
        ASSERT_NE(kept, model.edges.end());
        std::iter_swap(model.edges.begin(), kept);
        stored.change([&](Transaction& transaction) {
            Vertex& origin = held(transaction, model.vertices[source]);
            std::vector<EdgeSet::End> ends;
            must(transaction.edges().select(origin, GDI_EDGE_OUTGOING, nullptr, ends));
            for (const auto [slot, entry] : ends) {
                Edge* edge = nullptr;
                must(transaction.edges().hold(entry.edge(origin.pointer, slot), edge));
                double value = 0;
                edge->attributes().for_each_value(weight.id, [&](Bytes bytes) { value = load<double>(bytes.data()); });
                const double heavier = value + 1;
                must(is_light(value) ? transaction.edges().remove(*edge)
                                     : set_property(transaction, *edge, weight, {&heavier, 1}));
            }
        });
        expect_verified(*stored.project(), model);
    });
}

// The core's search stops far short of the end of the first path, and never meets the second.
TEST(Wcc, JoinsLongPaths) {
    Model model = Model::of(601);
    for (size_t i = 0; i < 600; ++i) {
        if (i != 300) model.edges.push_back({i * 37 % 601, (i + 1) * 37 % 601});
    }
    model.edges.insert(model.edges.end(), 3, {37, 37});
    with_stored([&](const Stored& stored) {
        stored.load(model);
        EXPECT_EQ(run_wcc(*stored.project()), serial_wcc(model));
    });
}

TEST(Wcc, DoesNotDependOnThePartition) {
    with_stored([](const Stored& stored) {
        stored.load(Model::of(6, {{1, 0}, {2, 0}, {2, 1}, {3, 2}, {5, 4}}));
        EXPECT_THAT(run_wcc(*stored.project()), ElementsAre(0, 0, 0, 0, 4, 4));
    });
}

TEST(Lcc, CountsParallelEdgesOnce) {
    with_stored([](const Stored& stored) {
        stored.load(Model::of(3, {{0, 1, false}, {0, 1, false}, {0, 1, false}, {1, 2, false}, {2, 0, false}}));
        const auto projection = stored.project();
        uint64_t triangles = 0;
        EXPECT_THAT(run_lcc(*projection, triangles), ElementsAre(1, 1, 1));
        EXPECT_EQ(triangles, 1U);
        EXPECT_EQ(projection->total_edges(), 5U);
    });
}

TEST(PageRank, SpreadsTheScoreOfSinks) {
    with_stored([](const Stored& stored) {
        stored.load(Model::of(2, {{0, 1}}));
        EXPECT_THAT(run_pagerank(*stored.project(), 1),
                    ElementsAre(DoubleNear(0.2875, 1e-15), DoubleNear(0.7125, 1e-15)));
    });
}

TEST(PageRank, StopsAtTheFirstIterationWithinTolerance) {
    const Model model = Model::random(5, 40, 200, 1);
    const auto change_in = [&](uint64_t iteration) {
        const std::vector<double> before = serial_pagerank(model, 0.85, iteration - 1);
        return std::inner_product(before.begin(), before.end(), serial_pagerank(model, 0.85, iteration).begin(), 0.0,
                                  std::plus(), [](double a, double b) { return std::abs(a - b); });
    };
    with_stored([&](const Stored& stored) {
        stored.load(model);
        const auto projection = stored.project();
        std::vector<double> scores(projection->size());
        const analytics::PageRankSummary summary = pagerank(*projection, {0.85, 100, 1e-4}, scores);
        EXPECT_NEAR(summary.change, change_in(summary.iterations), 1e-14);
        EXPECT_LT(summary.change, 1e-4);
        EXPECT_GE(change_in(summary.iterations - 1), 1e-4);
    });
}

TEST(Sssp, TakesWeightsOfAllMagnitudes) {
    Model model = Model::random(6, 40, 120, 0.5);
    Random random(6);
    for (Model::Edge& edge : model.edges)
        edge.weight *= std::pow(10.0, static_cast<double>(random.below(7)) * 100 - 300);
    with_stored([&](const Stored& stored) {
        stored.load(model);
        const size_t source = model.edges.front().from;
        EXPECT_EQ(run_sssp(*stored.project(), model.vertices[source].id), serial_sssp(model, source));
    });
}

TEST(Khop, AgreesWithTheVerifierInTripsThatGrowOnlyWithHops) {
    Model model = Model::random(7, 200, 700, 0.5);
    const size_t source = model.edges.front().from;
    model.vertices[source].labels = 1;
    const auto expected_ids = [&](const Model& part, int64_t hops) {
        const auto place = std::ranges::find(part.vertices, model.vertices[source].id, &Model::Vertex::id);
        const std::vector<int64_t> depths = serial_bfs(part, static_cast<size_t>(place - part.vertices.begin()), hops);
        std::vector<uint64_t> ids;
        for (size_t i = 0; i < depths.size(); ++i) {
            if (depths[i] > 0 && depths[i] <= hops) ids.push_back(part.vertices[i].id);
        }
        return ids;
    };
    with_stored([&](const Stored& stored) {
        stored.load(model);
        for (const auto& [hops, labels] : {std::pair(0, 0U), {1, 0}, {3, 0}, {4, 3}}) {
            stored.change([&, hops = hops, labels = labels](Transaction& transaction) {
                const analytics::Selection selection = stored.selection(labels, labels);
                analytics::KhopOptions options{static_cast<uint64_t>(hops)};
                if (labels != 0) options = {options.hops, options.orientations, &selection.edges, &selection.vertices};
                Vertex& start = held(transaction, model.vertices[source]);
                const uint64_t trips = stored.database().job().counters().trips;
                std::vector<bgdl::Pointer> reached;
                must(khop(transaction, start, options, reached));
                EXPECT_LE(stored.database().job().counters().trips - trips, options.hops * (labels != 0 ? 12 : 4));

                std::vector<Vertex*> vertices;
                must(transaction.vertices().hold_all(reached, vertices));
                std::vector<uint64_t> ids(vertices.size());
                std::ranges::transform(vertices, ids.begin(), [](const Vertex* vertex) {
                    return std::stoull(std::string(as_text(vertex->attributes().id())));
                });
                std::ranges::sort(ids);
                EXPECT_EQ(ids, expected_ids(model.limited(labels, labels), hops));
            });
        }
    });
}

}  // namespace
}  // namespace gdi::testing
