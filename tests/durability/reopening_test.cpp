#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "durability/visit.hpp"
#include "gdi/bulk/generator.hpp"
#include "gdi/catalog/changes.hpp"
#include "gdi/catalog/rewrites.hpp"
#include "gdi/storage/local_vertex.hpp"

namespace gdi::testing {
namespace {

// Every kind of change, at random, to a few vertices that all ranks share and to some without an ID.
class Meddler {
public:
    Meddler(Transaction& transaction, Random& dice) : tx_(transaction), dice_(dice) {}

    void meddle() {
        Vertex& vertex = any_vertex();
        switch (dice_.below(16)) {
            case 0:
                if (dice_.below(3) == 0) must(tx_.delete_vertex(vertex));
                return;
            case 1:
                return decorate(vertex);
            case 2:
                return decorate(add_edge(tx_, add_vertex(tx_, ""), vertex));
            case 3:
            case 4:
                return void(add_edge(tx_, vertex, any_vertex(), dice_.below(2) == 0));
            case 5:
            case 6:
                return decorate(add_edge(tx_, vertex, any_vertex()));
            default:
                break;
        }
        std::vector<EdgeSet::End> ends;
        Edge* edge = nullptr;
        must(tx_.edges().select(vertex, kAnyOrientation, nullptr, ends));
        if (ends.empty()) return;
        const EdgeSet::End end = ends[dice_.below(ends.size())];
        must(tx_.associate(end.entry.edge(vertex.pointer, end.slot), edge));
        change(*edge);
    }

private:
    Vertex& any_vertex() {
        const std::string id = fmt::format("v{}", dice_.below(8));
        Vertex* found = find_vertex(tx_, id, "Node");
        if (found != nullptr) return *found;
        Vertex& made = add_vertex(tx_, id);
        put_label(tx_, made, "Node");
        return made;
    }

    void change(Edge& edge) {
        switch (dice_.below(9)) {
            case 0:
            case 1:
            case 2:
                return must(tx_.edges().remove(edge));
            case 3:
                return must(tx_.set_origin(edge, any_vertex()));
            case 4:
                return must(tx_.set_target(edge, any_vertex()));
            case 5:
                return must(tx_.edges().set_directed(edge, !edge.entry.directed()));
            default:
                return decorate(edge);
        }
    }

    void decorate(Element& element) {
        const Catalog& catalog = tx_.database().catalog();
        const char* label = dice_.below(2) == 0 ? "Red" : "Blue";
        switch (dice_.below(7)) {
            case 0:
            case 1:
                return put_label(tx_, element, label);
            case 2:
                return must(remove_label(tx_, element, *catalog.labels.find(label)));
            case 3:
                return must(remove_properties(tx_, element, *catalog.properties.find("text")));
            default:
                put_text(tx_, element, "text", std::string(1 + dice_.below(400), char('a' + dice_.below(26))));
        }
    }

