#include "gdi/datatypes/text.hpp"

#include <array>
#include <charconv>
#include <cstdlib>

#include "formats/base64.hpp"
#include "gdi/datatypes/calendar.hpp"
#include "gdi/datatypes/datatype.hpp"
#include "gdi/datatypes/decimal.hpp"
#include "gdi/datatypes/numbers.hpp"

namespace gdi {
namespace {

// Reads the fields of a date or time from left to right. After a mismatch it yields rubbish, and is never complete().
class CalendarReader {
public:
    explicit CalendarReader(std::string_view text) : rest_(text) {}

    bool complete() const { return matches_ && rest_.empty(); }

    CalendarDate date() {
        const unsigned year = digits(4, 5);
        matches_ = matches_ && year <= UINT16_MAX;
        return {static_cast<uint16_t>(year), pair_after('-'), pair_after('-')};
    }

    TimeOfDay time() {
        TimeOfDay parts{static_cast<uint8_t>(digits(2, 2)), pair_after(':'), pair_after(':')};
        if (!take('.')) return parts;
        const size_t before = rest_.size();
        unsigned fraction = digits(1, 3);
        for (size_t places = before - rest_.size(); places < 3; ++places) fraction *= 10;
        parts.millisecond = static_cast<uint16_t>(fraction);
        return parts;
    }

    ZonedTime zoned_time() {
        ZonedTime parts;
        const bool west = take('-');
        if (!west) expect('+');
        parts.zone = static_cast<int16_t>(static_cast<int>(digits(4, 4)) * (west ? -1 : 1));
        expect(' ');
        parts.date = date();
        expect(' ');
        parts.time = time();
        return parts;
    }

private:
    bool take(char mark) {
        const bool there = rest_.starts_with(mark);
        if (there) rest_.remove_prefix(1);
        return there;
    }
    void expect(char mark) { matches_ = take(mark) && matches_; }

    unsigned digits(size_t fewest, size_t most) {
        unsigned value = 0;
        size_t count = 0;
        for (; count < most && count < rest_.size() && rest_[count] >= '0' && rest_[count] <= '9'; ++count) {
            value = value * 10 + static_cast<unsigned>(rest_[count] - '0');
        }
        rest_.remove_prefix(count);
        matches_ = matches_ && count >= fewest;
        return value;
    }

    uint8_t pair_after(char mark) {
        expect(mark);
        return static_cast<uint8_t>(digits(2, 2));
    }

    std::string_view rest_;
    bool matches_ = true;
};

template <class Parts>
bool parse_calendar(std::string_view text, Parts (CalendarReader::*read)(), std::byte* out) {
    CalendarReader reader(text);
    const Parts parts = (reader.*read)();
    parts.encode(out);
    return reader.complete() && parts.valid();
}

template <class Number>
bool parse_plain_number(std::string_view text, std::byte* out) {
    Number value{};
    if constexpr (std::is_same_v<Number, bool>) {
        value = text == "1" || text == "true";
        if (!value && text != "0" && text != "false") return false;
    } else {
        if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
        const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), value);
        if (failure != std::errc() || end != text.data() + text.size()) return false;
    }
    store(out, value);
    return true;
}

bool parse_one_element(GDI_Datatype type, std::string_view text, std::byte* out) {
    if (is_number_type(type)) {
        return with_number_type(type, [&]<class Number>(Number) { return parse_plain_number<Number>(text, out); });
    }
    if (type == GDI_DATE) return parse_calendar(text, &CalendarReader::date, out);
    if (type == GDI_TIME) return parse_calendar(text, &CalendarReader::time, out);
    if (type == GDI_DATETIME) return parse_calendar(text, &CalendarReader::zoned_time, out);
    const auto decimal = Decimal::parse(text);
    if (decimal) decimal->encode(out);
    return decimal.has_value();
}

std::string expected_spelling(GDI_Datatype type) {
    switch (type) {
        case GDI_BOOL:
            return "true, false, 1 or 0";
        case GDI_DECIMAL:
            return "at most 65 digits, of which at most 30 follow the point";
        case GDI_DATE:
            return "a day of the calendar, as in 2024-02-29";
        case GDI_TIME:
            return "as in 13:05:09.250";
        case GDI_DATETIME:
            return "as in +0530 2024-02-29 13:05:09.250";
        default:
            return with_number_type(type, []<class Number>(Number) {
                using Limits = std::numeric_limits<Number>;
                return fmt::format("a {}number from {} to {}", Limits::is_integer ? "whole " : "", +Limits::lowest(),
                                   +Limits::max());
            });
    }
}

template <class Number>
void print_plain_number(Number value, std::string& out) {
    if constexpr (std::is_same_v<Number, bool>) {
        out += value ? "true" : "false";
    } else {
        std::array<char, 32> text{};
        out.append(text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr);
    }
}

std::string calendar_text(CalendarDate date) {
    return fmt::format("{:04}-{:02}-{:02}", date.year, date.month, date.day);
}

std::string calendar_text(TimeOfDay time) {
    return fmt::format("{:02}:{:02}:{:02}.{:03}", time.hour, time.minute, time.second, time.millisecond);
}

void print_one_element(GDI_Datatype type, const std::byte* element, std::string& out) {
    if (is_number_type(type)) {
        with_number_type(type, [&]<class Number>(Number) { print_plain_number(load_number<Number>(element), out); });
    } else if (type == GDI_DATE) {
        out += calendar_text(CalendarDate::decode(element));
    } else if (type == GDI_TIME) {
        out += calendar_text(TimeOfDay::decode(element));
    } else if (type == GDI_DATETIME) {
        const ZonedTime parts = ZonedTime::decode(element);
        out += fmt::format("{:+05} {} {}", parts.zone, calendar_text(parts.date), calendar_text(parts.time));
    } else {
        const auto decimal = Decimal::decode(element);
        out += decimal ? decimal->text() : "invalid";
    }
}

}  // namespace

Status parse_value(GDI_Datatype type, std::string_view text, Buffer& out) {
    if (type == GDI_CHAR) {
        append(out, text_bytes(text));
        return {};
    }
    if (type == GDI_BYTE) {
        std::string bytes;
        if (!formats::decode_base64(text, bytes))
            return error(GDI_ERROR_FILE_FORMAT, "{} is not Base64", printable(text));
        append(out, text_bytes(bytes));
        return {};
    }
    const Datatype& datatype = *find_datatype(type);
    const size_t at = out.size();
    out.resize(at + datatype.size);
    if (parse_one_element(type, text, &out[at])) return {};
    out.resize(at);
    return error(GDI_ERROR_FILE_FORMAT, "{} is not {} {} ({})", printable(text),
                 datatype.name.starts_with('i') ? "an" : "a", datatype.name, expected_spelling(type));
}

void print_value(GDI_Datatype type, Bytes value, std::string& out, char separator) {
    if (type == GDI_CHAR) {
        out += as_text(value);
    } else if (type == GDI_BYTE) {
        formats::encode_base64(as_text(value), out);
    } else {
        const size_t size = find_datatype(type)->size;
        for (size_t at = 0; at + size <= value.size(); at += size) {
            if (at > 0) out += separator;
            print_one_element(type, &value[at], out);
        }
    }
}

}  // namespace gdi
