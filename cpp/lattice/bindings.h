// The Python face of the kernels. Every long call releases the interpreter's lock.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "matrix.h"

namespace nb = nanobind;

namespace colred::COLRED_WIDTH {

using Stop = std::function<bool()>;
using WithoutLock = nb::call_guard<nb::gil_scoped_release>;

template <class Work>
auto without_lock(const Work& work) {
  nb::gil_scoped_release release;
  return work();
}

inline Rows<int64_t> to_integers(const Matrix<>& matrix) {
  Rows<int64_t> rows;
  for (int i = 0; i < matrix.rows(); ++i)
    rows.emplace_back(matrix[i], matrix[i] + matrix.columns());
  return rows;
}

void bind_reduction(nb::module_& m);
void bind_searches(nb::module_& m);

}  // namespace colred::COLRED_WIDTH
