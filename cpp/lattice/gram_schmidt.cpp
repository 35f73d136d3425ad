#include "gram_schmidt.h"

namespace colred::COLRED_WIDTH {

GramSchmidt::GramSchmidt(const Matrix<>& vectors, const Array<double>& center)
    : q(vectors),
      mu(vectors.rows(), vectors.rows()),
      rho(vectors.rows()),
      sigma(mu.stride()),
      offset(center) {
  const int n = vectors.columns();
  // The second pass restores the orthogonality that cancellation in the first one lost.
  const auto project_out = [&](double* vector, int count, double* coefficients) {
    for (int pass = 0; pass < 2; ++pass) {
      for (int k = 0; k < count; ++k) {
        const double along = dot(vector, q[k], n);
        add_multiple(vector, -along, q[k], n);
        coefficients[k] += along / rho[k];
      }
    }
  };
  for (int j = 0; j < size(); ++j) {
    project_out(q[j], j, mu[j]);
    rho[j] = length(q[j], n);
    if (!(rho[j] > 1e-150 && rho[j] < 1e150)) {
      throw std::overflow_error("the basis is beyond floating point");
    }
    for (int i = 0; i < n; ++i) q[j][i] /= rho[j];
  }
  for (double& entry : offset) entry = -entry;
  project_out(offset.data(), size(), sigma.data());
}

std::vector<double> GramSchmidt::move_to_nearest_plane() {
  std::vector<double> y(size());
  for (int k = size() - 1; k >= 0; --k) {
    y[k] = std::nearbyint(-sigma[k]);
    sigma[k] += y[k];
    add_multiple(sigma.data(), y[k], mu[k], k);
  }
  return y;
}

std::vector<double> GramSchmidt::leverages() const {
  std::vector<double> leverage(q.columns());
  for (int k = 0; k < size(); ++k) {
    for (int i = 0; i < q.columns(); ++i) leverage[i] += q[k][i] * q[k][i];
  }
  return leverage;
}

}  // namespace colred::COLRED_WIDTH
