// An algorithm's result: a value for each of this rank's vertices.
#pragma once

#include <cstdint>
#include <variant>

#include "analytics/projection/array.hpp"

namespace gdi::analytics {

using Integers = Array<int64_t>;
using Reals = Array<double>;
// Each stands for a vertex (see IdOrder), and is shown and stored as that vertex's name.
using Ordinals = Array<uint64_t>;

using Values = std::variant<Integers, Reals, Ordinals>;

}  // namespace gdi::analytics
