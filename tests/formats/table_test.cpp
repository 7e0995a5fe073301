#include <gmock/gmock.h>

#include "base/hash.hpp"
#include "formats/graph_support.hpp"
#include "formats/limits.hpp"

namespace gdi::formats {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

TEST(Table, CutInsideQuotesMakesNoRows) {
    const Outcome outcome = read_vertices("id,t\n1,\"a\n2,b\n3,c\"\n4,d\n");
    EXPECT_THAT(outcome.rows, ElementsAre("1 t:text=a\n2,b\n3,c", "4 t:text=d"));
    EXPECT_THAT(outcome.lines, ElementsAre(2, 5));
}

TEST(Table, QuotedFieldMayOutgrowWindowsAndParts) {
    std::string text;
    for (int i = 0; i < 100'000; ++i) text += "7,\"\"x\"\"\r\n";
    const Outcome outcome = read_vertices("id,t\n0,a\n1,\"" + text + "\"\n2,b\n");
    EXPECT_THAT(outcome.lines, ElementsAre(2, 3, 100'004));
}

TEST(Table, BackslashMeansNothingAndAQuoteInsideAWordIsText) {
    EXPECT_THAT(read_vertices("id,p\n1,\"C:\\\"\n2,\"say \"\"hi\"\"\"\n3,5\" disk\n4, \"a,b\" \n").rows,
                ElementsAre("1 p:text=C:\\", "2 p:text=say \"hi\"", "3 p:text=5\" disk", "4 p:text=a,b"));
}

TEST(Table, PlainHeadersAreKnownInAnyOrderAndSpelling) {
    for (const char* text : {"source,target\n1,2\n", " To ; FROM \n2;1\n", "dst\tsrc\n2\t1\n", "Start ID|End ID\n1|2\n",
                             "sep=;\r\nsource;target\r\n;\r\n1;2;;\r\n", "# c\nsource,target\n# c\n1,2"}) {
        EXPECT_THAT(read_edges(text).rows, ElementsAre("1>2")) << text;
    }
    EXPECT_THAT(read_edges("from,to,source,target\n1,2,3,4\n").rows, ElementsAre("3>4 from:int8=1 to:int8=2"));
    EXPECT_THAT(read_vertices("# id,dc:title\n1,a\n").rows, ElementsAre("1 dc:title:text=a"));
}

TEST(Table, FilesAsPeopleSaveThemGiveTheSameRows) {
    const Texts clean = read_vertices("id,name,size\n1,Zoë,1.5\n2,Al,\n").rows;
    ASSERT_THAT(clean, ElementsAre("1 name:text=Zoë size:double=1.5", "2 name:text=Al"));
    for (const std::string& text :
         Texts{"\xEF\xBB\xBFID,name,size\r\n1,Zoë,1.5\r\n\r\n2,Al,\r\n,,\r\n", "id;name;size\r1;Zo\xEB;1,5\r2;Al;",
               "Staff, 2020\n\nid, name, size\n1, Zoë, 1.5\n2, Al, \n",
               "\"id\",\"name\",\"size\"\n\"1\",\"Zoë\",\"1.5\"\n\"2\",\"Al\",\"\"\n",
               "id,name,size,\n1,Zoë,1.5,\n2,Al,,\n",
               utf16_of(u"\uFEFFid\tname\tsize\r\n1\tZoë\t1.5\r\n2\tAl\t\r\n", false),
               zstd_of("id,name,size\n1,Zoë,1.5\n2,Al,\n")}) {
        EXPECT_EQ(read_vertices(text).rows, clean) << text;
    }
}

TEST(Table, QuotesTellAnEmptyTextFromAMissingOne) {
    EXPECT_THAT(read_vertices("id,t,n\n1,\"\",\"\"\n2,,1\n").rows, ElementsAre("1 t:text=", "2 n:int8=1"));
}

TEST(Table, GephiTypeIsTheDirection) {
    const char* text = "Source,Target,Type,Label\n1,2,Undirected,a\n2,3,Directed,b\n";
    EXPECT_THAT(read_edges(text).rows, ElementsAre("1~2 Label:text=a", "2>3 Label:text=b"));
    EXPECT_THAT(read_edges(text, options_with([](auto& o) { o.undirected = true; })).rows,
                ElementsAre(StartsWith("1~2"), StartsWith("2~3")));
    EXPECT_THAT(read_edges("source,target,type\n1,2,Undirected\n2,3,Undirected.\n").message,
                HasSubstr("f:3: column \"type\": \"Undirected.\" is neither"));
    EXPECT_THAT(read_edges("source,target,type\n1,2,road\n").rows, ElementsAre("1>2 type:text=road"));
}

TEST(Table, Neo4jHeaderGivesSpacesLabelsAndLists) {
    EXPECT_THAT(read_vertices("id:ID,a:string[]\n1,x;y\n2,\n").rows, ElementsAre("1 a:text[]=x a:text[]=y", "2"));
    EXPECT_THAT(read_vertices("k:ID(P){id-type:long},x:IGNORE,n:INT[],:LABEL\n7,z,1;2,A;B;A\n").rows,
                ElementsAre("P/7 :A :B k:text=7 n:int32[]=1 2"));
    EXPECT_THAT(read_vertices(":ID(P)\n7\n").rows, ElementsAre("P/7 :P"));
    EXPECT_THAT(read_edges(":START_ID(A),:TYPE,:END_ID(B)\n1,x;y,1\n").rows, ElementsAre("A/1>B/1 :x;y"));
    EXPECT_THAT(read_vertices(":ID;t;:LABEL\n1;'a;b';A|B\n").rows, ElementsAre("1 :A :B t:text=a;b"));
    EXPECT_THAT(read_vertices(":ID, t:string\n1, a\n").rows, ElementsAre("1 t:text=a"));
}

TEST(Table, GremlinHeaderIsKnown) {
    EXPECT_THAT(read_vertices("~id,~label,t:String[],n:Byte(single)\n1,a;b,x\\;y;z,3\n").rows,
                ElementsAre("1 :a :b t:text[]=x;y t:text[]=z n:int8=3"));
    EXPECT_THAT(read_edges("~id,~from,~to,~label\n9,1,2,r\n").rows, ElementsAre("1>2 :r"));
}

TEST(Table, ColumnsArePickedByNameOrNumber) {
    const auto ends = [](const char* source, const char* target) {
        return options_with([&](auto& o) { o.source_column = source, o.target_column = target; });
    };
    EXPECT_THAT(read_edges("n,Who,whom\n5,a,b\n", ends("who", "whom")).rows, ElementsAre("a>b n:int8=5"));
    EXPECT_THAT(read_edges("n,who,whom\n5,a,b\n", ends("3", "2")).rows, ElementsAre("b>a n:int8=5"));
    EXPECT_THAT(read_edges("5 1 2\n6 3 4\n", ends("2", "3")).rows,
                ElementsAre("1>2 column1:int8=5", "3>4 column1:int8=6"));
    EXPECT_THAT(read_edges("a,b\nc,d\n", ends("1", "2")).message, HasSubstr("pass --header or --no-header"));
    EXPECT_THAT(read_edges("source,target\n1,2\n", ends("who", "target")).message,
                HasSubstr("lacks a column that was asked for"));
    EXPECT_THAT(read_vertices("id,name\n1,a\n", options_with([](auto& o) { o.id_column = "name"; })).rows,
                ElementsAre("a id:int8=1"));
}

TEST(Table, UserTypesOverrideTheGuess) {
    const auto typed = [](const char* column, const char* type) {
        return read_vertices("id,a\n1,2;3\n", options_with([&](auto& o) { o.types = {{column, type}}; }));
    };
    EXPECT_THAT(typed("a", "long[]").rows, ElementsAre("1 a:int64[]=2 3"));
    EXPECT_THAT(typed("a", "label").rows, ElementsAre("1 :2 :3"));
    EXPECT_THAT(typed("2", "ignore").rows, ElementsAre("1"));
    EXPECT_THAT(typed("a", "real").message, HasSubstr("unknown type \"real\""));
    EXPECT_THAT(typed("b", "int").message, HasSubstr("which no file has"));
}

TEST(Table, SenselessHeadersAreRefused) {
    EXPECT_THAT(read_vertices("name,age\na,1\n").message, HasSubstr("--id-column"));
    EXPECT_THAT(read_edges("a,b,c,d,e\n1,2,3,4,5\n").message, HasSubstr("--source-column"));
    EXPECT_THAT(read_vertices("source,target\n1,2\n").message, HasSubstr("a file of edges"));
    EXPECT_THAT(read_edges("id,name\n1,a\n").message, HasSubstr("a file of vertices"));
    EXPECT_THAT(read_vertices("id,a,a\n").message, HasSubstr("two columns are called \"a\""));
    EXPECT_THAT(read_vertices(":ID,a:flaot\n").message, HasSubstr("\"a:flaot\" has an unknown type"));
    EXPECT_THAT(read_vertices("a:ID,b:ID\n").message, HasSubstr("have the same purpose"));
}

TEST(Table, FirstBadRowIsReportedWhateverItsKind) {
    EXPECT_EQ(
        read_vertices("id,t,age:int\n1,\"a\nb\",2\n2,c,n/a\n3\n").message,
        "f:4: column \"age:int\": \"n/a\" is not an integer that fits int32; fix the row or pass --skip-bad-rows");
    EXPECT_THAT(read_vertices("id,a\n1,2,3\n").message, StartsWith("f:2: the row has 3 fields, but the header has 2"));
    EXPECT_THAT(read_vertices("id,a\n1,2\n2,\"x\n3,y\n").message,
                StartsWith("f:3: a quote in this row is never closed"));
    EXPECT_THAT(read_vertices("id,a\n1,\"x\"y\n").message, StartsWith("f:2: text follows a closing quote"));
    EXPECT_THAT(read_vertices("id,a\n,1\n").message, HasSubstr("the ID is empty"));
    EXPECT_THAT(read_vertices("id,a\n1,2\nid,a\n").message, StartsWith("f:3: the header appears again"));
}

TEST(Table, RowOfSumsAmongNumberedRowsIsBad) {
    for (const char* text : {"id,a\n1,2\n2,2\nTotal,4\n", "1\n2\n\nSum:\n"}) {
        EXPECT_THAT(read_vertices(text).message, HasSubstr("f:4: column \"id\"")) << text;
    }
    for (const char* text : {"from,to,n\n1,2,5\nTOTAL,2,5\n", "1 2\n2 3\nTotal 5\n"}) {
        EXPECT_THAT(read_edges(text).message, HasSubstr("a row of sums")) << text;
    }
}

TEST(Table, LastRowThatMayBeSumsIsPointedOut) {
    for (const char* text : {"id,n\nann,2\nTotal,2\n\n,\n", "name,id\nann,2\nTotal,3\n", ":ID,n\n1,2\nTotal,2"}) {
        EXPECT_THAT(read_vertices(text).notices, ElementsAre(StartsWith("f:3: the last row is read as data"))) << text;
    }
    EXPECT_THAT(read_vertices("id,n\nTotal,2\nShell,2\n").notices, ElementsAre());
}

TEST(Table, IdThatIsNoWholeNumberAmongNumbersIsPointedOut) {
    for (const char* id : {"7.0", "1.23457E+11", "1,001", "NaN", "n/a", "-", "12345:", "\uFF17"}) {
        const Outcome outcome = read_edges(fmt::format("from\tto\n1\t-20000\n123456789\t{0}\n{0}\t4\n", id));
        EXPECT_EQ(outcome.rows.at(1), fmt::format("123456789>{}", id));
        EXPECT_THAT(outcome.notices,
                    ElementsAre(StartsWith(fmt::format("f:3: the ID \"{}\" stands among numbers", id))));
    }
    EXPECT_THAT(read_edges("1 2.0\n2 3.0\n").notices, ElementsAre(StartsWith("f:1: the ID \"2.0\"")));
    EXPECT_THAT(read_vertices("id,n\n1,1\nann,2\nbob,3\n").notices, ElementsAre());
}

TEST(Table, SizesPastTheLimitsAreRefused) {
    const Folder folder;
    const auto message = [&](const std::string& row) {
        return read_graph({source_of(Entity::vertex, {folder.write("f", "id,a:string,:LABEL\n" + row)})}, 2).message;
    };
    EXPECT_THAT(message(std::string(kMaxIdSize + 1, 'z') + ",a,"), HasSubstr("limit of 64 KiB"));
    EXPECT_THAT(message("1," + std::string(kMaxFieldSize + 1, 'z') + ','), HasSubstr("limit of 16 MiB"));
    EXPECT_THAT(message("1,a," + std::string(kMaxNameSize + 1, 'z')), HasSubstr("at most 255 bytes"));
}

TEST(Table, SkippedRowsAreListedAndHaveNoSayInTypes) {
    const Outcome outcome = read_vertices("id,a,b:int,:LABEL\n1,1,1,\n2,x,y,Z\n3\n4,2,2,\n",
                                          options_with([](auto& o) { o.skip_bad_rows = true; }));
    EXPECT_THAT(outcome.rows, ElementsAre("1 a:int8=1 b:int32=1", "4 a:int8=2 b:int32=2"));
    EXPECT_THAT(outcome.skipped, ElementsAre(StartsWith("f:3: "), StartsWith("f:4: ")));
}

TEST(Table, PartFilesShareTheFirstHeader) {
    const Folder folder;
    Texts paths = {folder.write("h", ":ID,n"), folder.write("a", "1,1\n"),
                   folder.write("b", gzip_of(":ID,n\n2,300\n"))};
    EXPECT_THAT(read_graph({source_of(Entity::vertex, paths, {"L"})}, 3).rows,
                ElementsAre("1 :L n:int16=1", "2 :L n:int16=300"));
    paths.push_back(folder.write("c", "n,:ID\n3,4\n"));
    EXPECT_THAT(read_graph({source_of(Entity::vertex, paths)}, 3).message, StartsWith("c:1: the header differs"));
}

TEST(Table, EdgesNeedAnIdSpaceThatVerticesHave) {
    const Folder folder;
    const Outcome outcome = read_graph({source_of(Entity::edge, {folder.write("e", ":START_ID(A),:END_ID(B)\n")}),
                                        source_of(Entity::vertex, {folder.write("v", ":ID(A)\n")})},
                                       2);
    EXPECT_THAT(outcome.message, StartsWith("e: no file of vertices has the ID space \"B\"; a space lasts"));
}

TEST(Table, RandomRecordsReadBackWithTheirLines) {
    const Texts pieces = {"a", ",", "\"", "\n", "\r\n", " ", "1,x\n", "é", "\\"};
    for (uint64_t seed = 0; seed < 40; ++seed) {
        Random random(seed);
        std::string file = "id,t:string\n";
        Outcome expected;
        for (uint64_t id = 0, count = random.below(10); id < count; ++id) {
            std::string text = "x";
            for (uint64_t size = random.below(8); size > 0; --size) text += pieces[random.below(pieces.size())];
            expected.rows.push_back(fmt::format("{} t:text={}", id, text));
            expected.lines.push_back(1 + static_cast<uint64_t>(std::count(file.begin(), file.end(), '\n')));
            const std::string quote =
                text.find_first_of(",\n") != std::string::npos || random.below(2) == 0 ? "\"" : "";
            file += fmt::format("{},{}", id, quote);
            for (const char c : text) file.append(c == '"' && !quote.empty() ? 2 : 1, c);
            file += quote + (random.below(2) == 0 ? "\n" : "\r\n");
        }
        EXPECT_EQ(read_vertices(file), expected) << "seed " << seed;
    }
}

TEST(Table, RandomJunkGivesOneOutcomeOnAnyParts) {
    size_t rows = 0;
    for (uint64_t seed = 0; seed < 40; ++seed) {
        Random random(seed);
        std::string file = "id,t\n";
        for (int i = 0; i < 60; ++i) file += "a1,,\"\n\n\r "[random.below(9)];
        rows += read_vertices(file, options_with([](auto& o) { o.skip_bad_rows = true; })).rows.size();
    }
    EXPECT_GT(rows, 0U);
}

TEST(List, ThirdColumnIsTheWeight) {
    EXPECT_THAT(read_edges("% sym\n1 2 0,5 1300000000\n").rows,
                ElementsAre("1~2 weight:double=0.5 time:int32=1300000000"));
    EXPECT_THAT(read_edges("from to year\n1 2 1999\n").rows, ElementsAre("1>2 year:int16=1999"));
    EXPECT_THAT(read_edges("1 2 x\n").message, StartsWith("f:1: column \"weight\": \"x\" is not a number"));
    EXPECT_THAT(read_edges("1 2 9007199254740993\n").message, HasSubstr("is not a number that fits double"));
    EXPECT_THAT(read_vertices("1\n2\n").rows, ElementsAre("1", "2"));
}

TEST(List, BipartiteSidesAreSpaces) {
    EXPECT_THAT(read_edges("% bip unweighted\n1 1\n").rows, ElementsAre("Left/1>Right/1"));
}

TEST(MatrixMarket, DeclaresItsVertices) {
    EXPECT_THAT(read_edges("%%MatrixMarket matrix coordinate pattern symmetric\n%\n3 3 1\n02 1\n").rows,
                ElementsAre("1", "2", "3", "2~1"));
    EXPECT_THAT(read_edges("%%MatrixMarket matrix coordinate integer general\n1 2 1\n1 1 -7\n").rows,
                ElementsAre("Row/1 :Row", "Column/1 :Column", "Column/2 :Column", "Row/1>Column/1 weight:int64=-7"));
}

TEST(MatrixMarket, IsHeldToItsOwnWord) {
    const std::string banner = "%%MatrixMarket matrix coordinate pattern general\n";
    EXPECT_THAT(read_edges(banner + "2 2 1\n0 1\n").message,
                StartsWith("f:3: column \"source\": \"0\" is not an index from 1 to 2"));
    EXPECT_THAT(read_edges(banner + "2 2 1\n1 3\n").message, StartsWith("f:3: "));
    EXPECT_EQ(read_edges(banner + "2 2 2\n1 2\n").message, "f:2: the size line promises 2 entries, but the file has 1");
    EXPECT_THAT(read_edges(banner + "1 2\n").message, HasSubstr("is not the size line"));
    EXPECT_THAT(read_edges("%%MatrixMarket matrix array real general\n1 1\n5\n").message,
                HasSubstr("only a coordinate matrix"));
    EXPECT_THAT(read_edges("%%MatrixMarket\u00A0matrix coordinate real general\n2 2 0\n").message,
                HasSubstr("only a coordinate matrix"));
}

}  // namespace
}  // namespace gdi::formats
