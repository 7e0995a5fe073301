#pragma once

#include <cstdint>

namespace gdi {

inline constexpr uint64_t kHugePageSize = uint64_t{2} << 20;

}  // namespace gdi
