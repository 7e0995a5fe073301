#include "collectives/combine.hpp"

#include <algorithm>
#include <limits>

namespace gdi::collectives {
namespace {

template <class Visitor>
auto with_type(NumberType type, Visitor visit) {
    switch (type) {
        case NumberType::int8:
            return visit(int8_t{});
        case NumberType::int16:
            return visit(int16_t{});
        case NumberType::int32:
            return visit(int32_t{});
        case NumberType::int64:
            return visit(int64_t{});
        case NumberType::uint8:
            return visit(uint8_t{});
        case NumberType::uint16:
            return visit(uint16_t{});
        case NumberType::uint32:
            return visit(uint32_t{});
        case NumberType::uint64:
            return visit(uint64_t{});
        case NumberType::float32:
            return visit(float{});
        case NumberType::float64:
            break;
    }
    return visit(double{});
}

template <Op op, std::integral T>
T apply(T a, T b) {
    using Unsigned = std::make_unsigned_t<T>;
    if constexpr (op == Op::sum) return static_cast<T>(static_cast<Unsigned>(a) + static_cast<Unsigned>(b));
    return op == Op::min ? std::min(a, b) : std::max(a, b);
}

// The processor would pass on the payload of whichever NaN came first, so every NaN becomes the same one.
template <Op op, std::floating_point T>
T apply(T a, T b) {
    constexpr T kNaN = std::numeric_limits<T>::quiet_NaN();
    if constexpr (op == Op::sum) {
        const T sum = a + b;
        return __builtin_isnan(sum) ? kNaN : sum;
    }
    // The two orders differ only for zeros of both signs, and then only in the sign bit.
    using Bits = std::conditional_t<sizeof(T) == 4, uint32_t, uint64_t>;
    const auto one = std::bit_cast<Bits>(op == Op::min ? std::min(a, b) : std::max(a, b));
    const auto other = std::bit_cast<Bits>(op == Op::min ? std::min(b, a) : std::max(b, a));
    return __builtin_isunordered(a, b) ? kNaN : std::bit_cast<T>(op == Op::min ? one | other : one & other);
}

template <Op op, class T>
void apply_all(std::byte* __restrict into, const std::byte* __restrict with, size_t size) {
    for (size_t i = 0; i < size / sizeof(T); ++i) {
        const size_t at = i * sizeof(T);
        store(into + at, apply<op>(load<T>(into + at), load<T>(with + at)));
    }
}

template <class T>
T identity_of(Op op) {
    using Limits = std::numeric_limits<T>;
    if (op == Op::sum) return T{};
    if constexpr (Limits::has_infinity) return op == Op::min ? Limits::infinity() : -Limits::infinity();
    return op == Op::min ? Limits::max() : Limits::lowest();
}

}  // namespace

size_t width_of(NumberType type) {
    return with_type(type, []<class T>(T) { return sizeof(T); });
}

void combine(MutableBytes into, const std::byte* with, Reduction reduction) {
    with_type(reduction.type, [&]<class T>(T) {
        switch (reduction.op) {
            case Op::sum:
                return apply_all<Op::sum, T>(into.data(), with, into.size());
            case Op::min:
                return apply_all<Op::min, T>(into.data(), with, into.size());
            case Op::max:
                return apply_all<Op::max, T>(into.data(), with, into.size());
        }
    });
}

void fill_with_identity(MutableBytes values, Reduction reduction) {
    with_type(reduction.type, [&]<class T>(T) {
        for (size_t at = 0; at < values.size(); at += sizeof(T)) store(&values[at], identity_of<T>(reduction.op));
    });
}

}  // namespace gdi::collectives
