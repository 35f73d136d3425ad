#include "equations.h"

namespace colred::COLRED_WIDTH {

namespace {

// The lattice of (x, t), with the residuals a x - b t as heavily weighted further coordinates.
Matrix<> embedding(const Rows<int64_t>& equations, const std::vector<double>& scales) {
  const int n = scales.size(), m = equations.size();
  const double heavy = 1024 * std::max(1.0, *std::max_element(scales.begin(), scales.end()));
  Matrix<> generators(n + 1, n + 1 + m);
  for (int j = 0; j <= n; ++j) {
    generators[j][j] = j < n ? scales[j] : 1;
    for (int i = 0; i < m; ++i) generators[j][n + 1 + i] = heavy * equations[i][j];
  }
  return generators;
}

}  // namespace

std::optional<Rows<int64_t>> solve_equations(const Rows<int64_t>& equations,
                                             const std::vector<double>& scales, Pacer& pacer) {
  const int n = scales.size();
  for (const auto& equation : equations) {
    if (n == 0 || int(equation.size()) != n + 1) throw std::invalid_argument("wrong length");
  }
  // Elimination is exact. When it makes the numbers grow, LLL shrinks them, and by the weights
  // also brings the kernel to the front, which leaves the rest of the elimination little to do.
  const Matrix<> generators = embedding(equations, scales);
  Basis basis(generators);
  double reduced_size = 1;
  for (const auto& equation : equations) {
    basis.split_off(equation);
    if (basis.largest_coefficient() > 256 * reduced_size) {
      basis.lll_from_scratch(pacer, Basis::kLooseDelta);
      reduced_size = basis.largest_coefficient();
    }
    if (pacer.expired_now()) throw std::overflow_error("stopped before the kernel was found");
  }

  // The points with t = 1 are the solutions.
  std::vector<int64_t> t(n + 1);
  t[n] = 1;
  const int64_t smallest_t = basis.split_off(t);
  if (std::abs(smallest_t) != 1) return std::nullopt;
  basis.lll_from_scratch(pacer, Basis::kLooseDelta);

  Rows<int64_t> rows;
  for (int i = 0; i <= basis.size(); ++i) {
    rows.emplace_back(basis.coefficients(i), basis.coefficients(i) + n);
  }
  for (int64_t& entry : rows.back()) entry *= smallest_t;
  return rows;
}

Rows<int64_t> multiply(const Rows<int64_t>& left, const Rows<int64_t>& right) {
  const size_t columns = right.empty() ? 0 : right[0].size();
  Rows<int64_t> product(left.size(), std::vector<int64_t>(columns));
  for (size_t i = 0; i < left.size(); ++i) {
    for (size_t j = 0; j < right.size(); ++j) {
      if (left[i].size() != right.size() || right[j].size() != columns) {
        throw std::invalid_argument("the shapes do not match");
      }
      if (left[i][j] == 0) continue;
      for (size_t k = 0; k < columns; ++k) {
        int64_t term;
        if (__builtin_mul_overflow(left[i][j], right[j][k], &term) ||
            __builtin_add_overflow(product[i][k], term, &product[i][k])) {
          throw std::overflow_error("the product outgrew machine integers");
        }
      }
    }
  }
  return product;
}

}  // namespace colred::COLRED_WIDTH
