// Chapter 12.
#include <array>

#include "api/fixture.hpp"

namespace gdi::testing {
namespace {

// Like constraints, these are freed with their database.
struct Terms {
    explicit Terms(const Graph& graph) { EXPECT_GDI(GDI_CreateSubconstraint(graph.db, &handle)); }
    operator GDI_Subconstraint() const { return handle; }

    Terms label(GDI_Label which, GDI_Op op = GDI_EQUAL) const {
        EXPECT_GDI(GDI_AddLabelConditionToSubconstraint(which, op, handle));
        return *this;
    }
    Terms number(GDI_PropertyType type, GDI_Op op, int64_t value) const {
        EXPECT_GDI(GDI_AddPropertyConditionToSubconstraint(type, op, &value, 1, handle));
        return *this;
    }
    Terms text(GDI_PropertyType type, const std::string& value, GDI_Op op = GDI_EQUAL) const {
        EXPECT_GDI(GDI_AddPropertyConditionToSubconstraint(type, op, value.data(), value.size(), handle));
        return *this;
    }

    GDI_Subconstraint handle = GDI_SUBCONSTRAINT_NULL;
};

GDI_Constraint any_of_terms(const Graph& graph, std::initializer_list<Terms> parts) {
    GDI_Constraint constraint = GDI_CONSTRAINT_NULL;
    EXPECT_GDI(GDI_CreateConstraint(graph.db, &constraint));
    for (const Terms part : parts) EXPECT_GDI(GDI_AddSubconstraintToConstraint(part, constraint));
    return constraint;
}

template <class Formula>
int staleness(int (*ask)(int*, Formula), std::type_identity_t<Formula> formula) {
    int state = -1;
    EXPECT_GDI(ask(&state, formula));
    return state;
}

template <class T, class Owner>
std::vector<T> all_from(int (*get)(T*, size_t, size_t*, Owner), std::type_identity_t<Owner> owner) {
    return list_of<T>([&](T* array, size_t count, size_t* result) { return get(array, count, result, owner); });
}

// Edges between "hub" and: a (bare), b (Person), c (Person, City), d (City, age 30), e (age 40, tags x and y).
void add_spokes(const Graph& graph, const Txn& txn, int orientation) {
    GDI_VertexHolder hub = txn.create("hub");
    const auto spoke = [&](const char* id, std::initializer_list<GDI_Label> with, int64_t age = 0) {
        GDI_VertexHolder other = txn.create(id);
        GDI_EdgeHolder edge =
            orientation == GDI_EDGE_OUTGOING
                ? link(hub, other)
                : link(other, hub, orientation == GDI_EDGE_INCOMING ? GDI_EDGE_DIRECTED : GDI_EDGE_UNDIRECTED);
        for (GDI_Label label : with) EXPECT_GDI(GDI_AddLabelToEdge(label, edge));
        EXPECT_GDI(age != 0 ? GDI_AddPropertyToEdge(&age, 1, graph.age, edge) : GDI_SUCCESS);
        return edge;
    };
    spoke("a", {});
    spoke("b", {graph.person});
    spoke("c", {graph.person, graph.city});
    spoke("d", {graph.city}, 30);
    GDI_EdgeHolder last = spoke("e", {}, 40);
    EXPECT_GDI(GDI_AddPropertyToEdge("x", 1, graph.tags, last));
    EXPECT_GDI(GDI_AddPropertyToEdge("y", 1, graph.tags, last));
}

std::string selected_spokes(const Graph& graph, const Txn& txn, int orientation, std::initializer_list<Terms> parts) {
    GDI_Constraint constraint = any_of_terms(graph, parts);
    std::string ids;
    for (const std::string& id : txn.neighbours(txn.find("hub"), orientation, constraint)) ids += id;
    EXPECT_EQ(txn.edges(txn.find("hub"), orientation, constraint).size(), ids.size());
    return ids;
}

void expect_spokes_selected(const Graph& graph, const Txn& txn, int orientation) {
    const auto select = [&](std::initializer_list<Terms> parts) {
        return selected_spokes(graph, txn, orientation, parts);
    };
    const auto terms = [&] { return Terms(graph); };
    EXPECT_EQ(select({terms().label(graph.person)}), "bc");
    EXPECT_EQ(select({terms().label(graph.city).label(graph.person, GDI_NOTEQUAL)}), "d");
    EXPECT_EQ(select({terms().label(GDI_LABEL_NONE)}), "ae");
    EXPECT_EQ(select({terms().number(graph.age, GDI_EQGREATER, 30)}), "de");
    EXPECT_EQ(select({terms().number(graph.age, GDI_NOTEQUAL, 30)}), "e");
    EXPECT_EQ(select({terms().text(graph.tags, "y").text(graph.tags, "x"), terms().label(graph.person)}), "bce");
    EXPECT_EQ(select({terms().number(GDI_PROPERTY_TYPE_DEGREE, GDI_EQGREATER, 0)}), "");
    EXPECT_EQ(select({terms()}), "abcde");
    EXPECT_EQ(select({}), "");
    EXPECT_EQ(selected_spokes(graph, txn, kAllEdges & ~orientation, {terms()}), "");
}

}  // namespace

TEST(Constraints, SelectLightAndHeavyEdgesFromEitherEndBeforeAndAfterTheCommit) {
    for (const int orientation : {GDI_EDGE_OUTGOING, GDI_EDGE_INCOMING, GDI_EDGE_UNDIRECTED}) {
        with_graph([&](Graph& graph) {
            graph.alone([&] {
                Txn txn(graph);
                add_spokes(graph, txn, orientation);
                expect_spokes_selected(graph, txn, orientation);
                txn.commit();
            });
            expect_spokes_selected(graph, Txn(graph), orientation);
        });
    }
}

TEST(Constraints, SeeWhatTheTransactionChangedOnStoredEdges) {
    with_graph_alone([](Graph& graph) {
        Txn setup(graph);
        add_spokes(graph, setup, GDI_EDGE_INCOMING);
        setup.commit();
        const Txn txn(graph);
        const int64_t age = 50;
        GDI_EdgeHolder gone = txn.edges(txn.find("e")).at(0);
        EXPECT_GDI(GDI_AddLabelToEdge(graph.person, txn.edges(txn.find("a")).at(0)));
        EXPECT_GDI(GDI_AddPropertyToEdge(&age, 1, graph.age, txn.edges(txn.find("b")).at(0)));
        EXPECT_GDI(GDI_RemoveLabelFromEdge(graph.person, txn.edges(txn.find("c")).at(0)));
        EXPECT_GDI(GDI_FreeEdge(&gone));
        EXPECT_EQ(selected_spokes(graph, txn, kAllEdges, {Terms(graph).label(graph.person)}), "ab");
        EXPECT_EQ(selected_spokes(graph, txn, kAllEdges, {Terms(graph).number(graph.age, GDI_GREATER, 30)}), "b");
    });
}

TEST(Constraints, HoldCopiesAndAreListedUntilFreed) {
    with_graph([](Graph& graph) {
        Terms original = Terms(graph).text(graph.name, "x");
        GDI_Constraint constraint = any_of_terms(graph, {original, original});
        original.number(graph.age, GDI_EQUAL, 1);
        GDI_Subconstraint copy = GDI_SUBCONSTRAINT_NULL;
        size_t count = 0;
        EXPECT_GDI(GDI_GetAllSubconstraintsOfConstraint(nullptr, 0, &count, constraint));
        EXPECT_EQ(count, 2U);
        EXPECT_EQ(GDI_GetAllSubconstraintsOfConstraint(&copy, 1, &count, constraint), GDI_ERROR_TRUNCATE);
        EXPECT_THAT(all_from(GDI_GetAllPropertyTypesOfSubconstraint, copy), ElementsAre(graph.name));
        EXPECT_THAT(all_from(GDI_GetAllSubconstraintsOfDatabase, graph.db), ElementsAre(original.handle, copy));
        EXPECT_EQ(GDI_GetAllSubconstraintsOfDatabase(&copy, 1, &count, graph.db), GDI_ERROR_TRUNCATE);
        EXPECT_THAT(all_from(GDI_GetAllConstraintsOfDatabase, graph.db), ElementsAre(constraint));

        EXPECT_GDI(GDI_FreeSubconstraint(&original.handle));
        EXPECT_GDI(GDI_FreeConstraint(&constraint));
        EXPECT_TRUE(original.handle == GDI_SUBCONSTRAINT_NULL && constraint == GDI_CONSTRAINT_NULL);
        EXPECT_THAT(all_from(GDI_GetAllConstraintsOfDatabase, graph.db), IsEmpty());
        EXPECT_EQ(all_from(GDI_GetAllSubconstraintsOfDatabase, graph.db).size(), 1U);
    });
}

TEST(Constraints, ConditionsComeBackByTheRulesForArrays) {
    with_graph([](Graph& graph) {
        const Terms terms = Terms(graph).label(graph.city).label(GDI_LABEL_NONE, GDI_NOTEQUAL).text(graph.name, "ab");
        terms.number(graph.age, GDI_SMALLER, 3).text(graph.name, "cde", GDI_NOTEQUAL);
        EXPECT_THAT(all_from(GDI_GetAllPropertyTypesOfSubconstraint, terms), ElementsAre(graph.name, graph.age));

        std::array<GDI_Label, 2> found{};
        std::array<GDI_Op, 2> ops{};
        size_t count = 0;
        EXPECT_EQ(GDI_GetAllLabelConditionsFromSubconstraint(found.data(), ops.data(), 1, &count, terms),
                  GDI_ERROR_TRUNCATE);
        EXPECT_THAT(ops, ElementsAre(GDI_EQUAL, 0));
        EXPECT_GDI(GDI_GetAllLabelConditionsFromSubconstraint(found.data(), nullptr, 1, &count, terms));
        EXPECT_GDI(GDI_GetAllLabelConditionsFromSubconstraint(found.data(), ops.data(), count, &count, terms));
        EXPECT_THAT(found, ElementsAre(graph.city, GDI_LABEL_NONE));
        EXPECT_THAT(ops, ElementsAre(GDI_EQUAL, GDI_NOTEQUAL));

        std::array<char, 6> text{};
        std::array<size_t, 3> offsets{};
        size_t size = 0;
        const auto get = [&](GDI_PropertyType type, size_t room, size_t offset_room) {
            ops = {};
            return GDI_GetPropertyConditionsOfSubconstraint(text.data(), room, &size, offsets.data(), ops.data(),
                                                            offset_room, &count, type, terms);
        };
        EXPECT_GDI(get(graph.name, 0, 0));
        EXPECT_TRUE(size == 5 && count == 3);
        EXPECT_EQ(get(graph.name, 3, 3), GDI_ERROR_TRUNCATE);
        EXPECT_STREQ(text.data(), "abc");
        EXPECT_EQ(get(graph.name, 5, 2), GDI_ERROR_TRUNCATE);
        EXPECT_THAT(ops, ElementsAre(GDI_EQUAL, 0));
        EXPECT_GDI(get(graph.name, 5, 3));
        EXPECT_STREQ(text.data(), "abcde");
        EXPECT_THAT(offsets, ElementsAre(0, 2, 5));
        EXPECT_THAT(ops, ElementsAre(GDI_EQUAL, GDI_NOTEQUAL));
        EXPECT_GDI(get(graph.tags, 5, 3));
        EXPECT_TRUE(size == 0 && count == 0);
    });
}

TEST(Constraints, UnsuitableConditionsAreRefused) {
    with_graph([](Graph& graph) {
        const Terms terms(graph);
        const std::array<int64_t, 2> value{};
        GDI_PropertyType weight = GDI_PROPERTY_TYPE_NULL;
        GDI_PropertyType born = GDI_PROPERTY_TYPE_NULL;
        ASSERT_GDI(
            GDI_CreatePropertyType("weight", GDI_SINGLE_ENTITY, GDI_DOUBLE, GDI_FIXED_SIZE, 1, graph.db, &weight));
        ASSERT_GDI(GDI_CreatePropertyType("born", GDI_SINGLE_ENTITY, GDI_DATE, GDI_FIXED_SIZE, 1, graph.db, &born));
        const auto add = [&](GDI_PropertyType type, GDI_Op op, size_t count = 1) {
            return GDI_AddPropertyConditionToSubconstraint(type, op, value.data(), count, terms);
        };
        EXPECT_EQ(add(graph.name, GDI_GREATER), GDI_ERROR_OP_DATATYPE_MISMATCH);
        EXPECT_EQ(add(weight, GDI_EQUAL), GDI_ERROR_OP_DATATYPE_MISMATCH);
        EXPECT_EQ(add(weight, GDI_EQSMALLER), GDI_ERROR_OP_DATATYPE_MISMATCH);
        EXPECT_EQ(add(graph.age, 0), GDI_ERROR_OP);
        EXPECT_EQ(add(graph.age, GDI_EQUAL, 2), GDI_ERROR_SIZE_LIMIT);
        EXPECT_EQ(add(graph.name, GDI_EQUAL, SIZE_MAX), GDI_ERROR_SIZE_LIMIT);
        EXPECT_EQ(add(born, GDI_EQUAL), GDI_ERROR_DATE);
        EXPECT_EQ(add(GDI_PROPERTY_TYPE_NULL, GDI_EQUAL), GDI_ERROR_PROPERTY_TYPE);
        EXPECT_EQ(GDI_AddPropertyConditionToSubconstraint(graph.age, GDI_EQUAL, nullptr, 1, terms), GDI_ERROR_BUFFER);
        EXPECT_EQ(GDI_AddLabelConditionToSubconstraint(graph.city, GDI_GREATER, terms), GDI_ERROR_OP_DATATYPE_MISMATCH);
        EXPECT_EQ(GDI_AddLabelConditionToSubconstraint(graph.city, 0, terms), GDI_ERROR_OP);
        EXPECT_EQ(GDI_AddLabelConditionToSubconstraint(GDI_LABEL_NULL, GDI_EQUAL, terms), GDI_ERROR_LABEL);
        EXPECT_GDI(add(weight, GDI_SMALLER));
        EXPECT_THAT(all_from(GDI_GetAllPropertyTypesOfSubconstraint, terms), ElementsAre(weight));
    });
}

TEST(Constraints, NullFreedAndForeignHandlesAreRefused) {
    with_graph([](Graph& graph) {
        Graph other{graph.job};
        ASSERT_GDI(GDI_CreateDatabase(nullptr, 0, &other.db));
        const Terms foreign_terms(other);
        GDI_Constraint foreign = any_of_terms(other, {});
        GDI_Constraint own = any_of_terms(graph, {});
        size_t n = 0;
        int state = 0;
        const auto query = [&](GDI_Constraint constraint) {
            return GDI_GetEdgesOfVertex(nullptr, 0, &n, constraint, kAllEdges, Txn(graph).create(""));
        };
        const auto use_terms = [&](GDI_Subconstraint terms) {
            return std::array{
                GDI_AddLabelConditionToSubconstraint(graph.city, GDI_EQUAL, terms),
                GDI_AddPropertyConditionToSubconstraint(graph.name, GDI_EQUAL, "x", 1, terms),
                GDI_GetPropertyConditionsOfSubconstraint(nullptr, 0, &n, nullptr, nullptr, 0, &n, graph.name, terms),
                GDI_AddSubconstraintToConstraint(terms, own)};
        };
        EXPECT_THAT(use_terms(foreign_terms), ::testing::Each(GDI_ERROR_OBJECT_MISMATCH));
        EXPECT_EQ(query(foreign), GDI_ERROR_OBJECT_MISMATCH);
        GDI_Database closed = other.db;
        ASSERT_GDI(GDI_FreeDatabase(&other.db));
        EXPECT_EQ(query(foreign), GDI_ERROR_CONSTRAINT);

        const auto freed = [](auto handle, auto free) {
            auto copy = handle;
            EXPECT_GDI(free(&copy));
            return handle;
        };
        for (GDI_Subconstraint terms :
             {GDI_SUBCONSTRAINT_NULL, foreign_terms.handle, freed(Terms(graph).handle, GDI_FreeSubconstraint)}) {
            const Terms successor(graph);
            EXPECT_THAT(use_terms(terms), ::testing::Each(GDI_ERROR_SUBCONSTRAINT));
            EXPECT_THAT((std::array{GDI_IsSubconstraintStale(&state, terms), GDI_FreeSubconstraint(&terms),
                                    GDI_FreeSubconstraint(nullptr),
                                    GDI_GetAllLabelConditionsFromSubconstraint(nullptr, nullptr, 0, &n, terms),
                                    GDI_GetAllPropertyTypesOfSubconstraint(nullptr, 0, &n, terms)}),
                        ::testing::Each(GDI_ERROR_SUBCONSTRAINT));
        }
        for (GDI_Constraint bad : {GDI_CONSTRAINT_NULL, foreign, freed(any_of_terms(graph, {}), GDI_FreeConstraint)}) {
            EXPECT_THAT((std::array{GDI_IsConstraintStale(&state, bad), GDI_FreeConstraint(&bad),
                                    GDI_FreeConstraint(nullptr), GDI_AddSubconstraintToConstraint(Terms(graph), bad),
                                    GDI_GetAllSubconstraintsOfConstraint(nullptr, 0, &n, bad)}),
                        ::testing::Each(GDI_ERROR_CONSTRAINT));
        }
        GDI_Subconstraint made = GDI_SUBCONSTRAINT_NULL;
        for (GDI_Database db : {GDI_DATABASE_NULL, closed}) {
            EXPECT_THAT((std::array{GDI_CreateConstraint(db, &foreign), GDI_CreateSubconstraint(db, &made),
                                    GDI_GetAllConstraintsOfDatabase(nullptr, 0, &n, db),
                                    GDI_GetAllSubconstraintsOfDatabase(nullptr, 0, &n, db)}),
                        ::testing::Each(GDI_ERROR_DATABASE));
        }
        EXPECT_THAT((std::array{GDI_CreateConstraint(graph.db, nullptr), GDI_CreateSubconstraint(graph.db, nullptr),
                                GDI_IsConstraintStale(nullptr, own), GDI_IsSubconstraintStale(nullptr, Terms(graph))}),
                    ::testing::Each(GDI_ERROR_BUFFER));
    });
}

TEST(Constraints, GoStaleWithWhatTheyNameAndKeepTheirOtherConditions) {
    const std::array<std::function<int(Graph&)>, 3> changes{
        [](Graph& graph) { return GDI_FreeLabel(&graph.city); },
        [](Graph& graph) { return GDI_FreePropertyType(&graph.age); },
        [](Graph& graph) {
            return GDI_UpdatePropertyType("years", GDI_SINGLE_ENTITY, GDI_INT64_T, GDI_FIXED_SIZE, 1, nullptr,
                                          graph.age);
        }};
    for (size_t change = 0; change < changes.size(); ++change) {
        with_graph([&](Graph& graph) {
            const Terms fresh = Terms(graph).label(graph.person).text(graph.name, "x");
            const Terms stale = Terms(graph).label(graph.city).number(graph.age, GDI_EQUAL, 1);
            GDI_Constraint both = any_of_terms(graph, {stale, fresh});
            GDI_Constraint untouched = any_of_terms(graph, {fresh});
            EXPECT_GDI(GDI_UpdateLabel("Human", graph.person));
            EXPECT_EQ(staleness(GDI_IsConstraintStale, both), GDI_FALSE);
            EXPECT_GDI(changes[change](graph));

            EXPECT_EQ(staleness(GDI_IsConstraintStale, both), GDI_TRUE);
            EXPECT_EQ(staleness(GDI_IsConstraintStale, untouched), GDI_FALSE);
            const auto copies = all_from(GDI_GetAllSubconstraintsOfConstraint, both);
            EXPECT_EQ(staleness(GDI_IsSubconstraintStale, copies.at(0)), GDI_TRUE);
            EXPECT_EQ(staleness(GDI_IsSubconstraintStale, copies.at(1)), GDI_FALSE);
            size_t count = 0;
            EXPECT_GDI(GDI_GetAllLabelConditionsFromSubconstraint(nullptr, nullptr, 0, &count, stale));
            EXPECT_EQ(count, change == 0 ? 0U : 1U);
            EXPECT_EQ(all_from(GDI_GetAllPropertyTypesOfSubconstraint, stale).size(), 1 - count);
            EXPECT_THAT(
                (std::array{
                    GDI_AddLabelConditionToSubconstraint(graph.person, GDI_EQUAL, stale),
                    GDI_AddPropertyConditionToSubconstraint(graph.name, GDI_EQUAL, "x", 1, stale),
                    GDI_AddSubconstraintToConstraint(stale, untouched), GDI_AddSubconstraintToConstraint(fresh, both),
                    GDI_GetNeighborVerticesOfVertex(nullptr, 0, &count, both, kAllEdges, Txn(graph).create(""))}),
                ::testing::Each(GDI_ERROR_STALE));
        });
    }
}

}  // namespace gdi::testing
