// `_native/tree.pyi` describes this module.
#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "prover.h"
#include "rounding.h"

namespace nb = nanobind;

namespace colred::COLRED_WIDTH {
namespace {

using Ranges = std::vector<std::tuple<int, double, double>>;

int known(const Program& program, int form) {
  if (form < 0 || form >= program.forms.count) throw std::out_of_range("no such form");
  return form;
}

std::vector<Range> from_python(const Program& program, const Ranges& ranges) {
  std::vector<Range> result;
  for (auto [form, low, high] : ranges) result.push_back({known(program, form), low, high});
  return result;
}

Ranges to_python(const std::vector<Range>& ranges) {
  Ranges result;
  for (auto [form, low, high] : ranges) result.emplace_back(form, low, high);
  return result;
}

auto to_python(const OpenNode& node) {
  return std::tuple(node.origin, to_python(node.branches), node.bound);
}

// Runs without the interpreter's lock, but for asking `stop`. The work is charged even after one.
template <class Call>
auto released(Effort& effort, nb::handle stop, Call call) {
  effort.stop = [stop] {
    nb::gil_scoped_acquire held;
    return nb::cast<bool>(nb::bool_(stop()));
  };
  const auto settle = [&] {
    nb::module_::import_("colred.model.work").attr("charge")(effort.take());
  };
  try {
    auto result = [&] {
      nb::gil_scoped_release unlocked;
      return call();
    }();
    settle();
    return result;
  } catch (const Stopped&) {
    settle();
    const nb::object error = nb::module_::import_("colred.model").attr("StoppedError");
    PyErr_SetString(error.ptr(), "stopped while searching a tree");
    throw nb::python_error();
  }
}

void bind_program(nb::module_& module) {
  nb::class_<Program>(module, "Program")
      .def(
          "__init__",
          [](Program* self, int size, int rank, const std::vector<Terms>& rows, const Vector& lower,
             const Vector& upper, const std::vector<int>& whole, bool exact,
             const std::vector<std::pair<int, Terms>>& given_links, nb::handle stop) {
            Forms forms(size, rank, rows, lower, upper, whole, exact);
            std::vector<Link> links;
            const auto is_form = [&](int form) { return 0 <= form && form < forms.count; };
            for (const auto& [form, terms] : given_links) {
              if (!is_form(form) || !std::ranges::all_of(terms, is_form, &Terms::value_type::first))
                throw std::out_of_range("no such form");
              links.push_back({form, terms});
            }
            Effort effort;
            new (self) Program(released(
                effort, stop, [&] { return Program(std::move(forms), std::move(links), effort); }));
          })
      .def_ro("enclosed", &Program::enclosed)
      .def_ro("is_plain", &Program::is_plain)
      .def_prop_ro("box",
                   [](const Program& self) {
                     std::vector<std::pair<double, double>> box;
                     for (int j = 0; j < self.forms.size; ++j)
                       box.emplace_back(self.lower[j], self.upper[j]);
                     return box;
                   })
      .def_prop_ro("root_point",
                   [](const Program& self) {
                     Vector point;
                     for (int j = 0; self.root.place && j < self.forms.size; ++j)
                       point.push_back(self.root.level(j));
                     return point;
                   })
      .def("hint",
           [](const Program& self, const Ranges& ranges, int form, int sign, nb::handle stop) {
             Effort effort;
             const Hint hint = released(effort, stop, [&] {
               return self.hint(from_python(self, ranges), known(self, form), sign, effort);
             });
             return std::pair(hint.basis, hint.conflicting);
           })
      .def("shape",
           [](const Program& self, double limit, nb::handle stop) {
             Effort effort;
             const auto shape =
                 released(effort, stop, [&] { return Ellipsoid::of(self, limit, effort); });
             return shape ? std::optional(std::pair(shape->centre, shape->steps)) : std::nullopt;
           })
      .def("round_and_step", [](const Program& self, double limit, const Vector& start, double work,
                                uint64_t seed, nb::handle stop) {
        Effort effort;
        return released(effort, stop,
                        [&] { return round_and_step(self, limit, start, work, seed, effort); });
      });
}

Conclusion prove_into(Walker& walker, nb::handle target, const std::string& cost_claim,
                      nb::handle stop) {
  const auto locked = [](auto call) {
    nb::gil_scoped_acquire held;
    return call();
  };
  const Certificate certificate{
      [&](const std::string& text, int64_t count, const std::vector<int64_t>& last_uses) {
        locked(
            [&] { target.attr("append")(nb::bytes(text.data(), text.size()), count, last_uses); });
      },
      [&] { return locked([&] { return nb::cast<int64_t>(target.attr("next_line")()); }); },
      [&](int form, int sense) {
        return locked([&] { return nb::cast<int64_t>(target.attr("root_line")(form, sense)); });
      },
      [&](int form) {
        return locked([&] {
          return nb::cast<std::pair<std::string, int64_t>>(target.attr("describe")(form));
        });
      },
      [&](const std::vector<Range>& branches, const std::vector<int64_t>& lines) {
        const auto [line, is_absurd] = locked([&] {
          return nb::cast<std::pair<int64_t, bool>>(
              target.attr("refute")(to_python(branches), lines));
        });
        return Conclusion{line, is_absurd};
      },
      cost_claim};
  if (walker.examiner.task != Task::prove || walker.examiner.rule == Rule::ranges)
    throw std::invalid_argument("the walker was not started for a proof");
  return released(walker.effort, stop, [&] { return prove(walker, certificate); });
}

void bind_walker(nb::module_& module) {
  nb::class_<Walker>(module, "Walker")
      .def(
          "__init__",
          [](Walker* self, const Program& program) {
            if (!program.enclosed) throw std::invalid_argument("the program has no box");
            new (self) Walker(program);
          },
          nb::keep_alive<1, 2>())
      .def(
          "start",
          [](Walker& self, int rule, int task, uint64_t seed, double greed) {
            if (rule < 0 || rule > int(Rule::dive) || task < 0 || task > int(Task::prove))
              throw std::out_of_range("no such rule or task");
            if (greed != 0 && Task(task) != Task::find)
              throw std::invalid_argument("a greedy walk can only find points");
            self.clear();
            self.examiner.rule = Rule(rule), self.examiner.task = Task(task);
            self.examiner.random = Random(seed), self.examiner.dives_up = seed % 2;
            self.examiner.greed = greed;
          },
          nb::arg("rule"), nb::arg("task"), nb::arg("seed"), nb::arg("greed") = 0.0)
      .def("learn_from",
           [](Walker& self, const Walker& other) {
             if (&self.program != &other.program)
               throw std::invalid_argument("the walkers differ in their programs");
             self.examiner.pseudocosts = other.examiner.pseudocosts;
           })
      .def("set_limit",
           [](Walker& self, double level, bool strict, int64_t numerator, int64_t denominator) {
             self.examiner.set_limit({level, strict, numerator, denominator});
           })
      .def("push",
           [](Walker& self, const Ranges& ranges) {
             return self.push(from_python(self.program, ranges));
           })
      .def("run",
           [](Walker& self, double work, size_t most_points, uint64_t most_nodes, nb::handle stop) {
             return int(released(self.effort, stop,
                                 [&] { return self.run(work, most_points, most_nodes); }));
           })
      .def("take_totals",
           [](Walker& self) {
             return std::pair(std::exchange(self.nodes, 0), std::exchange(self.counted, 0));
           })
      .def("take_points",
           [](Walker& self) {
             std::vector<std::vector<int64_t>> points;
             for (const Vector& point : std::exchange(self.points, {}))
               points.emplace_back(point.begin(), point.end());
             return points;
           })
      .def("handed_back", [](const Walker& self) { return to_python(self.handed_back); })
      .def("open_nodes",
           [](const Walker& self, size_t enough) {
             std::vector<std::tuple<int, Ranges, double>> nodes;
             for (const OpenNode& node : self.open_nodes(enough)) nodes.push_back(to_python(node));
             return nodes;
           })
      .def("estimate",
           [](Walker& self, double work, nb::handle stop) {
             const Estimate estimate =
                 released(self.effort, stop, [&] { return self.estimate(work); });
             return std::tuple(estimate.nodes, estimate.points, estimate.work);
           })
      .def("prove",
           [](Walker& self, nb::handle target, const std::string& cost_claim, nb::handle stop) {
             const Conclusion conclusion = prove_into(self, target, cost_claim, stop);
             return std::pair(conclusion.line, conclusion.is_absurd);
           });
}

}  // namespace
}  // namespace colred::COLRED_WIDTH

#define COLRED_TREE_MODULE(name) NB_MODULE(name, module)

COLRED_TREE_MODULE(COLRED_WIDTH) {
  // Programs may sit in reference cycles that the interpreter leaves uncollected at exit.
  nb::set_leak_warnings(false);
  colred::COLRED_WIDTH::bind_program(module);
  colred::COLRED_WIDTH::bind_walker(module);
}
