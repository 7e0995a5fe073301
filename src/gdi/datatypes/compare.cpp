#include "gdi/datatypes/compare.hpp"

#include <cmath>

#include "base/hash.hpp"
#include "gdi/datatypes/calendar.hpp"
#include "gdi/datatypes/convert.hpp"
#include "gdi/datatypes/datatype.hpp"
#include "gdi/datatypes/decimal.hpp"
#include "gdi/datatypes/numbers.hpp"

namespace gdi {
namespace {

constexpr uint64_t kKeySignBit = uint64_t{1} << 63;

bool order_allows(std::partial_ordering order, GDI_Op op) {
    switch (op) {
        case GDI_EQUAL:
            return std::is_eq(order);
        case GDI_NOTEQUAL:
            return std::is_neq(order);
        case GDI_GREATER:
            return std::is_gt(order);
        case GDI_EQGREATER:
            return std::is_gteq(order);
        case GDI_SMALLER:
            return std::is_lt(order);
        default:
            return std::is_lteq(order);
    }
}

template <class Number>
uint64_t key_of_number(Number value) {
    if constexpr (std::is_floating_point_v<Number>) {
        if (std::isnan(value)) return UINT64_MAX;
        const auto bits = std::bit_cast<uint64_t>(value == 0 ? 0.0 : double{value});
        return (bits & kKeySignBit) != 0 ? ~bits : bits | kKeySignBit;
    } else if constexpr (std::is_signed_v<Number>) {
        return static_cast<uint64_t>(int64_t{value}) ^ kKeySignBit;
    } else {
        return value;
    }
}

uint64_t key_of_bytes(Bytes value) {
    uint64_t key = 0;
    for (size_t i = 0; i < sizeof key; ++i) key = key << 8 | (i < value.size() ? static_cast<uint8_t>(value[i]) : 0U);
    return key;
}

// Rounding to the nearest double never reverses an order.
uint64_t key_of_decimal(const std::byte* stored) {
    double nearest = 0;
    const bool valid = convert_element(GDI_DECIMAL, stored, GDI_DOUBLE, mutable_bytes_of(nearest).data());
    return valid ? key_of_number(nearest) : 0;
}

}  // namespace

Status check_op(GDI_Datatype type, GDI_Op op) {
    if (op < GDI_EQUAL || op > GDI_EQSMALLER) return error(GDI_ERROR_OP, "{} is not an operation", op);
    if (is_string_type(type) && op != GDI_EQUAL && op != GDI_NOTEQUAL) {
        return error(GDI_ERROR_OP_DATATYPE_MISMATCH, "{} values have only GDI_EQUAL and GDI_NOTEQUAL",
                     find_datatype(type)->name);
    }
    if (is_float_type(type) && op != GDI_GREATER && op != GDI_SMALLER) {
        return error(GDI_ERROR_OP_DATATYPE_MISMATCH, "{} values have only GDI_GREATER and GDI_SMALLER",
                     find_datatype(type)->name);
    }
    return {};
}

std::partial_ordering compare_elements(GDI_Datatype type, const std::byte* a, const std::byte* b) {
    if (is_number_type(type)) {
        return with_number_type(type, [&]<class Number>(Number) -> std::partial_ordering {
            return load_number<Number>(a) <=> load_number<Number>(b);
        });
    }
    if (type == GDI_DECIMAL) return Decimal::compare(a, b);
    if (type == GDI_DATETIME) return ZonedTime::decode(a).instant() <=> ZonedTime::decode(b).instant();
    return std::memcmp(a, b, find_datatype(type)->size) <=> 0;
}

bool satisfies(GDI_Datatype type, Bytes value, GDI_Op op, Bytes operand) {
    if (value.size() != operand.size()) return false;
    if (value.empty()) return order_allows(std::partial_ordering::equivalent, op);
    if (op == GDI_EQUAL && is_string_type(type)) return same_bytes(value, operand);
    const size_t size = find_datatype(type)->size;
    for (size_t at = 0; at + size <= value.size(); at += size) {
        if (!order_allows(compare_elements(type, &value[at], &operand[at]), op)) return false;
    }
    return true;
}

uint64_t order_key(GDI_Datatype type, Bytes value) {
    const size_t size = find_datatype(type)->size;
    if (value.size() < size) return 0;
    if (is_number_type(type)) {
        return with_number_type(type,
                                [&]<class Number>(Number) { return key_of_number(load_number<Number>(value.data())); });
    }
    if (type == GDI_DECIMAL) return key_of_decimal(value.data());
    if (type == GDI_DATETIME) return key_of_number(ZonedTime::decode(value.data()).instant());
    return key_of_bytes(is_string_type(type) ? value : value.first(size));
}

uint64_t hash_value(GDI_Datatype type, Bytes value, uint64_t seed) {
    if (type != GDI_DATETIME && !is_float_type(type)) return hash_bytes(value, seed);
    const size_t size = find_datatype(type)->size;
    for (; value.size() >= size; value = value.subspan(size)) seed = hash_bytes(bytes_of(order_key(type, value)), seed);
    return seed;
}

}  // namespace gdi
