// Values as text, in the spellings of chapter 14. Parsing what was printed gives the same value.
//
//   char      the text itself          decimal   -12.5
//   byte      Base64                   date      2024-02-29
//   bool      true, false, 1, 0        time      13:05:09.250
//   numbers   -12, 2.5e-7, inf, nan    datetime  +0530 2024-02-29 13:05:09.250
//
// Parsing also takes a plus sign, leading zeros, and a time with fewer than three places. It never skips spaces, and
// rounds nothing but floating-point numbers.
#pragma once

#include <string>

#include "base/bytes.hpp"
#include "base/status.hpp"

namespace gdi {

// Appends one element to `out`; for char and byte, all that the text holds. A caller splits lists itself. On failure
// `out` is as it was, and the status is GDI_ERROR_FILE_FORMAT with a message such as `"n/a" is not an int32 (...)`.
Status parse_value(GDI_Datatype type, std::string_view text, Buffer& out);

// Appends all elements to `out`, with `separator` between them unless they are char or byte. Nothing is escaped.
void print_value(GDI_Datatype type, Bytes value, std::string& out, char separator = ';');

inline std::string value_text(GDI_Datatype type, Bytes value) {
    std::string text;
    print_value(type, value, text);
    return text;
}

}  // namespace gdi
