#include "pruning.h"

#include "costs.h"

namespace colred::COLRED_WIDTH {
namespace {

// A sequence times exp(log_scale), since counts of lattice points outgrow a double.
struct ScaledSeries {
  std::vector<double> terms;
  double log_scale = 0;

  ScaledSeries operator*(const ScaledSeries& other) const {
    ScaledSeries result{std::vector<double>(terms.size()), log_scale + other.log_scale};
    for (size_t i = 0; i < terms.size(); ++i) {
      if (terms[i] < 1e-150) continue;
      for (size_t j = i; j < terms.size(); ++j) result.terms[j] += terms[i] * other.terms[j - i];
    }
    const double largest = std::ranges::max(result.terms);
    for (double& term : result.terms) term = term > 1e-150 * largest ? term / largest : 0;
    result.log_scale += std::log(largest);
    return result;
  }

  ScaledSeries power(int exponent) const {
    if (exponent == 1) return *this;
    const ScaledSeries half = power(exponent / 2);
    return exponent % 2 ? half * half * *this : half * half;
  }
};

// The share of solutions in each bin: a gamma distribution, or all in the last one.
std::vector<double> solution_shares(const Target& target, int bins, double bin) {
  std::vector<double> shares(bins + 1);
  double sum = 0;
  if (std::sqrt(target.variance) > bin) {
    const double shape = target.mean * target.mean / target.variance;
    for (int i = 1; i <= bins; ++i) {
      const double ratio = i * bin / target.mean;
      sum += shares[i] = std::exp((shape - 1) * std::log(ratio) - shape * (ratio - 1));
    }
  }
  if (!(sum > 0)) sum = shares[bins] = 1;
  for (double& share : shares) share = share > 1e-6 * sum ? share / sum : 0;
  return shares;
}

}  // namespace

PruningModel::PruningModel(const Target& target, int bins)
    : target_(target),
      bins_(bins),
      bin_((target.mean + 3 * std::sqrt(target.variance)) / bins),
      children_(bins + 1) {
  // 2 sqrt(s) children are at most s longer. Each is shared between the two nearest bins.
  const auto integral = [](double s) { return s > 0 ? 4.0 / 3 * s * std::sqrt(s) : 0; };
  for (int i = 0; i <= bins; ++i) {
    children_[i] = std::sqrt(bin_) * (integral(i + 1) - 2 * integral(i) + integral(i - 1));
  }
  const ScaledSeries points =
      ScaledSeries{{children_.begin(), children_.end()}}.power(target.vectors.rows());
  const std::vector<double> shares = solution_shares(target, bins, bin_);
  for (int i = 0; i <= bins; ++i) {
    log_leaf_chance_.push_back(
        points.terms[i] > 0 ? std::log(shares[i] / points.terms[i]) - points.log_scale : -INFINITY);
  }
}

PruningModel::Outlook PruningModel::leaf_outlook(const GramSchmidt& gso) const {
  double log_determinant = 0;
  for (const double rho : gso.rho) log_determinant += std::log(rho);
  const int room = bins_ + 8 * kLanes<double>;
  Outlook leaves{Array<double>(room), Array<double>(room), bins_};
  for (int i = 0; i <= bins_; ++i) {
    leaves.chance[i] = std::exp(std::min(log_leaf_chance_[i] + log_determinant, 300.0));
    leaves.cost[i] = leaf_cost(gso.q.columns(), gso.size());
  }
  return leaves;
}

Array<double> PruningModel::sum_over_children(const Array<double>& values, int last,
                                              double rho) const {
  constexpr int kLane = kLanes<double>, kParallel = 4;
  Array<double> sums(values.size());
  for (int i = 0; i <= last; i += kParallel * kLane) {
    Vec<double> parts[kParallel] = {};
    for (int j = 0; i + j <= last; ++j) {
      for (int p = 0; p < kParallel; ++p)
        parts[p] += children_[j] * load(&values[i + j + p * kLane]);
    }
    for (int p = 0; p < kParallel; ++p) store(&sums[i + p * kLane], parts[p] * (1 / rho));
  }
  return sums;
}

// From the leaves to the nodes that have fixed y[level], pruning on the way.
PruningModel::Outlook PruningModel::climb(const GramSchmidt& gso, Outlook outlook, int level,
                                          double reward, std::vector<double>& bound) const {
  auto& [chance, cost, last] = outlook;
  for (int k = 0;; ++k) {
    for (; last >= 0 && !(reward * chance[last] > cost[last]); --last)
      chance[last] = cost[last] = 0;
    if (k < gso.size()) bound[k] = (last + 0.5) * bin_;
    if (k == level) return outlook;
    chance = sum_over_children(chance, last, gso.rho[k]);
    if (std::isfinite(reward)) cost = sum_over_children(cost, last, gso.rho[k]);
    for (int i = 0; i <= last; ++i) ++cost[i];
  }
}

double PruningModel::at(const Array<double>& values, double norm) const {
  const int bin = norm / bin_;
  return std::lerp(values[bin], values[bin + 1], norm / bin_ - bin);
}

Plan PruningModel::plan(const GramSchmidt& gso, const TopSample& top, const Outlook& leaves,
                        double reward) const {
  const int d = gso.size(), level = d - top.depth();
  Plan plan{std::vector<double>(d), reward};
  const Outlook outlook = climb(gso, leaves, level, reward, plan.bound);
  const double limit = (outlook.last + 0.5) * bin_;

  std::vector<bool> useful;
  for (const auto& node : top.layers.back()) {
    useful.push_back(node.norm <= limit);
    if (!useful.back()) continue;
    plan.hits += node.weight * at(outlook.chance, node.norm);
    plan.nodes += node.weight * at(outlook.cost, node.norm);
  }
  // Each sampled level is bounded just above the ancestors of the useful nodes.
  for (int depth = top.depth() - 1; depth > 0; --depth) {
    const auto &below = top.layers[depth + 1], &layer = top.layers[depth];
    std::vector<bool> ancestors(layer.size());
    double longest = 0;
    for (size_t node = 0; node < below.size(); ++node) {
      if (!useful[node]) continue;
      ancestors[below[node].parent] = true;
      longest = std::max(longest, layer[below[node].parent].norm);
    }
    const double bound = plan.bound[d - depth] = std::min(longest + 0.5, limit);
    for (const auto& node : layer) plan.nodes += node.norm <= bound ? node.weight : 0;
    useful = std::move(ancestors);
  }
  return plan;
}

Plan PruningModel::best_plan(const GramSchmidt& gso, double reduction, double reward,
                             std::mt19937_64& random) const {
  const TopSample top(gso, bins_ * bin_, bins_, random);
  const Outlook leaves = leaf_outlook(gso);
  // Unpruned, the sampled nodes hold the solution for certain; this corrects the model to that.
  const double certainty = plan(gso, top, leaves, INFINITY).hits;
  const double solutions = target_.solutions / (certainty > 0 ? certainty : 1);

  const auto priced = [&](double reward) {
    Plan candidate = plan(gso, top, leaves, reward * solutions);
    candidate.reward = reward;
    candidate.hits *= solutions;
    candidate.cost = candidate.cost_after(reduction);
    return candidate;
  };
  Plan best = priced(reward);
  for (double factor = 4; !std::isfinite(best.cost) && best.reward < 1e100; factor *= 2) {
    best = priced(best.reward * factor);
  }
  if (!std::isfinite(best.cost)) return best;
  // At the optimum the reward equals the cost, unless one trial is nearly sure to succeed.
  for (int step = 0; step < 30 && best.hits < 0.3; ++step) {
    if (std::abs(std::log(best.cost / best.reward)) < 0.3) return best;
    Plan next = priced(best.cost > best.reward ? std::sqrt(best.cost * best.reward) : best.cost);
    if (!(next.cost < best.cost)) break;
    best = std::move(next);
  }
  for (const double factor : {1.0 / 16, 0.5, 2.0}) {
    for (Plan next;
         (next = priced(best.reward * factor)).cost <= best.cost && next.reward < 1e100;) {
      if (factor > 1 && next.cost == best.cost) break;
      best = std::move(next);
    }
  }
  return best;
}

}  // namespace colred::COLRED_WIDTH
