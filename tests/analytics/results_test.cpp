#include <cmath>
#include <iterator>
#include <sstream>

#include "analytics/projection/id_order.hpp"
#include "analytics/results/listing.hpp"
#include "analytics/results/ranking.hpp"
#include "analytics/results/write_back.hpp"
#include "analytics/stored.hpp"
#include "gdi/storage/local_vertex.hpp"
#include "gdi/transactions/element_edits.hpp"

namespace gdi::testing {
namespace {

using ::testing::HasSubstr;

// Each name is an ID, perhaps followed by a bar and a label.
void add_named(const Stored& stored, const std::vector<std::string>& names) {
    stored.load({});
    stored.change([&](Transaction& transaction) {
        for (const std::string& name : names) {
            Vertex* vertex = nullptr;
            const size_t bar = name.find('|');
            must(transaction.create_vertex(text_bytes(name.substr(0, bar)), vertex));
            if (bar == std::string::npos) continue;
            must(add_label(transaction, *vertex, *stored.database().catalog().labels.find(name.substr(bar + 1))));
        }
    });
}

std::string listing_of(const Projection& projection, const analytics::Values& values, bool csv) {
    Buffer text;
    must(write_listing(projection, values, {csv, "value"}, [&](std::string_view piece) {
        append(text, text_bytes(piece));
        return Status();
    }));
    projection.communicator().broadcast_resizing(text, Rank{0});
    return std::string(as_text(text));
}

analytics::Ordinals own_ordinals(const Projection& projection) {
    return {projection.id_order().ordinals().begin(), projection.id_order().ordinals().end()};
}

TEST(Listing, SortsByLengthThenBytesAndQualifiesClashingIds) {
    with_stored([](const Stored& stored) {
        const std::string long_id(300, 'z');
        add_named(stored, {"10|A", "9", "7|B", "", "7|A", "7", long_id + "b", long_id + "a", "abcdefgh2", "abcdefgh1",
                           "\xC3\xA9", std::string(299, 'z') + "{"});
        const auto projection = stored.project();
        EXPECT_THAT(listing_of(*projection, analytics::Integers(projection->size(), 1), false),
                    ::testing::ContainsRegex("^7 1\nA:7 1\nB:7 1\n9 1\n10 1\n\xC3\xA9 1\nabcdefgh1 1\nabcdefgh2 1\n"
                                             "z+[{] 1\nz+a 1\nz+b 1\n#[0-9]+ 1\n$"));
        const auto labelled = stored.project(1);
        EXPECT_EQ(listing_of(*labelled, own_ordinals(*labelled), false), "7 7\n10 10\n");
    });
}

TEST(Listing, KeepsIdsAsText) {
    with_stored([](const Stored& stored) {
        add_named(stored, {"-5", "a b", "a,b", "=1+1", "say\"x", "two\nlines"});
        const auto projection = stored.project();
        EXPECT_EQ(listing_of(*projection, analytics::Integers(projection->size(), 0), true),
                  "id,value\n-5,0\na b,0\n\"a,b\",0\n\"'=1+1\",0\n\"say\"\"x\",0\n\"two\nlines\",0\n");
        EXPECT_EQ(listing_of(*projection, own_ordinals(*projection), false),
                  "-5 -5\n\"a b\" \"a b\"\na,b a,b\n=1+1 =1+1\n\"say\"\"x\" \"say\"\"x\"\n"
                  "\"two\nlines\" \"two\nlines\"\n");
    });
}

TEST(Listing, ReportsAWriteErrorOnEveryRank) {
    with_stored([](const Stored& stored) {
        stored.load(Model::of(3));
        const auto projection = stored.project();
        const Status status = write_listing(*projection, own_ordinals(*projection), {},
                                            [](std::string_view) { return error(GDI_ERROR_IO, "the disk is full"); });
        EXPECT_EQ(status.message(), "the disk is full");
    });
}

TEST(Names, FindTheVertexThatIsListedUnderThem) {
    with_stored([](const Stored& stored) {
        add_named(stored, {"7|A", "7|B", "8|A", "8", "9|B", "A:9", "", "5", "5"});
        const auto projection = stored.project();
        const analytics::Ordinals ordinals = own_ordinals(*projection);
        const auto find = [&](const std::string& name) {
            analytics::Home home{};
            const Status status = find_named_vertex(*projection, name, "the source", home);
            if (status.failed()) return std::string(status.message());
            const uint64_t own = home.rank == projection->communicator().rank() ? ordinals[home.index] : 0;
            return projection->id_order().names_of(
                {{projection->communicator().allreduce(own, collectives::Op::max)}})[0];
        };
        const std::string without_id = projection->id_order().names_of({{uint64_t{8}}})[0];
        for (const std::string& name : std::vector<std::string>{"A:7", "B:7", "8", "A:8", "9", "A:9", without_id}) {
            EXPECT_EQ(find(name), name);
        }
        EXPECT_EQ(find("B:9"), "9");
        EXPECT_EQ(find("7"), R"(the source "7" is ambiguous: 2 vertices have that ID; name one as LABEL:ID)");
        EXPECT_EQ(find("5"), R"(the source "5" is ambiguous: 2 vertices have that ID)");
        EXPECT_EQ(find("C:7"), R"(the source "C:7" is not the ID of any vertex in the graph)");
        EXPECT_THAT(find(""), HasSubstr("is not the ID"));
    });
}

TEST(Ranking, BreaksTiesById) {
    with_stored([](const Stored& stored) {
        stored.load(Model::of(30));
        const auto projection = stored.project();
        std::vector<double> values;
        std::vector<uint64_t> groups;
        for (const uint64_t id : numeric_ids(*projection)) {
            values.push_back(id == 2 ? HUGE_VAL : static_cast<double>(id % 3));
            groups.push_back(id < 4 ? 0 : id / 10 * 10 + 5);
        }
        const auto shown = [](const std::vector<analytics::RankedVertex>& rows) {
            std::string text;
            for (const analytics::RankedVertex& row : rows) text += fmt::format("{}={} ", row.name, row.value);
            return text;
        };
        EXPECT_EQ(shown(top_vertices(*projection, values, analytics::Best::highest, 3)), "5=2 8=2 11=2 ");
        EXPECT_EQ(shown(top_vertices(*projection, values, analytics::Best::lowest, 2)), "0=0 3=0 ");
        const analytics::Groups counted = count_groups(*projection, groups, 3);
        EXPECT_EQ(counted.count, 4U);
        EXPECT_EQ(shown(counted.largest), "15=10 25=10 5=6 ");
    });
}

// Collective. Of each vertex that has any, the ID and the values of the property.
std::vector<std::string> stored_values(const Stored& stored, std::string_view property) {
    std::string own;
    for_each_local_vertex(stored.database().pool(), [&](LocalVertex& vertex) {
        vertex.attributes().for_each_value(stored.database().catalog().properties.find(property)->id, [&](Bytes value) {
            const std::string shown = value.size() == 8 ? std::to_string(load<int64_t>(value.data())) : "";
            own += fmt::format("{}={} ", as_text(vertex.id()), shown.empty() ? as_text(value) : shown);
        });
    });
    const std::vector<char> all = stored.database().communicator().allgatherv(own).values;
    std::istringstream words(std::string(all.begin(), all.end()));
    return {std::istream_iterator<std::string>(words), {}};
}

TEST(WriteBack, ReplacesTheValuesOfProjectedVerticesOnly) {
    using ::testing::UnorderedElementsAre;
    with_stored([](const Stored& stored) {
        stored.load({{{10, 1}, {20, 1}, {30, 2}}, {{0, 1}}});
        const auto all = stored.project();
        const auto some = stored.project(1);
        const analytics::Ordinals first(all->size(), 0);
        all->id_order();
        must(write_result(*all, analytics::Integers(all->size(), 1), "score"));
        must(write_result(*some, analytics::Integers(some->size(), 2), "score"));
        must(write_result(*all, first, "group"));
        EXPECT_THAT(stored_values(stored, "score"), UnorderedElementsAre("10=2", "20=2", "30=1"));
        EXPECT_THAT(stored_values(stored, "group"), UnorderedElementsAre("10=10", "20=10", "30=10"));
        EXPECT_THAT(write_result(*all, first, "score").message(), HasSubstr(R"("score" has the datatype int64)"));

        stored.change([](Transaction& transaction) {
            Vertex* vertex = nullptr;
            must(transaction.delete_vertex(held(transaction, {30, 2})));
            must(transaction.create_vertex(text_bytes("30"), vertex));
        });
        EXPECT_THAT(write_result(*all, analytics::Integers(all->size(), 3), "score").message(), HasSubstr("deleted"));
        EXPECT_THAT(stored_values(stored, "score"), UnorderedElementsAre("10=2", "20=2"));
        EXPECT_TRUE(write_result(*all, first, "other").failed());
        EXPECT_EQ(stored.database().catalog().properties.find("other"), nullptr);
    });
}

TEST(WriteBack, ThatDoesNotFitChangesNothing) {
    const auto body = [](const Stored& stored) {
        stored.load(Model::of(20));
        const auto projection = stored.project();
        must(write_result(*projection, analytics::Ordinals(projection->size(), 4), "group"));
        const std::vector<uint64_t> ids = numeric_ids(*projection);
        const std::string huge(2U << 20, 'x');
        const Status status =
            write_property(*projection, *stored.database().catalog().properties.find("group"),
                           [&](Index vertex) { return text_bytes(huge).first(ids[vertex] == 13 ? huge.size() : 1); });
        EXPECT_EQ(status.code(), GDI_ERROR_NO_MEMORY);
        EXPECT_THAT(stored_values(stored, "group"),
                    ::testing::AllOf(::testing::SizeIs(20), ::testing::Each(::testing::EndsWith("=4"))));
    };
    with_stored(body, 1U << 20);
}

}  // namespace
}  // namespace gdi::testing
