// Numbers as people write them.
#pragma once

#include <optional>
#include <string_view>

#include "formats/source.hpp"
#include "formats/types.hpp"

namespace gdi::formats {

// How a text fares as a number with a given decimal mark.
struct NumberFit {
    // The types that hold it with nothing lost: not a digit, a leading zero or a plus sign. Text is always one.
    TypeSet types = kOnlyText;
    bool uses_mark = false;
    // The other mark stands between thousands.
    bool grouped = false;
    // NaN or an infinity.
    bool special = false;
};

NumberFit fit_number(std::string_view text, DecimalMark mark);
// The same for a decimal point, but quick. Only for short, plain numbers in which a point cannot separate thousands.
std::optional<NumberFit> fit_simple_number(std::string_view text);

struct NumberStyle {
    // If known, the other mark may stand between thousands.
    std::optional<DecimalMark> mark;
    // If not, whether a comma may stand for the point.
    bool comma_allowed = false;
};

// For the integers, float and double. Fails for what is out of range, and for a whole number that would be rounded.
template <class T>
[[nodiscard]] bool parse_number(std::string_view text, NumberStyle style, T& number);
[[nodiscard]] bool parse_decimal(std::string_view text, NumberStyle style, Decimal& decimal);

// "true" or "false" in any letter case.
std::optional<bool> boolean_named(std::string_view text);

}  // namespace gdi::formats
