// What the command says about a load.
#pragma once

#include "gdi/bulk/loader.hpp"

namespace gdi::command {

// Prints the notices and the skipped rows to standard error.
void print_notices(const bulk::Report& report);

// A line for each file, with what was detected and counted, and one for the edges that --dedupe dropped.
std::string files_as_text(const bulk::Report& report);
std::string report_as_json(const bulk::Report& report);

// As in "2 vertices and 1 edge".
std::string graph_size(uint64_t vertices, uint64_t edges);

}  // namespace gdi::command
