// Python's lists of lists of integers of any size, to and from BigMatrix.
#pragma once

#include <nanobind/nanobind.h>

#include "big_matrix.h"

namespace colred::COLRED_WIDTH {

// These need the interpreter's lock.
BigMatrix from_python(nanobind::handle rows);
nanobind::list to_python(const BigMatrix& matrix, int first_column, int end_column);

}  // namespace colred::COLRED_WIDTH
