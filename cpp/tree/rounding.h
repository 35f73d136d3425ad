// A heuristic for programs of integers alone: round in the reduced basis, then step along it.
#pragma once

#include "ellipsoid.h"

namespace colred::COLRED_WIDTH {

// Looks for a point that costs at most `limit`, and is feasible as far as doubles tell.
//
// Each try starts at `start` if that is given, and otherwise at the centre of the region, rounded
// by nearest planes with some noise. A tabu search then adds or subtracts one basis vector at a
// time, to bring down the violation of the bounds as the ellipsoid weighs them.
std::optional<Vector> round_and_step(const Program& program, double limit, const Vector& start,
                                     double work, uint64_t seed, Effort& effort);

}  // namespace colred::COLRED_WIDTH
