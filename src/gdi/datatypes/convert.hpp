// Which bytes are a value of a datatype, and the conversions of section 10.8. Nothing here needs alignment.
#pragma once

#include "base/bytes.hpp"
#include "base/status.hpp"

namespace gdi {

// Fails for a decimal, date, time or datetime that its setter did not make, and for a bool other than 0 and 1.
Status check_value(GDI_Datatype type, Bytes value);

// Every datatype converts to itself.
bool is_convertible(GDI_Datatype from, GDI_Datatype to);

// False if the datatypes do not convert, or this element has no counterpart. That is where C leaves the result
// undefined: a NaN or a number out of range, from a floating-point number or decimal to an integer or decimal.
[[nodiscard]] bool convert_element(GDI_Datatype from, const std::byte* in, GDI_Datatype to, std::byte* out);

// Appends the converted elements to `out`. GDI_ERROR_CONVERSION names the first that fails.
Status convert_value(GDI_Datatype from, Bytes value, GDI_Datatype to, Buffer& out);

}  // namespace gdi
