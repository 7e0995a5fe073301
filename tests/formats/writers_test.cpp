#include <gmock/gmock.h>

#include <deque>
#include <filesystem>
#include <fstream>
#include <limits>

#include "base/hash.hpp"
#include "formats/csv_writer.hpp"
#include "formats/graph_support.hpp"
#include "formats/graphml_writer.hpp"
#include "formats/output.hpp"
#include "formats/types.hpp"

namespace gdi::formats {
namespace {

using testing::HasSubstr;

// Rows that own their text.
class Rows {
public:
    Rows(Schema described, Entity kind) : schema(std::move(described)), entity(kind) { schema.spaces.resize(1); }

    Row& add(std::string key, std::vector<uint32_t> labels,
             const std::vector<std::pair<uint32_t, std::string>>& values) {
        Row& row = rows.emplace_back();
        row.key = keep(std::move(key));
        (entity == Entity::edge ? row.target_key : row.id) = row.key;
        row.labels = labels_.emplace_back(std::move(labels));
        std::vector<Value>& kept = values_.emplace_back();
        for (const auto& [property, data] : values) kept.push_back({property, text_bytes(keep(data))});
        row.values = kept;
        return row;
    }
    std::string_view keep(std::string text) { return texts_.emplace_back(std::move(text)); }

    ExportPlan plan() const {
        ExportPlan plan(schema, entity);
        for (const Row& row : rows) plan.add(row);
        plan.agree({});
        return plan;
    }

    std::string csv(bool safe) const {
        const ExportPlan agreed = plan();
        CsvWriter writer(agreed, safe);
        std::string text = writer.header();
        for (const Row& row : rows) EXPECT_TRUE(writer.append(row, text).ok());
        return text;
    }

