#include "modular.h"

#include <numeric>

#include "pacer.h"

namespace colred::COLRED_WIDTH {
namespace {

constexpr int kEliminationBlock = 32;
// This many products of two residues add up exactly.
constexpr int kMostProducts = 4096;

void take_remainders(double* row, int count, double modulus) {
  for (int j = 0; j < count; j += kLanes<double>) {
    store(row + j, remainder_of(load(row + j), modulus));
  }
}

double modular_inverse(int64_t value, int64_t modulus) {
  int64_t rest = modulus, factor = 1, other = 0;
  while (rest != 0) {
    const int64_t quotient = value / rest;
    value = std::exchange(rest, value - quotient * rest);
    factor = std::exchange(other, factor - quotient * other);
  }
  return factor * value;
}

// Gaussian elimination with pivots among the first `columns`; with `upward`, Gauss-Jordan. Returns
// each row's pivot, or -1 if it has no entry that is invertible.
std::vector<int> eliminate(Matrix<>& rows, int columns, int modulus, bool upward) {
  const int m = rows.rows(), n = rows.columns();
  const auto residue = [&](double value) { return remainder_of(splat(value), modulus)[0]; };
  std::vector<int> pivots(m, -1);
  for (int begin = 0; begin < m; begin += kEliminationBlock) {
    const int end = std::min(begin + kEliminationBlock, m);
    std::vector<int> found;
    for (int i = begin; i < end; ++i) {
      take_remainders(rows[i], n, modulus);
      const double* pivot = std::find_if(rows[i], rows[i] + columns, [&](double value) {
        return value != 0 && std::gcd(int(value), modulus) == 1;
      });
      if (pivot == rows[i] + columns) continue;
      pivots[i] = pivot - rows[i];
      found.push_back(i);
      add_multiple(rows[i], modular_inverse(*pivot, modulus) - 1, rows[i], n);
      take_remainders(rows[i], n, modulus);
      for (int other = begin; other < end; ++other) {
        const double factor = residue(rows[other][pivots[i]]);
        if (other != i && factor != 0) add_multiple(rows[other], -factor, rows[i], n);
      }
    }
    RowsIn block;
    for (const int i : found) {
      take_remainders(rows[i], n, modulus);
      block.push_back(rows[i]);
    }
    RowsOut others = rows_of(rows, end);
    for (int i = 0; upward && i < begin; ++i) others.push_back(rows[i]);
    Matrix<> factors(others.size(), found.size());
    for (size_t i = 0; i < others.size(); ++i) {
      if (end % kMostProducts == 0) take_remainders(others[i], n, modulus);
      for (size_t k = 0; k < found.size(); ++k)
        factors[i][k] = -residue(others[i][pivots[found[k]]]);
    }
    add_product(others, rows_of(std::as_const(factors)), block, n);
    interruption_point(double(kEliminationBlock) * kEliminationBlock * n);
  }
  return pivots;
}

// Minus the inverse modulo the base of the digits; no rows if there is none.
Matrix<> negated_inverse(const BigMatrix& matrix) {
  const int size = matrix.rows();
  const Matrix<> residues = matrix.residues(BigMatrix::kBase);
  Matrix<> both(size, 2 * size), inverse(size, size);
  for (int i = 0; i < size; ++i) {
    std::copy_n(residues[i], size, both[i]);
    both[i][size + i] = -1;
  }
  const std::vector<int> pivots = eliminate(both, size, BigMatrix::kBase, true);
  for (int i = 0; i < size; ++i) {
    if (pivots[i] < 0) return {};
    std::copy_n(both[i] + size, size, inverse[pivots[i]]);
    take_remainders(inverse[pivots[i]], size, BigMatrix::kBase);
  }
  return inverse;
}

}  // namespace

std::vector<int> independent_rows(const BigMatrix& matrix, int prime) {
  Matrix<> residues = matrix.residues(prime);
  const std::vector<int> pivots = eliminate(residues, matrix.columns(), prime, false);
  std::vector<int> rows;
  for (int i = 0; i < matrix.rows(); ++i) {
    if (pivots[i] >= 0) rows.push_back(i);
  }
  return rows;
}

// After k steps, I = V M + 2^(20 k) R for an integer V: Dixon's lifting.
std::optional<BigMatrix> integer_inverse(const BigMatrix& matrix, bool wanted) {
  const int size = matrix.rows();
  if (size != matrix.columns()) return std::nullopt;
  const Matrix<> inverse = negated_inverse(matrix);
  if (inverse.rows() < size) return std::nullopt;
  // Hadamard's bound on an entry of the inverse.
  const double most_bits = size * (matrix.bits() + std::log2(size + 1));
  BigMatrix residual = BigMatrix::identity(size);
  std::vector<Matrix<>> found;
  for (int bits = 0; residual.bits() > 0; bits += BigMatrix::kDigitBits) {
    if (bits > most_bits + 2 * BigMatrix::kDigitBits) return std::nullopt;
    Matrix<> digit = product(residual.residues(BigMatrix::kBase), inverse);
    for (int i = 0; i < size; ++i) take_remainders(digit[i], size, BigMatrix::kBase);
    residual = product(BigMatrix(digit), matrix, &residual, 1);
    if (wanted) found.push_back(std::move(digit));
  }
  BigMatrix result(size, size);
  for (int j = 0; j < size && wanted; ++j) {
    Matrix<> digits(found.size(), size);
    for (int place = 0; place < digits.rows(); ++place) {
      for (int i = 0; i < size; ++i) digits[place][i] = -found[place][i][j];
    }
    result.set_digits(j, digits);
  }
  return result;
}

}  // namespace colred::COLRED_WIDTH
