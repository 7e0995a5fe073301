// Freeing labels and property types, and updating property types. The fixture audits the structure afterwards.
#include <array>

#include "api/fixture.hpp"

namespace gdi::testing {
namespace {

template <class T>
using ValueLists = std::vector<std::vector<T>>;

template <class T, class Get, class Holder>
ValueLists<T> lists_through(Get get, Holder holder, GDI_PropertyType type) {
    std::array<T, 32> all{};
    std::array<size_t, 8> offsets{};
    size_t size = 0;
    size_t count = 0;
    EXPECT_GDI(get(all.data(), all.size(), &size, offsets.data(), offsets.size(), &count, type, holder));
    ValueLists<T> lists;
    for (size_t i = 1; i < count; ++i) lists.emplace_back(all.begin() + offsets[i - 1], all.begin() + offsets[i]);
    return lists;
}

// A vertex and an edge into it, which have the same values of one property type: lists of doubles at first.
class Samples {
public:
    Samples(Graph& graph, const ValueLists<double>& lists) : graph_(graph) {
        EXPECT_GDI(
            GDI_CreatePropertyType("samples", GDI_MULTIPLE_ENTITY, GDI_DOUBLE, GDI_NO_SIZE_LIMIT, 0, graph.db, &type));
        graph.alone([&] {
            Txn txn(graph);
            GDI_VertexHolder vertex = txn.create(graph.id_on(0, "sample"));
            GDI_EdgeHolder edge = link(txn.create(graph.id_on(graph.size - 1, "origin")), vertex);
            for (const auto& list : lists) {
                EXPECT_GDI(GDI_AddPropertyToVertex(list.data(), list.size(), type, vertex));
                EXPECT_GDI(GDI_AddPropertyToEdge(list.data(), list.size(), type, edge));
            }
            set_text(vertex, graph.name, "kept");
            set_text(edge, graph.name, "kept");
            txn.commit();
        });
    }

    int update(GDI_Datatype dtype, int stype, size_t count, const void* filler = nullptr,
               int etype = GDI_MULTIPLE_ENTITY) const {
        return GDI_UpdatePropertyType("samples", etype, dtype, stype, count, filler, type);
    }

    template <class T>
    void expect(const ValueLists<T>& lists) const {
        const Txn txn(graph_);
        GDI_VertexHolder vertex = txn.find(graph_.id_on(0, "sample"));
        GDI_EdgeHolder edge = txn.edges(vertex).at(0);
        EXPECT_EQ(lists_through<T>(GDI_GetPropertiesOfVertex, vertex, type), lists);
        EXPECT_EQ(lists_through<T>(GDI_GetPropertiesOfEdge, edge, type), lists);
        EXPECT_THAT(texts(vertex, graph_.name), ElementsAre("kept"));
        EXPECT_THAT(texts(edge, graph_.name), ElementsAre("kept"));
    }

