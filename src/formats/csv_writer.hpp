// Writes rows as CSV with a neo4j-admin header, which GraphReader reads back to the same rows.
#pragma once

#include <string>

#include "formats/export_plan.hpp"

namespace gdi::formats {

class CsvWriter {
public:
    // The plan must have seen every row, be agreed, and outlive the writer. With `spreadsheet_safe`, cells that look
    // like formulas start with an apostrophe, which the header tells readers to drop.
    CsvWriter(const ExportPlan& plan, bool spreadsheet_safe) : plan_(plan), safe_(spreadsheet_safe), cells_(plan) {}

    std::string header() const;
    // Appends one row. Refuses what is past the readers' limits, since it could not come back.
    Status append(const Row& row, std::string& out);

private:
    std::string title(size_t column) const;
    bool guarded(size_t column) const { return safe_ && plan_.columns()[column].has_formulas(); }

    const ExportPlan& plan_;
    bool safe_;
    CellTexts cells_;
};

}  // namespace gdi::formats
