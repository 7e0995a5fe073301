// Databases, and creating and looking up labels and property types.
#include "api/fixture.hpp"

namespace gdi::testing {

TEST(Databases, DefaultsWorkAndSeveralAreIndependent) {
    with_graph([](Graph& graph) {
        Graph other{graph.job, graph.rank, graph.size};
        ASSERT_GDI(GDI_CreateDatabase(nullptr, 0, &other.db));
        ASSERT_GDI(GDI_CreateLabel("Person", other.db, &other.person));
        graph.alone([&] {
            Txn first(graph);
            Txn second(other);
            GDI_VertexHolder vertex = first.create("a");
            GDI_VertexHolder stranger = GDI_VERTEX_NULL;
            EXPECT_EQ(GDI_AddLabelToVertex(other.person, vertex), GDI_ERROR_OBJECT_MISMATCH);
            EXPECT_EQ(GDI_AssociateVertex(uid_of(vertex), second, &stranger), GDI_ERROR_OBJECT_MISMATCH);
            first.commit();
            EXPECT_EQ(second.find("a"), GDI_VERTEX_NULL);
        });

        GDI_Database stale = other.db;
        GDI_Transaction open = GDI_TRANSACTION_NULL;
        EXPECT_GDI(GDI_StartTransaction(other.db, &open));
        EXPECT_GDI(GDI_FreeDatabase(&other.db));
        EXPECT_EQ(other.db, GDI_DATABASE_NULL);
        EXPECT_EQ(GDI_CloseTransaction(&open, GDI_TRANSACTION_COMMIT), GDI_ERROR_TRANSACTION);
        EXPECT_EQ(GDI_StartTransaction(stale, &open), GDI_ERROR_DATABASE);
        EXPECT_EQ(GDI_UpdateLabel("x", other.person), GDI_ERROR_LABEL);
        EXPECT_EQ(GDI_FreeDatabase(&stale), GDI_ERROR_DATABASE);
        EXPECT_EQ(GDI_FreeDatabase(nullptr), GDI_ERROR_DATABASE);
    });
}

TEST(Databases, BadParametersAreRefusedByName) {
    with_graph([](Graph& graph) {
        GDI_Database db = GDI_DATABASE_NULL;
        const auto create = [&](size_t block_size, size_t memory_size, int read_mode = GDIX_READ_OPTIMISTIC) {
            GDIX_DatabaseParams params = GDIX_DATABASE_PARAMS_INIT;
            params.block_size = block_size;
            params.memory_size = memory_size;
            params.read_mode = read_mode;
            return GDI_CreateDatabase(&params, sizeof params, &db);
        };
        EXPECT_EQ(create(100, 1U << 20), GDI_ERROR_RANGE);
        EXPECT_THAT(last_error(), HasSubstr("block size is 100"));
        EXPECT_EQ(create(256, 1000), GDI_ERROR_RANGE);
        EXPECT_THAT(last_error(), HasSubstr("memory size is 1000"));
        EXPECT_EQ(create(256, 1U << 20, 7), GDI_ERROR_STATE);
        EXPECT_EQ(GDI_CreateDatabase(&db, 4, &db), GDI_ERROR_SIZE);
        EXPECT_EQ(GDI_CreateDatabase(nullptr, 0, nullptr), GDI_ERROR_BUFFER);
        if (graph.size > 1) {
            EXPECT_EQ(create(graph.rank == 0 ? 256 : 512, 1U << 20), GDI_ERROR_NOT_SAME);
            EXPECT_EQ(create(256, 1U << 20, graph.rank == 1 ? 7 : GDIX_READ_LOCKING), GDI_ERROR_NOT_SAME);
        }
        EXPECT_EQ(db, GDI_DATABASE_NULL);
    });
}

TEST(Labels, NamesAreTrimmedUniqueAndFoundAgain) {
    with_graph([](Graph& graph) {
        GDI_Label label = GDI_LABEL_NULL;
        EXPECT_EQ(GDI_CreateLabel("Person  ", graph.db, &label), GDI_ERROR_NAME_EXISTS);
        EXPECT_EQ(GDI_CreateLabel("GDI_LABEL_NONE", graph.db, &label), GDI_ERROR_NAME_EXISTS);
        EXPECT_EQ(GDI_CreateLabel("  ", graph.db, &label), GDI_ERROR_EMPTY_NAME);
        EXPECT_EQ(GDI_CreateLabel("\xFF", graph.db, &label), GDI_ERROR_ARGUMENT);
        EXPECT_EQ(GDI_CreateLabel(nullptr, graph.db, &label), GDI_ERROR_BUFFER);
        EXPECT_EQ(GDI_CreateLabel("x", GDI_DATABASE_NULL, &label), GDI_ERROR_DATABASE);
        EXPECT_EQ(label, GDI_LABEL_NULL);
        EXPECT_GDI(GDI_CreateLabel(" Person", graph.db, &label));

        EXPECT_EQ(GDI_UpdateLabel("City", label), GDI_ERROR_NAME_EXISTS);
        EXPECT_EQ(GDI_UpdateLabel("", label), GDI_ERROR_EMPTY_NAME);
        EXPECT_EQ(GDI_UpdateLabel("x", GDI_LABEL_NONE), GDI_ERROR_LABEL);
        EXPECT_GDI(GDI_UpdateLabel("Car", label));
        EXPECT_GDI(GDI_UpdateLabel("Car ", label));
        const auto named = [&](const char* name) {
            GDI_Label found = graph.city;
            EXPECT_GDI(GDI_GetLabelFromName(&found, name, graph.db));
            return found;
        };
        EXPECT_EQ(named("Car"), label);
        EXPECT_EQ(named(" Person"), GDI_LABEL_NULL);
        EXPECT_EQ(named("GDI_LABEL_NONE"), GDI_LABEL_NONE);
        EXPECT_EQ(GDI_GetLabelFromName(&label, "Car", GDI_DATABASE_NULL), GDI_ERROR_DATABASE);
    });
}

TEST(Labels, RanksThatDisagreeAllGetNotSameAndGoOn) {
    with_graph([](Graph& graph) {
        GDI_Label label = GDI_LABEL_NULL;
        GDI_PropertyType type = GDI_PROPERTY_TYPE_NULL;
        const bool odd = graph.rank == 1;
        if (graph.size > 1) {
            EXPECT_EQ(GDI_CreateLabel(odd ? "a" : "b", graph.db, &label), GDI_ERROR_NOT_SAME);
            EXPECT_EQ(GDI_CreateLabel(odd ? nullptr : "b", graph.db, &label), GDI_ERROR_NOT_SAME);
            EXPECT_EQ(GDI_UpdateLabel("b", odd ? graph.city : graph.person), GDI_ERROR_NOT_SAME);
            EXPECT_EQ(odd ? GDI_CreateLabel("b", graph.db, &label)
                          : GDI_CreatePropertyType("b", GDI_SINGLE_ENTITY, GDI_CHAR, GDI_MAX_SIZE, 1, graph.db, &type),
                      GDI_ERROR_NOT_SAME);
        }
        EXPECT_GDI(GDI_CreateLabel("b", graph.db, &label));
    });
}

TEST(Labels, NamesAndListsAreCutBetweenCharactersAndItems) {
    with_graph([](Graph& graph) {
        GDI_Label label = GDI_LABEL_NULL;
        const std::string kept(GDI_MAX_OBJECT_NAME - 2, 'x');
        EXPECT_GDI(GDI_CreateLabel((kept + "\xC3\xAB").c_str(), graph.db, &label));
        std::string name(GDI_MAX_OBJECT_NAME, '?');
        size_t length = 0;
        EXPECT_GDI(GDI_GetNameOfLabel(name.data(), name.size(), &length, label));
        EXPECT_EQ(name.c_str(), kept);

        EXPECT_GDI(GDI_UpdateLabel("Zo\xC3\xAB", label));
        EXPECT_GDI(GDI_GetNameOfLabel(nullptr, 0, &length, label));
        EXPECT_EQ(length, 4U);
        EXPECT_EQ(GDI_GetNameOfLabel(name.data(), 4, &length, label), GDI_ERROR_TRUNCATE);
        EXPECT_STREQ(name.c_str(), "Zo");
        EXPECT_EQ(length, 2U);
        EXPECT_EQ(GDI_GetNameOfLabel(name.data(), name.size(), &length, GDI_LABEL_NULL), GDI_ERROR_LABEL);
        EXPECT_STREQ(name.c_str(), "");

        std::vector<GDI_Label> all(3);
        EXPECT_EQ(GDI_GetAllLabelsOfDatabase(all.data(), 2, &length, graph.db), GDI_ERROR_TRUNCATE);
        EXPECT_THAT(all, ElementsAre(graph.person, graph.city, GDI_LABEL_NULL));
        EXPECT_GDI(GDI_GetAllLabelsOfDatabase(all.data(), 3, nullptr, graph.db));
        EXPECT_EQ(all[2], GDI_LABEL_NULL);
        EXPECT_GDI(GDI_GetAllLabelsOfDatabase(all.data(), 3, &length, graph.db));
        EXPECT_EQ(all[2], label);
    });
}

TEST(PropertyTypes, KeepTheirDescriptionAndRefuseABadOne) {
    with_graph([](Graph& graph) {
        GDI_PropertyType type = GDI_PROPERTY_TYPE_NULL;
        const auto create = [&](const char* name, int etype, GDI_Datatype dtype, int stype, size_t count) {
            return GDI_CreatePropertyType(name, etype, dtype, stype, count, graph.db, &type);
        };
        EXPECT_EQ(create("age", GDI_SINGLE_ENTITY, GDI_CHAR, GDI_MAX_SIZE, 1), GDI_ERROR_NAME_EXISTS);
        EXPECT_EQ(create("", GDI_SINGLE_ENTITY, GDI_CHAR, GDI_MAX_SIZE, 1), GDI_ERROR_EMPTY_NAME);
        EXPECT_EQ(create("x", GDI_MAX_SIZE, GDI_CHAR, GDI_MAX_SIZE, 1), GDI_ERROR_STATE);
        EXPECT_EQ(create("x", GDI_SINGLE_ENTITY, 0, GDI_MAX_SIZE, 1), GDI_ERROR_DATATYPE);
        EXPECT_EQ(create("x", GDI_SINGLE_ENTITY, GDI_CHAR, 0, 1), GDI_ERROR_STATE);
        EXPECT_EQ(create("x", GDI_SINGLE_ENTITY, GDI_CHAR, GDI_FIXED_SIZE, 0), GDI_ERROR_COUNT);
        EXPECT_EQ(create("x", GDI_SINGLE_ENTITY, GDI_DOUBLE, GDI_FIXED_SIZE, SIZE_MAX), GDI_ERROR_COUNT);
        ASSERT_GDI(create("x", GDI_MULTIPLE_ENTITY, GDI_FLOAT, GDI_MAX_SIZE, 9));

        const auto describe = [](GDI_PropertyType described) {
            std::string name(GDI_MAX_OBJECT_NAME, '?');
            size_t length = 0;
            std::tuple<std::string, int, GDI_Datatype, int, size_t> all;
            EXPECT_GDI(GDI_GetNameOfPropertyType(name.data(), name.size(), &length, described));
            std::get<0>(all) = name.substr(0, length);
            EXPECT_GDI(GDI_GetEntityTypeOfPropertyType(&std::get<1>(all), described));
            EXPECT_GDI(GDI_GetDatatypeOfPropertyType(&std::get<2>(all), described));
            EXPECT_GDI(GDI_GetSizeLimitOfPropertyType(&std::get<3>(all), &std::get<4>(all), described));
            return all;
        };
        using ::testing::FieldsAre;
        EXPECT_THAT(describe(type), FieldsAre("x", GDI_MULTIPLE_ENTITY, GDI_FLOAT, GDI_MAX_SIZE, 9U));
        EXPECT_THAT(describe(GDI_PROPERTY_TYPE_ID),
                    FieldsAre("GDI_PROPERTY_TYPE_ID", GDI_SINGLE_ENTITY, GDI_BYTE, GDI_NO_SIZE_LIMIT, 0U));
        EXPECT_THAT(describe(GDI_PROPERTY_TYPE_OUTDEGREE),
                    FieldsAre("GDI_PROPERTY_TYPE_OUTDEGREE", GDI_SINGLE_ENTITY, GDI_UINT64_T, GDI_FIXED_SIZE, 1U));
        int state = 0;
        EXPECT_EQ(GDI_GetEntityTypeOfPropertyType(&state, GDI_PROPERTY_TYPE_NULL), GDI_ERROR_PROPERTY_TYPE);
        EXPECT_EQ(GDI_GetDatatypeOfPropertyType(nullptr, type), GDI_ERROR_BUFFER);
        EXPECT_EQ(GDI_GetSizeLimitOfPropertyType(&state, nullptr, type), GDI_ERROR_BUFFER);

        EXPECT_THAT(list_of<GDI_PropertyType>([&](GDI_PropertyType* array, size_t count, size_t* result) {
                        return GDI_GetAllPropertyTypesOfDatabase(array, count, result, graph.db);
                    }),
                    ElementsAre(graph.name, graph.tags, graph.age, type));
        EXPECT_GDI(GDI_GetPropertyTypeFromName(&type, "tags", graph.db));
        EXPECT_EQ(type, graph.tags);
        EXPECT_GDI(GDI_GetPropertyTypeFromName(&type, "Tags", graph.db));
        EXPECT_EQ(type, GDI_PROPERTY_TYPE_NULL);

        std::string name = "???";
        size_t count = 0;
        EXPECT_EQ(GDI_GetPropertyTypeFromName(&type, nullptr, graph.db), GDI_ERROR_BUFFER);
        EXPECT_EQ(GDI_GetNameOfPropertyType(name.data(), 3, &count, graph.tags), GDI_ERROR_TRUNCATE);
        EXPECT_STREQ(name.c_str(), "ta");
        EXPECT_EQ(GDI_GetAllPropertyTypesOfDatabase(&type, 1, &count, graph.db), GDI_ERROR_TRUNCATE);
        EXPECT_EQ(type, graph.name);
        EXPECT_EQ(GDI_GetAllPropertyTypesOfDatabase(nullptr, 0, &count, GDI_DATABASE_NULL), GDI_ERROR_DATABASE);
    });
}

}  // namespace gdi::testing
