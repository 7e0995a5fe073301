// Works out from the head of an edge or vertex list how to read it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/input.hpp"
#include "formats/matrix_market.hpp"
#include "formats/source.hpp"
#include "formats/window.hpp"

namespace gdi::formats {

struct ListLayout {
    // A space stands for any run of spaces and tabs.
    char delimiter = ' ';
    // Of every row: 1 in a vertex list, 2 to 4 in an edge list, 0 in a file without rows.
    uint32_t columns = 0;
    // The file says so itself, as KONECT's "% sym" and SNAP's "# Undirected graph" do.
    bool undirected = false;
};

struct ListPlan {
    ListLayout layout;
    Body body;
    // The header's, if there is one.
    std::vector<std::string> names;
    // Sources and targets are numbered apart.
    bool bipartite = false;
    // As Column's.
    bool numeric_keys = false;
    std::optional<Matrix> matrix;
    // The first row could be a line of sizes, and is one if this many rows follow it.
    std::optional<uint64_t> announced_rows;
    uint64_t first_row_line = 0;
    std::vector<std::string> notices;
};

// Whether the first line is that of KONECT or Matrix Market.
bool has_list_banner(const Input& input);

// Local, and the same on every rank.
Status plan_list(const Input& input, Entity entity, const ReadOptions& options, ListPlan& plan);

}  // namespace gdi::formats
