#include "cpp/fixture.hpp"

TEST_F(Cpp, TheCatalogFindsWhatItHasAndCreatesTheRest) {
    EXPECT_EQ(db.label("Person"), person);
    EXPECT_FALSE(db.find_label("City").has_value());
    EXPECT_FALSE(db.find_property_type("size").has_value());
    person.rename("Human");
    EXPECT_EQ(person.name(), "Human");
    EXPECT_THAT(db.labels(), ElementsAre(person, knows));
    EXPECT_EQ(db.drop(age), GDI_SUCCESS);
    EXPECT_EQ(db.property_types().at(0).name(), "name");
    EXPECT_CODE(age.name(), GDI_ERROR_PROPERTY_TYPE);
    EXPECT_CODE(db.label(""), GDI_ERROR_EMPTY_NAME);
    db.close();
    EXPECT_CODE(db.labels(), GDI_ERROR_DATABASE);
}

TEST_F(Cpp, LabelsIdsAndValuesCanBeChanged) {
    const auto tags = db.multi_property<std::string>("tags");
    auto tx = db.begin();
    const auto vertex = tx.create(person, "a").add(knows).add(tags, "x").add(tags, "y").remove(tags, "x");
    EXPECT_THAT(vertex.labels(), UnorderedElementsAre(person, knows));
    EXPECT_THAT(vertex.get(tags), ElementsAre("y"));
    EXPECT_EQ(vertex.property_types().size(), 2U);
    EXPECT_FALSE(vertex.remove(knows).has(knows) || vertex.has(gdi::Label()));
    vertex.set_id("b");
    EXPECT_FALSE(tx.find(person, "a").has_value());
    EXPECT_TRUE(tx.at(person, "b") == vertex && tx.vertex(vertex.uid()) == vertex);
    EXPECT_CODE(tx.at(person, "a"), GDI_ERROR_VERTEX);
    const auto found = tx.find_all(person, {"a", "b"});
    EXPECT_TRUE(found.size() == 2 && !found[0] && found[1] == vertex);
    vertex.erase();
    EXPECT_CODE(vertex.id(), GDI_ERROR_VERTEX);
}

TEST_F(Cpp, EdgesKnowAndChangeTheirEnds) {
    auto tx = db.begin();
    const auto a = tx.create(person, "a");
    const auto b = tx.create(person, "b");
    const auto c = tx.create(person, "c");
    const auto edge = a.connect(b, knows);
    EXPECT_TRUE(edge.directed() && edge.origin() == a && edge.target() == b && edge.other(b) == a &&
                edge.other(a) == b);
    EXPECT_TRUE(tx.edge(edge.uid()) == edge);
    EXPECT_CODE(edge.other(c), GDI_ERROR_VERTEX);
    EXPECT_THAT((std::array{a.outdegree(), a.indegree(), b.indegree(), b.degree()}), ElementsAre(1, 0, 1, 1));
    edge.set_origin(c).set_target(a).set_directed(false);
    EXPECT_THAT(ids_of(a.neighbours(gdi::undirected | gdi::outgoing)), ElementsAre("c"));
    EXPECT_THAT(a.edges(gdi::incoming), IsEmpty());
    edge.erase();
    EXPECT_THAT(a.neighbours(), IsEmpty());
}

TEST_F(Cpp, ConditionsCombineAsExpressions) {
    auto tx = db.begin();
    const auto hub = tx.create();
    for (int i = 0; i < 4; ++i) {
        const std::string id = std::to_string(i);
        hub.connect(tx.create({}, id), i % 2 == 0 ? knows : person).set(age, i).set(name, id);
    }
    const auto select = [&](const gdi::Filter& filter) {
        std::string all;
        for (const std::string& id : ids_of(hub.neighbours(gdi::outgoing, filter))) all += id;
        return all;
    };
    EXPECT_EQ(select(knows), "02");
    EXPECT_EQ(select(lacks(knows) && age != 1), "3");
    EXPECT_EQ(select((age < 1 || age >= 3) && (has(person) || name == "0")), "03");
    EXPECT_EQ(select(age > 0 && age <= 2), "12");
    EXPECT_EQ(select(gdi::Condition::always()), "0123");
    EXPECT_EQ(select(gdi::Condition::never()), "");
    EXPECT_EQ(select(db.prepare(age == 2)), "2");

    size_t constraints = 1;
    size_t subconstraints = 1;
    GDI_GetAllConstraintsOfDatabase(nullptr, 0, &constraints, db.handle());
    GDI_GetAllSubconstraintsOfDatabase(nullptr, 0, &subconstraints, db.handle());
    EXPECT_EQ(constraints + subconstraints, 0U);
}

TEST_F(Cpp, APreparedConstraintGoesStaleWithItsLabel) {
    const gdi::Constraint constraint = db.prepare(knows);
    EXPECT_FALSE(constraint.stale());
    db.drop(knows);
    EXPECT_TRUE(constraint.stale());
    EXPECT_CODE(db.begin().create().edges(gdi::outgoing, constraint), GDI_ERROR_STALE);
}

TEST_F(Cpp, LongListsComeBackWhole) {
    constexpr size_t kLeaves = 300;
    db.transact([&](gdi::Transaction& tx) {
        const auto hub = tx.create(person, own("hub"));
        for (size_t i = 0; i < kLeaves; ++i) tx.create().connect(hub);
    });
    auto tx = db.begin_collective();
    const auto hub = tx.at(person, own("hub"));
    EXPECT_EQ(hub.neighbours().size(), kLeaves);
    EXPECT_EQ(hub.edges().size(), kLeaves);
    const auto local = tx.local_vertices();
    EXPECT_TRUE(std::ranges::all_of(local, [](gdi::Vertex vertex) { return vertex.owner() == gdi::rank(); }));
    EXPECT_EQ(gdi::allreduce(local.size()), (kLeaves + 1) * static_cast<size_t>(gdi::ranks()));
    EXPECT_CODE(tx.create(), GDI_ERROR_READ_ONLY_TRANSACTION);
}

TEST_F(Cpp, ARefusedIdLeavesNoVertexBehind) {
    db.transact([&](gdi::Transaction& tx) {
        tx.create(person, own("a"));
        EXPECT_THAT([&] { tx.create(person, own("a")); },
                    testing::ThrowsMessage<gdi::Error>(HasSubstr("already has the ID")));
    });
    EXPECT_EQ(gdi::allreduce(db.begin_collective().local_vertices().size()), static_cast<size_t>(gdi::ranks()));
}
