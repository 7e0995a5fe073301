// The C interface on real directories.
#include <gmock/gmock.h>

#include <filesystem>

#include "api/session.hpp"
#include "simulator/simulator.hpp"

namespace gdi::testing {
namespace {

class Directories : public ::testing::Test {
protected:
    void SetUp() override {
        ASSERT_NE(mkdtemp(parent_.data()), nullptr);
        path_ = parent_ + "/my.db";
        params_.memory_size = 1U << 20;
        params_.path = path_.c_str();
    }
    void TearDown() override { std::filesystem::remove_all(parent_); }

    static void on(uint32_t ranks, const std::function<void(bool leads)>& body) {
        const simulator::Options options{
            .seed = ranks, .ranks = ranks, .per_rank = {reinterpret_cast<void**>(&api::current_session)}};
        const auto run = [&](fabric::Job& job) {
            collectives::Communicator communicator(job);
            const api::SessionScope scope(communicator);
            body(job.rank() == Rank{0});
        };
        EXPECT_EQ(simulator::simulate(options, run).trouble(), "");
    }

    int try_open(GDI_Database& db) { return GDI_CreateDatabase(&params_, sizeof params_, &db); }
    GDI_Database open() {
        GDI_Database db = GDI_DATABASE_NULL;
        EXPECT_EQ(try_open(db), GDI_SUCCESS) << api::current_session->last_error().message();
        return db;
    }

    static GDIX_Permanent_uid add(GDI_Database db, int ending) {
        GDI_Transaction transaction = nullptr;
        GDI_VertexHolder vertex = nullptr;
        GDIX_Permanent_uid uid{};
        EXPECT_EQ(GDI_StartTransaction(db, &transaction), GDI_SUCCESS);
        EXPECT_EQ(GDI_CreateVertex(nullptr, 0, transaction, &vertex), GDI_SUCCESS);
        EXPECT_EQ(GDIX_GetPermanentUID(&uid, vertex), GDI_SUCCESS);
        EXPECT_EQ(GDI_CloseTransaction(&transaction, ending), GDI_SUCCESS);
        return uid;
    }

    static bool resolves(GDI_Database db, GDIX_Permanent_uid uid) {
        GDI_Transaction transaction = nullptr;
        GDI_Vertex_uid vertex = 0;
        bool found = false;
        EXPECT_EQ(GDI_StartTransaction(db, &transaction), GDI_SUCCESS);
        EXPECT_EQ(GDIX_TranslatePermanentUID(&found, &vertex, uid, transaction), GDI_SUCCESS);
        EXPECT_EQ(GDI_CloseTransaction(&transaction, GDI_TRANSACTION_COMMIT), GDI_SUCCESS);
        return found;
    }

    std::string parent_ = ::testing::TempDir() + "gdi-test-XXXXXX";
    std::string path_;
    GDIX_DatabaseParams params_ = GDIX_DATABASE_PARAMS_INIT;
};

TEST_F(Directories, PermanentUidsOutliveTheJobAndNeverNameAnotherVertex) {
    std::vector<GDIX_Permanent_uid> kept;
    std::vector<GDIX_Permanent_uid> aborted;
    for (const uint32_t ranks : {4U, 1U, 3U}) {
        params_.sync_mode = ranks == 1 ? GDIX_SYNC_EACH_COMMIT : GDIX_SYNC_PERIODIC;
        on(ranks, [&](bool) {
            GDI_Database db = open();
            for (int i = 0; i < 5; ++i) kept.push_back(add(db, GDI_TRANSACTION_COMMIT));
            EXPECT_EQ(GDIX_Checkpoint(db), GDI_SUCCESS);
            aborted.push_back(add(db, GDI_TRANSACTION_ABORT));
            GDIX_Barrier();
            for (const GDIX_Permanent_uid uid : kept) EXPECT_TRUE(resolves(db, uid));
            for (const GDIX_Permanent_uid uid : aborted) EXPECT_FALSE(resolves(db, uid));
            EXPECT_EQ(GDI_FreeDatabase(&db), GDI_SUCCESS);
        });
    }
}

TEST_F(Directories, OneWriterOrManyReaders) {
    GDIX_Permanent_uid uid{};
    on(2, [&](bool leads) {
        GDI_Database db = open();
        GDI_Database second = GDI_DATABASE_NULL;
        EXPECT_EQ(try_open(second), GDI_ERROR_FILE_IN_USE);
        if (leads) uid = add(db, GDI_TRANSACTION_COMMIT);
    });
    params_.read_only = 1;
    on(2, [&](bool) {
        for (GDI_Database db : {open(), open()}) {
            GDI_Transaction transaction = nullptr;
            GDI_VertexHolder vertex = nullptr;
            GDI_Label label = nullptr;
            EXPECT_TRUE(resolves(db, uid));
            EXPECT_EQ(GDI_CreateLabel("New", db, &label), GDI_ERROR_READ_ONLY_TRANSACTION);
            EXPECT_EQ(GDIX_Checkpoint(db), GDI_ERROR_READ_ONLY_TRANSACTION);
            EXPECT_EQ(GDI_StartTransaction(db, &transaction), GDI_SUCCESS);
            EXPECT_EQ(GDI_CreateVertex(nullptr, 0, transaction, &vertex), GDI_ERROR_READ_ONLY_TRANSACTION);
            EXPECT_EQ(GDIX_Checkpoint(db), GDI_ERROR_TRANSACTION);
        }
    });
}

TEST_F(Directories, BadParametersAreRefusedAndCreateNothing) {
    on(2, [&](bool leads) {
        const auto create = [&](const char* path, int sync_mode, int read_only) {
            GDIX_DatabaseParams params = params_;
            GDI_Database db = GDI_DATABASE_NULL;
            params.path = path;
            params.sync_mode = sync_mode;
            params.read_only = read_only;
            return GDI_CreateDatabase(&params, sizeof params, &db);
        };
        EXPECT_EQ(create(path_.c_str(), 0, 1), GDI_ERROR_NO_SUCH_FILE);
        EXPECT_EQ(create(parent_.c_str(), 0, 1), GDI_ERROR_NO_SUCH_FILE);
        EXPECT_EQ(create((path_ + "/deeper").c_str(), 0, 0), GDI_ERROR_NO_SUCH_FILE);
        EXPECT_EQ(create((path_ + (leads ? "" : "2")).c_str(), 0, 0), GDI_ERROR_NOT_SAME);
        EXPECT_EQ(create(path_.c_str(), 7, 0), GDI_ERROR_STATE);
        EXPECT_EQ(create("", 0, 0), GDI_ERROR_BAD_FILE);
        EXPECT_EQ(create(nullptr, 0, 1), GDI_ERROR_ARGUMENT);
    });
    EXPECT_TRUE(std::filesystem::is_empty(parent_));
}

}  // namespace
}  // namespace gdi::testing
