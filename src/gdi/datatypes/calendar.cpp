#include "gdi/datatypes/calendar.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>

#include "gdi.h"

namespace gdi {
namespace {

constexpr size_t kZoneOffset = sizeof(GDI_Date) + sizeof(GDI_Time);
constexpr std::array<int, 13> kDaysBeforeMonth{0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};

uint32_t read_big_endian(const std::byte* from, size_t size) {
    uint32_t value = 0;
    for (size_t i = 0; i < size; ++i) value = value << 8 | static_cast<uint8_t>(from[i]);
    return value;
}

void write_big_endian(std::byte* to, size_t size, uint32_t value) {
    for (size_t i = size; i-- > 0; value >>= 8) to[i] = static_cast<std::byte>(value);
}

// `month` runs from 1 to 13.
int days_before(unsigned year, unsigned month) {
    const bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    return kDaysBeforeMonth[month - 1] + (leap && month > 2 ? 1 : 0);
}

}  // namespace

CalendarDate CalendarDate::decode(const std::byte* stored) {
    return {static_cast<uint16_t>(read_big_endian(stored, 2)), static_cast<uint8_t>(stored[2]),
            static_cast<uint8_t>(stored[3])};
}

void CalendarDate::encode(std::byte* stored) const {
    write_big_endian(stored, sizeof(GDI_Date), uint32_t{year} << 16 | uint32_t{month} << 8 | day);
}

bool CalendarDate::valid() const {
    return month >= 1 && month <= 12 && day >= 1 && day <= days_before(year, month + 1U) - days_before(year, month);
}

int64_t CalendarDate::days() const {
    const int64_t years = year;
    const int64_t leap_days = (years + 3) / 4 - (years + 99) / 100 + (years + 399) / 400;
    return years * 365 + leap_days + days_before(year, std::clamp<unsigned>(month, 1, 12)) + day - 1;
}

TimeOfDay TimeOfDay::decode(const std::byte* stored) {
    const uint32_t all = read_big_endian(stored, sizeof(GDI_Time));
    return {static_cast<uint8_t>(std::min(all / 3'600'000, 255U)), static_cast<uint8_t>(all / 60'000 % 60),
            static_cast<uint8_t>(all / 1000 % 60), static_cast<uint16_t>(all % 1000)};
}

void TimeOfDay::encode(std::byte* stored) const {
    write_big_endian(stored, sizeof(GDI_Time), static_cast<uint32_t>(milliseconds()));
}

ZonedTime ZonedTime::decode(const std::byte* stored) {
    return {CalendarDate::decode(stored), TimeOfDay::decode(stored + sizeof(GDI_Date)),
            static_cast<int16_t>(read_big_endian(stored + kZoneOffset, sizeof zone))};
}

void ZonedTime::encode(std::byte* stored) const {
    date.encode(stored);
    time.encode(stored + sizeof(GDI_Date));
    write_big_endian(stored + kZoneOffset, sizeof zone, static_cast<uint16_t>(zone));
}

bool ZonedTime::valid() const {
    return date.valid() && time.valid() && zone >= -1200 && zone <= 1400 && std::abs(zone % 100) < 60;
}

int64_t ZonedTime::instant() const {
    const int zone_minutes = zone / 100 * 60 + zone % 100;
    return (date.days() * 24 * 60 - zone_minutes) * 60'000 + time.milliseconds();
}

}  // namespace gdi
