// A weighted sample of the top of a norm-bounded tree.
#pragma once

#include <random>

#include "gram_schmidt.h"

namespace colred::COLRED_WIDTH {

// The Gaussian heuristic assumes that centres fall anywhere between the integers. On the top
// levels they do not: there are few nodes, or the level fixes a coordinate. Those levels are
// sampled instead, down to the first one whose centres look uniform.
struct TopSample {
  struct Node {
    int parent;
    double norm, weight;
  };

  // Keeps about `width` nodes of each level, short ones more likely.
  TopSample(const GramSchmidt& gso, double squared_radius, int width, std::mt19937_64& random);

  int depth() const { return layers.size() - 1; }

  Rows<Node> layers;  // the root first
};

}  // namespace colred::COLRED_WIDTH
