// The integer solutions of linear equations, on machine integers.
#pragma once

#include <optional>

#include "basis.h"

namespace colred::COLRED_WIDTH {

// Each equation is (a, -b) for a x = b. Returns a basis of the kernel followed by one solution,
// reduced under the given scale of each variable; nothing if there is no integer solution.
// Exact, or throws std::overflow_error, as it also does when the pacer cuts it short.
std::optional<Rows<int64_t>> solve_equations(const Rows<int64_t>& equations,
                                             const std::vector<double>& scales, Pacer& pacer);

// The exact product, or std::overflow_error.
Rows<int64_t> multiply(const Rows<int64_t>& left, const Rows<int64_t>& right);

}  // namespace colred::COLRED_WIDTH
