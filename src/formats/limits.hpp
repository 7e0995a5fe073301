// The largest things that a file may hold, in bytes of UTF-8.
#pragma once

#include <cstddef>

namespace gdi::formats {

inline constexpr size_t kMaxIdSize = size_t{64} << 10;
inline constexpr size_t kMaxFieldSize = size_t{16} << 20;
inline constexpr size_t kMaxRowSize = size_t{64} << 20;

// All skipped rows are counted; the first this many of a file are also listed.
inline constexpr size_t kMaxListedRows = 1000;

}  // namespace gdi::formats
