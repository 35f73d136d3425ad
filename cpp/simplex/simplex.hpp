// A warm-started primal and dual simplex method in floating point.
#pragma once

#include <cmath>
#include <limits>

#include "tableau.hpp"

namespace colred {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

enum class Ending { optimal, infeasible, unbounded, gave_up };

// Minimises a form subject to bounds on forms. Arguments and results are in the caller's units.
class Simplex {
 public:
  Simplex(int size, const std::vector<Terms>& forms, const Vector& lower, const Vector& upper);

  // Minimise `sign` times a form. With a sign of 0, find any feasible point.
  Ending minimise(int form, int sign, int pivot_limit);
  // The active forms, each with -1 at its lower bound, 1 at its upper one, and otherwise 0.
  std::vector<std::pair<int, int>> basis() const;

 private:
  static double tolerance(double level) { return 1e-9 + 1e-13 * std::abs(level); }
  void set_bounds(int form, double lower, double upper);
  bool can_move(int column, double direction) const;
  void settle();
  int most_violated_row() const;
  Vector dual_feasible_costs(int form, int sign);
  int dual_ratio_test(int row, double bound, const Vector& costs);
  Ending run_dual(int form, int sign);
  int steepest_column(const Vector& costs) const;
  Ending run_primal(int form, int sign);

  Vector scale_, lower_, upper_;  // the tableau holds each form times its scale, a power of two
  Tableau tableau_;
  int pivots_left_ = 0;
  unsigned noise_ = 1;
};

}  // namespace colred
