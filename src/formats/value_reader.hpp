// Turns the text of cells into typed values.
#pragma once

#include <string>
#include <vector>

#include "formats/cell_scan.hpp"
#include "formats/column.hpp"

namespace gdi::formats {

// Takes the text up to the next delimiter, and says whether there was one.
bool take_piece(std::string_view& rest, char delimiter, bool backslash_escapes, Arena& arena, std::string_view& piece);

// The cell's text without the guard against spreadsheets.
inline std::string_view unguarded(const Cell& cell, const Column& column) {
    return cell.text.substr(column.guarded && cell.text.starts_with('\'') ? 1 : 0);
}

class ValueReader {
public:
    // With `any_date_order`, a date is good if it is so in either order, as a survey needs.
    ValueReader(char list_delimiter, bool quotes_mark_empty, bool any_date_order, Arena& arena)
        : list_delimiter_(list_delimiter),
          quotes_mark_empty_(quotes_mark_empty),
          any_date_order_(any_date_order),
          arena_(arena) {}

    // Appends the cell's values, which live in the arena or in the cell. If it fails, cause() says why.
    [[nodiscard]] bool read(const Cell& cell, const Column& column, std::vector<Value>& values);
    const std::string& cause() const { return cause_; }

private:
    bool read_value(std::string_view text, const Column& column, std::vector<Value>& values);
    bool read_string(std::string_view text, const Column& column, Bytes& data);
    bool read_elements(std::string_view text, const Column& column, Bytes& data);
    template <class T>
    bool read_element(std::string_view text, const Column& column, T& element) const;
    bool refuse(std::string_view text, std::string_view expected);

    char list_delimiter_;
    bool quotes_mark_empty_;
    bool any_date_order_;
    Arena& arena_;
    std::string decoded_;
    std::string cause_;
};

}  // namespace gdi::formats
