// Base64 as in RFC 4648.
#pragma once

#include <string>
#include <string_view>

namespace gdi::formats {

// Appends to `out`.
void encode_base64(std::string_view bytes, std::string& out);
// Appends to `out`, which holds rubbish after a failure. The padding may be left out, but the bits that fill up the
// last character must be zero: otherwise two texts, such as two IDs, would mean the same bytes.
[[nodiscard]] bool decode_base64(std::string_view text, std::string& out);

}  // namespace gdi::formats
