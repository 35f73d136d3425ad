// The sum that `Confirmer` bounds, in integers and without error: for ties and for certificates.
#pragma once

#include "confirm.h"

namespace colred::COLRED_WIDTH {

// The most that a point of interest may cost, in the caller's units.
struct Limit {
  double level = kInfinity;                // rounded up
  bool strict = false;                     // whether a point must cost less than it
  int64_t numerator = 0, denominator = 0;  // the exact level, unless the denominator is 0
};

// In the caller's units, `cost_weight` times the cost is the weighted sum of the forms, which their
// bounds make at least `sum`. A weight is positive on a lower bound and negative on an upper one.
class Combination {
 public:
  explicit Combination(const Program& program) : program_(program) {}

  // Round the confirmer's last weights as coarsely as a bound with this much to spare allows.
  bool round(const Tableau& lp, const Confirmer& confirmer, double spare);
  // Take those weights for fractions with a small common denominator, as they are at a tie.
  bool reconstruct(const Tableau& lp, const Confirmer& confirmer);
  // After either has succeeded: whether no point is within the limit.
  bool excludes(const Limit& limit) const;

  std::vector<std::pair<int, Wide>> weights;
  Wide cost_weight = 0, sum = 0;

 private:
  bool combine(const Tableau& lp, const Confirmer& confirmer, double factor);

  const Program& program_;
  std::vector<Wide> residual_;
};

}  // namespace colred::COLRED_WIDTH