    Schema schema;
    Entity entity;
    std::vector<Row> rows;

private:
    std::deque<std::string> texts_;
    std::deque<std::vector<uint32_t>> labels_;
    std::deque<std::vector<Value>> values_;
};

template <class T>
std::string raw(const T& element) {
    return std::string(as_text(bytes_of(element)));
}

std::string awkward_text(Random& random, uint64_t fewest) {
    const Texts pieces = {"a",  "1",  ",",   ";", "|",    "\"",   "'",    "\n",     "\r",           " ",
                          "\t", "%",  "%41", "=", "-",    "#",    "#N/A", ":",      ":ID",          "(",
                          "}",  "[]", "\\",  "é", "\xE9", "\x01", "\x1A", "\u00A0", "\xEF\xBB\xBF", "<&"};
    std::string text;
    for (uint64_t size = fewest + random.below(3); size > 0; --size) text += pieces[random.below(pieces.size())];
    return text;
}

std::string random_element(Random& random, Type type) {
    const auto below = [&](unsigned bound) { return static_cast<uint8_t>(random.below(bound)); };
    const Date date{static_cast<uint16_t>(random.next()), static_cast<uint8_t>(1 + below(12)),
                    static_cast<uint8_t>(28 + below(4))};
    const Time time{below(24), below(60), below(60), static_cast<uint16_t>(random.below(1000))};
    const std::array<double, 5> odd = {-0.0, std::numeric_limits<double>::quiet_NaN(),
                                       -std::numeric_limits<double>::infinity(),
                                       std::numeric_limits<double>::denorm_min(), 123456789012345680000.0};
    // Clearing one bit of the exponent leaves out the NaNs that have a payload.
    const uint64_t bits = random.next() & ~(uint64_t{1} << 52 | uint64_t{1} << 23);
    Decimal decimal;
    fmt::format("-{}.{:03}", random.next(), below(200)).copy(decimal.text.data(), decimal.text.size());
    if (type == Type::boolean) return raw(below(2) == 0);
    if (type == Type::float64 && below(2) == 0) return raw(odd[below(odd.size())]);
    if (type == Type::date) return raw(date);
    if (type == Type::time) return raw(time);
    if (type == Type::datetime)
        return raw(DateTime{date, time, static_cast<int16_t>(static_cast<int>(random.below(1561)) - 720)});
    return type == Type::decimal ? raw(decimal) : raw(bits).substr(0, element_size(type));
}

std::string random_value(Random& random, const Property& property) {
    if (is_string(property.type)) return awkward_text(random, 0) + std::string(random.below(9) == 0 ? 1 : 0, '\0');
    std::string data;
    for (uint64_t count = property.list ? random.below(3) : 1; count > 0; --count)
        data += random_element(random, property.type);
    return data;
}

Rows random_rows(Random& random) {
    Schema schema;
    schema.labels = {awkward_text(random, 1) + 'x', 'y' + awkward_text(random, 1)};
    for (uint64_t i = 0, count = random.below(5); i < count; ++i) {
        const auto type = static_cast<Type>(random.below(static_cast<uint64_t>(Type::text) + 1));
        const Type chosen = random.below(4) == 0 ? Type::text : type;
        schema.properties.push_back({fmt::format("{}p{}{}", awkward_text(random, 0), i, awkward_text(random, 0)),
                                     chosen, !is_string(chosen) && random.below(2) == 0, random.below(2) == 0});
    }
    Rows rows(schema, random.below(2) == 0 ? Entity::vertex : Entity::edge);
    for (uint64_t count = 1 + random.below(3); count > 0; --count) {
        std::vector<std::pair<uint32_t, std::string>> values;
        for (uint32_t i = 0; i < schema.properties.size(); ++i) {
            const Property& property = schema.properties[i];
            for (uint64_t n = random.below(property.multiple ? 3 : 2); n > 0; --n)
                values.emplace_back(i, random_value(random, property));
        }
        std::vector<uint32_t> labels = {1, 0};
        labels.resize(random.below(3));
        Row& row = rows.add(awkward_text(random, 1), labels, values);
        row.undirected = rows.entity == Entity::edge && random.below(3) == 0;
        if (random.below(3) == 0) row.id = rows.keep(awkward_text(random, 0));
    }
    return rows;
}

TEST(CsvWriter, RandomRowsOfEveryTypeComeBackTheSame) {
    const Folder folder;
    for (uint64_t seed = 0; seed < 1500; ++seed) {
        Random random(seed);
        const Rows rows = random_rows(random);
        Texts expected;
        FileInfo file;
        file.entity = rows.entity;
        for (const Row& row : rows.rows) expected.push_back(row_text(row, rows.schema, file));
        const std::string csv = rows.csv(seed % 2 == 0);
        const Outcome outcome = read_graph({source_of(rows.entity, {folder.write("f", csv)})}, 1 + seed % 2);
        ASSERT_EQ(outcome.rows, expected) << "seed " << seed << ": " << outcome.message << '\n' << csv;
    }
}

TEST(CsvWriter, OrdinaryRowsNeedNothingBeyondNeo4j) {
    Rows rows({{"A", "B"}, {{"name"}, {"n", Type::int32, true}, {"unused"}}, {}}, Entity::vertex);
    rows.add("1", {0, 1}, {{0, "a, \"b\"; 5%"}, {1, raw(1) + raw(-2)}});
    rows.add("2", {}, {{0, ""}});
    rows.add("3", {}, {});
    EXPECT_EQ(rows.csv(false), ":ID,:LABEL,name:string,n:int[]\n1,A;B,\"a, \"\"b\"\"; 5%\",1;-2\n2,,\"\",\n3,,,\n");
}

TEST(CsvWriter, SafeModeDisarmsFormulasButNotNumbers) {
    Rows rows({{}, {{"=name"}, {"n", Type::int32}}, {}}, Entity::vertex);
    rows.add("@1", {}, {{0, "=1+1"}, {1, raw(-2)}});
    EXPECT_EQ(rows.csv(true),
              ":ID{gdi:guarded},:LABEL,\"%3Dname:string{gdi:escaped guarded}\",n:int\n\"'@1\",,\"'=1+1\",-2\n");
}

TEST(CsvWriter, RowThatCouldNotComeBackIsRefused) {
    Rows rows({}, Entity::vertex);
    rows.add(std::string(70'000, 'z'), {}, {});
    const ExportPlan plan = rows.plan();
    std::string out;
    EXPECT_EQ(CsvWriter(plan, false).append(rows.rows[0], out).code(), GDI_ERROR_SIZE_LIMIT);
    EXPECT_EQ(out, "");
}

TEST(ExportPlan, RanksAgreeOnOneHeader) {
    Texts headers(2);
    run_team(2, [&](const Team& team) {
        Rows rows({{}, {{"t"}}, {}}, Entity::edge);
        if (team.part == 1) rows.add("1", {}, {{0, "a;b"}, {0, "c"}}).undirected = true;
        ExportPlan plan = rows.plan();
        plan.agree(team);
        headers[team.part] = CsvWriter(plan, false).header();
    });
    EXPECT_THAT(headers,
                testing::Each(":START_ID,:END_ID,gdi_undirected:boolean{gdi:undirected},t:string[]{gdi:escaped}\n"));
}

TEST(GraphmlWriter, AllTextStaysText) {
    const Schema schema{{"<A>"}, {{"\"t\""}, {"w", Type::float64}}, {}};
    Rows vertices(schema, Entity::vertex);
    vertices.add("a&\xFF", {0}, {{0, "]]>\r\x01"}});
    Rows edges(schema, Entity::edge);
    edges.add("a&\xFF", {}, {{1, raw(0.5)}}).undirected = true;
    edges.add("a&\xFF", {}, {});
    const ExportPlan vertex_plan = vertices.plan();
    const ExportPlan edge_plan = edges.plan();
    GraphmlWriter writer(vertex_plan, edge_plan);
    std::string text = writer.opening();
    writer.append_vertex(vertices.rows[0], text);
    for (const Row& row : edges.rows) writer.append_edge(row, text);
    EXPECT_EQ(text.append(GraphmlWriter::closing()), R"(<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="v3" for="node" attr.type="string" attr.name="labels"/>
<key id="v5" for="node" attr.type="string" attr.name="&#34;t&#34;"/>
<key id="e6" for="edge" attr.type="double" attr.name="w"/>
<graph edgedefault="directed">
<node id="a&#38;%FF"><data key="v3">&#60;A&#62;</data><data key="v5">]]&#62;&#13;%01</data></node>
<edge source="a&#38;%FF" target="a&#38;%FF" directed="false"><data key="e6">0.5</data></edge>
<edge source="a&#38;%FF" target="a&#38;%FF"></edge>
</graph>
</graphml>
)");
}

TEST(Output, PartsWriteOneFileThatAppearsOnlyWhenWhole) {
    const Folder folder;
    const std::string path = folder.write("f", "old");
    const auto content = [&] {
        std::string line;
        std::getline(std::ifstream(path), line);
        return line;
    };
    for (const bool finish : {false, true}) {
        run_team(3, [&](const Team& team) {
            Output output;
            ASSERT_TRUE(output.open(path, team).ok());
            bool any = true;
            for (uint32_t round = 0; any; ++round)
                ASSERT_TRUE(output.write(round < team.part ? std::to_string(team.part) : "", any).ok());
            EXPECT_TRUE(!finish || output.close().ok());
        });
        EXPECT_EQ(content(), finish ? "122" : "old");
        EXPECT_FALSE(std::filesystem::exists(path + ".unfinished"));
    }
    EXPECT_THAT(std::string(Output().open(folder.path() + "/none/f", {}).message()),
                HasSubstr("cannot write it: no such file"));
}

}  // namespace
}  // namespace gdi::formats
