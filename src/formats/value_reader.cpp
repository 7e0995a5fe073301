#include "formats/value_reader.hpp"

#include "formats/base64.hpp"
#include "formats/dates.hpp"
#include "formats/escape.hpp"
#include "formats/text.hpp"

namespace gdi::formats {
namespace {

std::string expectation(const Column& column) {
    const Type type = column.type;
    if (column.serial_days) return fmt::format("a spreadsheet's {}count of days", type == Type::date ? "whole " : "");
    if (type == Type::boolean) return "true or false";
    if (type <= Type::uint64) return fmt::format("an integer that fits {}", type_name(type));
    if (type <= Type::float64) return fmt::format("a number that fits {}", type_name(type));
    if (type == Type::decimal) return "a decimal of at most 65 digits, 30 of them after the point";
    if (type == Type::date) return "a date, such as 2020-03-04";
    return type == Type::time ? "a time of day in whole milliseconds, without a zone"
                              : "a date and time in whole milliseconds, such as 2020-03-04T05:06:07Z";
}

// The flag that would make the text readable, if there is one.
std::string_view hint_for(std::string_view text, const Column& column) {
    const auto groups_with = [&](DecimalMark mark) { return fit_number(text, mark).grouped; };
    if (column.type > Type::boolean && column.type <= Type::float64 && !column.number_style.mark &&
        (groups_with(DecimalMark::point) || groups_with(DecimalMark::comma))) {
        return " (thousands separators need --decimal-mark)";
    }
    const bool dates = (column.type == Type::date || column.type == Type::datetime) && !column.serial_days;
    return dates && looks_numeric(text) && all_digits(text.substr(0, 5)) && text.size() >= 5 &&
                   !all_digits(text.substr(5, 1))
               ? " (a spreadsheet's count of days needs --type COLUMN=serialdate or serialdatetime)"
               : "";
}

std::optional<Moment> moment_in(std::string_view text, const Column& column, DateOrder order) {
    if (double days = 0; column.serial_days && parse_number(text, column.number_style, days))
        return moment_of_serial(days);
    std::optional<Moment> moment = column.epoch_milliseconds ? parse_epoch_milliseconds(text) : std::nullopt;
    if (!moment) moment = parse_moment(text, order);
    if (moment && moment->has_date && !column.escaped && !is_in_calendar(moment->value.date)) return {};
    return moment;
}

bool narrow_moment(const Moment& moment, DateTime& value) {
    value = moment.value;
    return moment.has_date;
}
bool narrow_moment(const Moment& moment, Date& value) {
    value = moment.value.date;
    return moment.has_date && same_bytes(bytes_of(moment.value.time), bytes_of(Time{})) &&
           moment.value.zone_minutes == 0;
}
bool narrow_moment(const Moment& moment, Time& value) {
    value = moment.value.time;
    return !moment.has_date && moment.value.zone_minutes == 0;
}

}  // namespace

bool take_piece(std::string_view& rest, char delimiter, bool backslash_escapes, Arena& arena, std::string_view& piece) {
    size_t end = rest.find(delimiter);
    while (backslash_escapes && end != std::string_view::npos && end > 0 && rest[end - 1] == '\\')
        end = rest.find(delimiter, end + 1);
    piece = rest.substr(0, end);
    rest.remove_prefix(std::min(piece.size() + 1, rest.size()));
    if (backslash_escapes && has(piece, delimiter)) {
        char* const first = arena.allocate(piece.size());
        char* last = first;
        for (const char c : piece) {
            if (c == delimiter) --last;
            *last++ = c;
        }
        piece = between(first, last);
    }
    return end != std::string_view::npos;
}

bool ValueReader::read(const Cell& cell, const Column& column, std::vector<Value>& values) {
    const bool string = is_string(column.type);
    std::string_view text = unguarded(cell, column);
    // Spaces around a cell are layout, unless quotes or a declared type say that they are text.
    if (!string || !(cell.quoted || (column.declared && !column.padded))) text = trim(text);
    if (text.empty()) {
        const bool empty_value =
            cell.quoted && quotes_mark_empty_ && !column.multiple && (column.list ? !string : string);
        if (empty_value) values.push_back({*column.property, {}});
        return true;
    }
    // A list that had to become text, to agree with another file, gives one value for each element.
    if (!column.multiple && !(column.list && string)) return read_value(text, column, values);
    for (bool more = true; more;) {
        std::string_view piece;
        more = take_piece(text, list_delimiter_, column.backslash_escapes, arena_, piece);
        if (!read_value(piece, column, values)) return false;
    }
    return true;
}

bool ValueReader::read_value(std::string_view text, const Column& column, std::vector<Value>& values) {
    if (column.escaped && !unescape(text, arena_)) return refuse(text, "text with valid %XX escapes");
    Bytes data;
    if (!(is_string(column.type) ? read_string(text, column, data) : read_elements(text, column, data))) return false;
    values.push_back({*column.property, data});
    return true;
}

bool ValueReader::read_string(std::string_view text, const Column& column, Bytes& data) {
    if (column.type == Type::bytes) {
        decoded_.clear();
        if (!decode_base64(trim(text), decoded_)) return refuse(text, "Base64");
        text = arena_.keep(decoded_);
    }
    data = text_bytes(text);
    return true;
}

bool ValueReader::read_elements(std::string_view text, const Column& column, Bytes& data) {
    const char delimiter = column.multiple ? ' ' : list_delimiter_;
    size_t count = 1;
    if (column.list)
        count = text.empty() ? 0 : 1 + static_cast<size_t>(std::count(text.begin(), text.end(), delimiter));
    return with_element_type(column.type, [&](auto element) {
        auto* const first = reinterpret_cast<std::byte*>(arena_.allocate(count * sizeof element));
        for (size_t i = 0; i < count; ++i) {
            std::string_view piece = text;
            if (column.list) take_piece(text, delimiter, false, arena_, piece);
            if (!read_element(trim(piece), column, element))
                return refuse(piece, expectation(column).append(hint_for(trim(piece), column)));
            store(first + i * sizeof element, element);
        }
        data = {first, count * sizeof element};
        return true;
    });
}

template <class T>
bool ValueReader::read_element(std::string_view text, const Column& column, T& element) const {
    if constexpr (std::is_same_v<T, char>) {
        return false;
    } else if constexpr (std::is_same_v<T, bool>) {
        element = boolean_named(text).value_or(text == "1");
        return boolean_named(text) || text == "0" || text == "1";
    } else if constexpr (std::is_arithmetic_v<T>) {
        return parse_number(text, column.number_style, element);
    } else if constexpr (std::is_same_v<T, Decimal>) {
        return parse_decimal(text, column.number_style, element);
    } else {
        std::optional<Moment> moment = moment_in(text, column, column.date_order);
        if (!moment && any_date_order_) moment = moment_in(text, column, DateOrder::month_first);
        return moment && narrow_moment(*moment, element);
    }
}

bool ValueReader::refuse(std::string_view text, std::string_view expected) {
    cause_ = fmt::format("{} is not {}", printable(text), expected);
    return false;
}

}  // namespace gdi::formats
