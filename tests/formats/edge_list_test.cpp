#include <gmock/gmock.h>

#include "base/hash.hpp"
#include "formats/graph_support.hpp"
#include "formats/limits.hpp"

namespace gdi::formats {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;

ReadOptions list_with_header(bool header) {
    ReadOptions options;
    options.header = header;
    return options;
}

TEST(EdgeList, CommentsAndBlankLinesAreCountedButNotRead) {
    const Outcome outcome = read_list("# a\n% b\n\n1 2\r\n  \n 3\t 4 # c\r#\n5 5");
    EXPECT_THAT(outcome.rows, ElementsAre("1>2", "3>4", "5>5"));
    EXPECT_THAT(outcome.lines, ElementsAre(4, 6, 8));
    EXPECT_THAT(outcome.notices, IsEmpty());
}

TEST(EdgeList, FileWithoutRowsIsAnEmptyGraph) {
    for (const char* text : {"", "\n", "# nothing", "\xEF\xBB\xBF"}) EXPECT_EQ(read_list(text), Outcome{});
}

TEST(EdgeList, IdsStayAsWritten) {
    EXPECT_THAT(read_list("1 4294967297\n9007199254740992 9007199254740993\n007 -1\n1e3 é#\n").rows,
                ElementsAre("1>4294967297", "9007199254740992>9007199254740993", "007>-1", "1e3>é#"));
}

TEST(EdgeList, DelimiterIsDetected) {
    for (const char* text : {"1,2\n3,4\n", "1;2\n3;4\n", "1|2\n3|4\n", "1, 2\n3 ,4\n,\n", "1\t2\n3 4\n", "1,2,\n3,4,\n",
                             "\"1\",\"2\"\n\"3\",4\n", "sep=:\n1:2\n3:4\n"}) {
        EXPECT_THAT(read_list(text).rows, ElementsAre("1>2", "3>4")) << text;
    }
    EXPECT_THAT(read_list("1 2 0,5\n").rows, ElementsAre("1>2>0,5"));
    EXPECT_THAT(read_list("1;2;0,5\n").rows, ElementsAre("1>2>0,5"));
    EXPECT_THAT(read_list("Rome\tOslo\nNew York\tRome\n").rows, ElementsAre("Rome>Oslo", "New York>Rome"));
    EXPECT_THAT(read_list("\"a, b\" \"say \"\"c\"\"\"\n").rows, ElementsAre("a, b>say \"c\""));
}

TEST(EdgeList, FurtherColumnsAreHandedOn) {
    EXPECT_THAT(read_list("1 2 0.5\n2 3 1e+3\n").rows, ElementsAre("1>2>0.5", "2>3>1e+3"));
    EXPECT_THAT(read_list("1 2\t1 1300000000\n").rows, ElementsAre("1>2>1>1300000000"));
}

TEST(EdgeList, KnownHeaderIsLeftOutWithANotice) {
    for (const char* text : {"source target\n1 2\n", "From,To\n1,2\n", "FromNodeId\tToNodeId\n1\t2\n",
                             "node_1,node_2\n1,2\n", "My small graph\n\nsrc dst\n1 2\n"}) {
        const Outcome outcome = read_list(text);
        EXPECT_THAT(outcome.rows, ElementsAre("1>2")) << text;
        EXPECT_THAT(outcome.notices, ElementsAre(HasSubstr("is read as a header")));
    }
    EXPECT_THAT(read_list("node1 node2\nnode2 node3\n").rows, ElementsAre("node1>node2", "node2>node3"));
}

TEST(EdgeList, DoubtfulHeaderIsRefusedUntilTheCallerDecides) {
    for (const char* text : {"who whom\n1 2\n", "start end\nend a\n", "a b cost\nc d 1\n", "target,weight\na,1\n"}) {
        EXPECT_THAT(read_list(text).message, HasSubstr("pass --header or --no-header")) << text;
        EXPECT_EQ(read_list(text, list_with_header(true)).rows.size(), 1U);
        EXPECT_EQ(read_list(text, list_with_header(false)).rows.size(), 2U);
    }
    EXPECT_THAT(read_list("who whom\nann bob\n").notices, ElementsAre(HasSubstr("is read as data")));
}

TEST(EdgeList, HeaderThatMovesTheColumnsOrRecursIsRefused) {
    EXPECT_THAT(read_list("target source\n1 2\n").message, HasSubstr("source in its first column"));
    EXPECT_THAT(read_list("id,source,target\n0,1,2\n").message, HasSubstr("source in its first column"));
    EXPECT_THAT(read_list("from to\n1 2\nfrom to\n3 4\n").message, StartsWith("f:3: \"from to\": the header appears"));
}

TEST(EdgeList, SizeLineNeverBecomesAnEdgeInSilence) {
    EXPECT_THAT(read_list("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 5\n").rows, ElementsAre("1>2>5"));
    EXPECT_THAT(read_list("3 3 2\n1 2\n2 3\n").message, StartsWith("f:1: \"3 3 2\": 3 fields, but other rows have 2"));
    EXPECT_THAT(read_list("4 4 3\n1 2 1\n2 3 1\n3 4 1\n").message,
                StartsWith("f:1: the line may give the graph's size"));
    EXPECT_THAT(read_list("4 3\n1 2\n2 3\n3 4\n").notices, ElementsAre(HasSubstr("may give the graph's size")));
}

TEST(EdgeList, BannerIsHeeded) {
    for (const auto& [banner, undirected] : {std::pair{"% sym unweighted", true},
                                             {"% asym", false},
                                             {"# Undirected graph: a.txt", true},
                                             {"# Directed graph", false}}) {
        EXPECT_THAT(read_edges(fmt::format("{}\n1 2\n", banner)).rows, ElementsAre(undirected ? "1~2" : "1>2"))
            << banner;
    }
}

TEST(EdgeList, OtherFormatsAreNamed) {
    EXPECT_THAT(read_list("<?xml version=\"1.0\"?>\n").message, HasSubstr("this is XML"));
    EXPECT_THAT(read_list("*Vertices 2\n1 a\n2 b\n").message, HasSubstr("Pajek"));
}

TEST(EdgeList, FirstBadLineIsReported) {
    const Outcome outcome = read_list("# c\n1 2\n\n3\n4 5\n6\n7 8 9 10 11\n");
    EXPECT_EQ(outcome.code, GDI_ERROR_FILE_FORMAT);
    EXPECT_EQ(outcome.message,
              "f:4: \"3\": an edge needs two IDs, separated by spaces; fix the row or pass --skip-bad-rows");
}

TEST(EdgeList, EachFaultHasItsCause) {
    EXPECT_THAT(read_list("1 2\n3 4 5\n").message, HasSubstr("f:2: \"3 4 5\": 3 fields, but other rows have 2"));
    EXPECT_THAT(read_list("1 2 3 4 5\n").message, HasSubstr("at most source, target, weight and time"));
    EXPECT_THAT(read_list("1 2\n#N/A 4\n").message, HasSubstr("an ID is a spreadsheet's error"));
    EXPECT_THAT(read_list("1,2\n,4\n").message, HasSubstr("an ID is empty"));
    EXPECT_THAT(read_list("1 2\n3, 4\n").message, HasSubstr("f:2: \"3, 4\": \"3,\" ends in a delimiter"));
    EXPECT_THAT(read_list("1 2\n3 \"4\n").message, HasSubstr("a quote is not closed"));
    EXPECT_THAT(read_list("1 2\n3 4\x01\n").message, HasSubstr("control character"));
    EXPECT_EQ(read_list("1 " + std::string(kMaxIdSize, 'z')).rows.size(), 1U);
    EXPECT_THAT(read_list("1 " + std::string(kMaxIdSize + 1, 'z')).message, HasSubstr("limit of 64 KiB"));
}

TEST(EdgeList, SkippedRowsAreListed) {
    ReadOptions options;
    options.skip_bad_rows = true;
    const Outcome outcome = read_list("1 2\n3\n4 5\n6 7 8\n", options);
    EXPECT_THAT(outcome.rows, ElementsAre("1>2", "4>5"));
    EXPECT_THAT(outcome.skipped, ElementsAre(StartsWith("f:2: "), StartsWith("f:4: ")));
}

TEST(EdgeList, FinishReadsWhatTheCallerLeft) {
    const Folder folder;
    const std::string path = folder.write("f", "1 2\n2 3\n3 4\n5\n");
    run_team(2, [&](const Team& team) {
        GraphReader reader;
        ASSERT_TRUE(reader.open({source_of(Entity::edge, {path})}, team).ok());
        ASSERT_TRUE(reader.start(0).ok());
        EXPECT_THAT(std::string(reader.finish().message()), HasSubstr("f:4: "));
    });
}

TEST(VertexList, HasOneIdALine) {
    EXPECT_THAT(read_list("id\n1\n\n20\n", {}, Entity::vertex).rows, ElementsAre("1", "20"));
    EXPECT_THAT(read_list("1 2\n", {}, Entity::vertex).message, HasSubstr("a vertex list has one ID a line"));
}

TEST(EdgeList, RandomFilesReadBackWithTheirLines) {
    const auto pick = [](Random& random, const Texts& texts) { return texts[random.below(texts.size())]; };
    for (uint64_t seed = 0; seed < 60; ++seed) {
        Random random(seed);
        const std::string delimiter = pick(random, {" ", "\t", ",", ";", "  ", ", "});
        const std::string line_end = pick(random, {"\n", "\r\n", "\r"});
        const auto id = [&] {
            return std::to_string(random.next() >> random.below(64)) + pick(random, {"", "", "é", "+"});
        };
        Outcome expected;
        std::string text;
        for (uint64_t line = 1, count = random.below(40); line <= count; ++line) {
            if (random.below(5) == 0) {
                text += pick(random, {"", " ", "# 1 2", "%"});
            } else {
                const std::string source = id();
                const std::string target = id();
                text += fmt::format("{}{}{}{}", pick(random, {"", "", " "}), source, delimiter, target);
                expected.rows.push_back(fmt::format("{}>{}", source, target));
                expected.lines.push_back(line);
            }
            if (line < count || random.below(2) == 0) text += line_end;
        }
        EXPECT_EQ(read_list(text, list_with_header(false)), expected) << "seed " << seed;
    }
}

TEST(EdgeList, PublishedGraphsHaveTheirEdgeCounts) {
    const std::vector<std::pair<std::string, size_t>> sets = {{"snap-wiki-vote/Wiki-Vote.txt", 103'689},
                                                              {"snap-facebook/facebook_combined.txt", 88'234},
                                                              {"cora-planetoid/edges.txt", 5'278},
                                                              {"graphalytics/example-directed.e", 17}};
    for (const auto& [name, edges] : sets) {
        const std::string path = data_path(name);
        if (path.empty()) GTEST_SKIP() << "GDI_TEST_DATA does not hold " << name;
        const Outcome outcome = read_with(3, path, list_reading(path));
        EXPECT_EQ(outcome.rows.size(), edges) << outcome.message;
        EXPECT_THAT(outcome.notices, IsEmpty());
    }
}

}  // namespace
}  // namespace gdi::formats
