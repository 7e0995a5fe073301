// The C++ types that a property can have.
#pragma once

#include <bit>
#include <compare>
#include <cstddef>
#include <cstring>
#include <span>
#include <string_view>
#include <type_traits>

#include "error.hpp"

namespace gdi::inline v1 {

// An exact number of up to 65 digits, of which up to 30 follow the point.
class Decimal {
public:
    explicit Decimal(const std::string& text = "0") { check(GDI_SetDecimal(detail::c_string(text), &value_)); }

    std::string text() const { return detail::string_of<GDI_MAX_DECIMAL_SIZE>(GDI_GetDecimal, &value_); }
    bool operator==(const Decimal& other) const { return std::memcmp(&value_, &other.value_, sizeof value_) == 0; }

private:
    GDI_Decimal value_;
};

class Date {
public:
    struct Fields {
        uint16_t year = 0;
        uint8_t month = 0;
        uint8_t day = 0;
        std::strong_ordering operator<=>(const Fields&) const = default;
    };

    Date() : Date(0, 1, 1) {}
    Date(int year, int month, int day) {
        using detail::narrow;
        check(GDI_SetDate(narrow<uint16_t>(year), narrow<uint8_t>(month), narrow<uint8_t>(day), &value_));
    }

    Fields fields() const {
        Fields all;
        check(GDI_GetDate(&all.year, &all.month, &all.day, &value_));
        return all;
    }
    int year() const { return fields().year; }
    int month() const { return fields().month; }
    int day() const { return fields().day; }
    bool operator==(const Date& other) const { return fields() == other.fields(); }
    std::strong_ordering operator<=>(const Date& other) const { return fields() <=> other.fields(); }

private:
    GDI_Date value_;
};

class Time {
public:
    struct Fields {
        uint8_t hour = 0;
        uint8_t minute = 0;
        uint8_t second = 0;
        uint16_t millisecond = 0;
        std::strong_ordering operator<=>(const Fields&) const = default;
    };

    Time() : Time(0, 0) {}
    Time(int hour, int minute, int second = 0, int millisecond = 0) {
        using detail::narrow;
        check(GDI_SetTime(narrow<uint8_t>(hour), narrow<uint8_t>(minute), narrow<uint8_t>(second),
                          narrow<uint16_t>(millisecond), &value_));
    }

    Fields fields() const {
        Fields all;
        check(GDI_GetTime(&all.hour, &all.minute, &all.second, &all.millisecond, &value_));
        return all;
    }
    int hour() const { return fields().hour; }
    int minute() const { return fields().minute; }
    int second() const { return fields().second; }
    int millisecond() const { return fields().millisecond; }
    bool operator==(const Time& other) const { return fields() == other.fields(); }
    std::strong_ordering operator<=>(const Time& other) const { return fields() <=> other.fields(); }

private:
    GDI_Time value_;
};

class Datetime {
public:
    Datetime() : Datetime(Date(), Time()) {}
    // The zone is hours and minutes as a decimal number: 530 means +05:30.
    Datetime(Date date, Time time, int zone = 0) {
        const auto [year, month, day] = date.fields();
        const auto [hour, minute, second, millisecond] = time.fields();
        check(GDI_SetDatetime(year, month, day, hour, minute, second, millisecond, detail::narrow<int16_t>(zone),
                              &value_));
    }

    Date date() const {
        const auto [year, month, day] = fields().date;
        return {year, month, day};
    }
    Time time() const {
        const auto [hour, minute, second, millisecond] = fields().time;
        return {hour, minute, second, millisecond};
    }
    int zone() const { return fields().zone; }
    // The same date, time and zone. Conditions compare instants instead.
    bool operator==(const Datetime& other) const { return std::memcmp(&value_, &other.value_, sizeof value_) == 0; }

private:
    struct Fields {
        Date::Fields date;
        Time::Fields time;
        int16_t zone = 0;
    };

