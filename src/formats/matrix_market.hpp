// The banner and the size line of a Matrix Market file.
#pragma once

#include <cstdint>
#include <string_view>

#include "base/status.hpp"

namespace gdi::formats {

struct Matrix {
    uint64_t rows = 0;
    uint64_t columns = 0;
    uint64_t entries = 0;
    bool has_values = false;
    bool integers = false;
    bool symmetric = false;
};

// The banner in lower case, from "matrixmarket" on. Messages give the cause alone.
Status read_matrix_banner(std::string_view banner, Matrix& matrix);
Status read_matrix_sizes(std::string_view line, Matrix& matrix);

}  // namespace gdi::formats
