// The tree of the complete enumeration: its coordinates, its tests, and their rounding margins.
// docs/enumeration.md derives the margins, in the symbols used here.
#pragma once

#include "box.h"
#include "gram_schmidt.h"

namespace colred::COLRED_WIDTH {

// Limits for the tests at each level that no solution fails, whatever the rounding.
struct Margins {
  std::vector<double> squared_radius;  // on the squared length of the projection w
  std::vector<double> holder;          // on that, less the weighted 1-norm of w
  std::vector<double> coordinate;      // how far a settled coordinate of w may leave the box
  double largest_error = 0;            // of w, relative to the radius
};

// A coordinate that no level below changes, so its bounds limit the level's y directly.
struct Settled {
  int coordinate;
  double inverse_step;
};

class BoxTree {
 public:
  // Throws std::overflow_error if the basis is too ill-conditioned to bound y.
  BoxTree(const Box& box, const std::vector<double>& scales);

  int levels() const { return gso.size(); }
  int coordinates() const { return scales.size(); }
  // Whether the bounds on y alone rule out every point.
  bool empty() const;

  Margins margins(double unit_roundoff) const;
  // Whether Real holds every number, and its errors stay within this share of the radius.
  template <class Real>
  bool suits(double tolerance) const {
    return largest_y_ < kLargestInteger<Real> &&
           extreme_rho_ < std::pow(std::numeric_limits<Real>::max(), 0.25) &&
           margins(std::numeric_limits<Real>::epsilon() / 2).largest_error < tolerance;
  }

  const std::vector<double> scales;
  const Matrix<> vectors;  // scaled, like the centre
  const Array<double> center;
  const GramSchmidt gso;
  // w is kept multiplied by the scales, so that the weighted 1-norm is a plain sum.
  Matrix<> steps;  // the change of w for each unit of z[k]
  Array<double> start;
  double start_norm;
  Rows<Settled> settled;
  std::vector<double> least_y, most_y;

 private:
  void bound_y();
  void bound_frame_error();
  double reach(int k) const { return std::max(std::abs(least_y[k]), std::abs(most_y[k])); }

  double radius_, largest_y_ = 0, extreme_rho_ = 0;
  double frame_error_ = 0;  // Delta
};

}  // namespace colred::COLRED_WIDTH
