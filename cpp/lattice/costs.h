// Rough prices of the basic steps. They only balance reduction against search, so an error here
// costs time and nothing else. The unit is one node of the norm-only enumeration.
#pragma once

namespace colred::COLRED_WIDTH {

constexpr double kSecondsPerUnit = 6e-9;
constexpr double kMultiplyAddCost = 0.08;  // one entry of a vectorised loop
constexpr double kInspectionCost = 0.6;    // one entry of a scalar loop
constexpr double kBatchCost = 25;          // one batch of nodes, however few

// Testing a point of the norm-only enumeration against the box.
constexpr double leaf_cost(int n, int d) { return 10 + kMultiplyAddCost * n * d; }

// One node of the complete enumeration, for n coordinates and d levels.
constexpr double box_node_cost(int n, int d) { return 2 + 0.04 * (n + d / 4.0); }

}  // namespace colred::COLRED_WIDTH
