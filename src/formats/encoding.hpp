// What a file's first bytes say about it, and the two encodings that no mark announces.
#pragma once

#include <string>
#include <string_view>

#include "formats/arena.hpp"
#include "formats/stream.hpp"

namespace gdi::formats {

Compression compression_of(std::string_view start);
// iconv's name for UTF-16 or UTF-32, known by its byte-order mark or its zero bytes; otherwise empty.
std::string wide_encoding_of(std::string_view start);
// Why this is no text file, and what to do; empty if it may be one.
std::string_view binary_cause(std::string_view start);

bool is_utf8(std::string_view text);
// For text that is not UTF-8: whether most of it is, and whether it has a run of letters that no Western word has.
bool is_damaged_utf8(std::string_view text);
bool suggests_other_script(std::string_view text);
std::string_view from_windows_1252(std::string_view text, Arena& arena);

}  // namespace gdi::formats
