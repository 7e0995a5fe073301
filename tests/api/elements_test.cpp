// Labels and properties, whose rules are the same on a vertex and on an edge.
#include "api/fixture.hpp"

namespace gdi::testing {

namespace {

struct OnVertex {
    static constexpr auto add_label = GDI_AddLabelToVertex;
    static constexpr auto remove_label = GDI_RemoveLabelFromVertex;
    static constexpr auto get_labels = GDI_GetAllLabelsOfVertex;
    static constexpr auto add = GDI_AddPropertyToVertex;
    static constexpr auto types = GDI_GetAllPropertyTypesOfVertex;
    static constexpr auto get = GDI_GetPropertiesOfVertex;
    static constexpr auto remove_all = GDI_RemovePropertiesFromVertex;
    static constexpr auto remove = GDI_RemoveSpecificPropertyFromVertex;
    static constexpr auto update = GDI_UpdatePropertyOfVertex;
    static constexpr auto replace = GDI_UpdateSpecificPropertyOfVertex;
    static constexpr auto set = GDI_SetPropertyOfVertex;
    static constexpr int kBadHandle = GDI_ERROR_VERTEX;

    // The nameless end of the one edge.
    static GDI_VertexHolder subject(const Txn& txn) {
        GDI_Vertex_uid uid = 0;
        GDI_VertexHolder vertex = GDI_VERTEX_NULL;
        EXPECT_GDI(GDI_GetVerticesOfEdge(&uid, nullptr, txn.edges(txn.find("anchor")).at(0)));
        EXPECT_GDI(GDI_AssociateVertex(uid, txn, &vertex));
        return vertex;
    }
};

struct OnEdge {
    static constexpr auto add_label = GDI_AddLabelToEdge;
    static constexpr auto remove_label = GDI_RemoveLabelFromEdge;
    static constexpr auto get_labels = GDI_GetAllLabelsOfEdge;
    static constexpr auto add = GDI_AddPropertyToEdge;
    static constexpr auto types = GDI_GetAllPropertyTypesOfEdge;
    static constexpr auto get = GDI_GetPropertiesOfEdge;
    static constexpr auto remove_all = GDI_RemovePropertiesFromEdge;
    static constexpr auto remove = GDI_RemoveSpecificPropertyFromEdge;
    static constexpr auto update = GDI_UpdatePropertyOfEdge;
    static constexpr auto replace = GDI_UpdateSpecificPropertyOfEdge;
    static constexpr auto set = GDI_SetPropertyOfEdge;
    static constexpr int kBadHandle = GDI_ERROR_EDGE;

