// Works out from the head of an edge or vertex list how to read it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/edge_list.hpp"
#include "formats/input.hpp"
#include "formats/window.hpp"

namespace gdi::formats {

struct ListPlan {
    ListLayout layout;
    Body body;
    // The names above the ID columns, if there is a header.
    std::string source_name;
    std::string target_name;
    // The first row could be a line of sizes, and is one if this many rows follow it.
    std::optional<uint64_t> announced_rows;
    uint64_t first_row_line = 0;
    std::vector<std::string> notices;
};

// Local, and the same on every rank.
Status plan_list(const Input& input, const ListOptions& options, ListPlan& plan);

}  // namespace gdi::formats
