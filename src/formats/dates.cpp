#include "formats/dates.hpp"

#include <chrono>
#include <cmath>

#include "formats/numbers.hpp"
#include "formats/text.hpp"

namespace gdi::formats {
namespace {

constexpr std::array<std::string_view, 12> kMonthNames = {"january",   "february", "march",    "april",
                                                          "may",       "june",     "july",     "august",
                                                          "september", "october",  "november", "december"};
constexpr std::array<std::string_view, 7> kWeekdayNames = {"monday", "tuesday",  "wednesday", "thursday",
                                                           "friday", "saturday", "sunday"};

class MomentParser {
public:
    MomentParser(std::string_view text, DateOrder order) : rest_(text), order_(order) {}

    std::optional<Moment> parse() {
        if (rest_.substr(0, 3).find(':') != std::string_view::npos) {
            if (!take_time()) return {};
        } else {
            if (!take_date()) return {};
            if (!rest_.empty() && !((take_prefix(rest_, "T") || take_gap()) && take_time())) return {};
        }
        return rest_.empty() ? std::optional(moment_) : std::nullopt;
    }

private:
    bool take_number(size_t fewest, size_t most, unsigned& number) {
        size_t count = 0;
        for (number = 0; count < std::min(most, rest_.size()) && is_digit(rest_[count]); ++count) {
            number = number * 10 + static_cast<unsigned>(rest_[count] - '0');
        }
        rest_.remove_prefix(count);
        return count >= fewest;
    }

    bool take_word(std::string_view word) {
        if (!equal_ignoring_case(rest_.substr(0, word.size()), word)) return false;
        rest_.remove_prefix(word.size());
        return true;
    }

    // Whole or cut to three letters. Gives its number from 1, or 0.
    unsigned take_name(std::span<const std::string_view> names) {
        if (rest_.empty() || !is_letter(rest_[0])) return 0;
        for (unsigned i = 0; i < names.size(); ++i) {
            if (take_word(names[i]) || take_word(names[i].substr(0, 3))) return i + 1;
        }
        return 0;
    }

    bool take_gap() {
        const size_t size = std::min(rest_.find_first_not_of(" ,.-/"), rest_.size());
        rest_.remove_prefix(size);
        return size == 1 || size == 2;
    }

    bool take_day_ending() {
        if (!take_word("st") && !take_word("nd") && !take_word("rd")) take_word("th");
        return take_gap();
    }

    bool take_date() {
        unsigned year = 0;
        unsigned day = 0;
        if (take_name(kWeekdayNames) != 0 && !take_gap()) return false;
        unsigned month = take_name(kMonthNames);
        if (month != 0) {
            return take_gap() && take_number(1, 2, day) && take_day_ending() && take_number(4, 4, year) &&
                   set_date(year, month, day);
        }
        const std::string_view start = rest_;
        if (take_number(4, 5, year)) return take_rest_after_year(year);
        rest_ = start;
        if (!take_number(1, 2, day)) return false;
        if (rest_.size() > 1 && is_digit(rest_[1])) return take_rest_in_order(day);
        if (!take_day_ending()) return false;
        month = take_name(kMonthNames);
        return take_gap() && take_number(4, 4, year) && set_date(year, month, day);
    }

    // Takes "-N-".
    bool take_middle(size_t fewest, unsigned& number) {
        const std::string_view separator = rest_.substr(0, 1);
        return is_one_of(separator, {"-", "/", "."}) && take_prefix(rest_, separator) &&
               take_number(fewest, 2, number) && take_prefix(rest_, separator);
    }

    bool take_rest_after_year(unsigned year) {
        // 2020.1.2 is more often a version.
        const size_t fewest = rest_.starts_with('.') ? 2 : 1;
        unsigned month = 0;
        unsigned day = 0;
        return take_middle(fewest, month) && take_number(fewest, 2, day) && set_date(year, month, day);
    }

    bool take_rest_in_order(unsigned first) {
        moment_.dotted = rest_.starts_with('.');
        unsigned second = 0;
        unsigned year = 0;
        if (!take_middle(1, second) || !take_number(4, 4, year)) return false;
        moment_.depends_on_order = first != second;
        return order_ == DateOrder::day_first ? set_date(year, second, first) : set_date(year, first, second);
    }

    bool set_date(unsigned year, unsigned month, unsigned day) {
        moment_.has_date = true;
        moment_.value.date = {static_cast<uint16_t>(year), static_cast<uint8_t>(month), static_cast<uint8_t>(day)};
        return year <= UINT16_MAX && month >= 1 && month <= 12 && day >= 1 && day <= 31;
    }

