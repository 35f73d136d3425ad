// A region as bounds on linear forms of the coordinates y.
#pragma once

#include "basics.h"

namespace colred::COLRED_WIDTH {

// The first forms are the coordinates, of which the first `rank` are integer. The last is the cost.
// Each is held times its `scale`, a power of two, which is 1 for a coordinate or a `whole` form.
struct Forms {
  // `rows` are the forms after the coordinates: integers, each rounded to the nearest double.
  // The bounds must be rounded outwards. Unless `exact`, the rows may be any real numbers.
  Forms(int size, int rank, const std::vector<Terms>& rows, const Vector& lower,
        const Vector& upper, const std::vector<int>& whole_forms, bool exact);

  int cost() const { return count - 1; }
  bool is_bounded(int form) const { return lower[form] > -kInfinity || upper[form] < kInfinity; }
  // `to` += `factor` times a form. Returns the ticks that this took.
  int add_to(double* to, double factor, int form) const;
  double level(int form, const double* point) const;

  int size, rank, count, stride;
  bool exact;
  std::vector<Terms> terms;
  Vector scale, lower, upper;
  std::vector<char> whole;  // whether it takes whole values only, so that its bounds may be rounded

 private:
  std::vector<Vector> dense_;  // empty for a sparse form
};

inline int Forms::add_to(double* to, double factor, int form) const {
  if (!dense_[form].empty()) {
    add_multiple(to, factor, dense_[form].data(), stride);
    return stride + 16;
  }
  for (auto [column, coefficient] : terms[form]) to[column] += factor * coefficient;
  return 4 * static_cast<int>(terms[form].size()) + 16;
}

}  // namespace colred::COLRED_WIDTH
