#include "load_report.hpp"

#include <cstdio>
#include <nlohmann/json.hpp>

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

std::string files_as_text(const bulk::Report& report) {
    std::string text;
    for (const bulk::FileReport& file : report.files) {
        text += fmt::format("{}: {} row{} of {}{} ({})\n", file.name, file.rows, file.rows == 1 ? "" : "s",
                            file.of_edges ? "edges" : "vertices",
                            file.skipped == 0 ? "" : fmt::format(", {} skipped", file.skipped), file.format);
    }
    if (report.repeated_edges != 0) text += fmt::format("Repeated edges left out: {}\n", report.repeated_edges);
    return text;
}

std::string report_as_json(const bulk::Report& report) {
    using Json = nlohmann::ordered_json;
    Json all{{"vertices", report.vertices},
             {"edges", report.edges},
             {"repeated_edges", report.repeated_edges},
             {"skipped_rows", report.skipped}};
    for (const bulk::FileReport& file : report.files) {
        all["files"].push_back(Json{{"name", file.name},
                                    {"holds", file.of_edges ? "edges" : "vertices"},
                                    {"format", file.format},
                                    {"rows", file.rows},
                                    {"skipped_rows", file.skipped}});
    }
    if (!report.files.empty()) {
        all["bad_rows"] = report.skipped_rows;
        all["notices"] = report.notices;
    }
    return all.dump(2, ' ', false, Json::error_handler_t::replace);
}

std::string graph_size(uint64_t vertices, uint64_t edges) {
    return fmt::format("{} {} and {} {}", vertices, vertices == 1 ? "vertex" : "vertices", edges,
                       edges == 1 ? "edge" : "edges");
}

}  // namespace gdi::command
