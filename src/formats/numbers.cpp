#include "formats/numbers.hpp"

#include <charconv>
#include <cmath>
#include <limits>

#include "formats/text.hpp"

namespace gdi::formats {
namespace {

// Enough for a double written out in full.
constexpr size_t kLongestNumber = 400;
// Any number of so many digits comes back from a double as it went in.
constexpr size_t kSafeDigits = std::numeric_limits<double>::digits10;

template <class T>
bool parse_whole_text(std::string_view text, T& number) {
    const auto [last, problem] = std::from_chars(text.begin(), text.end(), number);
    return problem == std::errc() && last == text.end();
}

// Takes a number apart, and puts it together again as from_chars wants it.
class Spelling {
public:
    Spelling(std::string_view text, DecimalMark mark) : rest_(text) {
        valid = text.size() <= kLongestNumber && take_number(mark) && rest_.empty();
    }

    std::string_view plain() const { return {plain_.data(), size_}; }

    bool valid = false;
    // A plus sign or a leading zero, which a number would not keep.
    bool decorated = false;
    bool grouped = false;
    bool has_mark = false;
    bool has_exponent = false;
    size_t whole_digits = 0;
    size_t fraction_digits = 0;

private:
    bool take_number(DecimalMark mark) {
        decorated = take_prefix(rest_, "+");
        if (!decorated && (take_prefix(rest_, "-") || take_prefix(rest_, "\u2212"))) put('-');
        const bool zero_first = rest_.starts_with('0');
        whole_digits = take_digits();
        if (whole_digits >= 1 && whole_digits <= 3 && !zero_first && !take_groups(mark)) return false;
        decorated = decorated || (zero_first && whole_digits > 1);
        has_mark = take_prefix(rest_, mark == DecimalMark::point ? "." : ",");
        if (has_mark) {
            put('.');
            fraction_digits = take_digits();
        }
        return whole_digits + fraction_digits > 0 && take_exponent();
    }

    bool take_groups(DecimalMark mark) {
        while (!rest_.empty()) {
            if (take_prefix(rest_, mark == DecimalMark::point ? "," : ".")) {
                grouped = true;
            } else if (!take_prefix(rest_, kNoBreakSpace) && !take_prefix(rest_, "\u202F")) {
                break;
            }
            if (take_digits() != 3) return false;
            whole_digits += 3;
        }
        return true;
    }

    bool take_exponent() {
        has_exponent = take_prefix(rest_, "e") || take_prefix(rest_, "E");
        if (!has_exponent) return true;
        put('e');
        if (!take_prefix(rest_, "+") && take_prefix(rest_, "-")) put('-');
        return take_digits() > 0;
    }

    size_t take_digits() {
        size_t count = 0;
        for (; count < rest_.size() && is_digit(rest_[count]); ++count) put(rest_[count]);
        rest_.remove_prefix(count);
        return count;
    }

    void put(char c) { plain_[size_++] = c; }