    bool take_time() {
        unsigned hour = 0;
        unsigned minute = 0;
        unsigned second = 0;
        unsigned millisecond = 0;
        if (!take_number(1, 2, hour) || !take_prefix(rest_, ":") || !take_number(2, 2, minute)) return false;
        if (take_prefix(rest_, ":") && !(take_number(2, 2, second) && take_fraction(millisecond))) return false;
        if (!take_half_of_day(hour)) return false;
        moment_.has_time = true;
        moment_.value.time = {static_cast<uint16_t>(hour), static_cast<uint8_t>(minute), static_cast<uint8_t>(second),
                              static_cast<uint16_t>(millisecond)};
        return hour < 24 && minute < 60 && second < 60 && take_zone();
    }

    bool take_fraction(unsigned& millisecond) {
        if (!take_prefix(rest_, ".") && !take_prefix(rest_, ",")) return true;
        const size_t before = rest_.size();
        if (!take_number(1, 3, millisecond)) return false;
        for (size_t digits = before - rest_.size(); digits < 3; ++digits) millisecond *= 10;
        rest_.remove_prefix(std::min(rest_.find_first_not_of('0'), rest_.size()));
        return true;
    }

    bool take_half_of_day(unsigned& hour) {
        if (!take_prefix(rest_, " ")) take_prefix(rest_, "\u202F");
        const bool afternoon = take_word("pm");
        if (!afternoon && !take_word("am")) return true;
        take_prefix(rest_, " ");
        const bool valid = hour >= 1 && hour <= 12;
        hour = hour % 12 + (afternoon ? 12 : 0);
        return valid;
    }

    bool take_zone() {
        moment_.has_zone = take_word("z") || take_word("utc") || take_word("gmt");
        const bool west = take_prefix(rest_, "-");
        if (!west && !take_prefix(rest_, "+")) return true;
        unsigned hours = 0;
        unsigned minutes = 0;
        if (!take_number(2, 2, hours)) return false;
        if ((take_prefix(rest_, ":") || !rest_.empty()) && !take_number(2, 2, minutes)) return false;
        const auto offset = static_cast<int>(hours * 60 + minutes);
        moment_.has_zone = true;
        moment_.value.zone_minutes = static_cast<int16_t>(west ? -offset : offset);
        return minutes < 60 && offset <= (west ? 12 : 14) * 60;
    }

    std::string_view rest_;
    DateOrder order_;
    Moment moment_;
};

// In milliseconds from the start of 1970.
std::optional<Moment> moment_at(int64_t count) {
    constexpr int64_t kStartOfYear0 = -62'167'219'200'000;
    constexpr int64_t kStartOfYear10000 = 253'402'300'800'000;
    if (count < kStartOfYear0 || count >= kStartOfYear10000) return {};
    const std::chrono::milliseconds since_1970(count);
    const auto days = std::chrono::floor<std::chrono::days>(since_1970);
    const std::chrono::year_month_day date{std::chrono::sys_days(days)};
    const std::chrono::hh_mm_ss time(since_1970 - days);
    Moment moment{{}, true, true, true, false, false};
    moment.value.date = {static_cast<uint16_t>(static_cast<int>(date.year())),
                         static_cast<uint8_t>(static_cast<unsigned>(date.month())),
                         static_cast<uint8_t>(static_cast<unsigned>(date.day()))};
    moment.value.time = {static_cast<uint16_t>(time.hours().count()), static_cast<uint8_t>(time.minutes().count()),
                         static_cast<uint8_t>(time.seconds().count()),
                         static_cast<uint16_t>(time.subseconds().count())};
    return moment;
}

}  // namespace

std::optional<Moment> parse_moment(std::string_view text, DateOrder order) {
    return MomentParser(text, order).parse();
}

bool is_in_calendar(Date date) {
    // The calendar repeats after 400 years.
    return (std::chrono::year(date.year % 400) / date.month / date.day).ok();
}

std::optional<Moment> parse_epoch_milliseconds(std::string_view text) {
    int64_t count = 0;
    return parse_number(text, {}, count) ? moment_at(count) : std::nullopt;
}

std::optional<Moment> moment_of_serial(double days) {
    // Spreadsheets disagree about the days before, since some have a 29 February 1900.
    constexpr double kMarch1900 = 61;
    constexpr double kYear1970 = 25'569;
    constexpr double kYear10000 = 2'958'466;
    if (std::isnan(days) || days < kMarch1900 || days >= kYear10000) return {};
    return moment_at(1000 * std::llround((days - kYear1970) * 86'400));
}

}  // namespace gdi::formats
