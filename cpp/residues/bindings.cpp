#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include <chrono>
#include <stdexcept>

#include "table.h"

namespace nb = nanobind;
using namespace nb::literals;

namespace colred::residues {
namespace {

using Pair = std::pair<std::uint64_t, std::size_t>;

// Runs signal handlers and the caller's check, but seldom: taking the GIL may mean a wait.
class Poller {
 public:
  explicit Poller(const nb::callable& check) : check_(check) {}

  void operator()() {
    if (Clock::now() < due_) return;
    nb::gil_scoped_acquire gil;
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    check_();
    due_ = Clock::now() + std::chrono::milliseconds(50);
  }

 private:
  using Clock = std::chrono::steady_clock;
  const nb::callable& check_;
  Clock::time_point due_{};
};

std::optional<Value> with_words(int bits, std::size_t modulus, const std::vector<Value>& weights,
                                Poller poll) {
  nb::gil_scoped_release released;
  if (bits == 16) return largest_least_sum<std::uint16_t>(modulus, weights, poll);
  if (bits == 32) return largest_least_sum<std::uint32_t>(modulus, weights, poll);
  if (bits == 64) return largest_least_sum<std::uint64_t>(modulus, weights, poll);
  throw std::invalid_argument("bits must be 16, 32 or 64");
}

std::optional<Pair> largest(std::size_t modulus, const std::vector<Pair>& pairs, int bits,
                            const nb::callable& check) {
  if (modulus == 0) throw std::invalid_argument("the modulus must be positive");
  std::vector<Value> weights;
  for (const auto& [quotient, residue] : pairs) {
    if (residue >= modulus) throw std::invalid_argument("a residue must be below the modulus");
    weights.push_back({quotient, residue});
  }
  const std::optional<Value> found = with_words(bits, modulus, weights, Poller(check));
  if (!found) return std::nullopt;
  return Pair{found->quotient, found->residue};
}

}  // namespace
}  // namespace colred::residues

NB_MODULE(residues, module) {
  module.def("largest_least_sum", &colred::residues::largest, "modulus"_a, "weights"_a, "bits"_a,
             "check"_a);
}
