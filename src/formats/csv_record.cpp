#include "formats/csv_record.hpp"

namespace gdi::formats {
namespace {

// In text that starts inside quotes.
size_t find_closing_quote(std::string_view text, size_t from, char quote) {
    size_t at = text.find(quote, from);
    while (at != std::string_view::npos && at + 1 < text.size() && text[at + 1] == quote) at = text.find(quote, at + 2);
    return at;
}

}  // namespace

const char* find_field_end(const char* at, char delimiter) {
    return word::find(at, [filled = word::filled_with(delimiter)](uint64_t bytes) {
        return word::equal(bytes, filled) | word::equal(bytes, word::filled_with('\n')) |
               word::equal(bytes, word::filled_with('\r'));
    });
}

const char* parse_odd_field(const char* at, const char* end, CsvSyntax syntax, Arena& arena, Cell& cell,
                            Record& record) {
    const char* first = at;
    while (syntax.is_padding(*first)) ++first;
    if (*first != syntax.quote || syntax.quote == '\0') {
        record.unusual = true;
        cell = {between(at, find_field_end(first, syntax.delimiter)), false};
        return cell.text.end();
    }
    ++first;
    const size_t size = find_closing_quote(between(first, end), 0, syntax.quote);
    if (size == std::string_view::npos) return nullptr;
    const char* const close = first + size;
    if (word::find(first, [](uint64_t bytes) { return word::below_or_not_ascii(bytes, ' '); }, close) < close) {
        record.unusual = true;
        for (const char* c = first; c < close; ++c) record.lines += *c == '\n' || (*c == '\r' && c[1] != '\n') ? 1 : 0;
    }
    cell = {undouble(between(first, close), syntax.quote, arena), true};
    if (close[1] == syntax.delimiter || is_line_end(close[1])) return close + 1;
    const char* const last = find_field_end(close + 1, syntax.delimiter);
    record.text_after_quote = record.text_after_quote || !trim(between(close + 1, last)).empty();
    return last;
}

bool ends_inside_quotes(std::string_view lines, bool inside, CsvSyntax syntax) {
    for (size_t at = 0;; ++at) {
        at = inside ? find_closing_quote(lines, at, syntax.quote) : lines.find(syntax.quote, at);
        if (at == std::string_view::npos) return inside;
        size_t start = at;
        while (start > 0 && syntax.is_padding(lines[start - 1])) --start;
        inside = !inside && (start == 0 || lines[start - 1] == syntax.delimiter || is_line_end(lines[start - 1]));
    }
}

}  // namespace gdi::formats
