#include "formats/types.hpp"

#include <bit>

#include "formats/text.hpp"
#include "gdi.h"

namespace gdi::formats {
namespace {

struct TypeFacts {
    std::string_view name;
    std::string_view neo4j_name;
    int datatype;
    TypeSet wider;
};

constexpr TypeSet kFromInt32 = set_of(Type::int32, Type::int64, Type::float64);
constexpr TypeSet kFromUint32 = set_of(Type::uint32, Type::uint64, Type::int64, Type::float64);

constexpr std::array<TypeFacts, 17> kTypeFacts = {{
    {"bool", "boolean", GDI_BOOL, 0},
    {"int8", "byte", GDI_INT8_T, set_of(Type::int16) | kFromInt32},
    {"int16", "short", GDI_INT16_T, kFromInt32},
    {"int32", "int", GDI_INT32_T, kFromInt32},
    {"int64", "long", GDI_INT64_T, 0},
    {"uint8", "short", GDI_UINT8_T, set_of(Type::int16, Type::uint16) | kFromInt32 | kFromUint32},
    {"uint16", "int", GDI_UINT16_T, kFromInt32 | kFromUint32},
    {"uint32", "long", GDI_UINT32_T, kFromUint32},
    {"uint64", "string", GDI_UINT64_T, 0},
    {"float", "float", GDI_FLOAT, set_of(Type::float64)},
    {"double", "double", GDI_DOUBLE, 0},
    {"date", "date", GDI_DATE, set_of(Type::datetime)},
    {"time", "localtime", GDI_TIME, 0},
    {"datetime", "datetime", GDI_DATETIME, 0},
    {"decimal", "string", GDI_DECIMAL, 0},
    {"bytes", "string", GDI_BYTE, 0},
    {"text", "string", GDI_CHAR, 0},
}};

const TypeFacts& facts_of(Type type) {
    return kTypeFacts[static_cast<size_t>(type)];
}

}  // namespace

std::string_view type_name(Type type) {
    return facts_of(type).name;
}

std::string type_name(const Property& property) {
    return std::string(type_name(property.type)) + (property.list ? "[]" : "") + (property.multiple ? "[]" : "");
}

std::string_view neo4j_type_name(Type type) {
    return facts_of(type).neo4j_name;
}

std::optional<Type> type_named(std::string_view name) {
    if (is_one_of(name, {"string", "char", "point", "duration"})) return Type::text;
    if (name == "localdatetime") return Type::datetime;
    if (name == "integer") return Type::int32;
    for (size_t i = 0; i < kTypeFacts.size(); ++i) {
        if (name == kTypeFacts[i].name || name == kTypeFacts[i].neo4j_name) return static_cast<Type>(i);
    }
    return {};
}

int datatype_of(Type type) {
    return facts_of(type).datatype;
}

TypeSet types_holding(Type type) {
    return set_of(type, Type::text) | facts_of(type).wider;
}

Type narrowest(TypeSet types) {
    return static_cast<Type>(std::countr_zero(types));
}

}  // namespace gdi::formats
