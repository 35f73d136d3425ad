// Bounding functions that give the most success for the time.
//
// Give a solution a reward, in nodes. A node is worth visiting if the reward times its chance of
// leading to the solution exceeds the expected cost of its subtree. Under the Gaussian heuristic
// both depend only on the node's level and squared length, so one pass from the leaves upward
// gives the best bound of every level. A search over the reward then minimises the expected time
// to a solution, reduction included.
#pragma once

#include "target.h"
#include "top_sample.h"

namespace colred::COLRED_WIDTH {

struct Plan {
  double success() const { return -std::expm1(-hits); }
  // A trial ends at its first solution, which saves the rest of its tree.
  double cost_after(double reduction) const {
    return hits > 0 ? reduction / success() + nodes / hits : INFINITY;
  }

  std::vector<double> bound;  // as BallWalk takes it
  double reward = 0;
  double nodes = 0;        // the cost of the whole pruned tree
  double hits = 0;         // the solutions expected in it
  double cost = INFINITY;  // of all trials until a solution, if they are like this one
};

class PruningModel {
 public:
  // Squared lengths are rounded to this many bins.
  PruningModel(const Target& target, int bins);

  // The best plan for a basis that took `reduction` to find. The search starts from `reward`.
  Plan best_plan(const GramSchmidt& gso, double reduction, double reward,
                 std::mt19937_64& random) const;

 private:
  // Over the squared length of a node on one level.
  struct Outlook {
    Array<double> chance, cost;
    int last;  // the last bin that is worth a visit
  };

  Outlook leaf_outlook(const GramSchmidt& gso) const;
  Outlook climb(const GramSchmidt& gso, Outlook outlook, int level, double reward,
                std::vector<double>& bound) const;
  Array<double> sum_over_children(const Array<double>& values, int last, double rho) const;
  double at(const Array<double>& values, double norm) const;
  Plan plan(const GramSchmidt& gso, const TopSample& top, const Outlook& leaves,
            double reward) const;

  const Target& target_;
  int bins_;
  double bin_;
  // How many children of a node are this many bins longer, for rho = 1.
  Array<double> children_;
  // The chance that a lattice point in each bin is the solution, for determinant 1.
  std::vector<double> log_leaf_chance_;
};

}  // namespace colred::COLRED_WIDTH
