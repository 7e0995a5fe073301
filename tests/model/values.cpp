#include "model/values.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <cstdlib>
#include <cstring>
#include <limits>

namespace gdi::model {
namespace {

// Holds every 64-bit integer and every double exactly.
using Real = long double;

constexpr size_t kDecimalBytes = 67;

bool is_integer(GDI_Datatype type) {
    return type == GDI_INT8_T || type == GDI_INT32_T || type == GDI_INT64_T || type == GDI_UINT64_T;
}

bool is_floating(GDI_Datatype type) {
    return type == GDI_FLOAT || type == GDI_DOUBLE;
}

bool is_number(GDI_Datatype type) {
    return is_integer(type) || is_floating(type) || type == GDI_DECIMAL;
}

template <class T>
T load(const Value& element) {
    T value;
    std::memcpy(&value, element.data(), sizeof value);
    return value;
}

template <class T>
Value store(T value) {
    return {reinterpret_cast<const char*>(&value), sizeof value};
}

Value big_endian(int64_t number, int bytes) {
    Value value;
    while (bytes-- > 0) value += static_cast<char>(number >> (8 * bytes));
    return value;
}

int64_t field(const Value& element, size_t at, size_t bytes) {
    int64_t number = 0;
    for (const char byte : element.substr(at, bytes)) number = number * 256 + static_cast<uint8_t>(byte);
    return number;
}

int64_t instant_of(const Value& datetime) {
    const int64_t month = field(datetime, 2, 1);
    const int64_t year = field(datetime, 0, 2) + (month > 2 ? 400 : 399);
    const int64_t day =
        365 * year + year / 4 - year / 100 + year / 400 + (153 * ((month + 9) % 12) + 2) / 5 + field(datetime, 3, 1);
    const int64_t zone = static_cast<int16_t>(field(datetime, 8, 2));
    return (day * 1440 - zone / 100 * 60 - zone % 100) * 60000 + field(datetime, 4, 4);
}

Real magnitude(GDI_Datatype type, const Value& element) {
    switch (type) {
        case GDI_INT8_T:
            return load<int8_t>(element);
        case GDI_INT32_T:
            return load<int32_t>(element);
        case GDI_INT64_T:
            return static_cast<Real>(load<int64_t>(element));
        case GDI_UINT64_T:
            return static_cast<Real>(load<uint64_t>(element));
        case GDI_FLOAT:
            return load<float>(element);
        case GDI_DOUBLE:
            return load<double>(element);
        case GDI_DECIMAL:
            return std::strtold(element.c_str(), nullptr);
        case GDI_DATETIME:
            return static_cast<Real>(instant_of(element));
        default:
            return static_cast<Real>(field(element, 0, element.size()));
    }
}

Value wrapped(GDI_Datatype type, Real whole) {
    const auto bits = whole < 0 ? static_cast<uint64_t>(static_cast<int64_t>(whole)) : static_cast<uint64_t>(whole);
    return store(bits).substr(0, size_of(type));
}

// No sample has more than one digit after the point, so nothing needs rounding.
Value decimal_of(GDI_Datatype from, Real number) {
    Value text(kDecimalBytes, '\0');
    const auto spell = [&](auto value) {
        std::to_chars(text.data(), text.data() + text.size(), value == 0 ? 0 : value, std::chars_format::fixed);
        return text;
    };
    if (from == GDI_FLOAT) return spell(static_cast<float>(number));
    return from == GDI_DOUBLE ? spell(static_cast<double>(number)) : spell(number);
}

std::optional<Value> number_as(GDI_Datatype from, GDI_Datatype to, Real number) {
    if (to == GDI_FLOAT) return store(static_cast<float>(number));
    if (to == GDI_DOUBLE) return store(static_cast<double>(number));
    if (std::isnan(number)) return std::nullopt;
    if (to == GDI_DECIMAL) return decimal_of(from, number);
    const Real whole = std::trunc(number);
    const Real span = std::ldexp(Real{1}, static_cast<int>(8 * size_of(to)));
    const Real least = to == GDI_UINT64_T ? 0 : -span / 2;
    if (!is_integer(from) && (whole < least || whole >= least + span)) return std::nullopt;
    return wrapped(to, whole);
}

std::optional<Value> converted_element(GDI_Datatype from, GDI_Datatype to, const Value& element) {
    if (from == GDI_DATE) return element + Value(6, '\0');
    if (from == GDI_TIME) return big_endian(0x0101, 4) + element + Value(2, '\0');
    if (from == GDI_DATETIME) return element.substr(to == GDI_DATE ? 0 : 4, 4);
    return number_as(from, to, magnitude(from, element));
}

Value sample_date(uint64_t variant) {
    constexpr std::array<int64_t, 4> kDays{0x0101, 0x021c, 0x021d, 0x0301};
    return big_endian(static_cast<int64_t>(2020 + variant / 12 * 4), 2) + big_endian(kDays[variant % 4], 2);
}

Value sample_element(GDI_Datatype type, uint64_t variant) {
    constexpr std::array<Real, 12> kAwkward{
        0, 1, 2, -1, 7, 2.5, -0.0, 300, -300.5, 1099511627777, -9e18L, std::numeric_limits<Real>::quiet_NaN()};
    // Half past midnight at +01:00 is half past eleven on the day before.
    constexpr std::array<int64_t, 3> kMinutes{1410, 30, 720};
    constexpr std::array<int64_t, 3> kZones{0, 100, -330};
    Value time = big_endian(kMinutes[variant % 3] * 60000, 4);
    if (type == GDI_TIME) return time;
    if (type == GDI_DATE) return sample_date(variant);
    if (type == GDI_DATETIME) return sample_date(variant) + time + big_endian(kZones[variant % 3], 2);
    if (!is_number(type)) return store(static_cast<uint8_t>(variant == 1 ? 0 : 'a' + variant));
    const Real number = variant < kAwkward.size() ? kAwkward[variant] : static_cast<Real>(variant);
    return number_as(GDI_INT64_T, type, number).value_or(*number_as(GDI_INT64_T, type, 3));
}

bool in_relation(Real left, GDI_Op op, Real right) {
    switch (op) {
        case GDI_EQUAL:
            return left == right;
        case GDI_NOTEQUAL:
            return left != right;
        case GDI_GREATER:
            return left > right;
        case GDI_EQGREATER:
            return left >= right;
        case GDI_SMALLER:
            return left < right;
        default:
            return left <= right;
    }
}

}  // namespace

size_t size_of(GDI_Datatype type) {
    if (type == GDI_DECIMAL) return kDecimalBytes;
    if (type == GDI_DATETIME) return 10;
    if (type == GDI_INT64_T || type == GDI_UINT64_T || type == GDI_DOUBLE) return 8;
    return type == GDI_CHAR || type == GDI_BYTE || type == GDI_INT8_T ? 1 : 4;
}

Value sample_value(GDI_Datatype type, size_t count, uint64_t variant) {
    if (count == 0) return {};
    const Value filler = sample_element(type, 2);
    Value value;
    for (size_t i = 1; i < count; ++i) value += filler;
    return value + sample_element(type, variant);
}

bool supports(GDI_Datatype type, GDI_Op op) {
    if (is_floating(type)) return op == GDI_GREATER || op == GDI_SMALLER;
    return (type != GDI_CHAR && type != GDI_BYTE) || op == GDI_EQUAL || op == GDI_NOTEQUAL;
}

bool holds(GDI_Datatype type, const Value& left, GDI_Op op, const Value& right) {
    if (left.size() != right.size()) return false;
    if (left.empty()) return in_relation(0, op, 0);
    const size_t size = size_of(type);
    for (size_t at = 0; at < left.size(); at += size) {
        if (!in_relation(magnitude(type, left.substr(at, size)), op, magnitude(type, right.substr(at, size)))) {
            return false;
        }
    }
    return true;
}

bool convertible(GDI_Datatype from, GDI_Datatype to) {
    const auto is_part = [](GDI_Datatype type) { return type == GDI_DATE || type == GDI_TIME; };
    return from == to || (is_number(from) && is_number(to)) || (is_part(from) && to == GDI_DATETIME) ||
           (from == GDI_DATETIME && is_part(to));
}

std::optional<Value> converted(GDI_Datatype from, GDI_Datatype to, const Value& value) {
    if (from == to) return value;
    Value result;
    for (size_t at = 0; at < value.size(); at += size_of(from)) {
        const std::optional<Value> element = converted_element(from, to, value.substr(at, size_of(from)));
        if (!element) return std::nullopt;
        result += *element;
    }
    return result;
}

std::string shown(const Value& value) {
    if (value.size() > 10) return fmt::format("<{} bytes, hash {:x}>", value.size(), std::hash<Value>{}(value));
    std::string text = "<";
    for (const char byte : value) text += fmt::format("{:02x}", static_cast<uint8_t>(byte));
    return text + ">";
}

}  // namespace gdi::model
