// The inner products with the directions are exact, and are carried along as further columns. So
// neither a long vector nor a far target drowns the short vectors, and each round in doubles finds
// the next 30 bits of the multipliers.
#include "size_reduction.h"

#include "pacer.h"

namespace colred::COLRED_WIDTH {
namespace {

constexpr int kRoundBits = 30;
constexpr double kRoundUp = 0.5 - 0x1p-20;

// Row i is to gain factors[i] * 2^shifts[i] times the rows.
struct Round {
  Matrix<> factors;
  std::vector<int> shifts;
  bool changed = false, coarse = false;
};

// The inner products start at the column `first_product`.
Round next_round(const BigMatrix& rows, int first_row, int reducers, int first_product) {
  const int m = rows.rows();
  Round round{Matrix<>(m, first_row + reducers), std::vector<int>(m)};
  Matrix<> mu(m, reducers);
  std::vector<BigMatrix::Leading> diagonal, leading(reducers);
  for (int j = 0; j < reducers; ++j)
    diagonal.push_back(rows.leading(first_row + j, first_product + j));
  for (int i = first_row, usable = 0; i < m; ++i) {
    int& shift = round.shifts[i];
    for (int j = 0; j < usable; ++j) {
      leading[j] = rows.leading(i, first_product + j);
      leading[j].exponent -= diagonal[j].exponent;
      shift = std::max(shift, leading[j].exponent - kRoundBits);
    }
    for (int j = 0; j < usable; ++j) {
      mu[i][j] = std::ldexp(leading[j].value / diagonal[j].value,
                            std::max(leading[j].exponent - shift, -200));
    }
    for (int j = usable - 1; j >= 0; --j) {
      const double quotient = std::floor(mu[i][j] + kRoundUp);
      if (quotient == 0) continue;
      const int by = first_row + j;
      add_multiple(mu[i], -quotient, mu[by], j);
      mu[i][j] -= quotient;
      add_multiple(round.factors[i], -quotient, round.factors[by], by);
      round.factors[i][by] -= quotient;
      round.changed = true;
    }
    // Being triangular, the transform is unimodular even if it was rounded.
    if (!(length(round.factors[i], first_row + reducers) < 0x1p52))
      throw std::overflow_error("ill-conditioned");
    // A row reduces others only once it is reduced itself.
    round.coarse |= shift > 0;
    if (!round.coarse && usable < reducers) ++usable;
    interruption_point(double(usable) * (reducers + 200));
  }
  return round;
}

}  // namespace

BigMatrix integer_directions(const BigMatrix& basis) {
  auto [rows, exponents] = basis.rounded();
  Matrix<> x = triangular_inverse(orthonormalize(rows));
  for (int i = 0; i < x.rows(); ++i) {
    double largest = 0;
    for (int j = 0; j <= i; ++j) largest = std::max(largest, std::abs(x[i][j]));
    if (!(largest < 0x1p48 * x[i][i])) throw std::overflow_error("ill-conditioned");
    for (int j = 0; j <= i; ++j) x[i][j] = std::nearbyint(x[i][j] / largest * 0x1p50);
  }
  std::vector<int> longest = exponents;
  for (int i = 1; i < x.rows(); ++i) longest[i] = std::max(longest[i], longest[i - 1]);
  return product(BigMatrix(x, longest, exponents), basis);
}

void size_reduce(BigMatrix& rows, int first_row, int end_reducer, int first_column,
                 int end_column) {
  const int m = rows.rows(), columns = rows.columns();
  const int reducers = std::min(end_reducer, m - 1) - first_row;
  if (reducers <= 0) return;
  BigMatrix work = rows;
  try {
    const BigMatrix vectors = rows.block(0, m, first_column, end_column);
    const BigMatrix basis = vectors.block(first_row, first_row + reducers, 0, vectors.columns());
    work.append_columns(product(vectors, integer_directions(basis).transposed()));
    // Rounding errors could make a near tie take turns for ever.
    int fine_rounds = 2, rounds = 10 + reducers * (1 + vectors.bits() / 8);
    while (fine_rounds > 0 && rounds-- > 0) {
      const Round round = next_round(work, first_row, reducers, columns);
      if (!round.changed) break;
      work = product(BigMatrix(round.factors, round.shifts),
                     work.block(0, first_row + reducers, 0, work.columns()), &work);
      fine_rounds -= !round.coarse;
    }
  } catch (const std::overflow_error&) {
    // What has been done stands.
  }
  rows = work.block(0, m, 0, columns);
}

}  // namespace colred::COLRED_WIDTH
