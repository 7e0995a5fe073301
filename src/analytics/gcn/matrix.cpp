// The only file that sees Eigen, which is slow to compile.
#include "analytics/gcn/matrix.hpp"

#include <Eigen/Core>

namespace gdi::analytics {
namespace {

using ByRows = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

Eigen::Map<const ByRows> mapped(MatrixView view) {
    return {view.values, static_cast<Eigen::Index>(view.rows), static_cast<Eigen::Index>(view.columns)};
}

template <class Left, class Right>
void assign_product(const Left& left, const Right& right, double* product) {
    Eigen::Map<ByRows>(product, left.rows(), right.cols()).noalias() = left * right;
}

}  // namespace

void multiply(MatrixView a, MatrixView b, double* product) {
    assign_product(mapped(a), mapped(b), product);
}

void multiply_first_transposed(MatrixView a, MatrixView b, double* product) {
    assign_product(mapped(a).transpose(), mapped(b), product);
}

void multiply_second_transposed(MatrixView a, MatrixView b, double* product) {
    assign_product(mapped(a), mapped(b).transpose(), product);
}

}  // namespace gdi::analytics
