// Comparing values by section 10.9, and the keys under which indexes file them.
//
// A value is any number of elements of one datatype, and may be unaligned. Junk bytes give an arbitrary answer.
#pragma once

#include <compare>

#include "base/bytes.hpp"
#include "base/status.hpp"

namespace gdi {

// GDI_ERROR_OP if `op` is no operation, and GDI_ERROR_OP_DATATYPE_MISMATCH if the datatype lacks it: text and bytes
// have only GDI_EQUAL and GDI_NOTEQUAL, and floating-point numbers only GDI_GREATER and GDI_SMALLER.
Status check_op(GDI_Datatype type, GDI_Op op);

// Datetimes compare as instants. A NaN is unordered.
std::partial_ordering compare_elements(GDI_Datatype type, const std::byte* a, const std::byte* b);

// Whether both have as many elements, and `op` holds for every pair. Two empty values are equal, and nothing else.
bool satisfies(GDI_Datatype type, Bytes value, GDI_Op op, Bytes operand);

// Orders values by their first element, or text and bytes by their first eight; 0 for an empty value. It is coarser
// than the values: if satisfies(a, op, b), then key(a) == key(b) for GDI_EQUAL, key(a) <= key(b) for both kinds of
// smaller, and key(a) >= key(b) for both kinds of greater. So scan an inclusive range, and check what it holds.
uint64_t order_key(GDI_Datatype type, Bytes value);

// Equal for values that satisfy GDI_EQUAL, even where their bytes differ.
uint64_t hash_value(GDI_Datatype type, Bytes value, uint64_t seed = 0);

}  // namespace gdi
