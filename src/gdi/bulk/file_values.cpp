#include "gdi/bulk/file_values.hpp"

#include <algorithm>

#include "formats/types.hpp"
#include "gdi/datatypes/calendar.hpp"
#include "gdi/datatypes/datatype.hpp"
#include "gdi/datatypes/decimal.hpp"

namespace gdi::bulk {
namespace {

bool has_two_forms(formats::Type type) {
    return type >= formats::Type::date && type <= formats::Type::decimal;
}

size_t stored_element_size(formats::Type type) {
    return find_datatype(formats::datatype_of(type))->size;
}

CalendarDate other_form(formats::Date date) {
    return {date.year, date.month, date.day};
}
formats::Date other_form(CalendarDate date) {
    return {date.year, date.month, date.day};
}
TimeOfDay other_form(formats::Time time) {
    return {static_cast<uint8_t>(time.hour), time.minute, time.second, time.millisecond};
}
formats::Time other_form(TimeOfDay time) {
    return {time.hour, time.minute, time.second, time.millisecond};
}
ZonedTime other_form(formats::DateTime moment) {
    const int zone = moment.zone_minutes / 60 * 100 + moment.zone_minutes % 60;
    return {other_form(moment.date), other_form(moment.time), static_cast<int16_t>(zone)};
}
formats::DateTime other_form(ZonedTime moment) {
    const int minutes = moment.zone / 100 * 60 + moment.zone % 100;
    return {other_form(moment.date), other_form(moment.time), static_cast<int16_t>(minutes)};
}

template <class FileForm>
bool store_calendar_element(const std::byte* from, std::byte* to) {
    const auto element = other_form(gdi::load<FileForm>(from));
    element.encode(to);
    return element.valid();
}

bool store_file_element(formats::Type type, const std::byte* from, std::byte* to) {
    if (type == formats::Type::date) return store_calendar_element<formats::Date>(from, to);
    if (type == formats::Type::time) return store_calendar_element<formats::Time>(from, to);
    if (type == formats::Type::datetime) return store_calendar_element<formats::DateTime>(from, to);
    const std::string_view padded = as_text({from, sizeof(formats::Decimal)});
    const std::optional<Decimal> decimal = Decimal::parse(padded.substr(0, padded.find('\0')));
    if (decimal) decimal->encode(to);
    return decimal.has_value();
}

// `to` holds zeros.
void make_file_element(formats::Type type, const std::byte* from, std::byte* to) {
    if (type == formats::Type::date) return store(to, other_form(CalendarDate::decode(from)));
    if (type == formats::Type::time) return store(to, other_form(TimeOfDay::decode(from)));
    if (type == formats::Type::datetime) return store(to, other_form(ZonedTime::decode(from)));
    copy_bytes(to, {from, std::min(sizeof(GDI_Decimal), sizeof(formats::Decimal))});
}

}  // namespace

formats::Property file_property(const PropertyType& type) {
    auto file_type = formats::Type::boolean;
    while (file_type != formats::Type::text && formats::datatype_of(file_type) != type.datatype) {
        file_type = static_cast<formats::Type>(static_cast<uint8_t>(file_type) + 1);
    }
    const bool single = type.size_rule != GDI_NO_SIZE_LIMIT && type.count == 1;
    return {type.name, file_type, !single && !formats::is_string(file_type), type.multiple};
}

PropertyType stored_property(const formats::Property& property) {
    const bool single = !property.list && !formats::is_string(property.type);
    return {.name = property.name,
            .datatype = formats::datatype_of(property.type),
            .multiple = property.multiple,
            .size_rule = single ? GDI_FIXED_SIZE : GDI_NO_SIZE_LIMIT,
            .count = single ? 1U : 0U};
}

std::optional<Bytes> stored_value(formats::Type type, Bytes value, Buffer& scratch) {
    if (!has_two_forms(type)) return value;
    const size_t from = formats::element_size(type);
    const size_t to = stored_element_size(type);
    scratch.resize(value.size() / from * to);
    for (size_t i = 0; i < value.size() / from; ++i) {
        if (!store_file_element(type, &value[i * from], &scratch[i * to])) return std::nullopt;
    }
    return Bytes(scratch);
}

Bytes file_value(formats::Type type, Bytes value, Buffer& scratch) {
    if (!has_two_forms(type)) return value;
    const size_t from = stored_element_size(type);
    const size_t to = formats::element_size(type);
    scratch.assign(value.size() / from * to, std::byte{});
    for (size_t i = 0; i < value.size() / from; ++i) make_file_element(type, &value[i * from], &scratch[i * to]);
    return scratch;
}

}  // namespace gdi::bulk
