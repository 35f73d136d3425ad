// LLL for entries of any size, with all the reduction done in doubles.
//
// The rows (u, 2^s u B) are a lattice for every s. It starts as nearly the identity, with s far
// below 0, and s rises by some 30 bits in each step. That deforms a reduced basis so little that
// doubles can reduce it again; their transform is then applied to u and u B exactly. In the end the
// part u no longer counts, except in the rows where u B is zero (van Hoeij and Novocin's gradual
// feeding).
#pragma once

#include "big_matrix.h"
#include "pacer.h"

namespace colred::COLRED_WIDTH {

class GradualReduction {
 public:
  // The vectors may be dependent.
  explicit GradualReduction(const BigMatrix& vectors);

  // Does some hundredths of a second of counted work, or one step. Throws Stopped, or
  // std::overflow_error if the dimension is beyond doubles.
  void advance(Pacer& pacer);
  int slices() const { return slices_; }
  bool done() const { return done_; }

  // The rows (U, U B), with U unimodular. The first `relations()` have U B = 0 and are reduced
  // in U; the others are reduced in U B.
  const BigMatrix& rows() const { return rows_; }
  int relations() const;

 private:
  // Reduces at this s. Returns whether that was settled already.
  bool reduce_at(int shift, Pacer& pacer);

  BigMatrix rows_;
  int shift_;
  int step_ = 24, slices_ = 0;
  double work_ = 0;
  int failures_ = 0;     // in a row
  int last_passes_ = 0;  // since the part u ceased to count
  double delta_ = 0.99;
  bool fed_ = false, reduced_ = false, gaps_ = false, done_ = false;
};

// The transform of BKZ on an LLL-reduced basis. Blocks that a gap in the lengths divides are
// reduced apart, and not size-reduced by one another.
Matrix<> reduce_blocks(const BigMatrix& basis, int block_size, Pacer& pacer);

}  // namespace colred::COLRED_WIDTH
