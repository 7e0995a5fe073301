// From the constant of an integer or floating-point datatype to its C++ type.
#pragma once

#include <bit>
#include <limits>

#include "base/bytes.hpp"
#include "gdi.h"

namespace gdi {

// Numbers are stored as the caller passes them.
static_assert(std::endian::native == std::endian::little && std::numeric_limits<double>::is_iec559 && sizeof(bool) == 1,
              "the file format has little-endian integers and IEEE 754 floating-point numbers");

constexpr bool is_number_type(GDI_Datatype type) {
    return type >= GDI_BOOL && type <= GDI_DOUBLE;
}
constexpr bool is_float_type(GDI_Datatype type) {
    return type == GDI_FLOAT || type == GDI_DOUBLE;
}

// Calls `visit` with a zero of the type, which is a number type.
template <class Visit>
auto with_number_type(GDI_Datatype type, Visit&& visit) {
    switch (type) {
        case GDI_BOOL:
            return visit(bool{});
        case GDI_INT8_T:
            return visit(int8_t{});
        case GDI_INT16_T:
            return visit(int16_t{});
        case GDI_INT32_T:
            return visit(int32_t{});
        case GDI_INT64_T:
            return visit(int64_t{});
        case GDI_UINT8_T:
            return visit(uint8_t{});
        case GDI_UINT16_T:
            return visit(uint16_t{});
        case GDI_UINT32_T:
            return visit(uint32_t{});
        case GDI_UINT64_T:
            return visit(uint64_t{});
        case GDI_FLOAT:
            return visit(float{});
        default:
            return visit(double{});
    }
}

// Unlike load(), this is defined for a bool of any bits.
template <class Number>
Number load_number(const std::byte* from) {
    if constexpr (std::is_same_v<Number, bool>) {
        return *from != std::byte{};
    } else {
        return load<Number>(from);
    }
}

}  // namespace gdi