    std::string_view rest_;
    std::array<char, kLongestNumber> plain_;
    size_t size_ = 0;
};

// Without zeros at either end.
std::string significant_digits(std::string_view plain) {
    std::string digits(plain.substr(0, plain.find('e')));
    std::erase_if(digits, [](char c) { return !is_digit(c); });
    digits.erase(0, digits.find_first_not_of('0'));
    digits.erase(digits.find_last_not_of('0') + 1);
    return digits;
}

// Whether the nearest double, printed in its shortest form or to as many digits, is the same number again.
bool survives_as_double(std::string_view plain) {
    double number = 0;
    if (!parse_whole_text(plain, number)) return false;
    const std::string digits = significant_digits(plain);
    if (digits.empty()) return true;
    std::array<char, 2 * kLongestNumber> text;
    const auto matches = [&](std::to_chars_result end) {
        return significant_digits(between(text.data(), end.ptr)) == digits;
    };
    const auto scientific = std::chars_format::scientific;
    return matches(std::to_chars(text.begin(), text.end(), number, scientific)) ||
           matches(std::to_chars(text.begin(), text.end(), number, scientific, static_cast<int>(digits.size()) - 1));
}

template <class T>
TypeSet if_in_range(int64_t number, Type type) {
    return std::in_range<T>(number) ? set_of(type) : 0;
}

TypeSet integer_types(std::string_view plain) {
    int64_t number = 0;
    if (!parse_whole_text(plain, number)) {
        uint64_t large = 0;
        return parse_whole_text(plain, large) ? set_of(Type::uint64) : 0;
    }
    if (plain == "-0") return set_of(Type::float64);
    constexpr int64_t kExactInDouble = int64_t{1} << std::numeric_limits<double>::digits;
    return if_in_range<int8_t>(number, Type::int8) | if_in_range<int16_t>(number, Type::int16) |
           if_in_range<int32_t>(number, Type::int32) | set_of(Type::int64) | if_in_range<uint8_t>(number, Type::uint8) |
           if_in_range<uint16_t>(number, Type::uint16) | if_in_range<uint32_t>(number, Type::uint32) |
           if_in_range<uint64_t>(number, Type::uint64) |
           (number >= -kExactInDouble && number <= kExactInDouble ? set_of(Type::float64) : 0);
}

bool is_special_number(std::string_view text) {
    take_prefix(text, "-");
    return is_one_of(text, {"NaN", "nan", "Inf", "inf", "Infinity"});
}

template <class T>
bool parse_plain(std::string_view plain, T& number) {
    if constexpr (std::is_floating_point_v<T>) {
        const bool may_round = std::is_same_v<T, double> && plain.size() > kSafeDigits && all_digits(plain.substr(1));
        return parse_whole_text(plain, number) && (!may_round || plain[0] == '.' || survives_as_double(plain));
    } else {
        // Programs that hold numbers as floats write 12 as 12.0.
        const size_t point = plain.find_last_not_of('0');
        if (point != std::string_view::npos && plain[point] == '.') plain = plain.substr(0, point);
        return parse_whole_text(plain, number);
    }
}

Spelling spelling_in(std::string_view text, NumberStyle style) {
    const bool comma = style.comma_allowed && has(text, ',');
    Spelling spelling(text, style.mark.value_or(comma ? DecimalMark::comma : DecimalMark::point));
    spelling.valid = spelling.valid && (style.mark || !spelling.grouped);
    return spelling;
}

}  // namespace

NumberFit fit_number(std::string_view text, DecimalMark mark) {
    const Spelling spelling(text, mark);
    if (!spelling.valid && is_special_number(text)) return {set_of(Type::float64, Type::text), false, false, true};
    if (!spelling.valid || spelling.decorated || (spelling.has_mark && spelling.fraction_digits == 0)) return {};
    NumberFit fit{kOnlyText, spelling.has_mark, spelling.grouped, false};
    const bool surely_survives =
        !spelling.has_exponent && spelling.whole_digits + spelling.fraction_digits <= kSafeDigits;
    if (!spelling.has_mark && !spelling.has_exponent) {
        fit.types |= integer_types(spelling.plain());
    } else if (surely_survives || survives_as_double(spelling.plain())) {
        fit.types |= set_of(Type::float64);
    }
    return fit;
}

std::optional<NumberFit> fit_simple_number(std::string_view text) {
    const std::string_view digits = text.substr(text.starts_with('-') ? 1 : 0);
    const auto whole = static_cast<size_t>(std::find_if_not(digits.begin(), digits.end(), is_digit) - digits.begin());
    if (whole == 0 || digits.size() > kSafeDigits || (whole > 1 && digits[0] == '0')) return {};
    if (whole == digits.size()) return NumberFit{kOnlyText | integer_types(text)};
    const std::string_view fraction = digits.substr(whole + 1);
    const bool may_group = fraction.size() == 3 && whole <= 3 && digits[0] != '0';
    if (digits[whole] != '.' || !all_digits(fraction) || may_group) return {};
    return NumberFit{set_of(Type::float64, Type::text), true};
}

template <class T>
bool parse_number(std::string_view text, NumberStyle style, T& number) {
    const bool point_may_group = style.mark == DecimalMark::comma && has(text, '.');
    if (!point_may_group && parse_plain(text, number)) return true;
    const Spelling spelling = spelling_in(text, style);
    return spelling.valid && parse_plain(spelling.plain(), number);
}

template bool parse_number(std::string_view, NumberStyle, int8_t&);
template bool parse_number(std::string_view, NumberStyle, int16_t&);
template bool parse_number(std::string_view, NumberStyle, int32_t&);
template bool parse_number(std::string_view, NumberStyle, int64_t&);
template bool parse_number(std::string_view, NumberStyle, uint8_t&);
template bool parse_number(std::string_view, NumberStyle, uint16_t&);
template bool parse_number(std::string_view, NumberStyle, uint32_t&);
template bool parse_number(std::string_view, NumberStyle, uint64_t&);
template bool parse_number(std::string_view, NumberStyle, float&);
template bool parse_number(std::string_view, NumberStyle, double&);

bool parse_decimal(std::string_view text, NumberStyle style, Decimal& decimal) {
    constexpr size_t kDigits = 65;
    constexpr size_t kFractionDigits = 30;
    const Spelling spelling = spelling_in(text, style);
    if (!spelling.valid || spelling.decorated || spelling.has_exponent || spelling.whole_digits == 0 ||
        spelling.whole_digits + spelling.fraction_digits > kDigits || spelling.fraction_digits > kFractionDigits) {
        return false;
    }
    decimal = {};
    spelling.plain().copy(decimal.text.data(), decimal.text.size() - 1);
    return true;
}

std::optional<bool> boolean_named(std::string_view text) {
    if (equal_ignoring_case(text, "true")) return true;
    if (equal_ignoring_case(text, "false")) return false;
    return {};
}

}  // namespace gdi::formats
