// The size of a complete enumeration, from a sample of its tree.
#pragma once

#include "box_levels.h"
#include "frontier.h"

namespace colred::COLRED_WIDTH {

// The whole tree as a frontier; empty if the top level has no node.
Frontier root_frontier(const BoxLevels<double>& tree);

// An unbiased estimate of the nodes below a frontier that is sorted shallowest first. At each
// level about `samples` nodes stand in for all.
double estimate_nodes(const BoxLevels<double>& tree, const Frontier& frontier, int samples,
                      std::mt19937_64& random);

}  // namespace colred::COLRED_WIDTH
