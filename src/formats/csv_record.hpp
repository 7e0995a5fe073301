// The syntax of CSV: RFC 4180, and what real files add to it.
//
// A quote opens a field only as its first character after any blanks; elsewhere it is text. Inside quotes, a doubled
// quote stands for one, and a backslash means nothing. parse_record() and ends_inside_quotes() must agree on all this.
#pragma once

#include <span>

#include "formats/cell_scan.hpp"
#include "formats/text.hpp"

namespace gdi::formats {

struct CsvSyntax {
    char delimiter = ',';
    // '\0' for none.
    char quote = '"';

    bool is_padding(char c) const { return is_blank(c) && c != delimiter; }
};

struct Record {
    // Of all cells, and whether any of those that did not fit holds text.
    size_t count = 0;
    bool overflows = false;
    uint64_t lines = 1;
    // If false, the cells are ASCII without control characters.
    bool unusual = false;
    bool text_after_quote = false;
    // The start of the next record; null if a quote is still open at the end of the text.
    const char* next = nullptr;
};

// Takes a field that starts with a quote or with padding, and returns its end; null if the quote stays open.
const char* parse_odd_field(const char* at, const char* end, CsvSyntax syntax, Arena& arena, Cell& cell,
                            Record& record);
const char* find_field_end(const char* at, char delimiter);

// [at, end) must be whole lines with padding after them, as in a Window. Stores as many cells as fit.
inline Record parse_record(const char* at, const char* end, CsvSyntax syntax, Arena& arena, std::span<Cell> cells) {
    const auto ends_usual_text = [filled = word::filled_with(syntax.delimiter)](uint64_t bytes) {
        return word::below_or_not_ascii(bytes, ' ') | word::equal(bytes, filled);
    };
    Record record;
    for (Cell spare;; ++at) {
        Cell& cell = record.count < cells.size() ? cells[record.count] : spare;
        ++record.count;
        if (*at == syntax.quote || syntax.is_padding(*at)) {
            at = parse_odd_field(at, end, syntax, arena, cell, record);
            if (at == nullptr) return record;
        } else {
            const char* last = word::find(at, ends_usual_text);
            if (*last != syntax.delimiter && !is_line_end(*last)) {
                record.unusual = true;
                last = find_field_end(last, syntax.delimiter);
            }
            cell = {between(at, last), false};
            at = last;
        }
        if (record.count > cells.size() && !trim(cell.text).empty()) record.overflows = true;
        if (*at != syntax.delimiter) break;
    }
    record.next = after_line_end(at);
    return record;
}

// Whether these whole lines end inside quotes, given whether they start so. Takes time for the quotes only.
bool ends_inside_quotes(std::string_view lines, bool inside, CsvSyntax syntax);

}  // namespace gdi::formats
