#include "equations.h"

namespace colred::COLRED_WIDTH {

std::pair<Matrix<>, int> eliminate_equations(const Rows<int64_t>& equations, Pacer& pacer) {
  const int m = equations.size(), n = m ? equations[0].size() : 0;
  // The residuals are heavily weighted further coordinates.
  Matrix<> generators(n, n + m);
  for (int i = 0; i < m; ++i) {
    if (n == 0 || int(equations[i].size()) != n) throw std::invalid_argument("wrong length");
    for (int j = 0; j < n; ++j) generators[j][n + i] = 1024.0 * equations[i][j];
  }
  for (int j = 0; j < n; ++j) generators[j][j] = 1;
  // Elimination is exact. When it makes the numbers grow, LLL shrinks them, and by the weights
  // also brings the kernel to the front, which leaves the rest of the elimination little to do.
  Basis basis(generators);
  double reduced_size = 1;
  for (const auto& equation : equations) {
    basis.split_off(equation);
    if (basis.largest_coefficient() > 256 * reduced_size) {
      basis.lll_from_scratch(pacer, Basis::kLooseDelta);
      reduced_size = basis.largest_coefficient();
    }
    if (pacer.expired_now()) throw Stopped();
  }
  const int kernel = basis.size();
  basis.resize(n);
  return {basis.transform(), kernel};
}

}  // namespace colred::COLRED_WIDTH
