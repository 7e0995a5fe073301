// Query 2, "tag evolution", of LDBC SNB's business intelligence workload: for each tag of a class, how many messages
// from two windows of 100 days carry it.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "gdix.h"

namespace gdi::queries {

enum class Bi2Schema : uint8_t {
    // As `gdi import --ldbc` stores it.
    ldbc,
    // For benchmarks. A class is a label, and its tags are the vertices that have it, named by their IDs. Each vertex
    // with an edge to a tag is a message, and its "property0" is its day, counted from 2010-01-01.
    generated,
};

struct Bi2Request {
    GDI_Date date{};
    std::string tag_class;
    size_t limit = 100;
    Bi2Schema schema = Bi2Schema::ldbc;
};

struct Bi2Row {
    GDI_Vertex_uid tag = 0;
    std::string name;
    uint64_t first_count = 0;
    uint64_t second_count = 0;

    uint64_t difference() const { return std::max(first_count, second_count) - std::min(first_count, second_count); }
};

// The same on every rank.
struct Bi2Result {
    int code = GDI_SUCCESS;
    std::string message;
    // Of the class, whatever the limit.
    uint64_t tags = 0;
    bool used_index = false;
    std::vector<Bi2Row> rows;
};

// Collective, in a collective transaction of that database.
Bi2Result bi2(GDI_Database database, GDI_Transaction transaction, const Bi2Request& request);

}  // namespace gdi::queries
