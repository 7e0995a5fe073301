// Views of raw bytes, and unaligned loads and stores.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <string_view>
#include <type_traits>
#include <vector>

namespace gdi {

using Bytes = std::span<const std::byte>;
using MutableBytes = std::span<std::byte>;
using Buffer = std::vector<std::byte>;

inline Bytes bytes_at(const void* data, size_t size) {
    return {static_cast<const std::byte*>(data), size};
}
inline Bytes text_bytes(std::string_view text) {
    return bytes_at(text.data(), text.size());
}
inline std::string_view as_text(Bytes bytes) {
    return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

template <class T>
    requires std::is_trivially_copyable_v<T>
Bytes bytes_of(const T& value) {
    return bytes_at(&value, sizeof(T));  // NOLINT(bugprone-sizeof-expression): a handle is a pointer
}

template <class T>
    requires std::is_trivially_copyable_v<T>
MutableBytes mutable_bytes_of(T& value) {
    return {reinterpret_cast<std::byte*>(&value), sizeof value};
}

template <class T>
T load(const std::byte* from) {
    T value;
    std::memcpy(&value, from, sizeof value);
    return value;
}

template <class T>
void store(std::byte* to, const T& value) {
    std::memcpy(to, &value, sizeof value);
}

// Unlike memcpy and memcmp, these accept an empty view with a null address.
inline void copy_bytes(std::byte* to, Bytes from) {
    if (!from.empty()) std::memcpy(to, from.data(), from.size());
}
inline bool same_bytes(Bytes a, Bytes b) {
    return a.size() == b.size() && (a.empty() || std::memcmp(a.data(), b.data(), a.size()) == 0);
}

inline void append(Buffer& buffer, Bytes bytes) {
    buffer.insert(buffer.end(), bytes.begin(), bytes.end());
}

constexpr uint64_t divide_up(uint64_t value, uint64_t unit) {
    return (value + unit - 1) / unit;
}
constexpr uint64_t round_up(uint64_t value, uint64_t unit) {
    return divide_up(value, unit) * unit;
}

}  // namespace gdi
