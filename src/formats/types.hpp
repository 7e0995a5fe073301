// Facts about the types of values, and sets of them.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "formats/row.hpp"

namespace gdi::formats {

// Calls `visitor` with a value of the C++ type of one element.
template <class Visitor>
auto with_element_type(Type type, Visitor visitor) {
    switch (type) {
        case Type::boolean:
            return visitor(false);
        case Type::int8:
            return visitor(static_cast<int8_t>(0));
        case Type::int16:
            return visitor(static_cast<int16_t>(0));
        case Type::int32:
            return visitor(static_cast<int32_t>(0));
        case Type::int64:
            return visitor(static_cast<int64_t>(0));
        case Type::uint8:
            return visitor(static_cast<uint8_t>(0));
        case Type::uint16:
            return visitor(static_cast<uint16_t>(0));
        case Type::uint32:
            return visitor(static_cast<uint32_t>(0));
        case Type::uint64:
            return visitor(static_cast<uint64_t>(0));
        case Type::float32:
            return visitor(0.0F);
        case Type::float64:
            return visitor(0.0);
        case Type::date:
            return visitor(Date{});
        case Type::time:
            return visitor(Time{});
        case Type::datetime:
            return visitor(DateTime{});
        case Type::decimal:
            return visitor(Decimal{});
        default:
            return visitor('\0');
    }
}

inline size_t element_size(Type type) {
    return with_element_type(type, [](auto element) { return sizeof element; });
}
// A value of these is one run of elements, never a list of them.
constexpr bool is_string(Type type) {
    return type == Type::text || type == Type::bytes;
}

// Such as "int32".
std::string_view type_name(Type type);
// Such as "int32[]".
std::string type_name(const Property& property);
// The type that neo4j-admin has to be told to hold every value of this one.
std::string_view neo4j_type_name(Type type);
// Knows our names, neo4j-admin's and Gremlin's, in lower case.
std::optional<Type> type_named(std::string_view name);
// The GDI_Datatype.
int datatype_of(Type type);

// Bit n stands for the type with the number n.
using TypeSet = uint32_t;

template <class... Types>
constexpr TypeSet set_of(Types... types) {
    return ((TypeSet{1} << static_cast<unsigned>(types)) | ...);
}

inline constexpr TypeSet kAnyType = 2 * set_of(Type::text) - 1;
inline constexpr TypeSet kOnlyText = set_of(Type::text);

// The types that hold every value of this one.
TypeSet types_holding(Type type);
// The set must not be empty.
Type narrowest(TypeSet types);

}  // namespace gdi::formats
