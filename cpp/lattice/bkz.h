// Block Korkine-Zolotarev reduction.
#pragma once

#include "ball_walk.h"
#include "basis.h"

namespace colred::COLRED_WIDTH {

// Tours of BKZ over an LLL-reduced basis. Bkz<float> prunes its enumeration and is the fast one;
// Bkz<double> finds the shortest vector of every block, up to rounding.
template <class Real>
class Bkz {
 public:
  Bkz(Basis& basis, int largest_block)
      : basis_(basis), walk_(std::clamp(largest_block, 1, std::max(1, basis.rank()))) {}

  // Returns whether the basis changed.
  bool tour(int block_size, Pacer& pacer);
  // From the last block to the first, making each block's last direction as long as possible.
  // A search pays for short last directions, so this halves its cost against `tour`.
  bool dual_tour(int block_size, Pacer& pacer);
  // The block of such a tour that ends before `end`.
  bool dual_step(int end, int block_size, Pacer& pacer);

  // The share of the radius that pruning allows on the top level. More finds more, at a price.
  double least_share = 0.05;

 private:
  static constexpr bool kPruned = std::is_same_v<Real, float>;

  bool improve_block(int begin, int end, Pacer& pacer);
  void load_block(int begin, int size);
  void set_bounds(int size, double squared_radius);
  std::vector<double> dual_values(const std::vector<double>& z) const;

  Basis& basis_;
  BallWalk<Real> walk_;
};

// The block sizes of progressive BKZ: cheap tours prepare the basis for dearer ones.
int next_block_size(int block_size);
constexpr int kLargestUsefulBlock = 80;

// Progressive BKZ up to `block_size`; with `exhaustive`, until every block is reduced.
void reduce_basis(Basis& basis, int block_size, bool exhaustive, Pacer& pacer);

}  // namespace colred::COLRED_WIDTH
