// A BoxTree rounded to the working precision, with the tests on a vector of nodes.
#pragma once

#include "box_tree.h"

namespace colred::COLRED_WIDTH {

// A node at level k has fixed y above k. Its row is w, padded, and then its sums for the levels
// up to k, the last of which is the node's sigma.
template <class Real>
struct BoxLevels {
  struct Limit {
    int coordinate;
    Real inverse_step;
    Real reach;  // of z, either way from where the coordinate is 0
  };
  struct Level {
    Array<Real> step;  // what a row gains: per unit of z[k] for w, per unit of y[k] for the sums
    std::vector<Limit> limits;
    Real squared_rho, inverse_squared_rho, squared_radius, holder, least_y, most_y;
  };

  explicit BoxLevels(const BoxTree& tree,
                     double roundoff = std::numeric_limits<Real>::epsilon() / 2)
      : w_size(padded<Real>(tree.coordinates())), root(row_size(tree.levels() - 1)) {
    const Margins margins = tree.margins(roundoff);
    std::copy_n(tree.start.begin(), tree.coordinates(), root.begin());
    std::copy_n(tree.gso.sigma.begin(), tree.levels(), root.begin() + w_size);
    root_norm = tree.start_norm;
    for (int k = 0; k < tree.levels(); ++k) {
      const double squared_rho = tree.gso.rho[k] * tree.gso.rho[k];
      Level level{Array<Real>(row_size(k)),
                  {},
                  Real(squared_rho),
                  Real(1 / squared_rho),
                  Real(margins.squared_radius[k]),
                  Real(margins.holder[k]),
                  Real(tree.least_y[k]),
                  Real(tree.most_y[k])};
      std::copy_n(tree.steps[k], tree.coordinates(), level.step.begin());
      std::copy_n(tree.gso.mu[k], k, level.step.begin() + w_size);
      for (const auto [i, inverse_step] : tree.settled[k]) {
        const double side = tree.scales[i] * (tree.scales[i] + margins.coordinate[k]);
        level.limits.push_back({i, Real(inverse_step), Real(side * std::abs(inverse_step))});
      }
      levels.push_back(std::move(level));
    }
  }

  int size() const { return levels.size(); }
  int row_size(int k) const { return w_size + padded<Real>(k + 1); }

  // Moves from a node at level k > 0 to its child y. Returns the child's squared length.
  Real descend(int k, Real y, Real norm, const Real* row, Real* child) const {
    const Level& level = levels[k];
    const Real z = y + row[w_size + k];
    add_multiple(child, row, z, level.step.data(), w_size);
    add_multiple(child + w_size, row + w_size, y, level.step.data() + w_size, k);
    return norm + z * z * level.squared_rho;
  }

  // The values of y[k] that the norm and the settled coordinates leave to nodes at level k, and
  // the lanes that have any. entry(i) is coordinate i of the nodes' w.
  template <class Entry>
  [[gnu::always_inline]] Mask children(int k, Vec<Real> norm, Vec<Real> sigma, const Entry& entry,
                                       Vec<Real>& first, Vec<Real>& last) const {
    const Level& level = levels[k];
    const Vec<Real> room = level.squared_radius - norm, zero{};
    Vec<Real> most_z = lane_sqrt(lane_max(room, zero) * level.inverse_squared_rho);
    Vec<Real> least_z = -most_z;
    for (const Limit& limit : level.limits) {
      const Vec<Real> middle = entry(limit.coordinate) * -limit.inverse_step;
      least_z = lane_max(least_z, middle - limit.reach);
      most_z = lane_min(most_z, middle + limit.reach);
    }
    const Vec<Real> low = lane_max(least_z - sigma, splat(level.least_y));
    const Vec<Real> high = lane_min(most_z - sigma, splat(level.most_y));
    first = -lane_floor<Real>(-low);
    last = lane_floor<Real>(high);
    return at_most(zero, room) & at_most(low, high) & at_most(first, last);
  }

  // The same for one node.
  bool children(int k, Real norm, const Real* row, Real& first, Real& last) const {
    Vec<Real> firsts, lasts;
    const auto entry = [&](int i) { return splat(row[i]); };
    const Mask any = children(k, splat(norm), entry(w_size + k), entry, firsts, lasts);
    first = firsts[0];
    last = lasts[0];
    return any & 1;
  }

  // Computes the row of the node at the end of a path; returns its squared length.
  Real follow(const std::vector<int64_t>& path, Real* row) const {
    std::copy(root.begin(), root.end(), row);
    Real norm = root_norm;
    for (int depth = 0; depth < int(path.size()); ++depth) {
      norm = descend(size() - 1 - depth, path[depth], norm, row, row);
    }
    return norm;
  }

  int w_size;
  Array<Real> root;
  Real root_norm;
  std::vector<Level> levels;
};

}  // namespace colred::COLRED_WIDTH
