#include "cpp/fixture.hpp"

namespace {

// 0 -> 1 -> 2 -> 3, all people with their number for an age. Only the first two edges have a label.
class CppPath : public Cpp {
protected:
    CppPath() {
        if (gdi::rank() == 0) {
            gdi::ScopedTransaction txn = db.begin();
            std::vector<gdi::Vertex> path;
            for (int i = 0; i < 4; ++i) {
                path.push_back(txn.create(person, std::to_string(i)));
                path.back().set(age, i);
                if (i > 0) path[path.size() - 2].connect(path.back(), i < 3 ? knows : gdi::Label()).set(age, 10 * i);
            }
            txn.commit();
        }
        gdi::barrier();
    }
};

TEST_F(CppPath, KhopTakesFiltersOnEdgesAndVertices) {
    const gdi::ScopedTransaction txn = db.begin();
    const gdi::Vertex start = txn.at(person, "0");
    EXPECT_THAT(ids_of(txn.vertices(start.khop_uids(9))), ElementsAre("1", "2", "3"));
    EXPECT_THAT(ids_of(txn.vertices(start.khop_uids(9, gdi::outgoing, age < 25))), ElementsAre("1", "2"));
    EXPECT_THAT(ids_of(txn.vertices(start.khop_uids(9, gdi::outgoing, knows, age != 2))), ElementsAre("1"));
}

TEST_F(CppPath, AlgorithmsRunOnAProjectionAndStoreTheirResults) {
    const gdi::VertexUid source = db.begin().at(person, "0").uid();
    const gdi::Projection graph(db.begin_collective(), {.edge_labels = {knows}, .weight = age});
    const auto by_id = [&]<class T>(const std::vector<T>& values) {
        std::vector<T> all(4);
        const gdi::ScopedTransaction txn = db.begin();
        const std::vector<gdi::Vertex> vertices = txn.vertices(graph.uids());
        for (size_t i = 0; i < graph.size(); ++i) all[std::stoul(vertices[i].id())] = values[i];
        return gdi::allreduce(all);
    };
    EXPECT_THAT(by_id(graph.bfs(source)), ElementsAre(0, 1, 2, INT64_MAX));
    EXPECT_THAT(by_id(graph.wcc()), ElementsAre(0, 0, 0, 3));
    EXPECT_THAT(by_id(graph.cdlp(1)), ElementsAre(1, 0, 1, 3));
    EXPECT_THAT(by_id(graph.lcc()), ElementsAre(0, 0, 0, 0));
    EXPECT_THAT(by_id(graph.pagerank(1, 1)), ElementsAre(0.125, 0.375, 0.375, 0.125));

    std::vector<double> heaviest(graph.size_with_ghosts());
    for (size_t vertex = 0; vertex < graph.size(); ++vertex) {
        for (const uint32_t next : graph.neighbours(vertex, gdi::outgoing)) {
            heaviest[next] = graph.weights(vertex, gdi::outgoing).front();
        }
    }
    graph.reduce_ghosts(heaviest, gdi::Op::max);
    EXPECT_THAT(by_id(heaviest), ElementsAre(0, 10, 20, 0));
    heaviest.push_back(0);
    EXPECT_THROW(graph.update_ghosts(heaviest), gdi::Error);

    const gdi::Property<double> distance = db.property<double>("distance");
    graph.set(distance, graph.sssp(source));
    EXPECT_EQ(db.begin().at(person, "2").get(distance), 30);
}

}  // namespace
