// The dual and primal simplex methods on a tableau. They only guide.
#pragma once

#include "tableau.h"

namespace colred::COLRED_WIDTH {

enum class Ending { optimal, infeasible, cut_off, gave_up };

// Multipliers, read off a tableau: `sign` times the row of the form `objective`, less `factor`
// times the row `row`. Either part may be absent.
struct Multipliers {
  int objective = -1, sign = 0;
  int row = -1;
  double factor = 0;
};

class Simplex {
 public:
  Simplex(const Forms& forms, Effort& effort)
      : forms_(forms), effort_(effort), scratch_(forms.stride) {}

  static double tolerance(double level) { return 1e-8 + 1e-13 * std::abs(level); }

  // Set the reduced costs from the cost, or at random, so that the basis is dual feasible.
  void price(Tableau& lp, bool by_cost);
  // Before a pivot that would take the cost past `cutoff`, `prunes(multipliers)` may end the solve.
  template <class Prunes>
  Ending dual(Tableau& lp, double cutoff, int pivots, Prunes prunes);
  Ending dual(Tableau& lp) {
    return dual(lp, kInfinity, patience(), [](const Multipliers&) { return false; });
  }
  // Minimise `sign` times a form, from a feasible basis.
  Ending primal(Tableau& lp, int form, int sign);
  int patience() const { return 200 + 20 * forms_.count; }

  Multipliers conflict;  // after `infeasible`
  double reached = 0;    // after `cut_off`: the cost that the pivot would have given

 private:
  int leaving_row(const Tableau& lp);
  int entering_column(Tableau& lp, int row, int need);
  int steepest_column(const Tableau& lp, int row, int sign);

  const Forms& forms_;
  Effort& effort_;
  Vector scratch_;
  Random random_;
};

template <class Prunes>
Ending Simplex::dual(Tableau& lp, double cutoff, int pivots, Prunes prunes) {
  for (int row; (row = leaving_row(lp)) >= 0;) {
    if (pivots-- <= 0) return Ending::gave_up;
    effort_.poll();
    const int need = lp.value[row] < lp.row_lower[row] ? 1 : -1;
    const int column = entering_column(lp, row, need);
    if (column < 0) {
      conflict = {.row = row, .factor = static_cast<double>(need)};
      return Ending::infeasible;
    }
    if (cutoff < kInfinity) {
      const int cost_row = lp.place[forms_.cost()];
      const double ratio = lp.row(cost_row)[column] / lp.row(row)[column];
      const double target = need > 0 ? lp.row_lower[row] : lp.row_upper[row];
      reached = lp.value[cost_row] + ratio * (target - lp.value[row]);
      if (reached > cutoff && prunes(Multipliers{forms_.cost(), 1, row, ratio}))
        return Ending::cut_off;
    }
    effort_.add(lp.pivot(row, column, need));
  }
  return Ending::optimal;
}

}  // namespace colred::COLRED_WIDTH
