// Between the values of src/formats and the stored ones. They differ for dates, times and decimals.
#pragma once

#include "formats/row.hpp"
#include "gdi/catalog/catalog.hpp"

namespace gdi::bulk {

formats::Property file_property(const PropertyType& type);
PropertyType stored_property(const formats::Property& property);

// Both return `value` itself, or a view of `scratch`. The first gives nothing for a value that cannot be stored.
std::optional<Bytes> stored_value(formats::Type type, Bytes value, Buffer& scratch);
Bytes file_value(formats::Type type, Bytes value, Buffer& scratch);

}  // namespace gdi::bulk
