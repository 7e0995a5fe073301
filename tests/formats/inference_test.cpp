#include <gmock/gmock.h>

#include "base/hash.hpp"
#include "formats/graph_support.hpp"
#include "formats/numbers.hpp"

namespace gdi::formats {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

// The values of a column, as "TYPE: VALUE VALUE", or the error.
std::string column_of(const Texts& cells, char delimiter = '\t', const ReadOptions& options = {}) {
    std::string file = fmt::format("id{}c\n", delimiter);
    for (const std::string& cell : cells) file += fmt::format("1{}{}\n", delimiter, cell);
    const Outcome outcome = read_vertices(file, options);
    std::string text = outcome.message;
    for (const std::string& row : outcome.rows) {
        const size_t equals = row.find('=');
        if (equals == std::string::npos) continue;
        if (text.empty()) text = row.substr(4, equals - 4) + ':';
        text += ' ' + row.substr(equals + 1);
    }
    return text;
}

TEST(Inference, IntegersGetTheNarrowestType) {
    EXPECT_EQ(column_of({"-128", "", "127"}), "int8: -128 127");
    EXPECT_EQ(column_of({"1", "128"}), "int16: 1 128");
    EXPECT_EQ(column_of({"1", "-32769"}), "int32: 1 -32769");
    EXPECT_EQ(column_of({"1", "9007199254740993"}), "int64: 1 9007199254740993");
    EXPECT_EQ(column_of({"1", "18446744073709551615"}), "uint64: 1 18446744073709551615");
    EXPECT_EQ(column_of({"TRUE", "false"}), "bool: true false");
}

TEST(Inference, FractionsAreDoubles) {
    EXPECT_EQ(column_of({"1", "0.10", "-2E3", "NaN", "-inf"}), "double: 1 0.1 -2000 NaN -Infinity");
    EXPECT_EQ(column_of({"0.10000000000000001", "0.30000000000000004"}), "double: 0.1 0.30000000000000004");
}

TEST(Inference, WhatANumberWouldLoseStaysText) {
    for (const char* cell :
         {"007", "1234567890123456789012345", "+41", "0.12345678901234567890123", "1e999", "1e-999", "true"}) {
        EXPECT_EQ(column_of({"1", cell}), fmt::format("text: 1 {}", cell));
    }
    EXPECT_EQ(column_of({"0.5", "9007199254740993"}), "text: 0.5 9007199254740993");
    EXPECT_EQ(column_of({"-1", "18446744073709551615"}), "text: -1 18446744073709551615");
    EXPECT_EQ(column_of({"NaN"}), "text: NaN");
}

TEST(Inference, OneLateValueDecidesAndIsNamed) {
    std::string file = "id,age\n";
    for (int i = 0; i < 40'000; ++i) file += "1,30\n";
    const Folder folder;
    const Outcome outcome = read_graph({source_of(Entity::vertex, {folder.write("f", file + "2,n/a\n")})}, 3);
    EXPECT_EQ(outcome.rows.at(0), "1 age:text=30");
    EXPECT_THAT(outcome.notices,
                ElementsAre(HasSubstr("f:40002: column \"age\": \"n/a\" makes the whole column text")));
}

TEST(Inference, DecimalMarkIsTakenFromEvidenceOrAskedFor) {
    EXPECT_EQ(column_of({"1,5", "1.234,5", "1\u00A0000"}, ';'), "double: 1.5 1234.5 1000");
    EXPECT_EQ(column_of({"1,234"}, ';'), "double: 1.234");
    EXPECT_EQ(column_of({"1.5", "1,234"}), "double: 1.5 1234");
    EXPECT_EQ(column_of({"1.234"}), "double: 1.234");
    EXPECT_EQ(column_of({"1,2", "100,200"}), "text: 1,2 100,200");
    EXPECT_EQ(column_of({"192.168.100.200"}, ';'), "text: 192.168.100.200");
    EXPECT_THAT(column_of({"1.234"}, ';'), HasSubstr("pass --decimal-mark"));
    EXPECT_EQ(column_of({"1.234"}, ';', options_with([](auto& o) { o.decimal_mark = DecimalMark::comma; })),
              "int16: 1234");
    EXPECT_THAT(read_vertices("id;a;b\n1;1.234;0,5\n").rows, ElementsAre("1 a:int16=1234 b:double=0.5"));
}

TEST(Inference, PointBeforeThreeDigitsIsNeverTakenInSilenceWhereItMayGroup) {
    EXPECT_THAT(read_edges("1;2;1.234\n2;3;0,5\n").rows,
                ElementsAre("1>2 weight:double=1234", "2>3 weight:double=0.5"));
    EXPECT_THAT(read_edges("1;2;1.234\n2;3;0.5\n").rows,
                ElementsAre("1>2 weight:double=1.234", "2>3 weight:double=0.5"));
    EXPECT_THAT(read_vertices(":ID;x:double\n1;1.234\n").message, HasSubstr("pass --decimal-mark"));
    EXPECT_THAT(read_vertices(":ID,x:int\n1,\"1,234\"\n").message, HasSubstr("need --decimal-mark"));
    EXPECT_THAT(read_vertices("id\tkm\n1\t1.200\n2\t15\n").notices, ElementsAre(HasSubstr("is read as a fraction")));
    EXPECT_THAT(read_vertices("id\tkm\n1\t1.200\n2\t1.5\n").notices, ElementsAre());
}

TEST(Inference, CommonDateSpellingsAgree) {
    for (const char* cell : {"2020-03-24", "2020/3/24", "24/03/2020", "3/24/2020", "24.3.2020", "24 Mar 2020",
                             "24-MAR-2020", "March 24th, 2020", "Tue, 24 March 2020"}) {
        EXPECT_EQ(column_of({cell}), "date: 2020-03-24") << cell;
    }
    EXPECT_EQ(column_of({"2020-03-24", "2020-03-24 1:02 PM", "2020-03-24T01:02:03.450000-0330"}),
              "datetime: 2020-03-24T00:00:00Z 2020-03-24T13:02:00Z 2020-03-24T01:02:03.450-03:30");
    EXPECT_EQ(column_of({"12:00 am", "23:59:59.9"}), "time: 00:00:00 23:59:59.900");
    for (const char* cell : {"2021-02-29", "3/4/20", "2020-03-24T01:02:03.000001", "24:00"}) {
        EXPECT_EQ(column_of({cell}), fmt::format("text: {}", cell));
    }
}

TEST(Inference, AmbiguousDatesAreRefusedWithTheFlag) {
    EXPECT_EQ(column_of({"01/01/2020", "03/04/2020"}),
              "f:3: column \"c\": \"03/04/2020\" may have the day or the month first; pass --date-order dmy or "
              "--date-order mdy");
    EXPECT_THAT(read_vertices(":ID,d:date\n1,03/04/2020\n").message, HasSubstr("--date-order"));
    EXPECT_EQ(column_of({"03/04/2020"}, ',', options_with([](auto& o) { o.date_order = DateOrder::month_first; })),
              "date: 2020-03-04");
    EXPECT_EQ(column_of({"03/04/2020", "13/04/2020"}), "date: 2020-04-03 2020-04-13");
    EXPECT_EQ(column_of({"03.04.2020"}), "date: 2020-04-03");
    EXPECT_EQ(column_of({"13/04/2020", "04/13/2020"}), "text: 13/04/2020 04/13/2020");
}

TEST(Inference, SpreadsheetSerialsUnderADateNameAreRefusedWithTheFlag) {
    EXPECT_EQ(read_vertices("id,born\n1,7306\n2,43914\n").message,
              "f:3: column \"born\": \"43914\" may be a number or a spreadsheet's count of days; pass --type born=int "
              "or --type born=serialdate");
    EXPECT_THAT(read_vertices(":ID,d:date\n1,43914\n").message, HasSubstr("=serialdate"));
    for (const char* name : {"Start Date", "createdAt", "hireDate", "HIREDATE", "date_of_birth"}) {
        EXPECT_THAT(read_vertices(fmt::format("id;{}\n1;43914,5\n", name)).message, HasSubstr("=serialdatetime"))
            << name;
    }
    for (const char* text : {"id,born\n1,1999\n", "id,date\n1,20200324\n2,43914\n", "id,candidate\n1,43914\n"}) {
        EXPECT_EQ(read_vertices(text).message, "") << text;
    }
}

TEST(Inference, SerialsBecomeDatesWhenAskedTo) {
    const auto as = [](const char* type, const Texts& cells) {
        return column_of(cells, ';', options_with([&](auto& o) { o.types = {{"c", type}}; }));
    };
    EXPECT_EQ(as("serialdate", {"61", "43914", "2020-03-25"}), "date: 1900-03-01 2020-03-24 2020-03-25");
    EXPECT_EQ(as("serialdatetime", {"43914,5430903"}), "datetime: 2020-03-24T13:02:03Z");
    for (const char* cell : {"60", "43914.5", "nan", "1e300"}) {
        EXPECT_THAT(as("serialdate", {cell}), HasSubstr("is not a spreadsheet's whole count of days")) << cell;
    }
}

TEST(Inference, ColumnsOfOneNameShareAType) {
    const Folder folder;
    const Outcome outcome = read_graph({source_of(Entity::edge, {folder.write("e", "from,to,a,b,c\n1,1,0.5,x,1\n")}),
                                        source_of(Entity::vertex, {folder.write("v", "id,a:int,b,c:long\n1,2,3,4\n")})},
                                       2);
    EXPECT_THAT(outcome.rows, ElementsAre("1 a:double=2 b:text=3 c:int64=4", "1>1 a:double=0.5 b:text=x c:int64=1"));
    EXPECT_EQ(outcome.notices.size(), 2U);
}

TEST(Inference, ExistingPropertyKeepsItsTypeIfItFits) {
    const Folder folder;
    GraphReader reader;
    const std::vector<Property> existing = {{"a", Type::uint32}, {"b", Type::int8}};
    ASSERT_TRUE(reader.open({source_of(Entity::vertex, {folder.write("f", "id,a,b\n1,1,300\n")})}, {}, existing).ok());
    EXPECT_THAT(reader.schema().properties, ElementsAre(existing[0], Property{"b", Type::int16}));
}

TEST(Numbers, FastPathAgreesWithTheGeneralOne) {
    Random random(1);
    int simple = 0;
    for (int i = 0; i < 20'000; ++i) {
        std::string text;
        for (uint64_t size = 1 + random.below(9); size > 0; --size) text += "001239.-"[random.below(8)];
        const auto fit = fit_simple_number(text);
        if (!fit) continue;
        ++simple;
        ASSERT_EQ(fit->types, fit_number(text, DecimalMark::point).types) << text;
        ASSERT_EQ(fit->uses_mark ? kOnlyText : fit->types, fit_number(text, DecimalMark::comma).types) << text;
    }
    EXPECT_GT(simple, 1000);
}

}  // namespace
}  // namespace gdi::formats
