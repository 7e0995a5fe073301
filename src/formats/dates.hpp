// Dates and times as people write them.
#pragma once

#include <optional>
#include <string_view>

#include "formats/row.hpp"
#include "formats/source.hpp"

namespace gdi::formats {

struct Moment {
    // A part that the text lacks is zero: midnight, and UTC.
    DateTime value;
    bool has_date = false;
    bool has_time = false;
    bool has_zone = false;
    // The other order of day and month would give another date, if any.
    bool depends_on_order = false;
    // As in 3.4.2020, which nobody writes with the month first.
    bool dotted = false;
};

// Knows ISO 8601, 2020/03/04, 04/03/2020, 4.3.2020, 4 Mar 2020 and March 4, 2020, each with or without a time, and
// times alone. Refuses what would be guessed or cut: a year of two digits, and fractions of a millisecond. Any month
// may have 31 days here.
std::optional<Moment> parse_moment(std::string_view text, DateOrder order);
bool is_in_calendar(Date date);
// Milliseconds from the start of 1970, in UTC.
std::optional<Moment> parse_epoch_milliseconds(std::string_view text);
// A spreadsheet's days from the end of 1899, from March 1900 on, with the time of day as a fraction. That is rounded to
// the second, since spreadsheets save too few digits for more.
std::optional<Moment> moment_of_serial(double days);

}  // namespace gdi::formats
