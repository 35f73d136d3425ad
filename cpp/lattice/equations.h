// The integer kernel of equations with small coefficients, by exact elimination.
#pragma once

#include "basis.h"

namespace colred::COLRED_WIDTH {

// A unimodular matrix, and how many of its first rows are a short basis of the kernel. Throws
// std::overflow_error if machine integers do not suffice.
std::pair<Matrix<>, int> eliminate_equations(const Rows<int64_t>& equations, Pacer& pacer);

}  // namespace colred::COLRED_WIDTH
