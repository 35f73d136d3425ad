// Tells long loops when to end, without slowing them.
#pragma once

#include <chrono>
#include <functional>
#include <limits>
#include <utility>

namespace colred::COLRED_WIDTH {

class Pacer {
 public:
  explicit Pacer(std::function<bool()> stop,
                 double seconds = std::numeric_limits<double>::infinity())
      : stop_(std::move(stop)), seconds_(seconds) {}

  // Cheap enough to call every microsecond.
  bool expired() { return expired_ || (++calls_ % 32 == 0 && expired_now()); }

  bool expired_now() {
    const double elapsed = std::chrono::duration<double>(Clock::now() - start_).count();
    if (elapsed >= seconds_) expired_ = true;
    // Asking takes the interpreter's lock, so it is done rarely.
    if (!expired_ && elapsed >= next_question_) {
      next_question_ = elapsed + 0.01;
      expired_ = stop_();
    }
    return expired_;
  }

 private:
  using Clock = std::chrono::steady_clock;
  std::function<bool()> stop_;
  double seconds_;
  Clock::time_point start_ = Clock::now();
  double next_question_ = 0.005;
  unsigned calls_ = 0;
  bool expired_ = false;
};

}  // namespace colred::COLRED_WIDTH
