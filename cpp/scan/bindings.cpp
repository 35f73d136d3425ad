#include <nanobind/nanobind.h>
#include <nanobind/stl/tuple.h>

#include "census.h"
#include "coefficients.h"

using namespace colred::scan;

NB_MODULE(scan, module) {
  nb::class_<Coefficients>(module, "Coefficients")
      .def(nb::init<nb::str, nb::dict, nb::callable, nb::object>())
      .def("lp_terms", &Coefficients::lp_terms)
      .def("lp_rows", &Coefficients::lp_rows)
      .def("mps_columns", &Coefficients::mps_columns);
  module.def("sorted_terms", &sorted_terms);
  module.def("count_lp", [](nb::str string, Counts limits) {
    return with_text(string, 0, [&](const auto& text) { return Census(limits).lp(text); });
  });
  module.def("count_mps", [](nb::str string, Counts limits) {
    return with_text(string, 0, [&](const auto& text) { return Census(limits).mps(text); });
  });
  module.def("nonzero_cells", [](nb::str string, Index start, Index cells) {
    return with_text(string, start,
                     [&](const auto& text) { return nonzero_cells(text, start, cells); });
  });
}
