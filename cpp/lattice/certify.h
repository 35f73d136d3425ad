// Proves a basis LLL-reduced without its exact Gram-Schmidt data, which cost far more than LLL.
#pragma once

#include "big_matrix.h"

namespace colred::COLRED_WIDTH {

// Size-reduces an LLL-reduced basis, held in the columns from `first_column` on, to |mu| <= 1/2.
// Returns a depth k such that |mu[i][j]| <= 1/2 is proven for all j >= k, and Lovász's condition
// with 3/4 for all neighbours. Ties and gaps make k positive. Returns -1 if nothing is proven.
int certify_reduction(BigMatrix& rows, int first_column);

}  // namespace colred::COLRED_WIDTH
