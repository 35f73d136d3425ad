// Exact work on the integer points of a plain program, whose forms doubles evaluate without error.
#pragma once

#include "program.h"

namespace colred::COLRED_WIDTH {

// Whether a point, padded with zeros, is within the bounds of a node.
bool contains(const Forms& forms, const Tableau& lp, const double* point);

// Counts the points of a node in which only the first two coordinates are open.
class PlaneCounter {
 public:
  static constexpr int kMostLines = 2048;

  PlaneCounter(const Forms& forms, Effort& effort);

  // The second coordinate runs from `first` to `last`, which are fewer than kMostLines apart. For
  // each value, the first coordinate has a range whose length is all that is needed.
  uint64_t count(const Tableau& lp, double first, double last);

 private:
  // A bound on the first coordinate: (rest - slope y_1) / divisor.
  struct Edge {
    double rest, slope, divisor;
  };

  const Forms& forms_;
  Effort& effort_;
  Vector point_, along_, across_;  // the last two by form: its first and second coefficient
  std::vector<Edge> floors_, ceilings_;
};

}  // namespace colred::COLRED_WIDTH
