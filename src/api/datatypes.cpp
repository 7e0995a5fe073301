// Chapter 10: datatypes. These calls also work while GDI is not running.
#include "api/call.hpp"
#include "api/results.hpp"
#include "gdi/datatypes/calendar.hpp"
#include "gdi/datatypes/convert.hpp"
#include "gdi/datatypes/datatype.hpp"
#include "gdi/datatypes/decimal.hpp"

using namespace gdi;
using namespace gdi::api;

namespace {

Status check_parts(CalendarDate date) {
    if (date.valid()) return {};
    return error(GDI_ERROR_RANGE, "the calendar has no day {:04}-{:02}-{:02}", date.year, date.month, date.day);
}

Status check_parts(TimeOfDay time) {
    if (time.valid()) return {};
    return error(GDI_ERROR_RANGE, "{:02}:{:02}:{:02}.{:03} is not a time from 00:00:00.000 to 23:59:59.999", time.hour,
                 time.minute, time.second, time.millisecond);
}

Status check_parts(const ZonedTime& parts) {
    GDI_TRY(check_parts(parts.date));
    GDI_TRY(check_parts(parts.time));
    if (parts.valid()) return {};
    return error(GDI_ERROR_RANGE, "the time zone is {}; pass hours and minutes as hhmm, from -1200 to 1400",
                 parts.zone);
}

template <class Parts, class Stored>
int set_parts(const Parts& parts, Stored* stored, const char* name, int null_code) {
    return call_anytime([&]() -> Status {
        GDI_TRY(require(stored, name, null_code));
        GDI_TRY(check_parts(parts));
        parts.encode(mutable_bytes_of(*stored).data());
        return {};
    });
}

// `work` takes the stored bytes.
template <class Stored, class Work>
int read_stored(const Stored* stored, GDI_Datatype type, int null_code, Work&& work) {
    return call_anytime([&]() -> Status {
        GDI_TRY(require(stored, "with the value", null_code));
        GDI_TRY(check_value(type, bytes_of(*stored)));
        return work(bytes_of(*stored).data());
    });
}

template <class... Field>
Status require_fields(const Field*... fields) {
    return ((fields != nullptr) && ...) ? Status() : null_argument("for one of the fields", GDI_ERROR_BUFFER);
}

}  // namespace

int GDI_SetDecimal(const char* decimal_str, GDI_Decimal* decimal) {
    return call_anytime([&]() -> Status {
        GDI_TRY(require(decimal, "decimal", GDI_ERROR_DECIMAL));
        GDI_TRY(require(decimal_str, "decimal_str"));
        const auto parsed = Decimal::parse(decimal_str);
        if (!parsed) {
            return error(GDI_ERROR_RANGE,
                         "{} is not a decimal of at most {} digits, at most {} of them after the point",
                         printable(decimal_str), Decimal::kMostDigits, Decimal::kMostFractionDigits);
        }
        parsed->encode(mutable_bytes_of(*decimal).data());
        return {};
    });
}

int GDI_GetDecimal(char* decimal_str, size_t length, size_t* resultlength, const GDI_Decimal* decimal) {
    return read_stored(decimal, GDI_DECIMAL, GDI_ERROR_DECIMAL, [&](const std::byte* stored) {
        return return_string(Decimal::decode(stored)->text(), decimal_str, length, resultlength);
    });
}

int GDI_SetTime(uint8_t hour, uint8_t minute, uint8_t second, uint16_t fraction, GDI_Time* time) {
    return set_parts(TimeOfDay{hour, minute, second, fraction}, time, "time", GDI_ERROR_TIME);
}

int GDI_GetTime(uint8_t* hour, uint8_t* minute, uint8_t* second, uint16_t* fraction, const GDI_Time* time) {
    return read_stored(time, GDI_TIME, GDI_ERROR_TIME, [&](const std::byte* stored) -> Status {
        GDI_TRY(require_fields(hour, minute, second, fraction));
        const TimeOfDay parts = TimeOfDay::decode(stored);
        *hour = parts.hour;
        *minute = parts.minute;
        *second = parts.second;
        *fraction = parts.millisecond;
        return {};
    });
}

int GDI_SetDate(uint16_t year, uint8_t month, uint8_t day, GDI_Date* date) {
    return set_parts(CalendarDate{year, month, day}, date, "date", GDI_ERROR_DATE);
}

int GDI_GetDate(uint16_t* year, uint8_t* month, uint8_t* day, const GDI_Date* date) {
    return read_stored(date, GDI_DATE, GDI_ERROR_DATE, [&](const std::byte* stored) -> Status {
        GDI_TRY(require_fields(year, month, day));
        const CalendarDate parts = CalendarDate::decode(stored);
        *year = parts.year;
        *month = parts.month;
        *day = parts.day;
        return {};
    });
}

int GDI_SetDatetime(uint16_t year, uint8_t month, uint8_t day, uint8_t hour, uint8_t minute, uint8_t second,
                    uint16_t fraction, int16_t zone, GDI_Datetime* datetime) {
    return set_parts(ZonedTime{{year, month, day}, {hour, minute, second, fraction}, zone}, datetime, "datetime",
                     GDI_ERROR_DATETIME);
}

int GDI_GetDatetime(uint16_t* year, uint8_t* month, uint8_t* day, uint8_t* hour, uint8_t* minute, uint8_t* second,
                    uint16_t* fraction, int16_t* zone, const GDI_Datetime* datetime) {
    return read_stored(datetime, GDI_DATETIME, GDI_ERROR_DATETIME, [&](const std::byte* stored) -> Status {
        GDI_TRY(require_fields(year, month, day, hour, minute, second, fraction, zone));
        const auto [date, time, offset] = ZonedTime::decode(stored);
        *year = date.year;
        *month = date.month;
        *day = date.day;
        *hour = time.hour;
        *minute = time.minute;
        *second = time.second;
        *fraction = time.millisecond;
        *zone = offset;
        return {};
    });
}

int GDI_GetSizeOfDatatype(size_t* size, GDI_Datatype dtype) {
    return call_anytime([&]() -> Status {
        const Datatype* datatype = find_datatype(dtype);
        if (datatype == nullptr) return error(GDI_ERROR_DATATYPE, "{} is not a datatype", dtype);
        GDI_TRY(require(size, "size"));
        *size = datatype->size;
        return {};
    });
}
