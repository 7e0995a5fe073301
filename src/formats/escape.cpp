#include "formats/escape.hpp"

#include <charconv>

#include "formats/text.hpp"

namespace gdi::formats {
namespace {

// Of the first character; 0 if it is not plain.
size_t plain_length(std::string_view text) {
    const auto lead = static_cast<uint8_t>(text[0]);
    if (lead < 0x80) return lead >= ' ' || lead == '\t' || is_line_end(text[0]) ? 1 : 0;
    const bool unfit =
        text.starts_with("\xEF\xBF\xBE") || text.starts_with("\xEF\xBF\xBF") || text.starts_with(kByteOrderMark);
    return unfit ? 0 : utf8_length(text);
}

}  // namespace

bool is_plain_text(std::string_view text) {
    while (!text.empty()) {
        const size_t length = plain_length(text);
        if (length == 0) return false;
        text.remove_prefix(length);
    }
    return true;
}

void append_escaped(std::string_view text, std::string_view also, std::string& out) {
    if (text.empty()) out += '%';
    const std::string_view inner = trim(text);
    while (!text.empty()) {
        const bool at_an_end = text.begin() < inner.begin() || text.begin() >= inner.end();
        const size_t length = at_an_end || text[0] == '%' || has(also, text[0]) ? 0 : plain_length(text);
        if (length == 0) out += fmt::format("%{:02X}", static_cast<uint8_t>(text[0]));
        out += text.substr(0, length);
        text.remove_prefix(std::max<size_t>(length, 1));
    }
}

bool unescape(std::string_view& text, Arena& arena) {
    if (text == "%") text = {};
    if (!has(text, '%')) return true;
    char* const first = arena.allocate(text.size());
    char* last = first;
    for (std::string_view rest = text; !rest.empty();) {
        auto byte = static_cast<uint8_t>(rest[0]);
        if (take_prefix(rest, "%")) {
            const std::string_view digits = rest.substr(0, 2);
            if (digits.size() < 2 || std::from_chars(digits.begin(), digits.end(), byte, 16).ptr != digits.end())
                return false;
            rest.remove_prefix(1);
        }
        rest.remove_prefix(1);
        *last++ = static_cast<char>(byte);
    }
    text = between(first, last);
    return true;
}

}  // namespace gdi::formats
