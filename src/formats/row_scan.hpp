// One pass over one part of a file, as typed rows.
//
// A file whose types or labels are not known beforehand gets two passes. The first, the survey, checks each row as the
// second will, and observes only the good ones: a skipped row has no say in a column's type.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "formats/inference.hpp"
#include "formats/names.hpp"
#include "formats/value_reader.hpp"

namespace gdi::formats {

// What one part has seen in a survey.
struct Survey {
    std::vector<Observation> columns;
    Names labels;
};

// Whether a survey has anything to learn from the column's values.
bool needs_observing(const Column& column);

struct RowLabels {
    const Names* names = nullptr;
    // For every row, and for a row that would otherwise have none.
    std::vector<uint32_t> common;
    std::vector<uint32_t> fallback;
};

class RowScan {
public:
    // The plan, the names and the survey must outlive it. In a survey, rows come without their labels and some values.
    RowScan(std::unique_ptr<CellScan> cells, const FilePlan& plan, const ReadOptions& options, RowLabels labels,
            Survey* survey);

    // Local. Valid until the next call; empty at the end of the part.
    std::span<const Row> next();
    // Collective.
    Status finish(Summary& summary);

private:
    bool take_row(const Cell* cells, Position position, Row& row);
    bool take_key(const Cell& cell, const Column& column, std::string_view& key);
    bool take_odd_key(const Cell& cell, const Column& column, std::string_view& key);
    bool take_details(const Cell* cells, Row& row);
    bool take_detail(const Cell& cell, const Column& column, Row& row);
    bool take_value(const Cell& cell, const Column& column);
    bool take_label_names(const Cell& cell, const Column& column);
    bool take_direction(std::string_view text, const Column& column, Row& row);
    bool number_labels(Row& row);
    void observe(const Cell* cells, Position position);
    bool refuse(const Column& column, std::string_view cause);

    std::unique_ptr<CellScan> cells_;
    const FilePlan& plan_;
    const std::vector<Column>& columns_;
    RowLabels labels_;
    Survey* survey_;
    Arena& arena_;
    bool quotes_mark_empty_;
    bool direction_is_forced_;
    ValueReader reader_;

    size_t key_column_ = 0;
    std::optional<size_t> target_column_;
    // The columns that give more than keys.
    std::vector<size_t> detail_columns_;
    // Each with whether its name promises dates.
    std::vector<std::pair<size_t, bool>> observed_columns_;

    std::vector<Row> rows_;
    // Of the current row.
    std::vector<Value> values_;
    std::vector<std::string_view> label_names_;
    std::vector<uint32_t> label_numbers_;
    std::string cause_;
};

}  // namespace gdi::formats
