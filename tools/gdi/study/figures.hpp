// Numbers as people read them.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace gdi::study {

// Three significant digits, or all of the whole part: 0.00123, 12.3, 12,345.
std::string figure(double value);
// 12,345.
std::string grouped(uint64_t value);
// 8 B, 4 KiB, 1 MiB; in bytes unless that is exact.
std::string size_text(uint64_t bytes);
// "1 rank", "2 ranks".
std::string counted(uint64_t count, std::string_view noun);

}  // namespace gdi::study
