// A lattice basis under exact unimodular changes, guided by a floating-point triangular factor.
#pragma once

#include <cstdint>
#include <span>

#include "matrix.h"
#include "pacer.h"

namespace colred::COLRED_WIDTH {

// Every change is exact or throws std::overflow_error, so rounding can cost quality but never
// makes this a basis of another lattice.
class Basis {
 public:
  // Starts from the rows of `generators`, which must be independent and outlive the basis.
  explicit Basis(const Matrix<>& generators);
  Basis(const Basis&) = delete;

  // The vectors that reduction works on. `split_off` moves others behind them.
  int size() const { return size_; }
  int rank() const { return transform_.rows(); }
  void include_all() { size_ = rank(); }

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
  void lll(Pacer& pacer);
  // LLL on [begin, end) projected, where those before `first_changed` are reduced already.
  // Returns whether any were exchanged.
  bool lll_block(int begin, int first_changed, int end, Pacer& pacer);
  // Reduces vector i by the vectors [begin, i).
  void size_reduce(int i, int begin = 0);
  // Makes sum(x[j] * vector[begin + j]) / gcd(x) the vector at `begin`.
  void insert(int begin, std::vector<double> x);
  // Computes the triangular factor anew, which removes the rounding errors that it gathered.
  void refresh();

  // The next two leave the triangular factor out of date until `refresh` or `lll`.

  // Makes an integer linear form, given on the generators, vanish on all vectors but one, and
  // moves that one out of the active range. Returns the form's value on it; 0 if none is needed.
  int64_t split_off(std::span<const int64_t> form);
  void permute(const std::vector<int>& order);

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
  int64_t evaluate(const Row& row, std::span<const int64_t> form) const;

  const Matrix<>& generators_;
  Matrix<> transform_, triangle_;
  std::vector<Row> rows_;
  std::vector<double> inverse_diagonal_;
  int size_;
  double work_ = 0;
};

}  // namespace colred::COLRED_WIDTH
