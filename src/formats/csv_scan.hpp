// Reads the records of one part of a CSV file.
//
// A part cannot tell from its own text whether its first line starts a record or lies inside quotes. So each part
// first works out how its lines would end in either case, and the team chains these answers from the top of the file.
#pragma once

#include <string>
#include <vector>

#include "formats/csv_record.hpp"

namespace gdi::formats {

struct TableLayout {
    CsvSyntax syntax;
    Body body;
    size_t columns = 0;
    // As written; empty if the file has none.
    std::vector<std::string> header;
    // Even the header's plain words are in quotes, so quotes say nothing about an empty cell.
    bool quotes_everything = false;
};

// Collective. Whether this part's first line lies inside quotes.
bool starts_inside_quotes(Input& input, const TableLayout& layout);

class CsvScan final : public CellScan {
public:
    // Local. The input and the layout must outlive it.
    CsvScan(Input& input, const TableLayout& layout, bool inside_quotes, BadRows bad_rows);

    CellBatch next() override;
    Scan& scan() override { return scan_; }
    Status finish(Summary& summary) override { return scan_.finish(summary); }

private:
    void take_records();
    void extend_for_open_quote();
    bool accept_odd(const Record& record, std::span<Cell> cells);
    bool decode(std::span<Cell> cells);
    std::string fault_of(const Record& record, std::span<const Cell> cells) const;

    const TableLayout& layout_;
    Scan scan_;
    std::vector<Position> positions_;
    std::vector<Cell> cells_;
    size_t count_ = 0;
};

}  // namespace gdi::formats
