// Dense matrices, stored by rows, and their products.
#pragma once

#include <span>

#include "analytics/projection/array.hpp"

namespace gdi::analytics {

struct MatrixView {
    const double* values;
    size_t rows;
    size_t columns;
};

class Matrix {
public:
    // The values are then undefined.
    void reshape(size_t rows, size_t columns) {
        rows_ = rows;
        columns_ = columns;
        values_.resize(rows * columns);
    }

    size_t columns() const { return columns_; }
    double* data() { return values_.data(); }
    std::span<double> row(size_t index) { return {values_.data() + index * columns_, columns_}; }
    std::span<const double> row(size_t index) const { return {values_.data() + index * columns_, columns_}; }
    MatrixView view() const { return {values_.data(), rows_, columns_}; }

private:
    size_t rows_ = 0;
    size_t columns_ = 0;
    Array<double> values_;
};

// Set `product`, which overlaps neither, to a b, to a' b, and to a b'.
void multiply(MatrixView a, MatrixView b, double* product);
void multiply_first_transposed(MatrixView a, MatrixView b, double* product);
void multiply_second_transposed(MatrixView a, MatrixView b, double* product);

}  // namespace gdi::analytics
