// A dense simplex tableau that is cheap to copy. It only guides: nothing in it is trusted.
#pragma once

#include <memory>

#include "forms.h"

namespace colred::COLRED_WIDTH {

// Each column is an active form, which sits at a bound. Each row gives a basic form in terms of
// those. A coordinate that is both fixed and active loses its column, so deep nodes are small.
class Tableau {
 public:
  static constexpr int kDropped = std::numeric_limits<int>::min();

  Tableau() = default;
  // With the coordinates as columns, each at its bound that costs less. One without bounds is at
  // zero, and must leave through `ground`.
  Tableau(const Forms& forms, const Vector& lower, const Vector& upper);
  // Returns the ticks that it took.
  int copy_from(const Tableau& other);
  size_t bytes() const { return sizeof(double) * (header() + size_t(rows) * stride); }

  double* row(int index) const { return entries_ + size_t(index) * stride; }
  double column_level(int column) const {
    return side[column] < 0 ? upper[active[column]] : lower[active[column]];
  }
  double level(int form) const {
    return place[form] >= 0          ? value[place[form]]
           : place[form] == kDropped ? lower[form]
                                     : column_level(~place[form]);
  }
  bool is_fixed(int form) const { return lower[form] == upper[form]; }

  // Intersect a form's range with another. False, and no change, if that leaves nothing.
  bool narrow(int form, double low, double high);
  // Move an active form to its other bound.
  void flip(int column);
  // Make a row's form active at its lower (`new_side` 1) or upper bound. Returns the ticks.
  int pivot(int row, int column, int new_side);
  // Exchange the columns without bounds for rows that have some. False if there are too few.
  bool ground(Effort& effort);

  int rows = 0, columns = 0, stride = 0;
  double *lower = nullptr, *upper = nullptr;                            // by form
  double *value = nullptr, *row_lower = nullptr, *row_upper = nullptr;  // by row
  double* side = nullptr;  // by column: 1 at its lower bound, -1 at its upper one, 0 if fixed
  double* cost = nullptr;  // by column: the reduced cost that the dual method keeps, perturbed
  int *basic = nullptr, *active = nullptr;
  int* place = nullptr;  // by form: its row, or the complement of its column, or kDropped

 private:
  size_t header() const;
  void lay_out(size_t entries);
  void move(int column, double step);
  void drop(int column);
  int exchange(int row, int column, double step);

  int size_ = 0, count_ = 0;
  std::vector<Lanes> reals_;
  std::vector<int> indices_;
  double* entries_ = nullptr;
};

}  // namespace colred::COLRED_WIDTH
