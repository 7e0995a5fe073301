// The number of a process in its job.
#pragma once

#include <cstdint>

namespace gdi {

enum class Rank : uint32_t {};

inline constexpr uint32_t kMaxRanks = 1U << 20;

constexpr uint32_t number(Rank rank) {
    return static_cast<uint32_t>(rank);
}

}  // namespace gdi
