// Size reduction and Babai's nearest plane, for vectors of any length.
#pragma once

#include "big_matrix.h"

namespace colred::COLRED_WIDTH {

// Multiples of the Gram-Schmidt directions of an LLL-reduced basis, to about 2^-50 times its
// condition number. Row i is an exact integer combination of the vectors up to i, with a positive
// factor on vector i, so it has no share at all in later directions.
BigMatrix integer_directions(const BigMatrix& basis);

// Reduces each of the rows from `first_row` on by those before it in [first_row, end_reducer),
// which are LLL-reduced in the columns [first_column, end_column). A tie is rounded down, so that a
// variable in 0..1 stays there. Where doubles do not suffice, the rows are left less reduced.
void size_reduce(BigMatrix& rows, int first_row, int end_reducer, int first_column, int end_column);

}  // namespace colred::COLRED_WIDTH
