// A result as text: a line for every vertex, in the order of IDs. Each rank makes the lines of its stretch of that
// order, and they pass through rank 0 a few megabytes at a time.
#pragma once

#include <functional>

#include "analytics/projection/projection.hpp"
#include "analytics/results/values.hpp"

namespace gdi::analytics {

struct ListingFormat {
    // With a header and commas. Otherwise "ID VALUE", as LDBC Graphalytics has it.
    bool csv = false;
    std::string_view value_heading;
};

// Quotes the cell if it has a separator, a quote or a line end. For spreadsheets, an apostrophe goes before a formula.
void append_cell(std::string& text, std::string_view cell, std::string_view separators, bool for_spreadsheets);

// Collective, with the same result everywhere. Only rank 0 calls `write`.
Status write_listing(const Projection& projection, const Values& values, const ListingFormat& format,
                     const std::function<Status(std::string_view)>& write);

}  // namespace gdi::analytics
