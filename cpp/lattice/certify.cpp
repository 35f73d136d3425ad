// For any lower triangular X with a positive diagonal, the rows of X B have the Gram-Schmidt
// directions q of B. X is chosen to make them nearly orthonormal, and the product is exact, so B's
// condition number drops out. Rows c with |c c' - I| <= theta < 1/8, in the Frobenius norm, are
// within theta of those directions, which bounds the error of each <b_i, c_j>.
#include "certify.h"

#include "pacer.h"
#include "size_reduction.h"

namespace colred::COLRED_WIDTH {
namespace {

constexpr int kMostRounds = 5;

// Row i of the basis along q_j is lower[i][j], give or take errors[i], in units of 2^exponents[i].
struct ProvenFactor {
  Matrix<> lower;
  std::vector<double> errors;
  std::vector<int> exponents;
};

Matrix<> inverse_factor(Matrix<> rows) { return triangular_inverse(orthonormalize(rows)); }

ProvenFactor proven_factor(const BigMatrix& basis) {
  const int d = basis.rows(), n = basis.columns();
  // Covers a sum of n or d products, and the rounding of the integers that went into it.
  const double gamma = (n + d + 8) * std::numeric_limits<double>::epsilon();
  BigMatrix::Rounded rounded = basis.rounded();
  const Matrix<> rough = integer_directions(basis).rounded().rows, x = inverse_factor(rough);
  const Matrix<> c = product(x, rough), gram = inner_products(c, c);
  std::vector<double> lengths(d);
  double squared_defect = 0, squared_error = 0;
  for (int i = 0; i < d; ++i) {
    lengths[i] = length(rough[i], n);
    double error = 0;
    for (int j = 0; j <= i; ++j) {
      error += gamma * std::abs(x[i][j]) * lengths[j];
      squared_defect += 2 * std::pow(std::abs(gram[i][j] - (i == j)) + 2 * gamma, 2);
    }
    squared_error += error * error;
  }
  const double error = std::sqrt(squared_error), theta = std::sqrt(squared_defect) + 3 * error;
  if (!(theta < 0.1)) throw std::overflow_error("the basis is ill-conditioned");
  for (int i = 0; i < d; ++i)
    lengths[i] = 1.01 * length(rounded.rows[i], n) * (theta + error + 2 * gamma);
  return {inner_products(rounded.rows, c), lengths, std::move(rounded.exponents)};
}

// Reduces by what is certainly above 1/2. Returns the transform, or no rows if there is nothing.
Matrix<> refinement(ProvenFactor factor) {
  auto& [lower, errors, exponents] = factor;
  const int d = lower.rows();
  Matrix<> transform(d, d);
  bool changed = false;
  for (int i = 0; i < d; ++i) {
    transform[i][i] = 1;
    for (int j = i - 1; j >= 0; --j) {
      if (std::abs(exponents[i] - exponents[j]) > 30) continue;
      const double unit = std::ldexp(1.0, exponents[j] - exponents[i]), pivot = unit * lower[j][j];
      if (std::abs(lower[i][j]) - errors[i] <= pivot / 2) continue;
      const double quotient = std::nearbyint(lower[i][j] / pivot);
      add_multiple(lower[i], -quotient * unit, lower[j], j + 1);
      add_multiple(transform[i], -quotient, transform[j], j + 1);
      changed = true;
    }
    std::fill(lower[i] + i + 1, lower[i] + d, 0.0);
    interruption_point(double(i) * d);
    // Being triangular, the transform is unimodular even if it was rounded.
    if (!(length(transform[i], d) < 0x1p52)) return {};
  }
  return changed ? transform : Matrix<>();
}

int proven_depth(const ProvenFactor& factor) {
  const auto& [lower, errors, exponents] = factor;
  int depth = 0;
  for (int i = 0; i < lower.rows(); ++i) {
    if (!(lower[i][i] > 4 * errors[i])) return -1;
    const auto unit = [&](int j) {
      return std::ldexp(1.0, std::max(exponents[j] - exponents[i], -400));
    };
    for (int j = depth; j < i; ++j) {
      if (!(std::abs(lower[i][j]) + errors[i] < 0.4999999 * unit(j) * (lower[j][j] - errors[j])))
        depth = j + 1;
    }
    if (i == 0) continue;
    // Size reduction takes |mu| to its distance from the nearest integer.
    const double before = unit(i - 1) * (lower[i - 1][i - 1] + errors[i - 1]);
    const double mu = std::abs(lower[i][i - 1]) / before;
    const double mu_error = 2 * (errors[i] + unit(i - 1) * errors[i - 1]) / before;
    const double along = before * std::max(0.0, std::min(mu, 1 - mu) - mu_error);
    if (!(std::hypot(along, lower[i][i] - errors[i]) > 0.87 * before)) return -1;
  }
  return depth;
}

}  // namespace

int certify_reduction(BigMatrix& rows, int first_column) {
  try {
    for (int round = 1;; ++round) {
      const ProvenFactor factor =
          proven_factor(rows.block(0, rows.rows(), first_column, rows.columns()));
      const Matrix<> transform = round < kMostRounds ? refinement(factor) : Matrix<>();
      if (transform.rows() == 0) return proven_depth(factor);
      rows = product(BigMatrix(transform), rows);
    }
  } catch (const std::overflow_error&) {
    return -1;
  }
}

}  // namespace colred::COLRED_WIDTH
