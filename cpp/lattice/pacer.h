// Tells long loops when to end, without slowing them.
#pragma once

#include <chrono>
#include <functional>
#include <limits>
#include <utility>

namespace colred::COLRED_WIDTH {

// Thrown by work that has no partial result to give.
struct Stopped {};

// While it lives, it is also the pacer that its thread's `interruption_point` asks.
class Pacer {
 public:
  explicit Pacer(std::function<bool()> stop,
                 double seconds = std::numeric_limits<double>::infinity())
      : stop_(std::move(stop)), seconds_(seconds), outer_(std::exchange(current_, this)) {}
  Pacer(const Pacer&) = delete;
  ~Pacer() { current_ = outer_; }

  // Cheap enough to call every microsecond.
  bool expired() { return expired_ || (++calls_ % 32 == 0 && expired_now()); }

  bool has_expired() const { return expired_; }

  double elapsed() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

  bool expired_now() {
    const double elapsed = this->elapsed();
    if (elapsed >= seconds_) expired_ = true;
    // Asking takes the interpreter's lock, so it is done rarely.
    if (!expired_ && elapsed >= next_question_) {
      next_question_ = elapsed + 0.01;
      expired_ = stop_();
    }
    return expired_;
  }

  // Called by the matrix routines after each so many multiply-adds. Throws Stopped.
  friend void interruption_point(double multiply_adds);

 private:
  static inline thread_local Pacer* current_ = nullptr;

  using Clock = std::chrono::steady_clock;
  std::function<bool()> stop_;
  double seconds_;
  Pacer* outer_;
  double unpolled_ = 0;
  Clock::time_point start_ = Clock::now();
  double next_question_ = 0.005;
  unsigned calls_ = 0;
  bool expired_ = false;
};

inline void interruption_point(double multiply_adds) {
  Pacer* pacer = Pacer::current_;
  if (!pacer || (pacer->unpolled_ += multiply_adds) < 5e7) return;
  pacer->unpolled_ = 0;
  if (pacer->expired_now()) throw Stopped();
}

}  // namespace colred::COLRED_WIDTH
