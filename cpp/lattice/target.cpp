#include "target.h"

#include <numbers>

#include "gram_schmidt.h"

namespace colred::COLRED_WIDTH {
namespace {

// The distribution of greatest entropy on a coordinate's values, given its mean. The formulas
// blend the uniform one, for a mean in the middle, with the geometric one near an end.
struct Spread {
  Spread(double count, double mean) {
    const double spacing = count > 1 ? 2 / (count - 1) : 2;
    below = 1 + mean + spacing / 2;
    above = 1 - mean + spacing / 2;
    if (count <= 2) return;
    const double precision = 1 / (below * below) + 1 / (above * above) + 1 / (below * above);
    deviation = std::sqrt(std::max(1 / precision - spacing * spacing / 12, 0.1 / precision));
    const double skew = std::pow((below - above) / (below + above), 2);
    kurtosis = std::lerp(0.6 * (3 * count * count - 7) / (count * count - 1), 9.0, skew * skew);
    extent = std::lerp(count * std::sqrt(12 / (count * count - 1)), std::numbers::e, skew);
  }

  double below, above;  // the distances to the ends, each moved out by half a step
  double deviation = 1, kurtosis = 1;
  double extent = 4;  // exp(entropy), in deviations
};

// The analytic centre of the box within the lattice's span, by damped Newton steps from outside.
std::vector<double> typical_point(const Box& box) {
  const int n = box.coordinates();
  std::vector<double> point(n), scales(n), pull(n);
  for (int iteration = 0; iteration < 50; ++iteration) {
    Array<double> aim = box.center;
    for (int i = 0; i < n; ++i) {
      const Spread spread(box.value_counts[i], point[i]);
      scales[i] = std::hypot(1 / spread.below, 1 / spread.above);
      pull[i] = (1 / spread.below - 1 / spread.above) / (scales[i] * scales[i]);
      aim[i] += point[i] + pull[i];
    }
    const GramSchmidt gso(scale_columns(box.vectors, scales), scaled(aim, scales));
    double largest = 0;
    for (int i = 0; i < n; ++i) {
      pull[i] += gso.offset[i] / scales[i];
      largest = std::max(largest, std::abs(pull[i]) * scales[i]);
    }
    for (int i = 0; i < n; ++i) point[i] += pull[i] * std::min(1.0, 0.7 / largest);
    if (largest < 0.02) break;
  }
  return point;
}

}  // namespace

Target::Target(const Box& box) : center(box.center) {
  const int n = box.coordinates(), d = box.dimension();
  const bool binary =
      std::ranges::all_of(box.value_counts, [](double count) { return count <= 2; });
  const std::vector<double> point = binary ? std::vector<double>(n) : typical_point(box);
  std::vector<double> scales(n);
  double square_variance = 0, log_solutions = 0, fixed = 0;
  for (int i = 0; i < n; ++i) {
    const Spread spread(box.value_counts[i], point[i]);
    if (box.value_counts[i] > 2) center[i] += point[i];
    scales[i] = 1 / spread.deviation;
    square_variance += spread.kurtosis - 1;
    log_solutions += std::log(spread.extent);
    fixed += box.value_counts[i] == 1;
  }
  vectors = scale_columns(box.vectors, scales);
  center = scaled(center, scales);

  const GramSchmidt gso(vectors, center);
  const double outside = dot(gso.offset.data(), gso.offset.data(), n);
  // Two-valued coordinates keep the whole squared length at n, so what the other n - d directions
  // leave unused falls to the lattice's; Gaussian ones would not.
  const double rigidity = std::max(0.0, 1 - square_variance / (2 * n));
  mean = std::max(1e-3, d - fixed + rigidity * (n - d - outside));
  variance = square_variance * d / n;

  log_solutions -= (outside + (n - d) * std::log(2 * std::numbers::pi)) / 2;
  for (const double rho : gso.rho) log_solutions -= std::log(rho);
  solutions = std::exp(std::clamp(log_solutions, 0.0, 600.0));
}

}  // namespace colred::COLRED_WIDTH
