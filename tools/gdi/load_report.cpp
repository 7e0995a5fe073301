#include "load_report.hpp"

#include <cstdio>

namespace gdi::command {
namespace {

constexpr size_t kMostSkippedRowsShown = 20;

void tell(const std::string& line) {
    std::fputs(fmt::format("gdi: {}\n", line).c_str(), stderr);
}

}  // namespace

void print_notices(const bulk::Report& report) {
    for (const std::string& notice : report.notices) tell(notice);
    if (report.skipped == 0) return;
    const size_t shown = std::min(report.skipped_rows.size(), kMostSkippedRowsShown);
    for (size_t i = 0; i < shown; ++i) tell(report.skipped_rows[i]);
    tell(fmt::format("skipped {} bad row{}{}", report.skipped, report.skipped == 1 ? "" : "s",
                     shown < report.skipped ? fmt::format(", of which {} are listed", shown) : ""));
}

std::string graph_size(uint64_t vertices, uint64_t edges) {
    return fmt::format("{} {} and {} {}", vertices, vertices == 1 ? "vertex" : "vertices", edges,
                       edges == 1 ? "edge" : "edges");
}

}  // namespace gdi::command
