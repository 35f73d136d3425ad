// The shape of a region: Dikin's ellipsoid at its analytic centre. It only guides.
#pragma once

#include "program.h"

namespace colred::COLRED_WIDTH {

// With s_i the slacks at the centre, the squared length of a step d is the sum of (G_i d / s_i)^2.
// The unit ball of that norm lies in the region, and a ball as many times larger as there are
// sides holds it. A basis that is reduced in this norm has thin last directions (Lenstra).
struct Ellipsoid {
  // Of the part of the region that costs at most `limit`. Nothing if that seems to be empty.
  static std::optional<Ellipsoid> of(const Program& program, double limit, Effort& effort);

  Vector centre;
  Vector weights;  // by form: about 1 / its slack at the centre, or 0 if it has no bound
  // A row for each integer coordinate: its unit step, in an orthonormal frame of that norm, once
  // continuous coordinates have made it as short as they can. Lower triangular.
  std::vector<Vector> steps;
};

}  // namespace colred::COLRED_WIDTH
