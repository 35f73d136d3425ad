// Matrices of integers of any size, laid out so that an exact product is a product of doubles.
#pragma once

#include <span>

#include "dense.h"

namespace colred::COLRED_WIDTH {

// An entry is the sum of its digits times powers of 2^20, each digit at most 2^19 in size. A column
// is a matrix with one row for each place, so its length follows its own longest entry, and carries
// run down all the rows at once.
class BigMatrix {
 public:
  static constexpr int kDigitBits = 20;
  static constexpr double kBase = 1 << kDigitBits;

  BigMatrix(int rows, int columns) : rows_(rows), columns_(columns, Matrix<>(0, rows)) {}
  static BigMatrix identity(int size);
  // Entry (i, j) is values[i][j] * 2^(row_shifts[i] - column_shifts[j]); no shifts mean 0. The
  // values are integers below 2^53, and no nonzero one is shifted down.
  explicit BigMatrix(const Matrix<>& values, std::span<const int> row_shifts = {},
                     std::span<const int> column_shifts = {});

  int rows() const { return rows_; }
  int columns() const { return columns_.size(); }
  const Matrix<>& digits(int column) const { return columns_[column]; }
  // Takes digits of any size below 2^53.
  void set_digits(int column, const Matrix<>& digits);
  void append_columns(const BigMatrix& other);
  BigMatrix block(int first_row, int end_row, int first_column, int end_column) const;
  BigMatrix transposed() const;

  // At least the bits of the largest entry.
  int bits() const;
  size_t bytes() const;
  bool is_zero(int row, int first_column, int end_column) const;
  // The entries modulo a number below 2^22, each at most half of it in size.
  Matrix<> residues(double modulus) const;

  // An entry is about value * 2^exponent, with 1 <= |value| < 2; a zero has a very low exponent.
  struct Leading {
    double value;
    int exponent;
  };
  Leading leading(int row, int column) const;

  // Row i is about rows[i] * 2^exponents[i], with a largest entry near 1.
  struct Rounded {
    Matrix<> rows;
    std::vector<int> exponents;
  };
  // The columns from `first_shifted` on are multiplied by 2^shift.
  Rounded rounded(int first_shifted = 0, int shift = 0) const;

  // (left * right + addend) / 2^(20 * dropped_places), which must be whole.
  friend BigMatrix product(const BigMatrix& left, const BigMatrix& right, const BigMatrix* addend,
                           int dropped_places);

 private:
  int rows_;
  std::vector<Matrix<>> columns_;
};

BigMatrix product(const BigMatrix& left, const BigMatrix& right, const BigMatrix* addend = nullptr,
                  int dropped_places = 0);

// The remainder of least size.
inline Vec<double> remainder_of(Vec<double> value, double modulus) {
  return value - nearest<double>(value * (1 / modulus)) * modulus;
}

}  // namespace colred::COLRED_WIDTH