    static GDI_EdgeHolder subject(const Txn& txn) { return txn.edges(txn.find("anchor")).at(0); }
};

void create_anchored_pair(const Graph& graph) {
    Txn txn(graph);
    link(txn.create(""), txn.create("anchor"));
    txn.commit();
}

// Runs the step in a transaction of its own.
template <class On, class Step>
void on_subject(const Graph& graph, Step&& step) {
    Txn txn(graph);
    step(On::subject(txn));
    txn.commit();
}

template <class On>
class Elements : public ::testing::Test {};
using ElementKinds = ::testing::Types<OnVertex, OnEdge>;
TYPED_TEST_SUITE(Elements, ElementKinds, );

}  // namespace

TYPED_TEST(Elements, LabelsAreASet) {
    using On = TypeParam;
    with_graph_alone([](Graph& graph) {
        create_anchored_pair(graph);
        on_subject<On>(graph, [&](auto it) {
            EXPECT_THAT(labels(it), IsEmpty());
            for (GDI_Label label : {graph.person, graph.person, GDI_LABEL_NONE}) EXPECT_GDI(On::add_label(label, it));
            EXPECT_GDI(On::remove_label(graph.city, it));
            EXPECT_GDI(On::remove_label(GDI_LABEL_NONE, it));
            EXPECT_EQ(On::add_label(GDI_LABEL_NULL, it), GDI_ERROR_LABEL);
            EXPECT_EQ(On::remove_label(graph.city, nullptr), On::kBadHandle);
        });
        on_subject<On>(graph, [&](auto it) {
            EXPECT_THAT(labels(it), ElementsAre(graph.person));
            EXPECT_GDI(On::add_label(graph.city, it));
        });
        on_subject<On>(graph, [&](auto it) {
            EXPECT_THAT(labels(it), UnorderedElementsAre(graph.person, graph.city));
            EXPECT_GDI(On::remove_label(graph.person, it));
        });
        on_subject<On>(graph, [&](auto it) { EXPECT_THAT(labels(it), ElementsAre(graph.city)); });
    });
}

TYPED_TEST(Elements, ASingleEntityHasOneValueWithinItsLimit) {
    using On = TypeParam;
    with_graph_alone([](Graph& graph) {
        create_anchored_pair(graph);
        on_subject<On>(graph, [&](auto it) {
            const std::array<int64_t, 2> ages{30, 31};
            EXPECT_EQ(On::update("a", 1, graph.name, it), GDI_ERROR_NO_PROPERTY);
            EXPECT_GDI(On::add("a", 1, graph.name, it));
            EXPECT_GDI(On::add("a", 1, graph.name, it));
            EXPECT_EQ(On::add("b", 1, graph.name, it), GDI_ERROR_PROPERTY_TYPE_EXISTS);
            EXPECT_GDI(On::update("bcd", 3, graph.name, it));
            EXPECT_EQ(On::set(ages.data(), 2, graph.age, it), GDI_ERROR_SIZE_LIMIT);
            EXPECT_EQ(On::add(ages.data(), 0, graph.age, it), GDI_ERROR_SIZE_LIMIT);
            EXPECT_EQ(On::set("a", SIZE_MAX, graph.name, it), GDI_ERROR_SIZE_LIMIT);
            EXPECT_EQ(On::set(nullptr, 1, graph.name, it), GDI_ERROR_BUFFER);
            EXPECT_EQ(On::set("a", 1, graph.tags, it), GDI_ERROR_WRONG_TYPE);
            EXPECT_EQ(On::update("a", 1, graph.tags, it), GDI_ERROR_WRONG_TYPE);
            EXPECT_EQ(On::set(ages.data(), 1, GDI_PROPERTY_TYPE_DEGREE, it), GDI_ERROR_READ_ONLY_PROPERTY_TYPE);
            EXPECT_EQ(On::remove_all(GDI_PROPERTY_TYPE_INDEGREE, it), GDI_ERROR_READ_ONLY_PROPERTY_TYPE);
            EXPECT_EQ(On::set("a", 1, GDI_PROPERTY_TYPE_NULL, it), GDI_ERROR_PROPERTY_TYPE);
            EXPECT_GDI(On::set(ages.data(), 1, graph.age, it));
        });
        on_subject<On>(graph, [&](auto it) {
            EXPECT_THAT(texts(it, graph.name), ElementsAre("bcd"));
            int64_t age = 0;
            size_t count = 0;
            EXPECT_GDI(On::get(&age, 1, &count, nullptr, 0, nullptr, graph.age, it));
            EXPECT_EQ(age, 30);
            EXPECT_GDI(On::set(nullptr, 0, graph.name, it));
        });
        on_subject<On>(graph, [&](auto it) { EXPECT_THAT(texts(it, graph.name), ElementsAre("")); });
    });
}

TYPED_TEST(Elements, MultipleEntitiesAreASetOfValues) {
    using On = TypeParam;
    with_graph_alone([](Graph& graph) {
        create_anchored_pair(graph);
        const auto types = [](auto it) {
            return list_of<GDI_PropertyType>([&](GDI_PropertyType* array, size_t count, size_t* result) {
                return On::types(array, count, result, it);
            });
        };
        on_subject<On>(graph, [&](auto it) {
            for (const std::string tag : {"a", "bb", "a", "ccc"})
                EXPECT_GDI(On::add(tag.data(), tag.size(), graph.tags, it));
            set_text(it, graph.name, "n");
        });
        on_subject<On>(graph, [&](auto it) {
            EXPECT_THAT(types(it), UnorderedElementsAre(graph.tags, graph.name));
            EXPECT_EQ(On::replace("b", 1, "d", 1, graph.tags, it), GDI_ERROR_NO_PROPERTY);
            EXPECT_EQ(On::replace("bb", 2, "a", 1, graph.tags, it), GDI_ERROR_PROPERTY_EXISTS);
            EXPECT_GDI(On::replace("bb", 2, "dddd", 4, graph.tags, it));
            EXPECT_GDI(On::remove("cc", 2, graph.tags, it));
            EXPECT_GDI(On::remove("a", 1, graph.tags, it));
        });
        on_subject<On>(graph, [&](auto it) {
            EXPECT_THAT(texts(it, graph.tags), ElementsAre("dddd", "ccc"));
            EXPECT_GDI(On::remove_all(graph.tags, it));
            EXPECT_GDI(On::remove_all(graph.age, it));
        });
        on_subject<On>(graph, [&](auto it) {
            EXPECT_THAT(texts(it, graph.tags), IsEmpty());
            EXPECT_THAT(types(it), ElementsAre(graph.name));
        });
    });
}

TYPED_TEST(Elements, ListsAreCutAndBadHandlesRefused) {
    using On = TypeParam;
    with_graph_alone([](Graph& graph) {
        create_anchored_pair(graph);
        on_subject<On>(graph, [&](auto it) {
            for (GDI_Label label : {graph.person, graph.city}) EXPECT_GDI(On::add_label(label, it));
            for (GDI_PropertyType type : {graph.name, graph.tags}) EXPECT_GDI(On::add("a", 1, type, it));
            std::array<GDI_Label, 2> some_labels{};
            std::array<GDI_PropertyType, 2> types{};
            size_t count = 0;
            EXPECT_EQ(On::get_labels(some_labels.data(), 1, &count, it), GDI_ERROR_TRUNCATE);
            EXPECT_THAT(some_labels, ElementsAre(graph.person, GDI_LABEL_NULL));
            EXPECT_EQ(On::types(types.data(), 1, &count, it), GDI_ERROR_TRUNCATE);
            EXPECT_THAT(types, ElementsAre(graph.name, GDI_PROPERTY_TYPE_NULL));
            EXPECT_EQ(On::get_labels(nullptr, 0, &count, nullptr), On::kBadHandle);
            EXPECT_EQ(On::types(nullptr, 0, &count, nullptr), On::kBadHandle);
            EXPECT_EQ(On::remove("a", 1, GDI_PROPERTY_TYPE_NULL, it), GDI_ERROR_PROPERTY_TYPE);
            EXPECT_EQ(On::remove(nullptr, 1, graph.tags, it), GDI_ERROR_BUFFER);
            EXPECT_EQ(On::remove("a", 1, GDI_PROPERTY_TYPE_DEGREE, it), GDI_ERROR_READ_ONLY_PROPERTY_TYPE);
        });
    });
}

TYPED_TEST(Elements, ShortBuffersAreFilledAndNotOverrun) {
    using On = TypeParam;
    with_graph_alone([](Graph& graph) {
        create_anchored_pair(graph);
        on_subject<On>(graph, [&](auto it) {
            EXPECT_GDI(On::add("ab", 2, graph.tags, it));
            EXPECT_GDI(On::add("cde", 3, graph.tags, it));
            std::string buffer = "......";
            std::vector<size_t> offsets(4, 9);
            size_t size = 0;
            size_t count = 0;
            EXPECT_EQ(On::get(buffer.data(), 3, &size, offsets.data(), 4, &count, graph.tags, it), GDI_ERROR_TRUNCATE);
            EXPECT_EQ(buffer, "abc...");
            EXPECT_EQ(size, 3U);
            EXPECT_THAT(offsets, ElementsAre(0, 2, 3, 9));
            offsets.assign(4, 9);
            EXPECT_EQ(On::get(buffer.data(), 6, &size, offsets.data(), 2, &count, graph.tags, it), GDI_ERROR_TRUNCATE);
            EXPECT_EQ(buffer, "abcde.");
            EXPECT_EQ(count, 2U);
            EXPECT_THAT(offsets, ElementsAre(0, 2, 9, 9));
        });
    });
}

TYPED_TEST(Elements, ValuesGrowPastTheBlockAndShrinkBackWithoutLeaks) {
    using On = TypeParam;
    for (const size_t block_size : {128U, 256U, 4096U}) {
        with_graph(
            [](Graph& graph) {
                graph.alone([&] { create_anchored_pair(graph); });
                const int64_t before = graph.used_blocks();
                graph.alone([&] {
                    for (const size_t size : {10U, 150U, 200U, 5000U, 65534U, 65535U, 300000U, 299000U, 3U}) {
                        const std::string value = std::string(size - 1, static_cast<char>('a' + size % 26)) + "!";
                        on_subject<On>(graph, [&](auto it) { set_text(it, graph.name, value); });
                        on_subject<On>(graph,
                                       [&](auto it) { EXPECT_TRUE(texts(it, graph.name) == std::vector{value}); });
                    }
                    on_subject<On>(graph, [&](auto it) { EXPECT_GDI(On::remove_all(graph.name, it)); });
                });
                // A list that a heavyweight edge moved out of the block stays out.
                EXPECT_EQ(graph.used_blocks(), before + (std::is_same_v<On, OnEdge> ? 1 : 0));
            },
            {.block_size = block_size});
    }
}

}  // namespace gdi::testing
