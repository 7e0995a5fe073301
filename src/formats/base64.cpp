#include "formats/base64.hpp"

#include <array>
#include <cstdint>

#include "formats/text.hpp"

namespace gdi::formats {
namespace {

constexpr std::string_view kBase64Digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
constexpr uint8_t kNoBase64Digit = 0xFF;

constexpr std::array<uint8_t, 256> kBase64Values = [] {
    std::array<uint8_t, 256> values{};
    values.fill(kNoBase64Digit);
    for (size_t i = 0; i < kBase64Digits.size(); ++i)
        values[static_cast<uint8_t>(kBase64Digits[i])] = static_cast<uint8_t>(i);
    return values;
}();

}  // namespace

void encode_base64(std::string_view bytes, std::string& out) {
    for (size_t i = 0; i < bytes.size(); i += 3) {
        const size_t count = std::min<size_t>(3, bytes.size() - i);
        uint32_t bits = 0;
        for (size_t k = 0; k < 3; ++k) bits = bits << 8 | (k < count ? static_cast<uint8_t>(bytes[i + k]) : 0U);
        for (size_t k = 0; k < 4; ++k) out += k <= count ? kBase64Digits[bits >> (18 - 6 * k) & 0x3F] : '=';
    }
}

bool decode_base64(std::string_view text, std::string& out) {
    if (text.size() % 4 == 0 && !take_suffix(text, "==")) take_suffix(text, "=");
    uint32_t bits = 0;
    unsigned count = 0;
    for (const char c : text) {
        const uint8_t value = kBase64Values[static_cast<uint8_t>(c)];
        if (value == kNoBase64Digit) return false;
        bits = bits << 6 | value;
        count += 6;
        if (count < 8) continue;
        count -= 8;
        out += static_cast<char>(bits >> count);
        bits &= (1U << count) - 1;
    }
    return count < 6 && bits == 0;
}

}  // namespace gdi::formats
