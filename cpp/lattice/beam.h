// A beam through the tree of a box: on each level, the nodes that are nearest to the centre.
#pragma once

#include <random>

#include "box_levels.h"

namespace colred::COLRED_WIDTH {

// A beam too wide to store, simulated on a weighted sample of its nodes. A depth-first walk under
// its bounds visits about the same nodes.
struct Beam {
  // Ends above the level `last`, or where no node is left. The nodes are ranked by their squared
  // length, or `by_slack` in Hölder's inequality, which suits solutions near a corner of the box.
  Beam(const BoxLevels<double>& tree, bool by_slack, double width, int samples, int last,
       std::mt19937_64& random);

  // In the unit of costs.h.
  static double cost(const BoxLevels<double>& tree, int samples);

  std::vector<double> bound;  // on what ranks the nodes, for each level
  double nodes = 0;
  bool cut = false;  // whether the width was ever the limit
  int reached;
  Rows<int64_t> paths;  // of the sampled nodes that reached `last`, nearest first
};

}  // namespace colred::COLRED_WIDTH
