#include "top_sample.h"

#include <complex>
#include <numbers>

namespace colred::COLRED_WIDTH {
namespace {

using Layer = std::vector<TopSample::Node>;

double importance(const TopSample::Node& node, double least_norm) {
  return node.weight * std::exp(0.8 * (least_norm - node.norm));
}

double least_norm(const Layer& layer) {
  return std::ranges::min(layer, {}, &TopSample::Node::norm).norm;
}

bool centres_look_uniform(const Layer& layer, const Matrix<>& sums, int k) {
  std::complex<double> phase;
  for (size_t node = 0; node < layer.size(); ++node) {
    phase += std::polar(1.0, 2 * std::numbers::pi * sums[node][k]);
  }
  return std::abs(phase) < 0.3 * layer.size();
}

}  // namespace

TopSample::TopSample(const GramSchmidt& gso, double squared_radius, int width,
                     std::mt19937_64& random)
    : layers{{{0, 0, 1}}} {
  const int d = gso.size();
  Matrix<> sums(width + 2, d), next_sums(width + 2, d);
  std::copy_n(gso.sigma.begin(), d, sums[0]);
  for (int k = d - 1; k > 0 && gso.rho[k] > 1; --k) {
    if (centres_look_uniform(layers.back(), sums, k)) break;
    Layer children, kept;
    std::vector<double> values;
    for (int parent = 0; parent < int(layers.back().size()); ++parent) {
      const Node& node = layers.back()[parent];
      const double sigma = sums[parent][k], reach = 0.5 + 2.5 / gso.rho[k];
      for (double step = 0, first = std::ceil(-sigma - reach); step <= 2 * reach; ++step) {
        const double z = first + step + sigma;
        const double norm = node.norm + z * z * gso.rho[k] * gso.rho[k];
        if (z > reach || norm > squared_radius) continue;
        children.push_back({parent, norm, node.weight});
        values.push_back(first + step);
      }
    }
    if (children.empty()) break;

    const double least = least_norm(children);
    std::vector<double> chances;
    double total_importance = 0;
    for (const Node& child : children) {
      total_importance += chances.emplace_back(importance(child, least));
    }
    double position = std::uniform_real_distribution<double>()(random);
    for (size_t child = 0; child < children.size(); ++child) {
      const double chance = std::min(1.0, chances[child] * width / total_importance);
      if ((position += chance) < 1) continue;
      position -= 1;
      const auto [parent, norm, weight] = children[child];
      add_multiple(next_sums[kept.size()], sums[parent], values[child], gso.mu[k], k);
      kept.push_back({parent, norm, weight / chance});
    }
    if (kept.empty()) break;
    layers.push_back(std::move(kept));
    std::swap(sums, next_sums);
  }
}

}  // namespace colred::COLRED_WIDTH