    Fields fields() const {
        Fields all;
        check(GDI_GetDatetime(&all.date.year, &all.date.month, &all.date.day, &all.time.hour, &all.time.minute,
                              &all.time.second, &all.time.millisecond, &all.zone, &value_));
        return all;
    }

    GDI_Datetime value_;
};

namespace detail {

template <class T>
concept Integer = std::integral<T> && sizeof(T) <= 8 && !std::same_as<T, bool> && !std::same_as<T, char>;

// 0 for a type that has none.
template <class T>
constexpr GDI_Datatype datatype_of() {
    if (Integer<T>) return (std::is_signed_v<T> ? GDI_INT8_T : GDI_UINT8_T) + std::countr_zero(sizeof(T));
    if (std::same_as<T, char>) return GDI_CHAR;
    if (std::same_as<T, bool>) return GDI_BOOL;
    if (std::same_as<T, float>) return GDI_FLOAT;
    if (std::same_as<T, double>) return GDI_DOUBLE;
    if (std::same_as<T, Decimal>) return GDI_DECIMAL;
    if (std::same_as<T, Date>) return GDI_DATE;
    if (std::same_as<T, Time>) return GDI_TIME;
    if (std::same_as<T, Datetime>) return GDI_DATETIME;
    return std::same_as<T, std::byte> ? GDI_BYTE : 0;
}

template <class T>
concept Scalar = datatype_of<T>() != 0;

// Takes any integer that fits, and nothing else, so that no value changes on its way into the database.
template <class T>
struct ExactInteger {
    template <Integer From>
    ExactInteger(From given) : value(narrow<T>(given)) {}
    operator const T&() const { return value; }

    T value;
};

// How a type is made of elements: kCount of them, or any number if that is 0. Functions take it as an Argument.
template <class T>
struct Shape;

template <Scalar T>
struct Shape<T> {
    using Element = T;
    using Argument = std::conditional_t<Integer<T>, ExactInteger<T>, T>;
    static constexpr size_t kCount = 1;
    static std::span<const T> view(const T& value) { return {&value, 1}; }
    static T* room(T& value, size_t /*count*/) { return &value; }
};

template <Scalar T, size_t N>
    requires(N > 0)
struct Shape<std::array<T, N>> {
    using Element = T;
    using Argument = std::array<T, N>;
    static constexpr size_t kCount = N;
    static std::span<const T> view(const Argument& value) { return value; }
    static T* room(Argument& value, size_t /*count*/) { return value.data(); }
};

template <class Container, class Passed>
struct ContainerShape {
    using Element = typename Container::value_type;
    using Argument = Passed;
    static constexpr size_t kCount = 0;
    static std::span<const Element> view(const Argument& value) { return {value.data(), value.size()}; }
    static Element* room(Container& value, size_t count) {
        value.resize(count);
        return value.data();
    }
};

template <>
struct Shape<std::string> : ContainerShape<std::string, std::string_view> {};

template <Scalar T>
    requires(!std::same_as<T, bool>)
struct Shape<std::vector<T>> : ContainerShape<std::vector<T>, std::vector<T>> {};

template <class T>
using ElementOf = typename Shape<T>::Element;
template <class T>
using Argument = const typename Shape<T>::Argument&;

// Makes room in `value` for a stored value of `count` elements.
template <class T>
ElementOf<T>* room_for(T& value, size_t count) {
    if (Shape<T>::kCount != 0 && count != Shape<T>::kCount) {
        throw Error(GDI_ERROR_SIZE_LIMIT, "a value has " + std::to_string(count) + " elements, not " +
                                              std::to_string(Shape<T>::kCount) + "; read it as a std::vector");
    }
    return Shape<T>::room(value, count);
}

}  // namespace detail

// An integer, bool, char, std::byte, float, double, Decimal, Date, Time or Datetime; a std::array or std::vector of
// one of these, other than std::vector<bool>; or std::string.
template <class T>
concept Value = requires { typename detail::ElementOf<T>; };

}  // namespace gdi::inline v1
