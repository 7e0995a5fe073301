// What the collectives carry and how they combine it.
#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <type_traits>
#include <vector>

#include "base/bytes.hpp"

namespace gdi::collectives {

// Integer sums wrap around. A NaN anywhere makes the result NaN, and -0 is less than +0.
enum class Op : uint8_t { sum, min, max };

enum class NumberType : uint8_t { int8, int16, int32, int64, uint8, uint16, uint32, uint64, float32, float64 };

struct Reduction {
    NumberType type;
    Op op;
};

template <class T>
concept Number = std::is_arithmetic_v<T> && !std::is_same_v<std::remove_cv_t<T>, bool> && sizeof(T) <= 8;

template <Number T>
constexpr NumberType number_type() {
    if (std::is_floating_point_v<T>) return sizeof(T) == 4 ? NumberType::float32 : NumberType::float64;
    return static_cast<NumberType>((std::is_signed_v<T> ? 0 : 4) + std::countr_zero(sizeof(T)));
}

template <class T>
concept Plain = std::is_trivially_copyable_v<T>;

// The element type of a vector, span, array or string.
template <class Range>
using Element = std::remove_cvref_t<decltype(*std::data(std::declval<Range&>()))>;

// A vector, span, array or string of things that can be sent as their bytes.
template <class Range>
concept Sequence = Plain<Element<Range>>;

// A number of elements for each rank.
using Counts = std::span<const uint64_t>;

// One rank's messages so far, whatever carried them.
struct Traffic {
    uint64_t sent = 0;
    uint64_t received = 0;
    uint64_t bytes_sent = 0;
    // Of those that were sent, the ones that did not take the mapped path.
    uint64_t sent_by_provider = 0;
    uint64_t bytes_by_provider = 0;
};

// What each rank sent, end to end in rank order.
template <class T>
struct Parts {
    std::vector<T> values;
    std::vector<uint64_t> offsets;  // where each rank's part starts, and then values.size()

    std::span<const T> operator[](uint32_t rank) const {
        return std::span(values).subspan(offsets[rank], offsets[rank + 1] - offsets[rank]);
    }
};

}  // namespace gdi::collectives
