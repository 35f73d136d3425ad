#include "bindings.h"
#include "box_reduction.h"
#include "box_search.h"
#include "dive.h"
#include "trials.h"

namespace colred::COLRED_WIDTH {
namespace {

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

template <class Search>
void construct(Search* self, const Box& box, const Stop& stop) {
  Pacer pacer(stop);
  new (self) Search(box);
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
      [](const Box& box, Strength strength, double effort, bool any_point, uint64_t seed,
         const Stop& stop) {
        Pacer pacer(stop);
        const BoxBasis basis = reduce_box(box, strength, effort, any_point, seed, pacer);
        return std::pair(to_integers(basis.transform), basis.origin);
      },
      WithoutLock());
  nb::class_<BoxSearch>(m, "BoxSearch")
      .def("__init__", construct<BoxSearch>, WithoutLock())
      .def_prop_ro("precision", &BoxSearch::precision)
      .def_prop_ro("seconds_per_node", &BoxSearch::seconds_per_node)
      .def("root", [](const BoxSearch& search) { return to_bytes(search.root()); })
      .def("run", run_unit)
      .def("split",
           [](const BoxSearch& search, const nb::bytes& unit) {
             const auto [first, second] = split(from_bytes(search, unit));
             return std::pair(to_bytes(first), to_bytes(second));
           })
      .def("estimate_nodes",
           [](const BoxSearch& search, const nb::bytes& unit, int samples, const Stop& stop) {
             const Frontier frontier = from_bytes(search, unit);
             nb::gil_scoped_release release;
             Pacer pacer(stop);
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
      .def("__init__", construct<Trials>, WithoutLock())
      .def(
          "run",
          [](const Trials& trials, uint64_t seed, double effort, bool search, const Stop& stop) {
            Pacer pacer(stop);
            return trials.run(seed, effort, search, pacer);
          },
          WithoutLock());
}

void bind_dives(nb::module_& m) {
  nb::class_<DiveStart>(m, "DiveStart").def("__init__", construct<DiveStart>, WithoutLock());
  nb::class_<Dive>(m, "Dive")
      .def(nb::init<const DiveStart&, uint64_t>(), nb::keep_alive<1, 2>())
      .def(
          "run",
          [](Dive& dive, double seconds, double work, const Stop& stop) {
            Pacer pacer(stop);
            const Dive::Progress progress = dive.run(seconds, work, pacer);
            return std::tuple(progress.point, progress.nodes, progress.work);
          },
          WithoutLock());
}

}  // namespace

void bind_searches(nb::module_& m) {
  bind_enumeration(m);
  bind_trials(m);
  bind_dives(m);
}

}  // namespace colred::COLRED_WIDTH
