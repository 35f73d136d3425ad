// The states of a knapsack's dynamic program: fillings that no lighter one matches in profit.
// The caller keeps all sums within 2^52, so every difference is exact in a double.

#include <nanobind/nanobind.h>
#include <nanobind/stl/vector.h>

#include <cstdint>
#include <limits>
#include <vector>

#include "../ieee.h"

namespace {

constexpr int kWord = 64;
// A bound's term is rounded three times, by 2^-53 of its size each.
constexpr double kMargin = 0x1p-50;

struct Trace {
  uint64_t choices = 0;   // in the current word of 64 flips
  uint32_t ancestor = 0;  // in the word before
};

struct State {
  int64_t room, profit;
  Trace trace;
};

class States {
 public:
  States(int64_t room, int64_t profit) : states_{{room, profit, {}}}, best_(profit) {}

  size_t size() const { return states_.size(); }
  size_t stored() const { return stored_; }

  // Let each state flip one more item, and keep those whose bound beats the best filling. Free room
  // earns at most `gain` a unit, and excess weight costs at least `loss`, which may be infinite.
  void flip(int64_t weight, int64_t profit, double gain, double loss) {
    if (flips_ && flips_ % kWord == 0) start_word();
    const uint64_t bit = uint64_t{1} << flips_++ % kWord;
    gain *= 1 + kMargin;
    loss *= 1 - kMargin;
    const size_t n = states_.size();
    int64_t record = std::numeric_limits<int64_t>::min();
    merged_.clear();
    for (size_t i = 0, j = 0; i < n || j < n;) {
      const bool flips = i == n || (j < n && states_[j].room - weight > states_[i].room);
      State state = states_[flips ? j++ : i++];
      if (flips) {
        state.room -= weight;
        state.profit += profit;
        state.trace.choices |= bit;
      }
      if (state.profit <= record) continue;
      record = state.profit;
      if (state.room >= 0 && state.profit > best_) {
        best_ = state.profit;
        best_trace_ = state.trace;
        best_word_ = words_.size();
      }
      const double term = double(state.room) * (state.room >= 0 ? gain : loss);
      if (double(best_ + 1 - state.profit) > term) continue;
      if (!merged_.empty() && merged_.back().room == state.room) merged_.pop_back();
      merged_.push_back(state);
    }
    states_.swap(merged_);
  }

  // The numbers of the flips that lead to the best filling.
  std::vector<size_t> best_flips() const {
    std::vector<size_t> flips;
    Trace trace = best_trace_;
    for (size_t word = best_word_;; trace = words_[--word][trace.ancestor]) {
      for (int bit = 0; bit < kWord; ++bit) {
        if (trace.choices >> bit & 1) flips.push_back(word * kWord + bit);
      }
      if (word == 0) return flips;
    }
  }

 private:
  void start_word() {
    auto& word = words_.emplace_back();
    for (State& state : states_) {
      word.push_back(state.trace);
      state.trace = {0, uint32_t(word.size() - 1)};
    }
    stored_ += word.size();
  }

  std::vector<State> states_, merged_;  // from the roomiest down, with rising profit
  std::vector<std::vector<Trace>> words_;
  int64_t best_;
  Trace best_trace_;
  size_t best_word_ = 0, flips_ = 0, stored_ = 0;
};

}  // namespace

NB_MODULE(knapsack, module) {
  namespace nb = nanobind;
  nb::class_<States>(module, "States")
      .def(nb::init<int64_t, int64_t>())
      .def("__len__", &States::size)
      .def_prop_ro("stored", &States::stored)
      .def("flip", &States::flip, nb::call_guard<nb::gil_scoped_release>())
      .def("best_flips", &States::best_flips);
}
