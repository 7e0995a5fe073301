// Property values as the specification describes them, written without the library's own datatypes.
#pragma once

#include <array>
#include <optional>
#include <string>

#include "gdi.h"

namespace gdi::model {

// The bytes of its elements, in the forms that docs/specification.md fixes.
using Value = std::string;

inline constexpr std::array kDatatypes{GDI_CHAR,  GDI_BYTE,   GDI_INT8_T,  GDI_INT32_T, GDI_INT64_T, GDI_UINT64_T,
                                       GDI_FLOAT, GDI_DOUBLE, GDI_DECIMAL, GDI_TIME,    GDI_DATE,    GDI_DATETIME};

size_t size_of(GDI_Datatype type);
// Small variants are awkward cases. Values of one length differ only in their last element.
Value sample_value(GDI_Datatype type, size_t count, uint64_t variant);

bool supports(GDI_Datatype type, GDI_Op op);
bool holds(GDI_Datatype type, const Value& left, GDI_Op op, const Value& right);

bool convertible(GDI_Datatype from, GDI_Datatype to);
// Nothing if an element has no counterpart.
std::optional<Value> converted(GDI_Datatype from, GDI_Datatype to, const Value& value);

// Different for different values, and short.
std::string shown(const Value& value);

}  // namespace gdi::model
