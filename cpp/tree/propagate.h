// Bound propagation over the model's own rows, at a node.
#pragma once

#include "program.h"

namespace colred::COLRED_WIDTH {

class Propagator {
 public:
  Propagator(const Program& program, Effort& effort);

  // Narrow the variables after `changed` was narrowed, or with -1 after any were. False proves
  // that no point is within the `cost_limit`. It rests where it has been finding little.
  bool run(Tableau& lp, int changed, double cost_limit);

 private:
  bool narrow_by(Tableau& lp, const Link& link, int sense, double side);
  void wake(int form);

  const Program& program_;
  Effort& effort_;
  std::vector<std::vector<int>> links_of_;  // by form
  std::vector<int> queue_;
  std::vector<char> queued_;
  int narrowed_ = 0;
  unsigned calls_ = 0;
  double gain_ = 0, spent_ = 0;  // recent bounds found, and the ticks that they took
};

}  // namespace colred::COLRED_WIDTH
