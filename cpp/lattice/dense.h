// Matrix products and orthogonalisation, in blocks that stay in the cache. All can be interrupted.
#pragma once

#include "matrix.h"

namespace colred::COLRED_WIDTH {

using RowsIn = std::vector<const double*>;
using RowsOut = std::vector<double*>;

// The rows [begin, end) of a matrix.
template <class AnyMatrix>
auto rows_of(AnyMatrix& matrix, int begin = 0, int end = -1) {
  std::vector<decltype(matrix[0])> rows;
  for (int i = begin; i < (end < 0 ? matrix.rows() : end); ++i) rows.push_back(matrix[i]);
  return rows;
}

// out[i][j] += sum(left[i][k] * right[k][j]) for j < width. The rows of `out` and `right` are
// padded. On integers it is exact while the absolute values of the terms add up to under 2^53.
void add_product(const RowsOut& out, const RowsIn& left, const RowsIn& right, int width);

// out[i][j] += sum(left[i][k] * right[j][k] for k < length).
void add_inner_products(const RowsOut& out, const RowsIn& left, const RowsIn& right, int length);

Matrix<> product(const Matrix<>& left, const Matrix<>& right);
Matrix<> inner_products(const Matrix<>& left, const Matrix<>& right);

// Modified Gram-Schmidt: makes the rows orthonormal, and returns the lower triangular L that gives
// the old rows from the new. L is backward stable, while the rows are only as orthogonal as the
// condition number allows; a second call mends that. Throws std::overflow_error if they are
// dependent to working precision.
Matrix<> orthonormalize(Matrix<>& rows);

Matrix<> triangular_inverse(const Matrix<>& lower);

}  // namespace colred::COLRED_WIDTH
