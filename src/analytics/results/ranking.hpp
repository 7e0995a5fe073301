// The first few rows of a result. Ties go by the order of IDs. All calls are collective, and all ranks get the same.
#pragma once

#include <string>

#include "analytics/projection/projection.hpp"

namespace gdi::analytics {

struct RankedVertex {
    std::string name;
    double value = 0;
};

enum class Best : uint8_t { highest, lowest };

// Infinite values are left out.
std::vector<RankedVertex> top_vertices(const Projection& projection, std::span<const double> values, Best best,
                                       size_t count);

struct Groups {
    uint64_t count = 0;
    uint64_t largest_size = 0;
    // Their values are their sizes.
    std::vector<RankedVertex> largest;
};

// Vertices with the same ordinal for a value form a group.
Groups count_groups(const Projection& projection, std::span<const uint64_t> ordinals, size_t count);

}  // namespace gdi::analytics
