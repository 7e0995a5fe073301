#include <algorithm>
#include <set>

#include "base/hash.hpp"
#include "gdi/bulk/support.hpp"

namespace gdi::testing {
namespace {

const bulk::Options kImplicit{.create_endpoints = true, .advice = ""};
const bulk::Options kSkipping{.skip_bad_rows = true, .advice = ""};

Lines numbered(size_t count, const std::function<std::string(size_t)>& line) {
    Lines lines;
    for (size_t i = 0; i < count; ++i) lines.push_back(line(i));
    return lines;
}

void expect_loaded(const Graph& graph, const Input& input, const bulk::Options& options = {},
                   bulk::Report* report = nullptr) {
    EXPECT_EQ(load_input(graph, input, options, report).message(), "");
}

// Returns the message.
std::string expect_refused(const Graph& graph, int code, const Input& input, const bulk::Options& options = {}) {
    const Lines before = dump(graph);
    const AuditTotals totals = audited(graph);
    const bgdl::Version clock = graph.engine().clock();
    const Status status = load_input(graph, input, options);
    EXPECT_EQ(status.code(), code) << status.message();
    EXPECT_EQ(dump(graph), before);
    EXPECT_TRUE(audited(graph) == totals);
    EXPECT_EQ(graph.engine().clock(), clock);
    EXPECT_TRUE(graph.engine().communicator().require_same("message", text_bytes(status.message())).ok());
    return std::string(status.message());
}

TEST(Loader, StoresLabelsPropertiesAndEveryKindOfEdge) {
    with_graph([](Graph& graph) {
        bulk::Report report;
        expect_loaded(graph,
                      {{"a:Person name=Ann", "a:City", "b:Person:City", "c", ":City name=nameless"},
                       {"Person/a>City/a", "b-c:City", "c>Person/b:Person:City", "c>c name=loop", "c>b:City id=e"},
                       {"Person/a tags=x tags=y", "c name=Cy", "Person/a tags=x tags=z"}},
                      {}, &report);
        EXPECT_THAT(dump(graph), ElementsAre(":City name=nameless", "a:City", "a:Person name=Ann tags=x tags=y tags=z",
                                             "a>a", "b-c:City", "b:Person:City", "c name=Cy", "c>b:City id=e",
                                             "c>b:Person:City", "c>c name=loop"));
        EXPECT_EQ(report.vertices, 5U);
        EXPECT_EQ(report.edges, 5U);
        EXPECT_EQ(audited(graph).table_entries, 6U);
    });
}

TEST(Loader, ALoopCountsTwiceIsListedOnceAndGoesWithItsVertex) {
    with_graph([](Graph& graph) {
        expect_loaded(graph, {.edges = {"1>1", "1>2"}}, kImplicit);
        graph.alone([&] {
            Txn txn(graph);
            GDI_VertexHolder one = txn.find("1");
            EXPECT_EQ(degree(one), 3U);
            EXPECT_EQ(txn.edges(one).size(), 2U);
            EXPECT_GDI(GDI_FreeVertex(&one));
            txn.commit();
        });
        EXPECT_THAT(dump(graph), ElementsAre("2"));
    });
}

TEST(Loader, WideIdsStayDistinct) {
    with_graph([](Graph& graph) {
        expect_loaded(graph, {.edges = {"1>4294967297", "9007199254740992>9007199254740993"}}, kImplicit);
        EXPECT_THAT(dump(graph), ElementsAre("1", "1>4294967297", "4294967297", "9007199254740992",
                                             "9007199254740992>9007199254740993", "9007199254740993"));
    });
}

TEST(Loader, TheFirstDanglingEdgeStopsTheLoadOrAllAreSkipped) {
    with_graph([](Graph& graph) {
        const Input input{{"1", "2"}, {"1>2", "1>9", "8>1", "!", "2>Person/1"}};
        EXPECT_EQ(expect_refused(graph, GDI_ERROR_VERTEX, input), "row 2: no vertex has the ID \"9\"");
        bulk::Report report;
        expect_loaded(graph, input, kSkipping, &report);
        EXPECT_THAT(dump(graph), ElementsAre("1", "1>2", "2"));
        EXPECT_EQ(report.skipped, 4U);
        EXPECT_THAT(report.skipped_rows,
                    ElementsAre(HasSubstr("row 2"), "row 3: no vertex has the ID \"8\"", "row 4: nonsense",
                                "row 5: no vertex has the ID \"1\" within the label \"Person\""));
    });
}

TEST(Loader, TheEarliestOfLongDuplicatesWins) {
    with_graph([](Graph& graph) {
        const std::string z(200, 'z');
        const Input input{{z + "1 name=first", z + "1 name=second", z + "2"}};
        EXPECT_THAT(expect_refused(graph, GDI_ERROR_NON_UNIQUE_ID, input), HasSubstr("row 2: the ID \"zzz"));
        bulk::Report report;
        expect_loaded(graph, input, kSkipping, &report);
        EXPECT_THAT(dump(graph), ElementsAre(z + "1 name=first", z + "2"));
        EXPECT_EQ(report.skipped, 1U);
    });
}

TEST(Loader, ASkippedRowTakesNoId) {
    with_graph([](Graph& graph) {
        expect_loaded(graph, {{"a:Person", "a:Person:City", "a:City"}}, kSkipping);
        EXPECT_THAT(dump(graph), ElementsAre("a:City", "a:Person"));
    });
}

TEST(Loader, AFailedLoadUndoesNoMoreThanItself) {
    with_graph([](Graph& graph) {
        expect_loaded(graph, {{"1"}});
        expect_refused(graph, GDI_ERROR_NON_UNIQUE_ID, {{"2", "1"}});
        graph.alone([&] {
            Txn txn(graph);
            EXPECT_NE(txn.find("1"), GDI_VERTEX_NULL);
            EXPECT_EQ(txn.find("2"), GDI_VERTEX_NULL);
            txn.create("2");
            txn.commit();
        });
        EXPECT_THAT(dump(graph), ElementsAre("1", "2"));
    });
}

TEST(Loader, AFailedLoadTakesItsLabelsAndTypesWithIt) {
    with_graph([](Graph& graph) {
        bulk::Report report;
        const Status status = bulk::load(graph.engine(), "a test", {}, report, [](bulk::Loader& loader) -> Status {
            LabelId label{};
            PropertyId type{};
            GDI_TRY(loader.label("Person", label));
            GDI_TRY(loader.label("New", label));
            GDI_TRY(loader.property_type({.name = "new"}, type));
            return loader.property_type({.name = "name", .datatype = GDI_DOUBLE}, type);
        });
        EXPECT_EQ(status.code(), GDI_ERROR_NAME_EXISTS);
        EXPECT_EQ(graph.engine().catalog().labels.all().size(), 2U);
        EXPECT_EQ(graph.engine().catalog().properties.all().size(), 3U);
    });
}

TEST(Loader, VerticesAndEdgesShareTheIdsOfALabel) {
    with_graph([](Graph& graph) {
        expect_loaded(graph, {{"a:Person"}, {"a>a:Person id=e", "a>a id=e", "a>a:City id=a"}});
        expect_refused(graph, GDI_ERROR_NON_UNIQUE_ID, {{"e:Person"}});
        expect_refused(graph, GDI_ERROR_NON_UNIQUE_ID, {.edges = {"a>a:Person id=a"}});
        expect_refused(graph, GDI_ERROR_NON_UNIQUE_ID, {.edges = {"a>a:City:Person id=e"}});
        expect_refused(graph, GDI_ERROR_VERTEX, {.edges = {"a>Person/e"}}, kImplicit);
        expect_loaded(graph, {.edges = {"a>x:City id=f", "a>a:City id=f name=kept", "a>a:City id=f"}}, kSkipping);
        EXPECT_THAT(dump(graph), ::testing::Contains(HasSubstr("id=f")).Times(1));
        EXPECT_THAT(dump(graph), ::testing::Contains("a>a:City id=f name=kept"));
    });
}

TEST(Loader, AnIdThatSeveralVerticesHaveNeedsItsSpace) {
    with_graph([](Graph& graph) {
        EXPECT_EQ(expect_refused(graph, GDI_ERROR_VERTEX, {{"a:Person", "a:City"}, {"a>a"}}),
                  "row 1: several vertices have the ID \"a\"");
        expect_refused(graph, GDI_ERROR_NON_UNIQUE_ID, {{"0/a:Person", "0/a:City"}});
        expect_loaded(graph, {{"0/a", "1/a"}, {"0/a>1/a"}, {"1/a name=target"}});
        EXPECT_THAT(dump(graph), ElementsAre("a", "a name=target", "a>a"));
    });
}

TEST(Loader, ASecondValueOfASingleEntityTypeIsABadRow) {
    with_graph([](Graph& graph) {
        expect_loaded(graph, {{"a name=stored", "b"}});
        const Input input{.properties = {"b name=first", "b name=second", "a name=other"}};
        EXPECT_THAT(expect_refused(graph, GDI_ERROR_PROPERTY_TYPE_EXISTS, input), HasSubstr("row 2"));
        expect_loaded(graph, input, kSkipping);
        EXPECT_THAT(dump(graph), ElementsAre("a name=stored", "b name=first"));
    });
}

TEST(Loader, DedupeKeepsTheFirstEdgeAsItWasWritten) {
    with_graph([](Graph& graph) {
        const bulk::Options options{.create_endpoints = true, .dedupe = true, .advice = ""};
        bulk::Report report;
        expect_loaded(graph, {.edges = {"2-1 name=x", "1-2", "2-1", "1>2", "2>1", "1>2", "1>2:City", "3-3", "3-3"}},
                      options, &report);
        EXPECT_EQ(report.repeated_edges, 4U);
        expect_loaded(graph, {.edges = {"1-2", "2>1", "1>2:City", "3-3", "3>3"}}, options);
        EXPECT_THAT(dump(graph), ElementsAre("1", "1>2", "1>2:City", "2", "2-1 name=x", "2>1", "3", "3-3", "3>3"));
    });
}

TEST(Loader, FindsAVertexWhoseIdHasChanged) {
    with_graph([](Graph& graph) {
        const std::string moved = graph.id_on(graph.size - 1, "new");
        graph.alone([&] {
            Txn txn(graph);
            set_text(txn.create(graph.id_on(0, "old")), GDI_PROPERTY_TYPE_ID, moved);
            txn.commit();
        });
        expect_refused(graph, GDI_ERROR_NON_UNIQUE_ID, {{moved}});
        expect_loaded(graph, {.edges = {moved + ">b"}, .properties = {moved + " name=x"}}, kImplicit);
        EXPECT_THAT(dump(graph), ElementsAre("b", moved + " name=x", moved + ">b"));
    });
}

// Lists leave their blocks, properties spill, heaps grow, and free slots and used blocks lie about.
TEST(Loader, LoadsAndTransactionsTakeTurnsOnTheSameVertices) {
    const auto body = [](Graph& graph) {
        Random random(7);
        const auto pick = [&] { return "v" + std::to_string(random.below(1 + random.below(40))); };
        std::multiset<std::string> edges;
        for (int round = 0; round < 6; ++round) {
            Input input;
            input.edges = numbered(150, [&](size_t i) {
                const std::string origin = pick();
                const std::array<std::string, 4> kinds{"", ":City", ":City:Person", " name=" + std::string(i, 'n')};
                return origin + (i % 3 == 0 ? '-' : '>') + pick() + kinds[random.below(round < 2 ? 2 : 4)];
            });
            const std::string origin = input.edges[1].substr(0, input.edges[1].find('>'));
            input.properties = {fmt::format("{} tags={}{}", origin, round, std::string(90, 't'))};
            expect_loaded(graph, input, kImplicit);
            edges.insert(input.edges.begin(), input.edges.end());

            graph.alone([&] {
                Txn txn(graph);
                GDI_VertexHolder victim = txn.find(origin);
                if (round % 2 == 0) link(txn.find("v0"), txn.find("v0"));
                if (round % 2 == 1) {
                    EXPECT_GDI(GDI_FreeVertex(&victim));
                }
                txn.commit();
            });
            if (round % 2 == 0) edges.insert("v0>v0");
            std::erase_if(edges, [&](const std::string& edge) {
                const size_t middle = edge.find_first_of(">-");
                const std::string target = edge.substr(middle + 1, edge.find_first_of(": ") - middle - 1);
                return round % 2 == 1 && (edge.substr(0, middle) == origin || target == origin);
            });
            Lines stored = dump(graph);
            std::erase_if(stored, [](const std::string& line) { return line.find_first_of(">-") == line.npos; });
            EXPECT_EQ(stored, Lines(edges.begin(), edges.end()));
            EXPECT_EQ(audited(graph).edges, edges.size());
        }
    };
    with_graph(body, {.block_size = 128});
    with_graph(body, {.block_size = 512, .read_mode = GDIX_READ_LOCKING});
}

TEST(Loader, MovesEveryClock) {
    with_graph([](Graph& graph) {
        const bgdl::Version before = graph.engine().clock();
        expect_loaded(graph, {{"a"}});
        EXPECT_GT(graph.engine().clock(), before);
    });
}

TEST(Loader, IsRefusedWhileATransactionIsOpen) {
    with_graph([](Graph& graph) {
        std::optional<Txn> open;
        if (graph.rank == graph.size - 1) open.emplace(graph);
        EXPECT_EQ(load_input(graph, {{"a"}}).code(), GDI_ERROR_TRANSACTION);
    });
}

// 223 blocks for each rank.
constexpr GraphOptions kTinyPool{.memory_size = 64U << 10};

TEST(Loader, AFullPoolLeavesAllItsRoomToTheNextLoad) {
    with_graph(
        [](Graph& graph) {
            const size_t ranks = graph.job.size();
            const auto pairs = [](size_t count) {
                return Input{.edges = numbered(count, [](size_t i) { return fmt::format("a>{}", i); })};
            };
            const auto parallel = [](size_t count) { return Input{.edges = Lines(count, "a>b")}; };
            expect_loaded(graph, parallel(20), kImplicit);
            // Too many vertices, then too many edges by far, and then by a few.
            for (const Input& input : {pairs(300 * ranks), parallel(4000 * ranks), parallel(1775 * ranks)}) {
                EXPECT_THAT(expect_refused(graph, GDI_ERROR_NO_MEMORY, input, kImplicit), HasSubstr("more memory"));
            }
            // With several ranks, these two lists fit only in pieces on all of them.
            expect_loaded(graph, parallel(1200 * ranks), kImplicit);
            EXPECT_EQ(audited(graph).edges, 20 + 1200 * ranks);
            expect_loaded(graph, {numbered(5, [](size_t i) { return std::to_string(i); })});
        },
        kTinyPool);
}

TEST(Loader, AFullIdTableLoadsNothing) {
    with_graph(
        [](Graph& graph) {
            expect_loaded(graph, {{"a"}});
            const Lines edges = numbered(size_t{500} * graph.job.size(),
                                         [](size_t i) { return fmt::format("v{}>a:City:Person id={}", i % 16, i); });
            EXPECT_THAT(expect_refused(graph, GDI_ERROR_NO_MEMORY, {.edges = edges}, kImplicit), HasSubstr("ID table"));
        },
        kTinyPool);
}

TEST(Loader, AnEdgeListGetsAtMostAThirdMoreThanItNeeds) {
    for (const size_t blocks : {3, 5, 9, 13, 33, 49}) {
        with_graph([&](Graph& graph) {
            expect_loaded(graph, {.edges = Lines(blocks * 8, "a>a")}, kImplicit);
            EXPECT_LE(audited(graph).used_blocks - 1, blocks * 4 / 3);
        });
    }
}

TEST(LargeLoad, TwoIdsInTurnAreSkippedOrShared) {
    const Input input{numbered(200'000, [](size_t i) { return std::to_string(i % 2); })};
    with_graph(
        [&](Graph& graph) {
            bulk::Report report;
            expect_loaded(graph, input, kSkipping, &report);
            EXPECT_EQ(report.skipped, 199'998U);
            ASSERT_EQ(report.skipped_rows.size(), 1000U);
            EXPECT_EQ(report.skipped_rows.back(), "row 1002: the ID \"1\" is a duplicate");
            expect_loaded(graph, input, {.allow_unlabelled_duplicates = true, .advice = ""}, &report);
            EXPECT_EQ(report.shared_ids, 200'000U);
        },
        {.memory_size = 128U << 20});
}

TEST(LargeLoad, AHubTakesManyRounds) {
    with_graph([](Graph& graph) {
        const Lines edges = numbered(100'000, [](size_t i) { return fmt::format("{}>hub name={}", i % 1000, i); });
        expect_loaded(graph, {.edges = edges}, kImplicit);
        const Txn txn(graph);
        EXPECT_EQ(degree(txn.find("hub"), GDI_PROPERTY_TYPE_INDEGREE), 100'000U);
    });
}

}  // namespace
}  // namespace gdi::testing
