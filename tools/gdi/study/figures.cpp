#include "study/figures.hpp"

#include <fmt/core.h>

#include <cmath>

namespace gdi::study {

std::string grouped(uint64_t value) {
    return value < 1000 ? std::to_string(value) : fmt::format("{},{:03}", grouped(value / 1000), value % 1000);
}

std::string figure(double value) {
    if (value == 0) return "0";
    if (!(value >= 1e-6 && value < 1e15)) return fmt::format("{:.2e}", value);
    if (value >= 99.95) return grouped(static_cast<uint64_t>(std::llround(value)));
    // The factor counts 9.996 as the 10.0 that it is rounded to.
    return fmt::format("{:.{}f}", value, 2 - static_cast<int>(std::floor(std::log10(value * 1.0005))));
}

std::string size_text(uint64_t bytes) {
    for (const std::string_view unit : {"B", "KiB", "MiB"}) {
        if (bytes == 0 || bytes % 1024 != 0) return fmt::format("{} {}", bytes, unit);
        bytes /= 1024;
    }
    return fmt::format("{} GiB", bytes);
}

std::string counted(uint64_t count, std::string_view noun) {
    return fmt::format("{} {}{}", grouped(count), noun, count == 1 ? "" : "s");
}

}  // namespace gdi::study
