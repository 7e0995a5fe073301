#include "durability/manifest.hpp"
#include "durability/visit.hpp"

namespace gdi::testing {
namespace {

// A checkpoint of two ranks with 1 and 2, and then 3 and 4 in the first log and 5 in the second.
MemoryDisk killed_job(bool periodic = false) {
    MemoryDisk disk;
    must(visit(disk, {.periodic = periodic, .closes = false}, [&](Database& database) {
        commit_on(0, database, [](Transaction& tx) { add_edge(tx, add_vertex(tx, "1"), add_vertex(tx, "2")); });
        must(database.checkpoint());
        commit_vertex_on(0, database, "3");
        disk.tick();
        commit_vertex_on(0, database, "4");
        commit_on(1, database, [](Transaction& tx) { add_edge(tx, add_vertex(tx, "5"), *find_vertex(tx, "3")); });
    }));
    return disk;
}

// Neither a reader nor a writer may get in, or change anything.
void expect_refusal(MemoryDisk& disk, int code, const std::string& words) {
    const auto before = disk.contents();
    for (const Access access : {Access::read, Access::write}) {
        const Status status = visit(disk, {.ranks = access == Access::read ? 3U : 1U, .access = access});
        EXPECT_EQ(status.code(), code) << status.message();
        EXPECT_THAT(std::string(status.message()), HasSubstr(words));
    }
    EXPECT_TRUE(disk.contents() == before);
}

TEST(Damage, ATornTailIsCutAndLaterCommitsStay) {
    for (const size_t cut : {1U, 9U, 30U}) {
        MemoryDisk disk;
        must(visit(disk, {.ranks = 1, .closes = false}, [](Database& database) {
            commit_vertex_on(0, database, "1");
            commit_vertex_on(0, database, "2");
        }));
        Buffer& log = disk.bytes(disk.names("log").at(0));
        log.resize(log.size() - cut);
        must(visit(disk, {.closes = false}, [](Database& database) { commit_vertex_on(0, database, "3"); }));
        EXPECT_EQ(image_on(disk).ids(), "1 3");
    }
}

TEST(Damage, AnyChangedByteIsReportedWithItsFileUnlessInALastRecord) {
    const MemoryDisk whole = killed_job();
    std::map<std::string, int> outcomes;
    for (const auto& [name, bytes] : whole.contents()) {
        for (size_t at = 0; at < bytes.size(); ++at) {
            MemoryDisk disk = whole.after_kill();
            disk.bytes(name)[at] ^= std::byte{1} << (at % 8);
            const Status status = visit(disk, {.ranks = 1, .access = Access::read}, [&](Database& database) {
                ++outcomes[name.substr(0, 3) + ": " + take_image(database).ids()];
            });
            if (status.ok()) continue;
            EXPECT_EQ(status.code(), GDI_ERROR_FILE_FORMAT);
            EXPECT_THAT(std::string(status.message()), HasSubstr(name)) << "byte " << at;
        }
    }
    EXPECT_THAT(outcomes, ::testing::ElementsAre(::testing::Key("log: 1 2 3 4"), ::testing::Key("log: 1 2 3 5")));
}

TEST(Damage, ToBothOfTheLastTwoRecordsIsNoTornTail) {
    MemoryDisk disk;
    must(visit(disk, {.ranks = 1, .closes = false}, [](Database& database) {
        commit_vertex_on(0, database, "first");
        commit_vertex_on(0, database, "second");
    }));
    const std::string name = disk.names("log").at(0);
    Buffer& log = disk.bytes(name);
    for (const char* id : {"first", "second"}) log.at(as_text(log).find(id)) ^= std::byte{1};
    expect_refusal(disk, GDI_ERROR_FILE_FORMAT, name + "\" is damaged: the record at byte 16");
}

TEST(Damage, APeriodicLogReportsDamageToWhatItHadSynced) {
    MemoryDisk disk = killed_job(true);
    const std::string log = disk.names("log").at(0);
    disk.bytes(log)[42] ^= std::byte{1};
    expect_refusal(disk, GDI_ERROR_FILE_FORMAT, log + "\" is damaged: the record at byte 16");
}

TEST(Damage, ALogThatLostWhatAnotherBuildsOnIsNamed) {
    MemoryDisk disk = killed_job();
    const std::string log = disk.names("log").at(0);
    disk.bytes(log).resize(16);
    expect_refusal(disk, GDI_ERROR_FILE_FORMAT, log + "\" is damaged: it ends before a commit that");
}

TEST(Damage, AMissingShortenedOrSwappedFileIsNamed) {
    const MemoryDisk whole = killed_job();
    for (const std::string& name : whole.names()) {
        if (name == "gdi.lock") continue;
        SCOPED_TRACE(name);
        MemoryDisk disk = whole.after_kill();
        disk.bytes(name).resize(name.starts_with("log") ? 15 : disk.bytes(name).size() - 8);
        expect_refusal(disk, GDI_ERROR_FILE_FORMAT, name + "\" is damaged");
        disk.bytes(name) = whole.contents().at(whole.names("log").at(name.ends_with("-0") ? 1 : 0));
        expect_refusal(disk, GDI_ERROR_FILE_FORMAT, name + "\" is damaged");
        disk.erase(name);
        expect_refusal(disk, GDI_ERROR_NO_SUCH_FILE, name + "\" is missing");
    }
}

TEST(Damage, ANewerVersionIsRefusedByName) {
    MemoryDisk disk = killed_job();
    disk.erase("gdi.lock");
    Buffer& manifest = disk.bytes("gdi.manifest");
    store<uint64_t>(manifest.data() + 8, 2);
    store(manifest.data() + manifest.size() - 8, hash_bytes(Bytes(manifest).first(manifest.size() - 8)));
    expect_refusal(disk, GDI_ERROR_FILE_FORMAT, "gdi.manifest\" has format version 2");
}

TEST(Damage, ADirectoryOfOtherFilesIsLeftAlone) {
    MemoryDisk disk;
    disk.bytes("thesis.tex").resize(10);
    expect_refusal(disk, GDI_ERROR_BAD_FILE, "not a database");
}

TEST(Damage, OtherFilesBesideADatabaseStay) {
    MemoryDisk disk = killed_job();
    for (const char* name : {"log-of-my-runs", "checkpoint-1-0", "notes"}) disk.bytes(name).resize(10);
    must(visit(disk, {.ranks = 1}));
    EXPECT_EQ(disk.names().size(), 6U);
}

TEST(Locks, ADirectoryOrALogThatIsHeldKeepsOthersOut) {
    MemoryDisk disk = killed_job();
    const auto folder = disk.folder();
    std::unique_ptr<durability::File> held;
    for (const std::string& name : {std::string("gdi.lock"), disk.names("log").at(1)}) {
        must(folder->open(name, durability::Folder::Use::read, held));
        must(held->lock(durability::Sharing::exclusive));
        expect_refusal(disk, GDI_ERROR_FILE_IN_USE, "in use by another job");
    }
    must(folder->open("gdi.lock", durability::Folder::Use::read, held));
    must(held->lock(durability::Sharing::shared));
    EXPECT_EQ(visit(disk, {}).code(), GDI_ERROR_FILE_IN_USE);
    disk.watch = [](MemoryDisk::Call, const std::string& name) {
        ADD_FAILURE() << "a reader changed " << name;
        return MemoryDisk::Fault::before;
    };
    EXPECT_EQ(image_on(disk).ids(), "1 2 3 4 5");
}

}  // namespace
}  // namespace gdi::testing
