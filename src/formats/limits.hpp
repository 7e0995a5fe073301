// The largest things that a file may hold. Sizes are bytes of UTF-8.
#pragma once

#include <cstddef>

namespace gdi::formats {

inline constexpr size_t kMaxIdSize = size_t{64} << 10;
inline constexpr size_t kMaxFieldSize = size_t{16} << 20;
inline constexpr size_t kMaxRowSize = size_t{64} << 20;
// Of a label or a property, as GDI has it.
inline constexpr size_t kMaxNameSize = 255;

inline constexpr size_t kMaxColumns = 100'000;
inline constexpr size_t kMaxLabels = 65'535;

// All skipped rows are counted; the first this many of a file are also listed.
inline constexpr size_t kMaxListedRows = 1000;

}  // namespace gdi::formats
