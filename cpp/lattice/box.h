// The problem that the enumeration engine solves.
#pragma once

#include <random>

#include "basis.h"

namespace colred::COLRED_WIDTH {

// Find integer y such that every coordinate of sum(y[j] * vectors[j]) - center is in [-1, 1].
// Each number is the exact one, correctly rounded.
struct Box {
  Box(const Rows<double>& vectors, const std::vector<double>& center,
      const std::vector<double>& value_counts);

  int dimension() const { return vectors.rows(); }
  int coordinates() const { return vectors.columns(); }

  // The same points in the basis `transform` * vectors, with `origin` as y = 0. Rounds, so it
  // serves estimates only.
  Box transformed(const Matrix<>& transform, const std::vector<double>& origin) const;

  // Up to rounding. An empty y is the origin.
  bool holds(const std::vector<double>& y = {}) const;

  Matrix<> vectors;
  Array<double> center;
  // Coordinate i takes this many evenly spaced values from -1 to 1.
  std::vector<double> value_counts;
};

// A point of `Box::transformed` in the basis before.
std::vector<int64_t> untransformed(const std::vector<double>& y, const Matrix<>& transform,
                                   const std::vector<double>& origin);

// Scales for the coordinates under which the ball around the box holds the fewest lattice points.
std::vector<double> ball_scales(const Box& box);

Array<double> scaled(Array<double> point, const std::vector<double>& scales);

// Reduces a basis of the box's lattice from a random start. The last vectors each fix one of
// the narrowest coordinates: those levels have just the coordinate's few values, which no random
// basis achieves, and BKZ keeps them for as long as they pay.
void reduce_afresh(Basis& basis, const Box& box, std::mt19937_64& random, Pacer& pacer);

}  // namespace colred::COLRED_WIDTH
