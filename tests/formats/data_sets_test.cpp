#include <gmock/gmock.h>

#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>

#include "formats/csv_scan.hpp"
#include "formats/graph_support.hpp"
#include "formats/ldbc.hpp"

namespace gdi::formats {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class DataSets : public testing::Test {
protected:
    void SetUp() override {
        if (data_path("csv-spectrum").empty()) GTEST_SKIP() << "GDI_TEST_DATA does not name the test data";
    }

    static Source data_source(Entity entity, const std::string& folder, const Texts& names, const Texts& labels = {}) {
        Texts paths;
        for (const std::string& name : names) paths.push_back(data_path(fmt::format("{}/{}", folder, name)));
        return source_of(entity, paths, labels);
    }

    static Texts rows_of(const std::vector<Source>& sources) {
        const Outcome outcome = read_graph(sources, 1);
        EXPECT_EQ(outcome.message, "");
        EXPECT_THAT(outcome.notices, IsEmpty());
        EXPECT_TRUE(read_graph(sources, 3) == outcome);
        return outcome.rows;
    }

    static size_t count_with(const Texts& rows, std::string_view part) {
        return static_cast<size_t>(std::count_if(
            rows.begin(), rows.end(), [&](const std::string& row) { return row.find(part) != std::string::npos; }));
    }
};

// Each record as a JSON object.
ReadPart record_reading(const std::string& path) {
    return [=](const Team& team, PartRows& found) -> Status {
        Input input;
        GDI_TRY(input.open(path, {}, team));
        HeadLines lines(input.head());
        std::string_view first;
        lines.next(first);
        TableLayout layout{{}, {lines.offset(), 1}, 0, {}, false};
        std::istringstream names{std::string(first)};
        for (std::string name; std::getline(names, name, ',');) layout.header.push_back(name);
        layout.columns = layout.header.size();
        CsvScan scan(input, layout, starts_inside_quotes(input, layout), BadRows::stop);
        for (CellBatch batch = scan.next(); !batch.cells.empty(); batch = scan.next()) {
            nlohmann::json record;
            for (size_t i = 0; i < batch.cells.size(); ++i) {
                record[layout.header[i % layout.columns]] = batch.cells[i].text;
                if ((i + 1) % layout.columns == 0) found.rows.push_back(record.dump());
            }
        }
        return scan.finish(found.summary);
    };
}

TEST_F(DataSets, CsvSpectrumMatchesItsJson) {
    int cases = 0;
    for (const auto& entry : std::filesystem::directory_iterator(data_path("csv-spectrum/json"))) {
        const std::string name = entry.path().stem();
        const std::string path =
            data_path(fmt::format("csv-spectrum/{}/{}.csv", name.ends_with("crlf") ? "crlf-restored" : "csvs", name));
        Texts expected;
        for (const auto& record : nlohmann::json::parse(std::ifstream(entry.path()))) expected.push_back(record.dump());
        EXPECT_EQ(read_with_any_parts(path, record_reading(path)).rows, expected) << name;
        const ReadOptions options = options_with([](auto& o) { o.id_column = "1", o.header = true; });
        EXPECT_EQ(read_graph({source_of(Entity::vertex, {path}, {}, options)}, 3).rows.size(), expected.size()) << name;
        ++cases;
    }
    EXPECT_EQ(cases, 11);
}

TEST_F(DataSets, AirRoutes) {
    const Texts rows = rows_of({data_source(Entity::vertex, "air-routes", {"air-routes-latest-nodes.csv"}),
                                data_source(Entity::edge, "air-routes", {"air-routes-latest-edges.csv"})});
    EXPECT_EQ(rows.size(), 3'749U + 57'645U);
    EXPECT_EQ(count_with(rows, " :airport "), 3'504U);
    EXPECT_EQ(count_with(rows, " :route dist:int32="), 50'637U);
    EXPECT_EQ(count_with(rows, " :contains"), 7'008U);
    EXPECT_THAT(rows, Contains(HasSubstr("dist:int32=9526")));
}

TEST_F(DataSets, Cora) {
    const Texts rows = rows_of({data_source(Entity::vertex, "cora-planetoid", {"nodes.csv"}),
                                data_source(Entity::edge, "cora-planetoid", {"edges.txt"})});
    EXPECT_EQ(count_with(rows, "label:int8="), 2'708U);
    EXPECT_EQ(count_with(rows, "split:text=train"), 140U);
    EXPECT_EQ(count_with(rows, ">"), 5'278U);
}

TEST_F(DataSets, ListsAndMatrices) {
    const Texts karate = rows_of({data_source(Entity::edge, "mtx-karate", {"karate.mtx"})});
    EXPECT_EQ(karate.size(), 34U + 78U);
    EXPECT_EQ(count_with(karate, "~"), 78U);
    EXPECT_EQ(rows_of({data_source(Entity::edge, "snap-wiki-vote", {"Wiki-Vote.txt"})}).size(), 103'689U);
    EXPECT_EQ(rows_of({data_source(Entity::edge, "snap-facebook", {"facebook_combined.txt"})}).size(), 88'234U);
}

TEST_F(DataSets, GraphalyticsFilesHaveARowForEachLine) {
    int files = 0;
    for (const auto& entry : std::filesystem::directory_iterator(data_path("graphalytics"))) {
        const std::string extension = entry.path().extension();
        if (extension != ".v" && extension != ".e") continue;
        size_t lines = 0;
        std::ifstream in(entry.path());
        for (std::string line; std::getline(in, line);) lines += line.empty() ? 0 : 1;
        EXPECT_EQ(rows_of({source_of(extension == ".v" ? Entity::vertex : Entity::edge, {entry.path()})}).size(), lines)
            << entry.path();
        ++files;
    }
    EXPECT_EQ(files, 28);
}

TEST_F(DataSets, Neo4jMoviesAreOneGraphInEveryLayout) {
    const auto movies = [](const Texts& endings, const Texts& type = {}) {
        std::vector<Source> sources;
        for (const std::string stem : {"movies", "actors", "roles"}) {
            Texts names;
            for (const std::string& ending : endings) names.push_back(fmt::format("{}{}.csv", stem, ending));
            sources.push_back(data_source(stem == "roles" ? Entity::edge : Entity::vertex, "neo4j-movies", names,
                                          stem == "roles" ? type : Texts{}));
        }
        return rows_of(sources);
    };
    const Texts basic = movies({""});
    ASSERT_EQ(basic.size(), 6U + 9U);
    EXPECT_EQ(basic[1],
              "tt0234215 :Movie :Sequel movieId:text=tt0234215 title:text=The Matrix Reloaded year:int32=2003");
    EXPECT_EQ(movies({"2"}), basic);
    EXPECT_EQ(movies({"3-header", "3"}), basic);
    EXPECT_EQ(movies({"4-header", "4-part1", "4-part2"}), basic);
    EXPECT_EQ(movies({"5b"}, {"ACTED_IN"}), basic);
    EXPECT_EQ(movies({"5a"}).size(), 4U + 9U);
    EXPECT_THAT(movies({"6"}),
                Contains(HasSubstr("roles:text[]=DeDe roles:text[]=Angelica Graynamore roles:text[]=Pat")));
    EXPECT_THAT(movies({"7"}, {"ACTED_IN"}), Contains("Actor-ID/1>Movie-ID/1 :ACTED_IN role:text=Neo"));
    EXPECT_EQ(movies({"8a"}).size(), 6U + 10U);
}

TEST_F(DataSets, LdbcFolder) {
    std::vector<Source> sources;
    ASSERT_TRUE(list_ldbc_folder(data_path("ldbc-snb-small"), {}, {}, sources).ok());
    const Texts rows = rows_of(sources);
    EXPECT_EQ(rows.size(), 34'735U + 70'842U);
    EXPECT_EQ(count_with(rows, " :Tag "), 16'080U);
    EXPECT_EQ(count_with(rows, " :TagClass "), 71U);
    EXPECT_EQ(count_with(rows, " :Post :Message "), 5'924U);
    EXPECT_EQ(count_with(rows, " :Comment :Message creationDate:datetime=2010-"), 2'218U);
    EXPECT_THAT(rows, Contains("Tag/0>TagClass/349 :hasType"));
    EXPECT_THAT(rows, Contains(HasSubstr("birthday:date=1987-09-18 creationDate:datetime=2010-09-16T06:54:00.602Z")));
}

TEST(Ldbc, FoldersOfPartFilesAreRead) {
    const Folder folder;
    folder.write("initial_snapshot/Person/part-0.csv.gz",
                 gzip_of("creationDate|id|language\n2010-01-02T03:04:05.006+00:00|1|\"a;b\n"));
    folder.write("initial_snapshot/Person_knows_Person/part-0.csv", "creationDate|Person1Id|Person2Id\n-1|1|1\n");
    folder.write("inserts/Person/part-0.csv", "id\n2\n");
    std::vector<std::vector<Source>> sources(2);
    run_team(
        2, [&](const Team& team) { EXPECT_TRUE(list_ldbc_folder(folder.path(), {}, team, sources[team.part]).ok()); });
    EXPECT_THAT(
        read_graph(sources[1], 2).rows,
        ElementsAre("Person/1 :Person creationDate:datetime=2010-01-02T03:04:05.006Z speaks:text[]=\"a speaks:text[]=b",
                    "Person/1>Person/1 :knows creationDate:datetime=1969-12-31T23:59:59.999Z"));
}

TEST(Ldbc, IncompleteFoldersAreRefused) {
    const Folder folder;
    std::vector<Source> sources;
    const auto message = [&](const std::string& path) {
        return std::string(list_ldbc_folder(path, {}, {}, sources).message());
    };
    EXPECT_THAT(message(folder.path() + "/none"), HasSubstr("cannot list the folder"));
    EXPECT_THAT(message(folder.path()), HasSubstr("no LDBC SNB files"));
    folder.write("post_0_0.csv", "id|creator\n");
    EXPECT_THAT(message(folder.path()), HasSubstr("hasCreator"));
    folder.write("post_hasCreator_person_0_0.csv", "Post.id|Person.id\n");
    EXPECT_THAT(message(folder.path()), HasSubstr("no file of Person vertices"));
}

}  // namespace
}  // namespace gdi::formats
