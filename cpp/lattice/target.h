// Where a solution of a box problem is likely to lie. This guides the trials and proves nothing.
#pragma once

#include "box.h"

namespace colred::COLRED_WIDTH {

// Coordinates in which a random solution has mean 0 and variance 1 in each, so that it lies near
// a sphere. If every coordinate has two values, it lies exactly on one.
struct Target {
  explicit Target(const Box& box);

  Matrix<> vectors;
  Array<double> center;
  // Of a solution's squared distance from the centre's projection on the lattice's span.
  double mean, variance;
  // The expected number of solutions, but at least 1.
  double solutions;
};

}  // namespace colred::COLRED_WIDTH
