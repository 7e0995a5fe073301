#include "durability/visit.hpp"

#include "simulator/simulator.hpp"

namespace gdi::testing {

Status visit(MemoryDisk& disk, const Visit& how, const std::function<void(Database&)>& body) {
    Status result;
    const simulator::Report report = simulator::simulate({.seed = how.seed, .ranks = how.ranks}, [&](fabric::Job& job) {
        collectives::Communicator communicator(job);
        const DatabaseOptions options{.block_size = how.block_size,
                                      .memory_size = how.memory_size,
                                      .table_roots = how.table_roots,
                                      .folder = disk.folder(),
                                      .access = how.access,
                                      .syncs_periodically = how.periodic};
        std::unique_ptr<Database> database;
        Status status = Database::create(communicator, options, database);
        if (status.ok() && body) body(*database);
        if (status.ok() && how.closes) status = database->close();
        EXPECT_TRUE(communicator.require_same("the outcome", text_bytes(status.message())).ok()) << status.message();
        result = status;
    });
    EXPECT_EQ(report.trouble(), "");
    return result;
}

Image image_on(MemoryDisk& disk, uint32_t ranks) {
    Image image;
    const Status status = visit(disk, {.ranks = ranks, .access = Access::read}, [&](Database& database) {
        Image taken = take_image(database);
        if (leads(database)) image = std::move(taken);
    });
    EXPECT_EQ(status.message(), "");
    return image;
}

bool leads(const Database& database) {
    return database.job().rank() == Rank{0};
}

void commit_on(uint32_t rank, Database& database, const std::function<void(Transaction&)>& body) {
    if (database.job().rank() == Rank{rank}) must(transact(database, body));
    database.communicator().barrier();
}

void commit_vertex_on(uint32_t rank, Database& database, const std::string& id) {
    commit_on(rank, database, [&](Transaction& transaction) { add_vertex(transaction, id); });
}

}  // namespace gdi::testing
