#include <nanobind/nanobind.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include "search.h"

namespace nb = nanobind;

NB_MODULE(backtrack, module) {
  using colred::backtrack::Knapsack, colred::backtrack::Search;
  using Rows = std::vector<std::pair<decltype(Knapsack::terms), int64_t>>;

  nb::enum_<Search::State>(module, "State")
      .value("open", Search::State::kOpen)
      .value("solved", Search::State::kSolved)
      .value("exhausted", Search::State::kExhausted);
  nb::class_<Search>(module, "Search")
      .def("__init__",
           [](Search* self, int variables, Rows given, uint64_t seed) {
             std::vector<Knapsack> rows;
             for (auto& [terms, capacity] : given) rows.push_back({std::move(terms), capacity});
             new (self) Search(variables, std::move(rows), seed);
           })
      .def("run", &Search::run, nb::call_guard<nb::gil_scoped_release>())
      .def_prop_ro("point", &Search::point)
      .def_prop_ro("nodes", &Search::nodes);
}
