// Exact facts about integer matrices, from elimination modulo a small number.
#pragma once

#include <optional>

#include "big_matrix.h"

namespace colred::COLRED_WIDTH {

// Each row that is independent of those before it modulo `prime`, which is below 2^21. They are
// independent over the integers too; an unlucky prime can only miss some.
std::vector<int> independent_rows(const BigMatrix& matrix, int prime);

// The inverse, if the matrix is unimodular. It is computed digit by digit, and only a residual of
// exactly zero counts. Unless it is `wanted`, zeros stand in for it.
std::optional<BigMatrix> integer_inverse(const BigMatrix& matrix, bool wanted);

}  // namespace colred::COLRED_WIDTH
