#include "base/status.hpp"

#include <cstdint>

namespace gdi {

Status::Status(int code, std::string message) {
    if (code != GDI_SUCCESS) trouble_.reset(new Trouble{code, std::move(message)});
}

Status::Status(const Status& other) : Status(other.code(), std::string(other.message())) {}

Status& Status::operator=(const Status& other) {
    if (this != &other) *this = Status(other);
    return *this;
}

void Status::Delete::operator()(Trouble* trouble) const noexcept {
    delete trouble;
}

Status format_error(int code, fmt::string_view format, fmt::format_args args) {
    return {code, fmt::vformat(format, args)};
}

size_t utf8_length(std::string_view text) {
    if (text.empty()) return 0;
    const auto lead = static_cast<uint8_t>(text[0]);
    if (lead < 0x80) return 1;
    if (lead < 0xC2 || lead > 0xF4) return 0;
    const size_t length = lead < 0xE0 ? 2 : (lead < 0xF0 ? 3 : 4);
    if (text.size() < length) return 0;
    uint32_t point = lead & (0x7FU >> length);
    for (size_t i = 1; i < length; ++i) {
        const auto next = static_cast<uint8_t>(text[i]);
        if ((next & 0xC0U) != 0x80U) return 0;
        point = point << 6 | (next & 0x3FU);
    }
    const bool overlong = (length == 3 && point < 0x800) || (length == 4 && point < 0x10000);
    const bool surrogate = point >= 0xD800 && point <= 0xDFFF;
    return overlong || surrogate || point > 0x10FFFF ? 0 : length;
}

std::string_view utf8_prefix(std::string_view text, size_t size) {
    if (size >= text.size()) return text;
    while (size > 0 && (static_cast<uint8_t>(text[size]) & 0xC0U) == 0x80U) --size;
    return text.substr(0, size);
}

std::string printable(std::string_view text) {
    constexpr size_t kLongest = 256;
    std::string out = "\"";
    while (!text.empty() && out.size() <= kLongest) {
        const size_t length = utf8_length(text);
        const auto lead = static_cast<uint8_t>(text[0]);
        const bool c1_control = length == 2 && lead == 0xC2 && static_cast<uint8_t>(text[1]) < 0xA0;
        if (length == 0 || lead < 0x20 || lead == 0x7F || c1_control) {
            out += fmt::format("\\x{:02X}", lead);
            text.remove_prefix(1);
        } else {
            out += text.substr(0, length);
            text.remove_prefix(length);
        }
    }
    return out + (text.empty() ? "\"" : "\"...");
}

}  // namespace gdi
