// The specification's 17 datatypes.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "gdi.h"

namespace gdi {

struct Datatype {
    std::string_view name;
    uint32_t size;
};

// In the order of their constants.
inline constexpr std::array<Datatype, GDI_BYTE - GDI_CHAR + 1> kDatatypes{{
    {"char", 1},
    {"bool", 1},
    {"int8", 1},
    {"int16", 2},
    {"int32", 4},
    {"int64", 8},
    {"uint8", 1},
    {"uint16", 2},
    {"uint32", 4},
    {"uint64", 8},
    {"float", 4},
    {"double", 8},
    {"decimal", sizeof(GDI_Decimal)},
    {"time", sizeof(GDI_Time)},
    {"date", sizeof(GDI_Date)},
    {"datetime", sizeof(GDI_Datetime)},
    {"byte", 1},
}};

// Null if the constant is none of them.
constexpr const Datatype* find_datatype(GDI_Datatype type) {
    return type >= GDI_CHAR && type <= GDI_BYTE ? &kDatatypes[static_cast<size_t>(type - GDI_CHAR)] : nullptr;
}

// The elements of these make up one string, which has no separators as text.
constexpr bool is_string_type(GDI_Datatype type) {
    return type == GDI_CHAR || type == GDI_BYTE;
}

}  // namespace gdi
