// Turns approximate multipliers into proven bounds.
//
// For ANY weights w on forms G_i, and r = sum w_i G_i - c,
//
//     c.y = sum w_i (G_i y) - r.y >= sum w_i b_i - max r.y,
//
// where b_i is the lower bound of a form with a positive weight and otherwise its upper one, and
// the maximum is over the node's box. Bad weights give a weak bound, never a wrong one. With c = 0
// a positive bound proves the node empty. This is Neumaier and Shcherbina's bound.
//
// In doubles, each product passes through fewer than n + k + 8 roundings, for n coordinates and k
// weights; one of them is that of the coefficient itself. So in any order of summation, with or
// without fused operations, the error is below (n + k + 8) 2^-53 / (1 - small) times the sum of
// the sizes of the products. `reach` bounds that sum, and twice the error is taken off.
#pragma once

#include "program.h"

namespace colred::COLRED_WIDTH {

// At most one weight for each column and one for a row, so k <= n + 1.
inline double rounding_share(const Forms& forms) { return (2 * forms.size + 10) * 0x1p-52; }

// An objective is at least `bound` plus `weight` times the distance of a whole form from `side`.
struct Slope {
  int form, sign;  // the sign with which the objective was minimised
  double weight, side, bound;

  // Narrow the form to where the objective can be at most `level`. False if nothing is left.
  bool narrow(Tableau& lp, double level) const;
};

class Confirmer {
 public:
  Confirmer(const Program& program, Effort& effort)
      : residual(program.forms.stride), program_(program), effort_(effort) {}

  // A proven lower bound on `sign` times the objective, or on 0 without one. Never NaN.
  double bound(const Tableau& lp, const Multipliers& multipliers);
  // After `bound`: add the slopes that would narrow a form if the objective were at most `level`.
  void collect_slopes(const Tableau& lp, double bound, double level, std::vector<Slope>& slopes);

  // Of the last `bound`. The box stands in for weights on coordinates.
  Multipliers source;
  Terms weights;
  Vector residual;

 private:
  const Program& program_;
  Effort& effort_;
};

}  // namespace colred::COLRED_WIDTH
