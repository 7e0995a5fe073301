#include "gdi/datatypes/convert.hpp"

#include <charconv>
#include <cmath>

#include "gdi/datatypes/calendar.hpp"
#include "gdi/datatypes/datatype.hpp"
#include "gdi/datatypes/decimal.hpp"
#include "gdi/datatypes/numbers.hpp"
#include "gdi/datatypes/text.hpp"

namespace gdi {
namespace {

Status check_element(GDI_Datatype type, const std::byte* element) {
    const auto unless = [](bool valid, int code, const char* name) {
        return valid ? Status() : error(code, "the bytes are not a GDI_{0}; make one with GDI_Set{0}", name);
    };
    switch (type) {
        case GDI_DECIMAL:
            return unless(Decimal::decode(element).has_value(), GDI_ERROR_DECIMAL, "Decimal");
        case GDI_TIME:
            return unless(TimeOfDay::decode(element).valid(), GDI_ERROR_TIME, "Time");
        case GDI_DATE:
            return unless(CalendarDate::decode(element).valid(), GDI_ERROR_DATE, "Date");
        case GDI_DATETIME:
            return unless(ZonedTime::decode(element).valid(), GDI_ERROR_DATETIME, "Datetime");
        default:
            if (*element <= std::byte{1}) return {};
            return error(GDI_ERROR_RANGE, "a bool is 0 or 1, not {}", static_cast<unsigned>(*element));
    }
}

template <class To, class From>
bool store_number(From value, std::byte* out) {
    if constexpr (std::is_floating_point_v<From> && std::is_integral_v<To> && !std::is_same_v<To, bool>) {
        const double whole = std::trunc(double{value});
        const double end = std::ldexp(1.0, std::numeric_limits<To>::digits);
        if (!(whole >= static_cast<double>(std::numeric_limits<To>::min()) && whole < end)) return false;
    }
    store(out, static_cast<To>(value));
    return true;
}

template <class From>
bool convert_number(From value, GDI_Datatype to, std::byte* out) {
    if (to != GDI_DECIMAL) return with_number_type(to, [&]<class To>(To) { return store_number<To>(value, out); });
    std::optional<Decimal> decimal;
    if constexpr (std::is_floating_point_v<From>) {
        decimal = Decimal::nearest(value);
    } else {
        decimal = Decimal::parse(std::to_string(value));
    }
    if (decimal) decimal->encode(out);
    return decimal.has_value();
}

template <class To>
bool convert_decimal(const Decimal& decimal, std::byte* out) {
    To value{};
    if constexpr (std::is_same_v<To, bool>) {
        value = decimal.whole_part() != "0";
    } else {
        const std::string_view text = std::is_integral_v<To> ? decimal.whole_part() : decimal.text();
        if (std::from_chars(text.data(), text.data() + text.size(), value).ec != std::errc()) {
            if (std::is_integral_v<To>) return false;
            // A float that overflows, as it would from a double.
            value = std::numeric_limits<To>::infinity();
            if (text.starts_with('-')) value = static_cast<To>(-value);
        }
    }
    store(out, value);
    return true;
}

void convert_time(GDI_Datatype from, const std::byte* in, GDI_Datatype to, std::byte* out) {
    if (from == GDI_DATE) {
        ZonedTime{CalendarDate::decode(in), {}}.encode(out);
    } else if (from == GDI_TIME) {
        ZonedTime{{}, TimeOfDay::decode(in)}.encode(out);
    } else if (to == GDI_DATE) {
        ZonedTime::decode(in).date.encode(out);
    } else {
        ZonedTime::decode(in).time.encode(out);
    }
}

}  // namespace

Status check_value(GDI_Datatype type, Bytes value) {
    if (type != GDI_BOOL && (is_number_type(type) || is_string_type(type))) return {};
    const size_t size = find_datatype(type)->size;
    for (size_t at = 0; at + size <= value.size(); at += size) GDI_TRY(check_element(type, &value[at]));
    return {};
}

bool is_convertible(GDI_Datatype from, GDI_Datatype to) {
    const auto is_numeric = [](GDI_Datatype type) { return is_number_type(type) || type == GDI_DECIMAL; };
    const auto is_part = [](GDI_Datatype type) { return type == GDI_DATE || type == GDI_TIME; };
    return from == to || (is_numeric(from) && is_numeric(to)) || (is_part(from) && to == GDI_DATETIME) ||
           (from == GDI_DATETIME && is_part(to));
}

bool convert_element(GDI_Datatype from, const std::byte* in, GDI_Datatype to, std::byte* out) {
    if (!is_convertible(from, to)) return false;
    if (from == to) {
        std::memcpy(out, in, find_datatype(to)->size);
    } else if (is_number_type(from)) {
        return with_number_type(from, [&]<class From>(From) { return convert_number(load_number<From>(in), to, out); });
    } else if (from == GDI_DECIMAL) {
        const auto decimal = Decimal::decode(in);
        return decimal && with_number_type(to, [&]<class To>(To) { return convert_decimal<To>(*decimal, out); });
    } else {
        convert_time(from, in, to, out);
    }
    return true;
}

Status convert_value(GDI_Datatype from, Bytes value, GDI_Datatype to, Buffer& out) {
    if (from == to) {
        append(out, value);
        return {};
    }
    const Datatype& source = *find_datatype(from);
    const Datatype& target = *find_datatype(to);
    for (; value.size() >= source.size; value = value.subspan(source.size)) {
        out.resize(out.size() + target.size);
        if (convert_element(from, value.data(), to, &out[out.size() - target.size])) continue;
        return error(GDI_ERROR_CONVERSION, "the {} {} cannot be converted to {}", source.name,
                     printable(value_text(from, value.first(source.size))), target.name);
    }
    return {};
}

}  // namespace gdi
