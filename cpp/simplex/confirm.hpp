// Turns approximate multipliers into proven bounds, in integer arithmetic.
#pragma once

#include <cstdint>
#include <optional>

#include "simplex.hpp"

namespace colred {

__extension__ using Wide = __int128;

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
  // After `lower_bound`: for each weighted form, how many whole steps from the bound that was
  // used take the minimised form past `limit`. Steps down from an upper bound are negative.
  std::vector<std::pair<int, std::int64_t>> first_excluded_steps(double limit) const;

  Vector lower, upper;  // by form

 private:
  bool combine(int form, int sign, const Terms& weights);
  void subtract(int form, Wide weight);

  std::vector<std::vector<std::pair<int, std::int64_t>>> forms_;
  Vector largest_;            // by form: its largest coefficient, or infinity if it is not exact
  std::vector<Wide> radius_;  // |y_j| <= radius_[j] in the whole region
  bool enclosed_ = false;
  std::vector<Wide> residual_;
  std::vector<std::pair<int, Wide>> used_;
  Wide sum_ = 0;
  int shift_ = 0;
};

}  // namespace colred
