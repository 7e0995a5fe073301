#include "gdi/datatypes/decimal.hpp"

#include <algorithm>
#include <array>
#include <charconv>

namespace gdi {
namespace {

std::string_view decimal_text_at(const void* stored) {
    const std::string_view all(static_cast<const char*>(stored), sizeof(GDI_Decimal));
    return all.substr(0, all.find('\0'));
}

bool only_digits(std::string_view text) {
    return std::ranges::all_of(text, [](char c) { return c >= '0' && c <= '9'; });
}

std::string_view before_point(std::string_view text) {
    return text.substr(0, text.find('.'));
}

std::strong_ordering compare_magnitudes(std::string_view a, std::string_view b) {
    const auto by_length = before_point(a).size() <=> before_point(b).size();
    return std::is_neq(by_length) ? by_length : a <=> b;
}

template <class Float>
std::optional<Decimal> nearest_decimal(Float value) {
    // What does not fit is too large, or has too many places.
    std::array<char, sizeof(GDI_Decimal) + Decimal::kMostFractionDigits> text{};
    const auto spell = [&](auto... places) -> std::optional<Decimal> {
        const auto [end, failure] =
            std::to_chars(text.data(), text.data() + text.size(), value, std::chars_format::fixed, places...);
        return failure == std::errc() ? Decimal::parse({text.data(), end}) : std::nullopt;
    };
    const auto shortest = spell();
    return shortest ? shortest : spell(int{Decimal::kMostFractionDigits});
}

}  // namespace

std::optional<Decimal> Decimal::parse(std::string_view text) {
    const bool negative = text.starts_with('-');
    if (negative || text.starts_with('+')) text.remove_prefix(1);
    std::string_view whole = before_point(text);
    std::string_view fraction = text.substr(std::min(whole.size() + 1, text.size()));
    if ((whole.empty() && fraction.empty()) || !only_digits(whole) || !only_digits(fraction)) return std::nullopt;
    while (whole.starts_with('0')) whole.remove_prefix(1);
    while (fraction.ends_with('0')) fraction.remove_suffix(1);
    if (fraction.size() > kMostFractionDigits || whole.size() + fraction.size() > kMostDigits) return std::nullopt;

    Decimal decimal;
    unsigned char* to = decimal.stored_.opaque;
    if (negative && !(whole.empty() && fraction.empty())) *to++ = '-';
    to = std::ranges::copy(whole.empty() ? "0" : whole, to).out;
    if (!fraction.empty()) *to++ = '.';
    std::ranges::copy(fraction, to);
    return decimal;
}

std::optional<Decimal> Decimal::decode(const std::byte* stored) {
    const auto decimal = parse(decimal_text_at(stored));
    return decimal && same_bytes(bytes_of(decimal->stored_), {stored, sizeof(GDI_Decimal)}) ? decimal : std::nullopt;
}

std::optional<Decimal> Decimal::nearest(float value) {
    return nearest_decimal(value);
}

std::optional<Decimal> Decimal::nearest(double value) {
    return nearest_decimal(value);
}

std::strong_ordering Decimal::compare(const std::byte* a, const std::byte* b) {
    const std::string_view left = decimal_text_at(a);
    const std::string_view right = decimal_text_at(b);
    const bool negative = left.starts_with('-');
    if (negative != right.starts_with('-'))
        return negative ? std::strong_ordering::less : std::strong_ordering::greater;
    return negative ? compare_magnitudes(right, left) : compare_magnitudes(left, right);
}

std::string_view Decimal::text() const {
    return decimal_text_at(&stored_);
}

std::string_view Decimal::whole_part() const {
    const std::string_view whole = before_point(text());
    return whole == "-0" ? "0" : whole;
}

}  // namespace gdi
