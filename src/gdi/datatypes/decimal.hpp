// Exact numbers of up to 65 digits, of which up to 30 follow the point.
//
// The stored form, which is part of the file format, is the shortest ASCII spelling followed by zero bytes: "-12.5",
// "0.25", "0". So equal numbers have equal bytes.
#pragma once

#include <compare>
#include <optional>
#include <string>

#include "base/bytes.hpp"
#include "gdi.h"

namespace gdi {

class Decimal {
public:
    static constexpr size_t kMostDigits = 65;
    static constexpr size_t kMostFractionDigits = 30;

    // Takes an optional sign, digits, and an optional point with more digits. It never rounds.
    static std::optional<Decimal> parse(std::string_view text);
    // Nothing unless the bytes are a stored form.
    static std::optional<Decimal> decode(const std::byte* stored);
    // The shortest number that reads back as `value`, rounded to 30 places. Nothing if it is not finite or too large.
    static std::optional<Decimal> nearest(float value);
    static std::optional<Decimal> nearest(double value);
    // Safe, though meaningless, for bytes that are no stored form.
    static std::strong_ordering compare(const std::byte* a, const std::byte* b);

    void encode(std::byte* stored) const { store(stored, stored_); }
    std::string_view text() const;
    // The sign and the digits before the point; "0" for whatever lies between -1 and 1.
    std::string_view whole_part() const;

private:
    GDI_Decimal stored_{};
};

}  // namespace gdi
