#include <nanobind/nanobind.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <stdexcept>

#include "simplex.hpp"

namespace nb = nanobind;

namespace colred {
namespace {

// Finds a basis for the exact simplex method to start from.
class Program {
 public:
  Program(int size, const std::vector<Terms>& forms, const Vector& lower, const Vector& upper)
      : count_(static_cast<int>(forms.size())),
        simplex_(validated(size, forms, {lower.size(), upper.size()}), forms, lower, upper) {
    // A call stays short, so that the caller can be stopped between calls.
    const double work = 1 + static_cast<double>(size) * static_cast<double>(forms.size() - size);
    pivot_limit_ = static_cast<int>(std::clamp(1e8 / work, 20.0, 200.0 + 10 * forms.size()));
  }

  // False if it ran out of pivots.
  bool minimise(int form, int sign) {
    if (form < 0 || form >= count_) throw std::out_of_range("no such form");
    return simplex_.minimise(form, sign, pivot_limit_) != Ending::gave_up;
  }

  auto basis() const { return simplex_.basis(); }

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

  int count_, pivot_limit_;
  Simplex simplex_;
};

}  // namespace
}  // namespace colred

NB_MODULE(simplex, module) {
  using namespace colred;
  // Programs may sit in reference cycles that the interpreter leaves uncollected at exit.
  nb::set_leak_warnings(false);
  nb::class_<Program>(module, "Program")
      .def(nb::init<int, const std::vector<Terms>&, const Vector&, const Vector&>())
      .def("minimise", &Program::minimise)
      .def("basis", &Program::basis);
}
