// Small operations on text, none of which depends on the locale.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

#include "base/status.hpp"
#include "formats/arena.hpp"

namespace gdi::formats {

inline constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
inline constexpr std::string_view kNoBreakSpace = "\xC2\xA0";

constexpr bool is_blank(char c) {
    return c == ' ' || c == '\t';
}
constexpr bool is_line_end(char c) {
    return c == '\n' || c == '\r';
}
constexpr bool is_digit(char c) {
    return c >= '0' && c <= '9';
}
constexpr char to_lower(char c) {
    return c >= 'A' && c <= 'Z' ? static_cast<char>(c + ('a' - 'A')) : c;
}
constexpr bool is_letter(char c) {
    return to_lower(c) >= 'a' && to_lower(c) <= 'z';
}
constexpr bool has(std::string_view text, char c) {
    return text.find(c) != std::string_view::npos;
}
inline bool is_one_of(std::string_view text, std::initializer_list<std::string_view> words) {
    return std::find(words.begin(), words.end(), text) != words.end();
}
inline bool equal_ignoring_case(std::string_view a, std::string_view b) {
    return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                      [](char x, char y) { return to_lower(x) == to_lower(y); });
}
inline bool all_digits(std::string_view text) {
    return !text.empty() && std::all_of(text.begin(), text.end(), is_digit);
}
constexpr std::string_view between(const char* first, const char* last) {
    return {first, static_cast<size_t>(last - first)};
}

// Removes the prefix or suffix if it is there, and says whether it was.
constexpr bool take_prefix(std::string_view& text, std::string_view prefix) {
    if (!text.starts_with(prefix)) return false;
    text.remove_prefix(prefix.size());
    return true;
}
constexpr bool take_suffix(std::string_view& text, std::string_view suffix) {
    if (!text.ends_with(suffix)) return false;
    text.remove_suffix(suffix.size());
    return true;
}

// Without spaces, tabs and no-break spaces at either end.
inline std::string_view trim(std::string_view text) {
    while (take_prefix(text, " ") || take_prefix(text, "\t") || take_prefix(text, kNoBreakSpace)) {
    }
    while (take_suffix(text, " ") || take_suffix(text, "\t") || take_suffix(text, kNoBreakSpace)) {
    }
    return text;
}
std::string lower(std::string_view text);
bool is_ascii(std::string_view text);
// Whether it has the look of a number in any spelling. For guesses only.
bool looks_numeric(std::string_view text);
// Whether it starts with what a spreadsheet writes for a failed formula, such as #N/A.
bool starts_with_formula_error(std::string_view text);
// "commas", "tabs" and so on.
std::string delimiter_name(char delimiter);
// ASCII, and no letter, digit, double quote or line end.
bool can_delimit(char c);
Status check_delimiter(std::optional<char> delimiter);
// The text between two quotes, with each doubled quote made single.
std::string_view undouble(std::string_view text, char quote, Arena& arena);

// Given a line end (LF, CRLF or CR) in text that goes on for at least one byte more, the start of the next line.
inline const char* after_line_end(const char* at) {
    return at + (at[0] == '\r' && at[1] == '\n' ? 2 : 1);
}

// Tests on eight bytes at once. Each sets the high bit of the first byte that matches, and of none before it.
namespace word {

inline constexpr uint64_t kOnes = 0x0101010101010101ULL;
inline constexpr uint64_t kHighBits = 0x8080808080808080ULL;

inline uint64_t at(const char* text) {
    uint64_t bytes;
    std::memcpy(&bytes, text, sizeof bytes);
    return std::endian::native == std::endian::little ? bytes : __builtin_bswap64(bytes);
}
constexpr uint64_t filled_with(char c) {
    return kOnes * static_cast<uint8_t>(c);
}
constexpr uint64_t equal(uint64_t bytes, uint64_t filled) {
    return ((bytes ^ filled) - kOnes) & ~(bytes ^ filled) & kHighBits;
}
constexpr uint64_t below_or_not_ascii(uint64_t bytes, char bound) {
    return ((bytes - filled_with(bound)) | bytes) & kHighBits;
}

// The first byte that `test` marks. There must be one, and seven readable bytes after it.
template <class Test>
const char* find(const char* text, Test test) {
    for (;; text += sizeof(uint64_t)) {
        if (const uint64_t marks = test(at(text)); marks != 0) return text + std::countr_zero(marks) / 8;
    }
}

// Likewise, but gives up at or a little after `limit`.
template <class Test>
const char* find(const char* text, Test test, const char* limit) {
    for (; text < limit; text += sizeof(uint64_t)) {
        if (const uint64_t marks = test(at(text)); marks != 0) return text + std::countr_zero(marks) / 8;
    }
    return text;
}

}  // namespace word

// The text must hold a line end, and seven readable bytes after it.
inline const char* find_line_end(const char* text) {
    return word::find(text, [](uint64_t bytes) {
        return word::equal(bytes, word::filled_with('\n')) | word::equal(bytes, word::filled_with('\r'));
    });
}

}  // namespace gdi::formats
