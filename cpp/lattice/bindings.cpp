// The Python face of the kernels. Every long call releases the interpreter's lock.
#include <nanobind/nanobind.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "bkz.h"
#include "box_reduction.h"
#include "box_search.h"
#include "equations.h"
#include "trials.h"

namespace nb = nanobind;
using namespace nb::literals;

namespace colred::COLRED_WIDTH {
namespace {

using Stop = std::function<bool()>;
using WithoutLock = nb::call_guard<nb::gil_scoped_release>;

Rows<int64_t> to_integers(const Matrix<>& matrix) {
  Rows<int64_t> rows;
  for (int i = 0; i < matrix.rows(); ++i)
    rows.emplace_back(matrix[i], matrix[i] + matrix.columns());
  return rows;
}

Rows<int64_t> reduce(const Rows<double>& vectors, int block_size, bool exhaustive,
                     const Stop& stop) {
  const Matrix<> generators(vectors);
  Basis basis(generators);
  Pacer pacer(stop);
  reduce_basis(basis, block_size, exhaustive, pacer);
  return to_integers(basis.transform());
}

Rows<int64_t> short_vectors(const Rows<double>& mu, const std::vector<double>& squared_norms,
                            double bound, const Stop& stop) {
  const int size = squared_norms.size();
  Rows<int64_t> found;
  if (size == 0) return found;
  BallWalk<double> walk(size);
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < i; ++j) walk.mu[i][j] = mu.at(i).at(j);
    walk.squared_rho[i] = std::min(squared_norms[i], 1e300);
    walk.bound[i] = bound;
  }
  Pacer pacer(stop);
  walk.run(size, nullptr, INFINITY, pacer, [&](const double* y, double) {
    found.emplace_back(y, y + size);
    return true;
  });
  return found;
}

std::vector<std::string> supported_widths() {
  std::vector<std::string> widths;
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512vl")) {
      widths.push_back("avx512");
    }
    widths.push_back("avx2");
  }
#endif
  widths.push_back("portable");
  return widths;
}

void bind_reduction(nb::module_& m) {
  m.def("supported_widths", supported_widths);
  m.def("reduce", reduce, "vectors"_a, "block_size"_a, "exhaustive"_a, "stop"_a, WithoutLock());
  m.def("short_vectors", short_vectors, "mu"_a, "squared_norms"_a, "bound"_a, "stop"_a,
        WithoutLock());
  m.def("multiply", multiply, WithoutLock());
  m.def(
      "solve_equations",
      [](const Rows<int64_t>& equations, const std::vector<double>& scales, const Stop& stop) {
        Pacer pacer(stop);
        return solve_equations(equations, scales, pacer);
      },
      WithoutLock());
}

nb::bytes to_bytes(const Frontier& frontier) {
  const std::string bytes = encode(frontier);
  return nb::bytes(bytes.data(), bytes.size());
}

Frontier from_bytes(const BoxSearch& search, const nb::bytes& unit) {
  return decode({unit.c_str(), unit.size()}, search.levels());
}

nb::tuple run_unit(const BoxSearch& search, const nb::bytes& unit, double seconds,
                   size_t most_points, double most_nodes, double nodes_per_point,
                   const Stop& stop) {
  Frontier frontier = from_bytes(search, unit);
  WalkResult result;
  {
    nb::gil_scoped_release release;
    Pacer pacer(stop, seconds);
    result = search.run(std::move(frontier), {most_points, most_nodes, nodes_per_point}, pacer);
  }
  const nb::bytes points(result.points.data(), result.points.size() * sizeof(int64_t));
  return nb::make_tuple(to_bytes(result.rest), points, result.nodes);
}

void bind_enumeration(nb::module_& m) {
  nb::class_<Box>(m, "Box").def(
      nb::init<const Rows<double>&, const std::vector<double>&, const std::vector<double>&>());
  nb::enum_<Strength>(m, "Strength")
      .value("none", Strength::kNone)
      .value("lll", Strength::kLll)
      .value("bkz", Strength::kBkz)
      .value("kz", Strength::kKz);
  m.def(
      "reduce_box",
      [](const Box& box, Strength strength, double effort, uint64_t seed, const Stop& stop) {
        Pacer pacer(stop);
        const BoxBasis basis = reduce_box(box, strength, effort, seed, pacer);
        return std::pair(to_integers(basis.transform), basis.origin);
      },
      WithoutLock());
  nb::class_<BoxSearch>(m, "BoxSearch")
      .def(nb::init<const Box&>())
      .def_prop_ro("precision", &BoxSearch::precision)
      .def_prop_ro("seconds_per_node", &BoxSearch::seconds_per_node)
      .def("root", [](const BoxSearch& search) { return to_bytes(search.root()); })
      .def("run", run_unit)
      .def("split",
           [](const BoxSearch& search, const nb::bytes& unit) {
             const auto [first, second] = split(from_bytes(search, unit));
             return std::pair(to_bytes(first), to_bytes(second));
           })
      .def("estimate_nodes", [](const BoxSearch& search, const nb::bytes& unit, int samples) {
        const Frontier frontier = from_bytes(search, unit);
        nb::gil_scoped_release release;
        return search.estimate_nodes(frontier, samples);
      });
}

void bind_trials(nb::module_& m) {
  nb::class_<TrialResult>(m, "TrialResult")
      .def_ro("point", &TrialResult::point)
      .def_ro("nodes", &TrialResult::nodes)
      .def_ro("work", &TrialResult::work)
      .def_ro("predicted_success", &TrialResult::predicted_success)
      .def_ro("predicted_seconds", &TrialResult::predicted_seconds)
      .def_ro("complete", &TrialResult::complete);
  nb::class_<Trials>(m, "Trials")
      .def(nb::init<const Box&>())
      .def(
          "run",
          [](const Trials& trials, uint64_t seed, double effort, bool search, const Stop& stop) {
            Pacer pacer(stop);
            return trials.run(seed, effort, search, pacer);
          },
          WithoutLock());
}

}  // namespace
}  // namespace colred::COLRED_WIDTH

// The extra step expands COLRED_MODULE before NB_MODULE pastes it into other names.
#define DEFINE_MODULE(name, variable) NB_MODULE(name, variable)

DEFINE_MODULE(COLRED_MODULE, m) {
  // The command skips the last garbage collection, which is no leak.
  nb::set_leak_warnings(false);
  colred::COLRED_WIDTH::bind_reduction(m);
  colred::COLRED_WIDTH::bind_enumeration(m);
  colred::COLRED_WIDTH::bind_trials(m);
}
