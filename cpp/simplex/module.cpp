#include <nanobind/nanobind.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <stdexcept>
#include <tuple>

#include "confirm.hpp"

namespace nb = nanobind;

namespace colred {
namespace {

// The simplex method, with its claims confirmed.
class Program {
 public:
  Program(int size, const std::vector<Terms>& forms, const std::vector<bool>& exact,
          const Vector& lower, const Vector& upper)
      : size_(validated(size, forms, {exact.size(), lower.size(), upper.size()})),
        simplex_(size, forms, lower, upper),
        confirmer_(size, forms, exact) {
    confirmer_.lower = lower;
    confirmer_.upper = upper;
    // A call stays short, so that the caller can be stopped between calls.
    const double work = 1 + static_cast<double>(size) * static_cast<double>(forms.size() - size);
    pivot_limit_ = static_cast<int>(std::clamp(4e8 / work, 20.0, 200.0 + 10 * forms.size()));
  }

  void set_bounds(int form, double lower, double upper) {
    confirmer_.lower[known(form)] = lower;
    confirmer_.upper[form] = upper;
    simplex_.set_bounds(form, lower, upper);
  }

  // The ending, the approximate minimum, and a proven lower bound (infinity: proven empty).
  std::tuple<int, double, double> minimise(int form, int sign) {
    const Ending ending = simplex_.minimise(known(form), sign, pivot_limit_);
    double value = 0, bound = -infinity;
    if (ending == Ending::optimal && sign != 0) {
      value = sign * simplex_.value(form);
      bound = confirmer_.lower_bound(form, sign, simplex_.multipliers(form, sign));
    }
    if (ending == Ending::infeasible && confirmer_.lower_bound(0, 0, simplex_.conflict()) > 0)
      bound = infinity;
    return {static_cast<int>(ending), value, bound};
  }

  // The minimum without a proof: infinity if there seems to be no point.
  double guess(int form, int sign) {
    const Ending ending = simplex_.minimise(known(form), sign, pivot_limit_);
    return ending == Ending::infeasible ? infinity : sign * simplex_.value(form);
  }

  bool enclose(const nb::callable& stop) {
    std::vector<Terms> weights;
    for (int column = 0; column < size_; ++column)
      for (int sign : {1, -1}) {
        if (!has_bounds(weights.emplace_back(simplex_.multipliers(column, sign)))) {
          if (nb::cast<bool>(stop()) ||
              simplex_.minimise(column, sign, pivot_limit_) != Ending::optimal)
            return false;
          weights.back() = simplex_.multipliers(column, sign);
        }
      }
    return confirmer_.enclose(weights);
  }

  Vector values(const std::vector<int>& forms) const {
    Vector found;
    for (int form : forms) found.push_back(simplex_.value(known(form)));
    return found;
  }

  Terms fractional(const std::vector<int>& rows) const {
    Terms found;
    for (int row : rows) {
      const double value = simplex_.value(known(size_ + known(row)));
      if (std::abs(value - std::rint(value)) > 1e-6) found.emplace_back(row, value);
    }
    return found;
  }

  auto implied_ranges(int sign, double limit) const {
    return confirmer_.implied_ranges(sign, limit);
  }
  int conflicting() const { return simplex_.conflicting(); }
  auto basis() const { return simplex_.basis(); }
  void refresh() { simplex_.refresh(); }

 private:
  static int validated(int size, const std::vector<Terms>& forms, std::vector<std::size_t> counts) {
    bool valid = size >= 0 && size <= std::ssize(forms) && forms.size() < 1u << 24;
    for (std::size_t count : counts) valid = valid && count == forms.size();
    for (int form = 0; valid && form < std::ssize(forms); ++form) {
      valid = form >= size || forms[form] == Terms{{form, 1.0}};
      int previous = -1;
      for (auto [column, coefficient] : forms[form])
        valid = valid && std::exchange(previous, column) < column && column < size &&
                std::isfinite(coefficient);
    }
    if (!valid)
      throw std::invalid_argument("the forms and bounds of a program do not fit together");
    return size;
  }

  int known(int form) const {
    if (form < 0 || form >= std::ssize(confirmer_.lower)) throw std::out_of_range("no such form");
    return form;
  }

  bool has_bounds(const Terms& weights) const {
    return std::ranges::all_of(weights, [&](auto term) {
      const Vector& side = term.second > 0 ? confirmer_.lower : confirmer_.upper;
      return std::abs(term.second) < 1e-13 || std::abs(side[term.first]) < 1e15;
    });
  }

  int size_, pivot_limit_;
  Simplex simplex_;
  Confirmer confirmer_;
};

}  // namespace
}  // namespace colred

NB_MODULE(simplex, module) {
  using namespace colred;
  // Programs may sit in reference cycles that the interpreter leaves uncollected at exit.
  nb::set_leak_warnings(false);
  nb::class_<Program>(module, "Program")
      .def(nb::init<int, const std::vector<Terms>&, const std::vector<bool>&, const Vector&,
                    const Vector&>())
      .def("set_bounds", &Program::set_bounds)
      .def("minimise", &Program::minimise)
      .def("guess", &Program::guess)
      .def("enclose", &Program::enclose)
      .def("values", &Program::values)
      .def("fractional", &Program::fractional)
      .def("implied_ranges", &Program::implied_ranges)
      .def("conflicting", &Program::conflicting)
      .def("basis", &Program::basis)
      .def("refresh", &Program::refresh);
}
