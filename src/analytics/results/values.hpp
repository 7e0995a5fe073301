// An algorithm's result: a value for each of this rank's vertices.
#pragma once

#include <cstdint>
#include <string>
#include <variant>

#include "analytics/projection/array.hpp"

namespace gdi::analytics {

using Integers = Array<int64_t>;
using Reals = Array<double>;
// Each stands for a vertex (see IdOrder), and is shown and stored as that vertex's name.
using Ordinals = Array<uint64_t>;

// Each is one of a few texts, which all ranks know.
struct Categories {
    std::vector<std::string> names;
    Array<uint32_t> numbers;
};

using Values = std::variant<Integers, Reals, Ordinals, Categories>;

}  // namespace gdi::analytics
