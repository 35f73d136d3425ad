// A lattice basis under exact unimodular changes, guided by a floating-point triangular factor.
#pragma once

#include <cstdint>
#include <random>
#include <span>

#include "dense.h"
#include "pacer.h"

namespace colred::COLRED_WIDTH {

// Every change is exact or throws std::overflow_error, so rounding can cost quality but never
// makes this a basis of another lattice.
class Basis {
 public:
  static constexpr double kDelta = 0.99;
  // Three times as quick, and enough where BKZ follows.
  static constexpr double kLooseDelta = 0.75;

  // Starts from the rows of `generators`, which must be independent and outlive the basis.
  explicit Basis(const Matrix<>& generators);
  Basis(const Basis&) = delete;

  // The vectors that reduction works on. `split_off` moves others behind them.
  int size() const { return size_; }
  int rank() const { return transform_.rows(); }
  void resize(int size) { size_ = size; }

  // Vector i along the Gram-Schmidt direction j <= i.
  double r(int i, int j) const { return rows_[i].r[j]; }
  // Vector i as integer multiples of the generators.
  const double* coefficients(int i) const { return rows_[i].u; }
  Matrix<> transform() const;
  Matrix<> vectors() const;

  // The cost so far, in enumeration nodes. Unlike a clock, it keeps runs reproducible.
  double work() const { return work_; }
  void charge(double nodes) { work_ += nodes; }

  // LLL on all vectors, repeated from freshly computed coordinates until it holds.
  void lll(Pacer& pacer, double delta = kDelta);
  // The same for a basis that is far from reduced, whose coordinates no double could hold at
  // once. It takes the vectors in a few at a time.
  void lll_from_scratch(Pacer& pacer, double delta = kDelta);
  // One pass over a new basis whose generators are lower triangular. Returns as `lll_block` does.
  bool lll_once(Pacer& pacer, double delta = kDelta);
  // LLL on [begin, end) projected, where those before `first_changed` are reduced already.
  // Returns whether any were exchanged.
  bool lll_block(int begin, int first_changed, int end, Pacer& pacer, double delta = kDelta);
  // Reduces vector i by the vectors [begin, i).
  void size_reduce(int i, int begin = 0);
  // Makes sum(x[j] * vector[begin + j]) / gcd(x) the vector at `begin`.
  void insert(int begin, std::vector<double> x);
  // Makes the linear form with the value x[j] on vector[begin + j] vanish on all but the last.
  void insert_dual(int begin, std::vector<double> x);
  // Computes the triangular factor anew, which removes the rounding errors that it gathered.
  void refresh();
  void size_reduce_and_refresh();
  // Whether coefficients have grown large since the last refresh, and the errors with them.
  bool strained() const { return strained_; }

  // The next two leave the triangular factor out of date until `refresh` or `lll`.

  // Makes an integer linear form, given on the generators, vanish on all vectors but one, and
  // moves that one out of the active range. Returns the form's value on it; 0 if none is needed.
  int64_t split_off(std::span<const int64_t> form);
  void shuffle(std::mt19937_64& random) { std::shuffle(&rows_[0], &rows_[0] + size_, random); }

  // The largest coefficient of an active vector.
  double largest_coefficient();

 private:
  struct Row {
    double* r;
    double* u;
    double limit;  // at least max |u|
  };

  void add_coefficients(Row& to, double factor, Row& from);
  void add_vector(int to, double factor, int from);
  void exchange(int i);
  void measure(Row& row) const;
  void set_factor(const Matrix<>& lower);

  const Matrix<>& generators_;
  Matrix<> transform_, triangle_;
  std::vector<Row> rows_;
  std::vector<double> inverse_diagonal_;
  int size_;
  double work_ = 0;
  // Coefficients past this size cost the triangular factor too many digits.
  double comfortable_ = 0;
  bool strained_ = false;
};

}  // namespace colred::COLRED_WIDTH
