#include "formats/text.hpp"

namespace gdi::formats {

std::string lower(std::string_view text) {
    std::string result(text);
    std::transform(result.begin(), result.end(), result.begin(), to_lower);
    return result;
}

bool is_ascii(std::string_view text) {
    uint64_t seen = 0;
    for (; text.size() >= sizeof seen; text.remove_prefix(sizeof seen)) seen |= word::at(&text.front());
    for (const char c : text) seen |= static_cast<uint8_t>(c);
    return (seen & word::kHighBits) == 0;
}

bool looks_numeric(std::string_view text) {
    if (!take_prefix(text, "-")) take_prefix(text, "+");
    return !text.empty() && (is_digit(text[0]) || text[0] == '.') && is_digit(text.back()) &&
           text.find_first_not_of("0123456789.,eE+-") == std::string_view::npos;
}

bool starts_with_formula_error(std::string_view text) {
    if (!take_prefix(text, "#")) return false;
    for (const std::string_view name : {"N/A", "DIV/0!", "VALUE!", "REF!", "NAME?", "NUM!", "NULL!"}) {
        if (text.starts_with(name)) return true;
    }
    return false;
}

std::string delimiter_name(char delimiter) {
    switch (delimiter) {
        case ' ':
            return "spaces";
        case '\t':
            return "tabs";
        case ',':
            return "commas";
        case ';':
            return "semicolons";
        default:
            return printable({&delimiter, 1});
    }
}

bool can_delimit(char c) {
    return static_cast<uint8_t>(c) < 0x80 && c != '\0' && c != '"' && !is_letter(c) && !is_digit(c) && !is_line_end(c);
}

Status check_delimiter(std::optional<char> delimiter) {
    if (!delimiter || can_delimit(*delimiter)) return {};
    return error(GDI_ERROR_DELIMITER, "{} cannot be a delimiter", printable({&*delimiter, 1}));
}

std::string_view undouble(std::string_view text, char quote, Arena& arena) {
    if (!has(text, quote)) return text;
    char* const first = arena.allocate(text.size());
    char* last = first;
    for (size_t i = 0; i < text.size(); i += text[i] == quote ? 2 : 1) *last++ = text[i];
    return between(first, last);
}

}  // namespace gdi::formats
