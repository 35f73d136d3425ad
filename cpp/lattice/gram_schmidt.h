// Gram-Schmidt coordinates for the points sum(y[j] * vectors[j]) - center.
#pragma once

#include "dense.h"

namespace colred::COLRED_WIDTH {

// A point is offset + sum(z[k] * rho[k] * q[k]), where
// z[k] = y[k] + sigma[k] + sum(y[j] * mu[j][k] for j > k).
struct GramSchmidt {
  // Throws std::overflow_error if the vectors are dependent to working precision. Unless
  // `careful`, q is only as orthogonal as their condition number allows.
  GramSchmidt(const Matrix<>& vectors, const Array<double>& center, bool careful = false);

  int size() const { return q.rows(); }

  // Moves the origin of y to Babai's point, which leaves every sigma within 1/2, and returns it.
  std::vector<double> move_to_nearest_plane();

  // The squared length of coordinate axis i, projected on the vectors' span.
  std::vector<double> leverages() const;

  Matrix<> q;
  Matrix<> mu;  // strictly lower triangular
  std::vector<double> rho;
  Array<double> sigma;
  Array<double> offset;
};

}  // namespace colred::COLRED_WIDTH
