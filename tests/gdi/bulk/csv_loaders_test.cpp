// The IDs a, b, c and d are YQ==, Yg==, Yw== and ZA== in Base64.
#include "gdi/bulk/support.hpp"

namespace gdi::testing {
namespace {

// The arguments of all three loaders, with defaults.
struct CsvCall {
    std::vector<GDI_PropertyType> types = {};
    std::vector<GDI_Label> labels = {};
    GDI_Label origin = GDI_LABEL_NONE;
    GDI_Label target = GDI_LABEL_NONE;
    int assertion = 0;
    int header = GDI_FALSE;
    int sorting = GDI_NO_SORTING;
    int direction = GDI_EDGE_DIRECTED;
    char field = ',';
    char element = ';';
};

using CsvLoader = int (*)(GDI_Database, const char*, CsvCall);

int vertex_csv(GDI_Database db, const char* path, CsvCall c) {
    return GDI_LoadVertexCSVFile(c.assertion, path, c.header, c.sorting, c.field, c.element, c.types.data(),
                                 c.types.size(), c.labels.data(), c.labels.size(), db);
}
int property_csv(GDI_Database db, const char* path, CsvCall c) {
    return GDI_LoadVertexPropertiesCSVFile(c.assertion, path, c.header, c.sorting, c.field, c.element, c.types.at(0),
                                           c.labels.empty() ? GDI_LABEL_NONE : c.labels[0], db);
}
int edge_csv(GDI_Database db, const char* path, CsvCall c) {
    return GDI_LoadEdgeCSVFile(c.assertion, path, c.header, c.sorting, c.direction, c.field, c.element, c.types.data(),
                               c.types.size(), c.labels.data(), c.labels.size(), c.origin, c.target, db);
}

int load_csv(const Graph& graph, CsvLoader loader, std::string_view content, const CsvCall& call) {
    const SharedFile file(graph, content);
    return loader(graph.db, file.path(), call);
}

GDI_PropertyType add_type(const Graph& graph, const char* name, GDI_Datatype datatype, int rule = GDI_NO_SIZE_LIMIT,
                          size_t count = 0) {
    GDI_PropertyType type = nullptr;
    EXPECT_GDI(GDI_CreatePropertyType(name, GDI_SINGLE_ENTITY, datatype, rule, count, graph.db, &type));
    return type;
}

TEST(CsvLoaders, VerticesGetTheirLabelsAndConvertedValues) {
    with_graph([](Graph& graph) {
        const CsvCall call{.types = {graph.name, add_type(graph, "list", GDI_INT32_T), add_type(graph, "day", GDI_DATE),
                                     add_type(graph, "blob", GDI_BYTE), graph.tags, graph.tags},
                           .labels = {graph.person, graph.city, graph.person, GDI_LABEL_NONE},
                           .header = GDI_TRUE,
                           .sorting = GDI_ASC_SORTING};
        EXPECT_GDI(load_csv(graph, vertex_csv,
                            "id,1,2,3,4,5,6\r\nYQ==,x\\,y;z,1;-2,2024-02-29,AAE=,t,u\r\nYg==,,,,,t,t\n,none,,,,,",
                            call));
        EXPECT_THAT(dump(graph),
                    ElementsAre(":Person:City name=none",
                                "a:Person:City name=x,y;z list=1;-2 day=2024-02-29 blob=AAE= tags=t tags=u",
                                "b:Person:City tags=t"));
        const Txn txn(graph);
        EXPECT_NE(txn.find("b", graph.city), GDI_VERTEX_NULL);
    });
}

TEST(CsvLoaders, AValueOutsideItsSizeLimitIsLeftOutWithAWarning) {
    with_graph([](Graph& graph) {
        const CsvCall call{.types = {add_type(graph, "code", GDI_CHAR, GDI_MAX_SIZE, 2), graph.age}};
        EXPECT_EQ(load_csv(graph, vertex_csv, "YQ==,ok,1\nYg==,long,2\nYw==,c,3;4\n", call),
                  GDI_WARNING_NOT_ALL_DATA_LOADED);
        EXPECT_THAT(last_error(), HasSubstr(":2: the property type \"code\" takes at most 2 elements, not 4"));
        EXPECT_EQ(load_csv(graph, property_csv, "Yg==,long\n", {.types = {call.types[0]}}),
                  GDI_WARNING_NOT_ALL_DATA_LOADED);
        EXPECT_EQ(load_csv(graph, edge_csv, "YQ==,Yg==,long,5\n", call), GDI_WARNING_NOT_ALL_DATA_LOADED);
        EXPECT_THAT(dump(graph), ElementsAre("a code=ok age=1", "a>b age=5", "b age=2", "c code=c"));
    });
}

TEST(CsvLoaders, AnIdIsUniqueOnlyWithinALabel) {
    with_graph([](Graph& graph) {
        EXPECT_EQ(load_csv(graph, vertex_csv, "YQ==\nYg==\nYQ==\n", {.labels = {graph.person}}),
                  GDI_ERROR_NON_UNIQUE_ID);
        EXPECT_THAT(last_error(), HasSubstr(":3: the ID \"a\" within the label \"Person\" is a duplicate"));
        EXPECT_EQ(load_csv(graph, vertex_csv, "YQ==\nYQ==\n", {}), GDI_WARNING_NON_UNIQUE_ID);
        EXPECT_THAT(dump(graph), ElementsAre("a", "a"));
    });
}

TEST(CsvLoaders, PropertiesGoToStoredVerticesAndTheRestIsIgnored) {
    with_graph([](Graph& graph) {
        ASSERT_TRUE(load_input(graph, {{"a:Person name=Ann", "b:Person", "c:City"}}).ok());
        EXPECT_GDI(load_csv(graph, property_csv, "YQ==|x\nYQ==|y\nYQ==|x\nYg==|\n",
                            {.types = {graph.tags}, .labels = {graph.person}, .sorting = GDI_GROUPED, .field = '|'}));
        for (const char* content : {"YQ==,Other\n", "Yg==,Bo\nYg==,Later\n", "Yw==,Elsewhere\n"}) {
            EXPECT_EQ(load_csv(graph, property_csv, content, {.types = {graph.name}, .labels = {graph.person}}),
                      GDI_WARNING_NOT_ALL_DATA_LOADED);
        }
        EXPECT_THAT(dump(graph), ElementsAre("a:Person name=Ann tags=x tags=y", "b:Person name=Bo", "c:City"));
    });
}

TEST(CsvLoaders, EdgesJoinVerticesByLabelAndDanglingOnesAreIgnored) {
    with_graph([](Graph& graph) {
        ASSERT_TRUE(load_input(graph, {{"a:Person", "b:Person", "b:City", "c:City"}}).ok());
        const CsvCall call{.types = {graph.age}, .labels = {graph.city}, .origin = graph.person, .target = graph.city};
        EXPECT_GDI(load_csv(graph, edge_csv, "YQ==,Yg==,7\nYg==,Yw==,\n", call));
        EXPECT_EQ(load_csv(graph, edge_csv, "Yw==,Yw==,1\nYQ==,Yw==,2\n,Yw==,3\n", call),
                  GDI_WARNING_NOT_ALL_DATA_LOADED);
        EXPECT_THAT(last_error(), HasSubstr(":1: no vertex has the ID \"c\" within the label \"Person\""));
        EXPECT_GDI(
            load_csv(graph, edge_csv, "Yw==,YQ==\n", {.sorting = GDI_TARGET_ORIGIN, .direction = GDI_EDGE_UNDIRECTED}));
        EXPECT_THAT(dump(graph), ElementsAre("a:Person", "a>b:City age=7", "a>c:City age=2", "b:City", "b:Person",
                                             "b>c:City", "c-a", "c:City"));
        const Txn txn(graph);
        EXPECT_THAT(txn.neighbours(txn.find("b", graph.city)), ElementsAre("a"));
    });
}

TEST(CsvLoaders, AFormatErrorNamesTheFirstBadLineAndLoadsNothing) {
    with_graph([](Graph& graph) {
        ASSERT_TRUE(load_input(graph, {{"a"}}).ok());
        const std::array<std::pair<CsvLoader, std::string>, 3> starts{
            {{vertex_csv, "ZA==,"}, {property_csv, "YQ==,"}, {edge_csv, "YQ==,YQ==,"}}};
        for (const auto& [loader, start] : starts) {
            for (const std::string& bad : {start + "1,2", start + "n/a", "*" + start + "1", std::string("YQ==")}) {
                const std::string content = fmt::format("{0}1\n{1}\n{0}1\n{0}x\n", start, bad);
                EXPECT_EQ(load_csv(graph, loader, content, {.types = {graph.age}}), GDI_ERROR_FILE_FORMAT) << bad;
                EXPECT_THAT(last_error(), HasSubstr(":2: "));
            }
        }
        EXPECT_THAT(dump(graph), ElementsAre("a"));
    });
}

void expect_argument_errors(const Graph& graph, CsvLoader loader, GDI_Label foreign_label,
                            GDI_PropertyType foreign_type) {
    const SharedFile file(graph, "");
    const std::vector<GDI_PropertyType> types{graph.name};
    const std::vector<std::pair<CsvCall, int>> cases{
        {{.types = types}, GDI_SUCCESS},
        {{.types = types, .assertion = 1}, GDI_ERROR_ASSERT},
        {{.types = types, .header = 2}, GDI_ERROR_STATE},
        {{.types = types, .sorting = loader == edge_csv ? GDI_GROUPED : GDI_ORIGIN_TARGET}, GDI_ERROR_STATE},
        {{.types = types, .field = 'n'}, GDI_ERROR_DELIMITER},
        {{.types = types, .element = ','}, GDI_ERROR_DELIMITER},
        {{.types = {foreign_type}}, GDI_ERROR_OBJECT_MISMATCH},
        {{.types = types, .labels = {foreign_label}}, GDI_ERROR_OBJECT_MISMATCH},
        {{.types = {GDI_PROPERTY_TYPE_NULL}}, GDI_ERROR_PROPERTY_TYPE},
        {{.types = types, .labels = {GDI_LABEL_NULL}}, GDI_ERROR_LABEL},
        {{.types = {GDI_PROPERTY_TYPE_DEGREE}}, GDI_ERROR_READ_ONLY_PROPERTY_TYPE},
        {{.types = {GDI_PROPERTY_TYPE_ID}}, loader == edge_csv ? GDI_SUCCESS : GDI_ERROR_PROPERTY_TYPE},
        {{.types = types, .direction = 0}, loader == edge_csv ? GDI_ERROR_STATE : GDI_SUCCESS},
        {{.types = types, .target = foreign_label}, loader == edge_csv ? GDI_ERROR_OBJECT_MISMATCH : GDI_SUCCESS},
        {{.types = types, .header = graph.rank == 0}, graph.size > 1 ? GDI_ERROR_NOT_SAME : GDI_SUCCESS},
    };
    for (const auto& [call, code] : cases) EXPECT_EQ(loader(graph.db, file.path(), call), code) << last_error();
    EXPECT_EQ(loader(graph.db, "no-such-file.csv", {.types = types}), GDI_ERROR_NO_SUCH_FILE);
    EXPECT_EQ(loader(graph.db, nullptr, {.types = types}), GDI_ERROR_BUFFER);
    EXPECT_EQ(loader(GDI_DATABASE_NULL, file.path(), {.types = types}), GDI_ERROR_DATABASE);
    const Txn open(graph);
    EXPECT_EQ(loader(graph.db, file.path(), {.types = types}), GDI_ERROR_TRANSACTION);
}

TEST(CsvLoaders, EachWrongArgumentHasItsError) {
    with_graph([](Graph& graph) {
        Graph other{graph.job};
        GDIX_DatabaseParams params = GDIX_DATABASE_PARAMS_INIT;
        params.memory_size = 1U << 20;
        ASSERT_GDI(GDI_CreateDatabase(&params, sizeof params, &other.db));
        ASSERT_GDI(GDI_CreateLabel("Foreign", other.db, &other.person));
        other.name = add_type(other, "foreign", GDI_CHAR);
        for (const CsvLoader loader : {vertex_csv, property_csv, edge_csv}) {
            expect_argument_errors(graph, loader, other.person, other.name);
        }
        EXPECT_GDI(GDI_FreeDatabase(&other.db));
    });
}

}  // namespace
}  // namespace gdi::testing
