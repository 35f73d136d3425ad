// A complete enumeration at the cheapest precision that its error bound allows.
#pragma once

#include <optional>

#include "box_walk.h"

namespace colred::COLRED_WIDTH {

// Immutable, so threads share it.
class BoxSearch {
 public:
  // Throws std::overflow_error if no precision gives useful margins.
  explicit BoxSearch(const Box& box);

  int levels() const { return levels_; }
  int precision() const { return single_ ? 32 : 64; }
  double seconds_per_node() const { return seconds_per_node_; }

  Frontier root() const;
  WalkResult run(Frontier frontier, WalkLimit limit, Pacer& pacer) const;
  double estimate_nodes(const Frontier& frontier, int samples) const;

 private:
  int levels_;
  double seconds_per_node_;
  std::optional<BoxLevels<double>> double_;  // absent if there is nothing to search
  std::optional<BoxLevels<float>> single_;
};

}  // namespace colred::COLRED_WIDTH