    Transaction& tx_;
    Random& dice_;
};

// Each job finds what the last one left, whichever way that ended, and changes it further.
void reopen_again_and_again(uint64_t seed, int jobs) {
    MemoryDisk disk;
    Random choices(seed);
    std::string left;
    for (int job = 0; job < jobs && !::testing::Test::HasFailure(); ++job) {
        SCOPED_TRACE(fmt::format("seed {}, job {}", seed, job));
        const Visit how{.ranks = static_cast<uint32_t>(1 + choices.below(5)),
                        .seed = choices.next() % 1000,
                        .periodic = choices.below(2) == 0,
                        .closes = choices.below(4) == 0,
                        .block_size = uint64_t{128} << choices.below(3)};
        const Status status = visit(disk, how, [&](Database& database) {
            const std::string found = take_image(database).text();
            EXPECT_TRUE(!leads(database) || found == left) << "found\n" << found << "for\n" << left;
            for (const char* label : {"Node", "Red", "Blue"}) must(need_label(database, label));
            must(need_text_type(database, "text"));
            Random dice(how.seed * 10 + number(database.job().rank()));
            for (uint32_t i = 0; i < 60 / how.ranks; ++i) {
                must(transact(database, [&](Transaction& transaction) {
                    for (uint64_t edits = 1 + dice.below(4); edits > 0; --edits) Meddler(transaction, dice).meddle();
                }));
                if (i == 3 && how.seed % 3 == 0) must(database.checkpoint());
            }
            const Image image = take_image(database);
            if (leads(database)) left = image.text();
        });
        EXPECT_EQ(status.message(), "");
    }
}

TEST(Reopening, RandomChangesComeBackOnOtherRanksBlocksAndFabrics) {
    for (uint64_t seed = 1; seed <= 3; ++seed) reopen_again_and_again(seed, 8);
}

TEST(LongReopening, RandomChangesComeBackOnOtherRanksBlocksAndFabrics) {
    for (uint64_t seed = 4; seed <= 40; ++seed) reopen_again_and_again(seed, 10);
}

TEST(Reopening, FourRanksWriteAndOneThreeOrSevenShareItEvenly) {
    MemoryDisk disk;
    std::string written;
    must(visit(disk, {.ranks = 4}, [&](Database& database) {
        bulk::Report report;
        must(bulk::generate(database, {.scale = 9, .edge_factor = 2, .property_types = 2, .weights = true}, report));
        commit_on(0, database, [](Transaction& transaction) {
            for (int i = 0; i < 188; ++i) add_vertex(transaction, "");
        });
        const Image image = take_image(database);
        if (leads(database)) written = image.text();
    }));
    EXPECT_EQ(disk.names("checkpoint").size(), 4U);
    EXPECT_EQ(disk.names("log").size(), 0U);
    for (const uint32_t ranks : {1U, 3U, 7U}) {
        must(visit(disk, {.ranks = ranks, .access = Access::read, .block_size = 160}, [&](Database& database) {
            double mine = 0;
            for_each_local_vertex(database.pool(), [&](LocalVertex&) { ++mine; });
            EXPECT_NEAR(mine * ranks, 700, 200);
            const Image image = take_image(database);
            EXPECT_TRUE(!leads(database) || image.text() == written);
        }));
    }
}

TEST(Reopening, RanksShareTheFramesOfOneLargeFile) {
    MemoryDisk disk;
    const Visit how{.ranks = 1, .memory_size = 32U << 20};
    must(visit(disk, how, [](Database& database) {
        must(need_text_type(database, "text"));
        commit_on(0, database, [](Transaction& transaction) {
            for (const char* id : {"a", "b", "c", "d", "e"}) {
                put_text(transaction, add_vertex(transaction, id), "text", std::string(1U << 20, *id));
            }
        });
    }));
    must(visit(disk, {.ranks = 3, .memory_size = how.memory_size}, [](Database& database) {
        const Image image = take_image(database);
        if (!leads(database)) return;
        EXPECT_EQ(image.ids(), "a b c d e");
        for (const auto& [serial, node] : image.nodes) {
            EXPECT_TRUE(node.values.find("text")->second == std::string(1U << 20, node.id[0]));
        }
    }));
    const auto before = disk.contents();
    EXPECT_EQ(visit(disk, {}).code(), GDI_ERROR_NO_MEMORY);
    EXPECT_TRUE(disk.contents() == before);
}

TEST(Reopening, AnIdThatWasDeletedAndCreatedAgainHasNoOldEdges) {
    for (const bool at_once : {true, false}) {
        MemoryDisk disk;
        must(visit(disk, {.closes = false}, [&](Database& database) {
            commit_on(0, database, [](Transaction& tx) { add_edge(tx, add_vertex(tx, "1"), add_vertex(tx, "2")); });
            commit_on(1, database, [&](Transaction& tx) {
                must(tx.delete_vertex(*find_vertex(tx, "1")));
                if (at_once) add_vertex(tx, "1");
            });
            if (!at_once) commit_vertex_on(0, database, "1");
        }));
        const Image image = image_on(disk, 3);
        EXPECT_EQ(image.ids(), "1 2");
        for (const auto& [serial, node] : image.nodes) EXPECT_TRUE(node.ends.empty());
    }
}

TEST(Reopening, CatalogAndIndexChangesAreSavedWithoutACheckpoint) {
    MemoryDisk disk;
    must(visit(disk, {.closes = false}, [&](Database& database) {
        const std::vector<std::string> checkpoint = disk.names("checkpoint");
        const Catalog& catalog = database.catalog();
        Transaction open(database);
        must(open.start(ReadMode::optimistic));
        must(need_label(database, "Old"));
        must(need_text_type(database, "old"));
        must(rename_label(database, *catalog.labels.find("Old"), "New"));
        put_label(open, add_vertex(open, ""), "New");
        must(open.commit());

        PropertyType type = *catalog.properties.find("old");
        type.name = "new";
        must(update_property_type(database, type, {}));
        indexes::Index* index = nullptr;
        must(database.indexes().create(false, index));
        must(database.indexes().free(*index));
        must(database.indexes().create(true, index));
        must(database.indexes().redefine(*index, {true, {catalog.labels.find("New")->id}, {}}));
        EXPECT_EQ(disk.names("checkpoint"), checkpoint);
    }));
    MemoryDisk left = disk.after_power_loss(0);
    EXPECT_EQ(image_on(left, 3).text(), "label 1 New\ntype 5 new char any\nbtree :New\n1 [] :New\n2 [] :New\n");
}

TEST(Reopening, TheNumberOfAFreedLabelDoesNotBringItsVerticesBack) {
    MemoryDisk disk;
    must(visit(disk, {.closes = false}, [&](Database& database) {
        must(need_label(database, "Old"));
        commit_on(0, database, [](Transaction& tx) { put_label(tx, add_vertex(tx, "a"), "Old"); });
        must(free_label(database, database.catalog().labels.find("Old")->id));
        must(need_label(database, "New"));
    }));
    EXPECT_EQ(image_on(disk).text(), "label 1 New\n1 [a]\n");
}

TEST(Reopening, ACommitTakesOneWriteAndOneSyncAndAReadTakesNone) {
    for (const bool periodic : {false, true}) {
        MemoryDisk disk;
        std::map<MemoryDisk::Call, int> calls;
        must(visit(disk, {.periodic = periodic, .closes = false}, [&](Database& database) {
            database.communicator().barrier();
            disk.watch = [&](MemoryDisk::Call call, const std::string&) {
                ++calls[call];
                return MemoryDisk::Fault::none;
            };
            for (uint32_t i = 0; i < 10; ++i) commit_vertex_on(i % 2, database, std::to_string(i));
            commit_on(1, database, [](Transaction& tx) { EXPECT_TRUE(find_vertex(tx, "1") && find_vertex(tx, "2")); });
            disk.tick();
        }));
        using enum MemoryDisk::Call;
        EXPECT_EQ(calls, (std::map<MemoryDisk::Call, int>{{append, 10}, {sync, periodic ? 2 : 10}}));
    }
}

// What fixtures/version1 holds. It has every kind of row and of step.
void write_sample(Database& database) {
    const Catalog& catalog = database.catalog();
    PropertyId id{};
    indexes::Index* index = nullptr;
    must(need_label(database, "Person"));
    must(need_label(database, "Knows"));
    must(need_text_type(database, "name"));
    must(create_property_type(database, {"years", GDI_INT32_T, 4, true, GDI_FIXED_SIZE, 1}, id));
    must(database.indexes().create(true, index));
    must(database.indexes().redefine(*index, {true, {catalog.labels.find("Person")->id}, {id}}));
    const auto edge_of = [](Transaction& tx, const char* origin, Slot slot) -> Edge& {
        Edge* edge = nullptr;
        must(tx.associate(EdgeName{find_vertex(tx, origin, "Person")->pointer, slot}, edge));
        return *edge;
    };
    commit_on(0, database, [&](Transaction& tx) {
        Vertex& ada = add_vertex(tx, "ada");
        Vertex& bob = add_vertex(tx, "bob");
        for (Vertex* person : {&ada, &bob}) put_label(tx, *person, "Person");
        for (const int32_t year : {1815, -1}) must(add_property(tx, ada, *catalog.properties.find(id), {&year, 1}));
        add_edge(tx, ada, bob);
        put_label(tx, add_edge(tx, ada, bob, false), "Knows");
        put_text(tx, add_edge(tx, bob, ada), "name", "first");
        add_edge(tx, add_vertex(tx, "gone"), bob);
        add_vertex(tx, "");
    });
    commit_on(0, database, [&](Transaction& tx) { must(tx.edges().remove(edge_of(tx, "ada", 0))); });
    must(database.checkpoint());
    commit_on(1, database, [&](Transaction& tx) { put_text(tx, edge_of(tx, "bob", 2), "name", "second"); });
    commit_on(0, database, [&](Transaction& tx) {
        Vertex& zoe = add_vertex(tx, "zo\xC3\xAB");
        put_text(tx, zoe, "name", "Zo\xC3\xAB");
        Edge& loop = add_edge(tx, zoe, zoe);
        for (const char* label : {"Person", "Knows"}) put_label(tx, loop, label);
        must(tx.delete_vertex(*find_vertex(tx, "gone")));
    });
}

constexpr const char* kSample = R"(label 1 Person
label 2 Knows
type 5 name char any
type 6 years int32 exactly 1 multiple
btree :Person years
1 [ada] :Person years=%17%07%00%00 years=%FF%FF%FF%FF
  1 o- 3.1 :Knows
  2 <- 3.2
3 [bob] :Person
  1 -o 1.1
  2 -> 1.2 name=second
7 []
9 [zoë] name=Zo%C3%AB
  0 -> 9.1 :Knows :Person
  1 <- 9.0
)";

std::filesystem::path fixture_folder(const char* name) {
    const char* fixtures = std::getenv("GDI_TEST_FIXTURES");
    return std::filesystem::path(fixtures != nullptr ? fixtures : "tests/durability/fixtures") / name;
}

TEST(Format, Version1OpensWithItsLogs) {
    MemoryDisk disk;
    for (const auto& entry : std::filesystem::directory_iterator(fixture_folder("version1"))) {
        Buffer& bytes = disk.bytes(entry.path().filename());
        bytes.resize(entry.file_size());
        std::ifstream(entry.path(), std::ios::binary)
            .read(reinterpret_cast<char*>(bytes.data()), static_cast<std::streamsize>(bytes.size()));
    }
    EXPECT_EQ(disk.names("log").size(), 2U);
    EXPECT_EQ(image_on(disk, 3).text(), kSample);
    must(visit(disk, {.ranks = 1}));
    EXPECT_EQ(image_on(disk, 2).text(), kSample);
}

// For a new version of the format, GDI_TEST_NEW_FIXTURE keeps the files as its fixture. Those of earlier versions are
// never written again.
TEST(Format, TheSampleReopensInTheCurrentVersion) {
    MemoryDisk disk;
    must(visit(disk, {.closes = false}, write_sample));
    ASSERT_EQ(image_on(disk).text(), kSample);
    if (std::getenv("GDI_TEST_NEW_FIXTURE") == nullptr) return;
    ASSERT_TRUE(std::filesystem::create_directories(fixture_folder("new")));
    for (const auto& [name, bytes] : disk.contents()) {
        std::ofstream(fixture_folder("new") / name, std::ios::binary) << as_text(bytes);
    }
}

}  // namespace
}  // namespace gdi::testing
