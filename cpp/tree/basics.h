// What all of the tree shares: rows of doubles, random numbers and the count of work.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "../lattice/simd.h"

namespace colred::COLRED_WIDTH {

using Vector = std::vector<double>;
using Terms = std::vector<std::pair<int, double>>;
using Lanes = Vec<double>;
__extension__ using Wide = __int128;

constexpr int kStep = kLanes<double>;
constexpr double kInfinity = std::numeric_limits<double>::infinity();

// The lengths of these rows are multiples of kStep.
inline void add_multiple(double* to, double factor, const double* from, int length) {
  for (int j = 0; j < length; j += kStep) store(to + j, load(to + j) + factor * load(from + j));
}

inline double inner(const double* a, const double* b, int length) {
  Lanes sum{};
  for (int j = 0; j < length; j += kStep) sum += load(a + j) * load(b + j);
  return total(sum);
}

inline double largest_lane(Lanes lanes) {
  double most = lanes[0];
  for (int lane = 1; lane < kStep; ++lane) most = std::max(most, lanes[lane]);
  return most;
}

class Random {
 public:
  explicit Random(uint64_t seed = 0) : state_(seed * 0x9e3779b97f4a7c15 + 1) {}

  // In [0, 1).
  double uniform() {
    state_ = state_ * 6364136223846793005 + 1442695040888963407;
    return static_cast<double>(static_cast<int64_t>(state_ >> 11)) * 0x1p-53;
  }
  int below(int count) { return static_cast<int>(uniform() * count); }

 private:
  uint64_t state_;
};

struct Stopped {};

// Counts work, in ticks of about one multiplication in a row, and asks now and then whether to
// stop.
class Effort {
 public:
  static constexpr double kTicksInUnit = 4e9;

  void add(int64_t ticks) { ticks_ += ticks; }
  int64_t ticks() const { return ticks_; }
  int64_t after(double work) const {
    return ticks_ + static_cast<int64_t>(std::min(work, 1e6) * kTicksInUnit);
  }
  // The work since the last call.
  double take() { return (ticks_ - std::exchange(taken_, ticks_)) / kTicksInUnit; }

  void poll() {
    if (ticks_ < next_question_) return;
    next_question_ = ticks_ + kInterval;
    if (stop && stop()) throw Stopped{};
  }

  std::function<bool()> stop;

 private:
  static constexpr int64_t kInterval = 40'000'000;
  int64_t ticks_ = 0, taken_ = 0, next_question_ = kInterval;
};

}  // namespace colred::COLRED_WIDTH
