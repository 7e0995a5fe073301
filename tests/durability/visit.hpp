// One job's use of a database on a MemoryDisk, on simulated ranks.
#pragma once

#include <gmock/gmock.h>

#include "durability/image.hpp"
#include "durability/memory_disk.hpp"

namespace gdi::testing {

using ::testing::HasSubstr;

struct Visit {
    uint32_t ranks = 2;
    // Also picks the fabric. Multiples of 5 take the mapped path, which is the quickest.
    uint64_t seed = 5;
    Access access = Access::write;
    bool periodic = false;
    // If not, the job ends as if killed.
    bool closes = true;
    uint64_t block_size = 256;
    uint64_t memory_size = 1U << 20;
    uint32_t table_roots = 0;
};

// Returns the error of opening, or else that of closing.
Status visit(MemoryDisk& disk, const Visit& how, const std::function<void(Database&)>& body = {});
// Opens the database read-only, which must succeed.
Image image_on(MemoryDisk& disk, uint32_t ranks = 1);

bool leads(const Database& database);
// Collective: one rank commits the body, which must succeed.
void commit_on(uint32_t rank, Database& database, const std::function<void(Transaction&)>& body);
void commit_vertex_on(uint32_t rank, Database& database, const std::string& id);

}  // namespace gdi::testing
