// Pruned enumeration with restarts: the fast way to a first solution. A failed trial proves
// nothing.
#pragma once

#include "pruning.h"

namespace colred::COLRED_WIDTH {

struct TrialResult {
  std::vector<int64_t> point;  // y, in the box up to rounding; empty on failure
  uint64_t nodes = 0;
  double work = 0;  // in seconds of the cost model
  double predicted_success = 0;
  double predicted_seconds = INFINITY;  // to a solution, with trials like this one
  bool complete = false;                // false if the pacer cut it short
};

// Immutable, so threads share it.
class Trials {
 public:
  explicit Trials(const Box& box);
  Trials(const Trials&) = delete;

  // Runs BKZ on a fresh basis for as long as that pays, but for at most `effort` seconds of the
  // cost model, and then searches it unless `search` is false. The seed decides everything.
  TrialResult run(uint64_t seed, double effort, bool search, Pacer& pacer) const;

 private:
  struct Choice {
    Matrix<> transform;
    Plan plan;
    std::vector<int64_t> nearest;  // Babai's point in some basis, if it is in the box
    double work = 0;
  };

  Choice choose_basis(Basis& basis, double most_work, std::mt19937_64& random, Pacer& pacer) const;
  void search(const Choice& choice, std::mt19937_64& random, Pacer& pacer, TrialResult&) const;

  const Box box_;
  const Target target_;
  const PruningModel coarse_, fine_;
};

}  // namespace colred::COLRED_WIDTH
