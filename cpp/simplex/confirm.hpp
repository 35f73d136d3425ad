// Turns approximate multipliers into proven bounds, in integer arithmetic.
#pragma once

#include <cstdint>
#include <tuple>

#include "simplex.hpp"

namespace colred {

__extension__ using Wide = __int128;

using Range = std::tuple<int, double, double>;

// For ANY integer weights w, 2^k c.y = sum w_i (G_i y) + r.y with r = 2^k c - sum w_i G_i.
// The bounds of the forms bound the first part, and a box around the region bounds the second.
class Confirmer {
 public:
  // A form that is not `exact` has rounded coefficients, and takes no part in a proof.
  Confirmer(int size, const std::vector<Terms>& forms, const std::vector<bool>& exact);

  // Prove a box from weights for +y_0, -y_0, +y_1, ... It holds while no bound is looser than now.
  bool enclose(const std::vector<Terms>& weights);
  // A proven lower bound on `sign` times a form, or minus infinity. With a sign of 0, a positive
  // result proves that the region is empty.
  double lower_bound(int form, int sign, const Terms& weights);
  // From the last `lower_bound` with this sign: for each weighted form, the range that it must keep
  // to if it takes whole values and the minimised form is at most `limit`. Only narrower ranges.
  std::vector<Range> implied_ranges(int sign, double limit) const;

  Vector lower, upper;  // by form

 private:
  // 2^shift sign form.y >= sum + residual.y + the weighted distances of forms from their bounds.
  struct Combination {
    std::vector<std::pair<int, Wide>> weights;
    Wide sum = 0;
    int shift = 0;
  };

  bool combine(int form, int sign, const Terms& weights);
  void subtract(int form, Wide weight);

  std::vector<std::vector<std::pair<int, std::int64_t>>> forms_;
  Vector largest_;            // by form: its largest coefficient, or infinity if it is not exact
  std::vector<Wide> radius_;  // |y_j| <= radius_[j] in the whole region
  bool enclosed_ = false;
  std::vector<Wide> residual_;
  Combination last_[2];  // by whether the sign was positive
};

}  // namespace colred
