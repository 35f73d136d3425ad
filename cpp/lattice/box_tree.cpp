#include "box_tree.h"

#include <numeric>

namespace colred::COLRED_WIDTH {
namespace {

constexpr double kRoundoff = std::numeric_limits<double>::epsilon() / 2;

// At least the relative error of this many chained operations. The spare 1% pays for the
// second-order terms and for rounding in the bounds themselves.
double chained(int operations, double roundoff = kRoundoff) { return 1.01 * operations * roundoff; }

// Rows that pair with the vectors to give about the identity.
Matrix<> dual_vectors(const GramSchmidt& gso) {
  Matrix<> lower = gso.mu;
  for (int k = 0; k < gso.size(); ++k) lower[k][k] = 1;
  Matrix<> inverse = triangular_inverse(scale_columns(std::move(lower), gso.rho));
  for (int j = 0; j < gso.size(); ++j) {
    for (int k = 0; k < j; ++k) std::swap(inverse[j][k], inverse[k][j]);
  }
  return product(inverse, gso.q);
}

// At least the spectral distance from the rows of q to exactly orthonormal ones: theta.
double orthogonality_defect(const Matrix<>& q) {
  const Matrix<> gram = inner_products(q, q);
  double squares = 0;
  for (int j = 0; j < q.rows(); ++j) {
    for (int k = 0; k <= j; ++k) {
      const double defect = std::abs(gram[j][k] - (j == k)) + chained(q.columns());
      squares += 2 * defect * defect;
    }
  }
  return 1.01 * std::sqrt(squares);
}

}  // namespace

BoxTree::BoxTree(const Box& box, const std::vector<double>& scales)
    : scales(scales),
      vectors(scale_columns(box.vectors, scales)),
      center(scaled(box.center, scales)),
      gso(vectors, center, true),
      settled(box.dimension()) {
  const int n = coordinates();
  radius_ = (1 + chained(n + 2)) *
            std::sqrt(std::inner_product(scales.begin(), scales.end(), scales.begin(), 0.0));
  start = scaled(gso.offset, scales);
  start_norm = dot(gso.offset.data(), gso.offset.data(), n);
  steps = scale_columns(gso.q, scales);
  for (int k = 0; k < levels(); ++k) {
    for (int i = 0; i < n; ++i) steps[k][i] *= gso.rho[k];
    extreme_rho_ = std::max({extreme_rho_, gso.rho[k], 1 / gso.rho[k]});
  }
  for (int i = 0; i < n; ++i) {
    int k = 0;
    while (k < levels() && vectors[k][i] == 0) ++k;
    if (k < levels() && std::abs(steps[k][i]) > 1e-20) settled[k].push_back({i, 1 / steps[k][i]});
  }
  bound_y();
  bound_frame_error();
}

bool BoxTree::empty() const {
  for (int k = 0; k < levels(); ++k) {
    if (least_y[k] > most_y[k]) return true;
  }
  return false;
}

// With D the dual rows and D M = I + F, a point v = M y - c has y = D (v + c) - F y. F is measured
// with each y[j] weighted by its vector's length, so vectors of very different size do no harm.
void BoxTree::bound_y() {
  const int d = levels(), n = coordinates();
  const Matrix<> dual = dual_vectors(gso), pairings = inner_products(dual, vectors);
  const double rounding = chained(n + 4), center_length = length(center.data(), n);
  std::vector<double> lengths(d), middle(d), spread(d), defect(d);
  for (int j = 0; j < d; ++j) lengths[j] = length(vectors[j], n);
  double largest_defect = 0, largest_weighted = 0;
  for (int k = 0; k < d; ++k) {
    const double dual_length = length(dual[k], n);
    middle[k] = dot(dual[k], center.data(), n);
    for (int i = 0; i < n; ++i) spread[k] += std::abs(dual[k][i]) * scales[i];
    spread[k] += 2 * rounding * (spread[k] + dual_length * center_length);
    for (int j = 0; j < d; ++j) {
      defect[k] += std::abs(pairings[k][j] - (j == k)) / lengths[j];
    }
    defect[k] = 1.01 * (defect[k] + d * rounding * dual_length);
    if (!(defect[k] * lengths[k] < 0.25)) throw std::overflow_error("the basis is ill-conditioned");
    largest_defect = std::max(largest_defect, defect[k] * lengths[k]);
    largest_weighted = std::max(largest_weighted, (std::abs(middle[k]) + spread[k]) * lengths[k]);
  }
  for (int k = 0; k < d; ++k) {
    const double width = spread[k] + 1.01 * defect[k] * largest_weighted / (1 - largest_defect);
    least_y.push_back(std::ceil(middle[k] - width));
    most_y.push_back(std::floor(middle[k] + width));
    if (!std::isfinite(middle[k] + width)) throw std::overflow_error("the box is too wide");
    largest_y_ = std::max(largest_y_, reach(k));
  }
}

// Measures how far a solution can be from the point that the stored data give it, once the
// Gram-Schmidt directions are made exactly orthonormal.
void BoxTree::bound_frame_error() {
  const int d = levels(), n = coordinates();
  const double theta = orthogonality_defect(gso.q);
  // How far `rest` + sum(coefficients[k] * rho[k] * q[k]) is from zero.
  const auto residual = [&](Array<double> rest, const double* coefficients, double size) {
    double along = 0;
    for (int k = 0; k < d; ++k) {
      if (coefficients[k] == 0) continue;
      add_multiple(rest.data(), coefficients[k] * gso.rho[k], gso.q[k], n);
      along += std::abs(coefficients[k]) * gso.rho[k];
    }
    return length(rest.data(), n) + chained(d + 6) * (size + along) + theta * along;
  };

  const double offset_length = std::sqrt(start_norm);
  Array<double> rest = center;
  add_multiple(rest.data(), 1.0, gso.offset.data(), n);
  double error = residual(rest, gso.sigma.data(), length(center.data(), n) + offset_length);
  for (int j = 0; j < d; ++j) {
    interruption_point(4.0 * j * n);
    std::fill(rest.begin(), rest.end(), 0.0);
    add_multiple(rest.data(), -1.0, vectors[j], n);
    add_multiple(rest.data(), gso.rho[j], gso.q[j], n);
    error += reach(j) * (residual(rest, gso.mu[j], 3 * length(vectors[j], n)) + theta * gso.rho[j]);
    error += std::abs(dot(gso.offset.data(), gso.q[j], n)) + chained(n) * offset_length;
  }
  frame_error_ = 1.01 * (error + theta * (offset_length + 2 * radius_));
}

Margins BoxTree::margins(double roundoff) const {
  const int d = levels(), n = coordinates();
  const double total_scale = std::accumulate(scales.begin(), scales.end(), 0.0);
  Margins margins{std::vector<double>(d), std::vector<double>(d), std::vector<double>(d)};
  double squared_z_error = 0;
  for (int k = d - 1; k >= 0; --k) {
    double terms = std::abs(gso.sigma[k]) + reach(k);
    for (int j = k + 1; j < d; ++j) terms += std::abs(gso.mu[j][k]) * reach(j);
    const double z_error = chained(d - k + 3, roundoff) * terms * gso.rho[k];
    squared_z_error += z_error * z_error;
    const double error = 2 * frame_error_ + std::sqrt(squared_z_error);  // E
    const double radius = radius_ + error;
    const double entry_error = 2 * chained(d + 8, roundoff) * radius + 2 * frame_error_;  // C
    margins.squared_radius[k] = radius * radius * (1 + chained(2 * d + n + 24, roundoff));
    margins.holder[k] = 1.01 * (radius * error + entry_error * total_scale) +
                        2 * chained(2 * d + n + 24, roundoff) * radius * radius;
    margins.coordinate[k] = 1.01 * error + 4 * entry_error;
    margins.largest_error = (error + entry_error) / radius_;
  }
  return margins;
}

}  // namespace colred::COLRED_WIDTH