    GDI_PropertyType type = GDI_PROPERTY_TYPE_NULL;

private:
    Graph& graph_;
};

constexpr int kRewriteLeaves = 240;

// Leaf i and its edge, which alternates in direction, have Person, City and a name by bits 1, 2 and 3 of i.
void add_varied_star(const Graph& graph) {
    Txn txn(graph);
    GDI_VertexHolder hub = txn.create("hub");
    for (int i = 0; i < kRewriteLeaves; ++i) {
        GDI_VertexHolder leaf = txn.create(std::to_string(i), (i & 2) != 0 ? graph.person : GDI_LABEL_NONE);
        GDI_EdgeHolder edge = i % 2 == 0 ? link(hub, leaf) : link(leaf, hub);
        EXPECT_GDI(GDI_AddLabelToEdge((i & 2) != 0 ? graph.person : GDI_LABEL_NONE, edge));
        EXPECT_GDI(GDI_AddLabelToEdge((i & 4) != 0 ? graph.city : GDI_LABEL_NONE, edge));
        EXPECT_GDI(GDI_AddLabelToVertex((i & 4) != 0 ? graph.city : GDI_LABEL_NONE, leaf));
        if ((i & 8) == 0) continue;
        set_text(leaf, graph.name, std::string(static_cast<size_t>(i) * 3, 'n'));
        set_text(edge, graph.name, std::string(static_cast<size_t>(i) * 3, 'n'));
    }
    txn.commit();
}

// Once Person is gone, and perhaps the names too.
void expect_star_without_person(const Graph& graph, bool named) {
    const Txn txn(graph);
    for (int i = graph.rank; i < kRewriteLeaves; i += graph.size) {
        const std::vector<GDI_Label> left((i & 4) != 0 ? 1 : 0, graph.city);
        const std::vector<std::string> names(named && (i & 8) != 0 ? 1 : 0,
                                             std::string(static_cast<size_t>(i) * 3, 'n'));
        EXPECT_EQ(txn.find(std::to_string(i), graph.person), GDI_VERTEX_NULL);
        GDI_VertexHolder leaf = txn.find(std::to_string(i), left.empty() ? GDI_LABEL_NONE : graph.city);
        ASSERT_NE(leaf, GDI_VERTEX_NULL) << i;
        GDI_EdgeHolder edge = txn.edges(leaf).at(0);
        EXPECT_TRUE(labels(leaf) == left && labels(edge) == left) << i;
        EXPECT_TRUE(texts(leaf, graph.name) == names && texts(edge, graph.name) == names) << i;
    }
}

}  // namespace

TEST(Rewrites, WhatWasFreedDoesNotComeBackWithItsNumber) {
    with_graph([](Graph& graph) {
        graph.alone([&] { add_varied_star(graph); });
        GDI_Label old_label = graph.person;
        EXPECT_GDI(GDI_FreeLabel(&graph.person));
        EXPECT_EQ(graph.person, GDI_LABEL_NULL);
        EXPECT_GDI(GDI_CreateLabel("Person", graph.db, &graph.person));
        EXPECT_EQ(GDI_FreeLabel(&old_label), GDI_ERROR_LABEL);
        expect_star_without_person(graph, true);

        GDI_PropertyType old_type = graph.name;
        const int64_t blocks = graph.used_blocks();
        EXPECT_GDI(GDI_FreePropertyType(&graph.name));
        EXPECT_EQ(graph.name, GDI_PROPERTY_TYPE_NULL);
        EXPECT_LT(graph.used_blocks(), blocks);
        EXPECT_GDI(
            GDI_CreatePropertyType("name", GDI_SINGLE_ENTITY, GDI_CHAR, GDI_NO_SIZE_LIMIT, 0, graph.db, &graph.name));
        EXPECT_EQ(GDI_FreePropertyType(&old_type), GDI_ERROR_PROPERTY_TYPE);
        expect_star_without_person(graph, false);

        graph.alone([&] {
            Txn txn(graph);
            for (GDI_EdgeHolder edge : txn.edges(txn.find("hub")))
                EXPECT_GDI(GDI_RemoveLabelFromEdge(graph.city, edge));
            txn.commit();
        });
    });
}

TEST(Rewrites, FreeingALabelWarnsOfIdsThatItMakesAmbiguous) {
    with_graph([](Graph& graph) {
        graph.alone([&] {
            Txn txn(graph);
            GDI_VertexHolder first = txn.create("twin", graph.person);
            GDI_VertexHolder second = txn.create("", graph.city);
            set_text(second, GDI_PROPERTY_TYPE_ID, "twin");
            GDI_EdgeHolder edge = link(first, second);
            EXPECT_GDI(GDI_AddLabelToEdge(graph.person, edge));
            set_text(edge, GDI_PROPERTY_TYPE_ID, "edge");
            txn.commit();
        });
        EXPECT_GDI(GDI_FreeLabel(&graph.person));
        EXPECT_EQ(GDI_FreeLabel(&graph.city), GDI_WARNING_NON_UNIQUE_ID);
        EXPECT_THAT(last_error(), HasSubstr("\"twin\""));
        EXPECT_EQ(graph.city, GDI_LABEL_NULL);
        bool found = false;
        GDI_Vertex_uid uid = 0;
        EXPECT_EQ(GDI_TranslateVertexID(&found, &uid, GDI_LABEL_NONE, "twin", 4, Txn(graph)),
                  GDI_WARNING_NON_UNIQUE_ID);
    });
}

TEST(Rewrites, UpdatesConvertCutFillAndCollapse) {
    with_graph([](Graph& graph) {
        const Samples samples(graph, {{1.5, 2.5, 3.5, 1e300}, {1.25, 2.25, 3.25}, {7}, {}});
        EXPECT_GDI(samples.update(GDI_INT16_T, GDI_MAX_SIZE, 3));
        samples.expect<int16_t>({{1, 2, 3}, {7}, {}});
        const int64_t filler = 7;
        EXPECT_GDI(samples.update(GDI_INT64_T, GDI_FIXED_SIZE, 2, &filler));
        samples.expect<int64_t>({{1, 2}, {7, 7}});
        EXPECT_GDI(samples.update(GDI_INT64_T, GDI_FIXED_SIZE, 3, &filler));
        samples.expect<int64_t>({{1, 2, 7}, {7, 7, 7}});
        EXPECT_GDI(samples.update(GDI_DECIMAL, GDI_FIXED_SIZE, 2));
        EXPECT_GDI(samples.update(GDI_FLOAT, GDI_NO_SIZE_LIMIT, 0));
        samples.expect<float>({{1, 2}, {7, 7}});
        EXPECT_GDI(samples.update(GDI_FLOAT, GDI_MAX_SIZE, 5, nullptr, GDI_SINGLE_ENTITY));
        samples.expect<float>({{1, 2}});

        EXPECT_GDI(
            GDI_UpdatePropertyType("renamed ", GDI_MULTIPLE_ENTITY, GDI_FLOAT, GDI_MAX_SIZE, 9, nullptr, samples.type));
        GDI_PropertyType found = GDI_PROPERTY_TYPE_NULL;
        int stype = 0;
        size_t count = 0;
        EXPECT_GDI(GDI_GetPropertyTypeFromName(&found, "renamed", graph.db));
        EXPECT_GDI(GDI_GetSizeLimitOfPropertyType(&stype, &count, found));
        EXPECT_TRUE(found == samples.type && stype == GDI_MAX_SIZE && count == 9);
        samples.expect<float>({{1, 2}});
    });
}

TEST(Rewrites, AnUpdateThatFailsAnywhereChangesNothing) {
    with_graph(
        [](Graph& graph) {
            const Samples samples(graph, {{1, 2}});
            graph.alone([&] {
                Txn txn(graph);
                const double huge = 1e10;
                EXPECT_GDI(
                    GDI_AddPropertyToVertex(&huge, 1, samples.type, txn.create(graph.id_on(graph.size - 1, "odd"))));
                txn.commit();
            });
            const int64_t blocks = graph.used_blocks();
            const double filler = 0;
            EXPECT_EQ(samples.update(GDI_INT32_T, GDI_NO_SIZE_LIMIT, 0), GDI_ERROR_CONVERSION);
            EXPECT_THAT(last_error(), HasSubstr("1e+10"));
            EXPECT_EQ(samples.update(GDI_DOUBLE, GDI_FIXED_SIZE, 2), GDI_ERROR_BUFFER);
            EXPECT_EQ(samples.update(GDI_DOUBLE, GDI_FIXED_SIZE, 1U << 18, &filler), GDI_ERROR_NO_MEMORY);
            EXPECT_EQ(graph.used_blocks(), blocks);
            GDI_Datatype datatype = 0;
            EXPECT_GDI(GDI_GetDatatypeOfPropertyType(&datatype, samples.type));
            EXPECT_EQ(datatype, GDI_DOUBLE);
            samples.expect<double>({{1, 2}});
        },
        {.memory_size = 1U << 20});
}

TEST(Rewrites, FreeingWorksInAFullPool) {
    with_graph(
        [](Graph& graph) {
            graph.alone([&] {
                add_varied_star(graph);
                for (size_t size = 1U << 16; size >= 16; size /= 2) {
                    for (bool room = true; room;) {
                        Txn txn(graph);
                        GDI_VertexHolder vertex = GDI_VERTEX_NULL;
                        const std::string text(size, 't');
                        room = GDI_CreateVertex(nullptr, 0, txn, &vertex) == GDI_SUCCESS &&
                               GDI_AddPropertyToVertex(text.data(), size, graph.tags, vertex) == GDI_SUCCESS &&
                               txn.try_commit() == GDI_SUCCESS;
                    }
                }
            });
            EXPECT_GDI(GDI_FreeLabel(&graph.person));
            EXPECT_GDI(GDI_FreePropertyType(&graph.name));
            EXPECT_GDI(GDI_FreePropertyType(&graph.tags));
        },
        {.memory_size = 1U << 20});
}

TEST(Rewrites, BadArgumentsAreRefused) {
    with_graph([](Graph& graph) {
        GDI_Label none = GDI_LABEL_NONE;
        GDI_Label null_label = GDI_LABEL_NULL;
        GDI_PropertyType id = GDI_PROPERTY_TYPE_ID;
        const auto update = [&](const char* name, GDI_Datatype dtype, GDI_PropertyType type,
                                int etype = GDI_SINGLE_ENTITY, int stype = GDI_FIXED_SIZE, size_t count = 2) {
            return GDI_UpdatePropertyType(name, etype, dtype, stype, count, "\x07\0\0\0\0\0\0\0", type);
        };
        EXPECT_THAT((std::array{GDI_FreeLabel(&none), GDI_FreeLabel(&null_label), GDI_FreeLabel(nullptr)}),
                    ::testing::Each(GDI_ERROR_LABEL));
        EXPECT_THAT((std::array{GDI_FreePropertyType(&id), GDI_FreePropertyType(nullptr), update("x", GDI_BYTE, id),
                                update("x", GDI_BYTE, GDI_PROPERTY_TYPE_NULL)}),
                    ::testing::Each(GDI_ERROR_PROPERTY_TYPE));
        EXPECT_EQ(update(nullptr, GDI_INT8_T, graph.age), GDI_ERROR_BUFFER);
        EXPECT_EQ(update(" ", GDI_INT8_T, graph.age), GDI_ERROR_EMPTY_NAME);
        EXPECT_EQ(update("name", GDI_INT8_T, graph.age), GDI_ERROR_NAME_EXISTS);
        EXPECT_EQ(update("x", GDI_DATE, graph.age), GDI_ERROR_CONVERSION);
        EXPECT_EQ(update("x", GDI_BOOL, graph.age), GDI_ERROR_RANGE);
        EXPECT_EQ(update("x", 0, graph.age), GDI_ERROR_DATATYPE);
        EXPECT_EQ(update("x", GDI_INT8_T, graph.age, 0), GDI_ERROR_STATE);
        EXPECT_EQ(update("x", GDI_INT8_T, graph.age, GDI_SINGLE_ENTITY, 0), GDI_ERROR_STATE);
        EXPECT_EQ(update("x", GDI_INT8_T, graph.age, GDI_SINGLE_ENTITY, GDI_MAX_SIZE, 0), GDI_ERROR_COUNT);
        if (graph.size > 1) {
            EXPECT_EQ(GDI_FreeLabel(graph.rank == 0 ? &graph.person : &graph.city), GDI_ERROR_NOT_SAME);
            EXPECT_EQ(GDI_FreePropertyType(graph.rank == 0 ? &graph.age : nullptr), GDI_ERROR_NOT_SAME);
            EXPECT_EQ(
                GDI_UpdatePropertyType("x", GDI_SINGLE_ENTITY, GDI_INT32_T, GDI_FIXED_SIZE, 2, &graph.rank, graph.age),
                GDI_ERROR_NOT_SAME);
        }
        std::optional<Txn> open;
        if (graph.rank == graph.size - 1) open.emplace(graph);
        EXPECT_THAT((std::array{GDI_FreeLabel(&graph.city), GDI_FreePropertyType(&graph.age),
                                update("x", GDI_INT64_T, graph.age)}),
                    ::testing::Each(GDI_ERROR_TRANSACTION));
        EXPECT_TRUE(graph.city != GDI_LABEL_NULL && graph.age != GDI_PROPERTY_TYPE_NULL);
    });
}

}  // namespace gdi::testing
