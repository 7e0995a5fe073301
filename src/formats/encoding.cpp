#include "formats/encoding.hpp"

#include <array>

#include "formats/text.hpp"

namespace gdi::formats {

using namespace std::string_view_literals;

Compression compression_of(std::string_view start) {
    if (start.starts_with("\x1F\x8B")) return Compression::gzip;
    const bool skippable_frame = start.size() >= 4 && (start[0] & 0xF0) == 0x50 && start.substr(1, 3) == "\x2A\x4D\x18";
    return start.starts_with("\x28\xB5\x2F\xFD") || skippable_frame ? Compression::zstd : Compression::none;
}

std::string wide_encoding_of(std::string_view start) {
    if (start.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
    if (start.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
    if (start.starts_with("\xFF\xFE")) return "UTF-16LE";
    if (start.starts_with("\xFE\xFF")) return "UTF-16BE";
    // Without a mark: most characters of a graph file are printable ASCII.
    const size_t units = std::min<size_t>(start.size() / 2, 256);
    const auto printable_ascii = [](char c) { return (c >= ' ' && c <= '~') || c == '\t' || is_line_end(c); };
    size_t little = 0;
    size_t big = 0;
    for (size_t i = 0; i < units; ++i) {
        little += start[2 * i + 1] == '\0' && printable_ascii(start[2 * i]) ? 1 : 0;
        big += start[2 * i] == '\0' && printable_ascii(start[2 * i + 1]) ? 1 : 0;
    }
    if (units < 2 || 3 * std::max(little, big) < 2 * units) return {};
    return little > big ? "UTF-16LE" : "UTF-16BE";
}

std::string_view binary_cause(std::string_view start) {
    constexpr size_t kTarMagicOffset = 257;
    if (start.starts_with("PK\x03\x04")) return "is a zip archive or a workbook; unpack it, or save the sheet as CSV";
    if (start.starts_with("\xD0\xCF\x11\xE0")) return "is an Excel workbook; save the sheet as CSV";
    if (start.starts_with("\xFD\x37zXZ")) return "is compressed with xz; unpack it, or pipe it through xz -dc";
    if (start.starts_with("BZh") && start.find("1AY&SY") == 4) {
        return "is compressed with bzip2; unpack it, or pipe it through bzip2 -dc";
    }
    if (compression_of(start) != Compression::none) return "is compressed twice; unpack it once";
    start = start.substr(0, 1024);
    if (start.find("ustar", kTarMagicOffset) == kTarMagicOffset && has(start, '\0')) {
        return "is a tar archive; unpack it";
    }
    // A stray control character is a matter for its row.
    const auto controls = static_cast<size_t>(std::count_if(start.begin(), start.end(), [](char c) {
        return static_cast<uint8_t>(c) < ' ' && c != '\t' && !is_line_end(c);
    }));
    return controls >= 4 && controls * 16 > start.size() ? "holds binary data, not text" : "";
}

bool is_utf8(std::string_view text) {
    while (!text.empty()) {
        const size_t length = static_cast<uint8_t>(text[0]) < 0x80 ? 1 : utf8_length(text);
        if (length == 0) return false;
        text.remove_prefix(length);
    }
    return true;
}

bool is_damaged_utf8(std::string_view text) {
    size_t good = 0;
    size_t bad = 0;
    while (!text.empty()) {
        const size_t length = utf8_length(text);
        good += length > 1 ? 1 : 0;
        bad += length == 0 ? 1 : 0;
        text.remove_prefix(std::max<size_t>(length, 1));
    }
    return good > bad;
}

bool suggests_other_script(std::string_view text) {
    constexpr int kUnlikelyRun = 5;
    int letters = 0;
    // East Asian encodings also use the bytes of punctuation, which Western text strings together only by repeating it.
    int changes = 0;
    uint8_t previous = 0;
    for (const char c : text) {
        const auto byte = static_cast<uint8_t>(c);
        letters = byte < 0x80 ? 0 : letters + (byte >= 0xC0 ? 1 : 0);
        changes = byte < 0x80 ? 0 : changes + (byte != previous ? 1 : 0);
        previous = byte;
        if (letters == kUnlikelyRun || changes > kUnlikelyRun) return true;
    }
    return false;
}

std::string_view from_windows_1252(std::string_view text, Arena& arena) {
    // Bytes 0x80 to 0x9F. All others, and the five unassigned ones, are their own code points.
    static constexpr std::array<uint16_t, 32> kPoints = {
        0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};
    char* const first = arena.allocate(3 * text.size());
    char* last = first;
    for (const char c : text) {
        const auto byte = static_cast<uint8_t>(c);
        const unsigned point = byte >= 0x80 && byte < 0xA0 ? kPoints[byte - 0x80] : byte;
        if (point >= 0x800) {
            *last++ = static_cast<char>(0xE0 | point >> 12);
            *last++ = static_cast<char>(0x80 | (point >> 6 & 0x3F));
        } else if (point >= 0x80) {
            *last++ = static_cast<char>(0xC0 | point >> 6);
        }
        *last++ = static_cast<char>(point < 0x80 ? point : 0x80 | (point & 0x3F));
    }
    return between(first, last);
}

}  // namespace gdi::formats
