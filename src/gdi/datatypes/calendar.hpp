// Dates, times and datetimes, in the Gregorian calendar extended back to the year 0.
//
// The stored forms are part of the file format. Their numbers are big-endian.
//
//   date      [ year : 16 | month : 8 | day : 8 ]
//   time      [ milliseconds since midnight : 32 ]
//   datetime  [ date | time | zone : 16 ]            the zone is signed, and 530 means +05:30
//
// Equal dates and times have equal bytes. One instant in two zones is an equal datetime with other bytes.
//
// decode() and the measures accept any bytes, and valid() tells whether they meant something.
#pragma once

#include <cstddef>
#include <cstdint>

namespace gdi {

struct CalendarDate {
    uint16_t year = 0;
    uint8_t month = 1;
    uint8_t day = 1;

    static CalendarDate decode(const std::byte* stored);
    void encode(std::byte* stored) const;
    bool valid() const;
    // Since 0000-01-01.
    int64_t days() const;
};

struct TimeOfDay {
    uint8_t hour = 0;
    uint8_t minute = 0;
    uint8_t second = 0;
    uint16_t millisecond = 0;

    static TimeOfDay decode(const std::byte* stored);
    void encode(std::byte* stored) const;
    bool valid() const { return hour < 24 && minute < 60 && second < 60 && millisecond < 1000; }
    // Since midnight.
    int64_t milliseconds() const { return ((hour * int64_t{60} + minute) * 60 + second) * 1000 + millisecond; }
};

struct ZonedTime {
    CalendarDate date;
    TimeOfDay time;
    int16_t zone = 0;

    static ZonedTime decode(const std::byte* stored);
    void encode(std::byte* stored) const;
    bool valid() const;
    // Milliseconds since 0000-01-01 00:00 UTC.
    int64_t instant() const;
};

}  // namespace gdi
