#include <cmath>

#include "analytics/projection/grid.hpp"
#include "analytics/projection/id_order.hpp"
#include "analytics/stored.hpp"
#include "gdi/bulk/generator.hpp"
#include "gdi/catalog/changes.hpp"
#include "gdi/transactions/element_edits.hpp"

namespace gdi::testing {
namespace {

using analytics::Direction;
using ::testing::HasSubstr;

TEST(Projection, CarriesRowsOfValuesBothWays) {
    with_stored([](const Stored& stored) {
        const Model model = Model::random(11, 50, 200, 0.5);
        stored.load(model);
        const auto projection = stored.project();
        const std::vector<uint64_t> ids = numeric_ids(*projection);

        // Each vertex sends its ID and a one along its edges: once by being pulled, and once by pushing.
        std::vector<uint64_t> rows(size_t{2} * projection->columns(), 1);
        for (size_t vertex = 0; vertex < ids.size(); ++vertex) rows[2 * vertex] = ids[vertex];
        projection->pull(rows.data(), 2);
        std::vector<uint64_t> pulled(2 * ids.size());
        std::vector<uint64_t> pushed(rows.size());
        for (Index vertex = 0; vertex < projection->size(); ++vertex) {
            for (const size_t element : {0, 1}) {
                for (const size_t other : projection->neighbours(vertex, Direction::in)) {
                    pulled[size_t{2} * vertex + element] += rows[2 * other + element];
                }
                for (const size_t other : projection->neighbours(vertex, Direction::out)) {
                    pushed[2 * other + element] += rows[size_t{2} * vertex + element];
                }
            }
        }
        projection->push(pushed.data(), std::plus(), 2);
        pushed.resize(pulled.size());
        EXPECT_EQ(pushed, pulled);

        std::vector<uint64_t> expected(model.vertices.size());
        for (const Model::Edge& edge : model.edges) {
            expected[edge.to] += model.vertices[edge.from].id;
            if (!edge.directed) expected[edge.from] += model.vertices[edge.to].id;
        }
        std::vector<uint64_t> sums(ids.size());
        for (size_t vertex = 0; vertex < ids.size(); ++vertex) sums[vertex] = pulled[2 * vertex];
        EXPECT_EQ(by_id(*projection, sums), expected);
    });
}

TEST(Projection, IsKeptUntilAnyRankCommitsAChange) {
    with_stored([](const Stored& stored) {
        const Model model = Model::of(2, {{0, 1}});
        stored.load(model);
        analytics::ProjectionCache cache;
        const auto get = [&](const analytics::Selection& selection) {
            std::shared_ptr<const Projection> projection;
            must(cache.get(stored.database(), selection, projection));
            return projection;
        };
        const auto unweighted = get({});
        const auto first = get(stored.selection());
        EXPECT_NE(first, unweighted);
        EXPECT_EQ(get({}), first);
        stored.change([&](Transaction& transaction) { held(transaction, model.vertices[0]); });
        EXPECT_EQ(get({}), first);

        stored.change([&](Transaction& transaction) { must(transaction.delete_vertex(held(transaction, {0}))); });
        EXPECT_EQ(get({})->total_vertices(), 1U);
        EXPECT_EQ(get(stored.selection(1))->total_vertices(), 0U);
    });
}

TEST(Projection, GivesEachRankItsShare) {
    with_stored([](const Stored& stored) {
        bulk::Report report;
        must(bulk::generate(stored.database(), bulk::GeneratorOptions::plain(11), report));
        const auto projection = stored.project();
        const uint64_t ranks = stored.database().job().size();
        const uint64_t whole = 8 * projection->total_edges() + 28 * projection->total_vertices();
        EXPECT_LE(projection->memory_size(), 5 * whole / (2 * ranks));
        EXPECT_LE(projection->id_order().size(), 2 * projection->total_vertices() / ranks);
    });
}

TEST(Grid, TalksOnlyAlongItsRowAndColumn) {
    with_stored([](const Stored& stored) {
        stored.load(Model::random(12, 100, 1000, 1));
        const auto projection = stored.project();
        const uint32_t ranks = stored.database().job().size();
        ASSERT_LE(ranks, 8U);
        const uint32_t width = ranks > 2 && ranks % 2 == 0 ? ranks / 2 : ranks;
        const uint32_t self = number(stored.database().job().rank());
        const analytics::Grid& grid = projection->grid();
        for (Index ghost = 0; ghost < grid.sources().size(); ++ghost) {
            EXPECT_EQ(number(grid.sources().home(ghost).rank) % width, self % width);
        }
        uint64_t arcs = 0;
        for (Index ghost = 0; ghost < grid.targets().size(); ++ghost) {
            EXPECT_EQ(number(grid.targets().home(ghost).rank) / width, self / width);
            arcs += grid.sources_of(ghost).size();
        }
        EXPECT_EQ(projection->communicator().allreduce(arcs, collectives::Op::sum), 1000U);
    });
}

std::string refusal(const Stored& stored, const analytics::Selection& selection) {
    std::shared_ptr<const Projection> projection;
    return std::string(Projection::build(stored.database(), selection, projection).message());
}

TEST(Weights, AreCheckedOnlyOnSelectedEdges) {
    with_stored([](const Stored& stored) {
        stored.load(Model::of(4, {{0, 1, true, 1, 1}, {3, 2, false, -2.5, 2}, {3, 0, true, HUGE_VAL, 6}}));
        EXPECT_EQ(refusal(stored, stored.selection(0, 1)), "");
        EXPECT_THAT(refusal(stored, stored.selection()), HasSubstr(R"(the edge from "2" to "3" has the weight -2.5)"));
        EXPECT_THAT(refusal(stored, stored.selection(0, 4)), HasSubstr(R"(from "3" to "0" has the weight inf)"));
    });
}

TEST(Weights, MustBeOneNumberOfAnyDatatype) {
    with_stored([](const Stored& stored) {
        stored.load(Model::of(2));
        analytics::Selection text;
        analytics::Selection whole;
        must(create_property_type(stored.database(), {"colour", GDI_CHAR}, text.weight.emplace()));
        must(create_property_type(stored.database(), {"miles", GDI_INT16_T}, whole.weight.emplace()));
        const auto add_edge = [&](uint64_t from, size_t count) {
            stored.change([&](Transaction& transaction) {
                const std::array<int16_t, 2> miles{300, 400};
                Edge* edge = nullptr;
                must(transaction.edges().create(held(transaction, {from}), held(transaction, {1 - from}), true, edge));
                must(set_property(transaction, *edge, *stored.database().catalog().properties.find("miles"),
                                  {miles.data(), count}));
            });
        };
        add_edge(0, 1);
        std::shared_ptr<const Projection> projection;
        must(Projection::build(stored.database(), whole, projection));
        EXPECT_THAT(run_sssp(*projection, 0), ::testing::ElementsAre(0, 300));

        EXPECT_THAT(refusal(stored, text), HasSubstr(R"(the property "colour" has the datatype char)"));
        EXPECT_THAT(refusal(stored, stored.selection()), HasSubstr(R"(the edge from "0" to "1" has no weight)"));
        add_edge(1, 2);
        EXPECT_THAT(refusal(stored, whole), HasSubstr(R"(the edge from "1" to "0" has no weight)"));
    });
}

}  // namespace
}  // namespace gdi::testing
