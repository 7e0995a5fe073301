// The numbers under which labels and property types are stored. A number is reused only after its data is gone.
#pragma once

#include <cstdint>

namespace gdi {

enum class LabelId : uint16_t {
    none = 0,
    // Only in an edge's entry: ask the edge's record.
    several = UINT16_MAX,
};

enum class PropertyId : uint16_t { id = 1, degree, indegree, outdegree, first_own };

// The highest number of either kind.
inline constexpr uint16_t kLastCatalogNumber = 0x7FFF;

constexpr uint16_t number(LabelId label) {
    return static_cast<uint16_t>(label);
}
constexpr uint16_t number(PropertyId property) {
    return static_cast<uint16_t>(property);
}
constexpr bool is_degree(PropertyId property) {
    return property > PropertyId::id && property < PropertyId::first_own;
}

}  // namespace gdi
