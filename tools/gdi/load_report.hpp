// What the command says about a load.
#pragma once

#include "gdi/bulk/loader.hpp"

namespace gdi::command {

// Prints the notices and the skipped rows to standard error.
void print_notices(const bulk::Report& report);

// As in "2 vertices and 1 edge".
std::string graph_size(uint64_t vertices, uint64_t edges);

}  // namespace gdi::command
