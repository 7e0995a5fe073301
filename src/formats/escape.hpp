// Percent-escapes, by which an export carries what CSV cannot: bytes that are not UTF-8, control characters, list
// delimiters inside a value, and an empty value in a list, which is written as a lone percent sign.
#pragma once

#include <string>
#include <string_view>

#include "formats/arena.hpp"

namespace gdi::formats {

// Whether it is UTF-8 that both CSV and XML can hold.
bool is_plain_text(std::string_view text);
// Appends the text, with %XX for all that is not plain, for spaces at its ends, for '%' and for the bytes in `also`.
void append_escaped(std::string_view text, std::string_view also, std::string& out);
[[nodiscard]] bool unescape(std::string_view& text, Arena& arena);

}  // namespace gdi::formats
