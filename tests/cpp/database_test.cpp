#include <cstdlib>
#include <filesystem>

#include "cpp/fixture.hpp"

TEST(CppDatabase, ItTakesOptionsOrTheParamsOfC) {
    GDIX_DatabaseParams params = GDIX_DATABASE_PARAMS_INIT;
    params.block_size = 100;
    EXPECT_CODE(gdi::Database({.memory_size = 16U << 20}), GDI_SUCCESS);
    EXPECT_CODE(gdi::Database({256, 16U << 20, nullptr, GDIX_READ_LOCKING, GDIX_SYNC_EACH_COMMIT, 0}), GDI_SUCCESS);
    EXPECT_CODE(gdi::Database({.block_size = 100}), GDI_ERROR_RANGE);
    EXPECT_CODE(gdi::Database(params), GDI_ERROR_RANGE);
}

TEST(CppDatabase, OneInADirectoryReopens) {
    std::string folder = std::filesystem::temp_directory_path() / "gdi-cpp-XXXXXX";
    if (gdi::rank() == 0) {
        EXPECT_NE(mkdtemp(folder.data()), nullptr);
    }
    folder = gdi::broadcast(folder, 0);
    const std::string id = std::to_string(gdi::rank());

    gdi::Database written({.path = folder, .memory_size = 16U << 20});
    const gdi::Label person = written.label("Person");
    written.transact([&](gdi::Transaction& tx) { tx.create(person, "before" + id); });
    written.checkpoint();
    written.transact([&](gdi::Transaction& tx) { tx.create(person, "after" + id); });
    written.close();

    gdi::Database read({.path = folder, .memory_size = 16U << 20, .read_only = true});
    const gdi::Label found = read.label("Person");
    read.transact([&](gdi::Transaction& tx) {
        EXPECT_TRUE(tx.find(found, "before" + id));
        EXPECT_TRUE(tx.find(found, "after" + id));
    });
    EXPECT_CODE(read.transact([&](gdi::Transaction& tx) { tx.create(found, "new"); }), GDI_ERROR_READ_ONLY_TRANSACTION);
    read.close();
    if (gdi::rank() == 0) std::filesystem::remove_all(folder);
}
