#include "box_search.h"

#include "box_estimate.h"
#include "costs.h"

namespace colred::COLRED_WIDTH {

BoxSearch::BoxSearch(const Box& box)
    : levels_(box.dimension()),
      seconds_per_node_(kSecondsPerUnit * box_node_cost(box.coordinates(), levels_)) {
  const BoxTree tree(box, ball_scales(box));
  if (tree.empty()) return;
  // Any margin is safe. These tolerances only keep the near misses that it lets in few.
  const double widest = *std::max_element(box.value_counts.begin(), box.value_counts.end());
  if (!tree.suits<double>(std::max(1e-3, 0.1 / widest)))
    throw std::overflow_error("the error bound is too wide");
  double_.emplace(tree);
  if (tree.suits<float>(0.01 / std::max(1.0, widest / 16))) {
    single_.emplace(tree);
  } else {
    seconds_per_node_ *= 2;
  }
}

Frontier BoxSearch::root() const { return double_ ? root_frontier(*double_) : Frontier{}; }

WalkResult BoxSearch::run(Frontier frontier, WalkLimit limit, Pacer& pacer) const {
  if (single_) return BoxWalk<float>(*single_).run(std::move(frontier), limit, pacer);
  if (double_) return BoxWalk<double>(*double_).run(std::move(frontier), limit, pacer);
  return {};
}

double BoxSearch::estimate_nodes(const Frontier& frontier, int samples) const {
  std::mt19937_64 random;
  // Keeps it to some hundredths of a second in high dimension.
  if (double_) samples = std::min<double>(samples, 20 + 3e7 / levels_ / double_->root.size());
  return double_ ? COLRED_WIDTH::estimate_nodes(*double_, frontier, samples, random) : 0;
}

}  // namespace colred::COLRED_WIDTH
