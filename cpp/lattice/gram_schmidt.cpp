#include "gram_schmidt.h"

namespace colred::COLRED_WIDTH {

GramSchmidt::GramSchmidt(const Matrix<>& vectors, const Array<double>& center, bool careful)
    : q(vectors), mu(orthonormalize(q)), rho(size()), sigma(mu.stride()), offset(center) {
  // A second pass restores the orthogonality that cancellation in the first one lost.
  if (careful) mu = product(mu, orthonormalize(q));
  for (int j = 0; j < size(); ++j) {
    rho[j] = std::exchange(mu[j][j], 0);
    for (int k = 0; k < j; ++k) mu[j][k] /= rho[k];
  }
  for (double& entry : offset) entry = -entry;
  for (int pass = 0; pass < 2; ++pass) {
    for (int k = 0; k < size(); ++k) {
      const double along = dot(offset.data(), q[k], q.columns());
      add_multiple(offset.data(), -along, q[k], q.columns());
      sigma[k] += along / rho[k];
    }
  }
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
