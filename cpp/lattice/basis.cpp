#include "basis.h"

#include <queue>

#include "costs.h"

namespace colred::COLRED_WIDTH {
namespace {

constexpr double kDelta = 0.99;
constexpr double kEta = 0.501;
constexpr double kExactLimit = 0x1p52;
// Past this, coefficients would cost the triangular factor too many digits.
constexpr double kComfortableLimit = 0x1p24;

[[noreturn]] void too_large() { throw std::overflow_error("the basis outgrew machine integers"); }

}  // namespace

Basis::Basis(const Matrix<>& generators)
    : generators_(generators),
      transform_(generators.rows(), generators.rows()),
      triangle_(generators.rows(), generators.rows()),
      inverse_diagonal_(generators.rows()),
      size_(generators.rows()) {
  for (int i = 0; i < size_; ++i) {
    transform_[i][i] = 1;
    rows_.push_back({triangle_[i], transform_[i], 1});
  }
}

Matrix<> Basis::transform() const {
  Matrix<> copy(size_, transform_.columns());
  for (int i = 0; i < size_; ++i) std::copy_n(rows_[i].u, copy.columns(), copy[i]);
  return copy;
}

Matrix<> Basis::vectors() const { return product(transform(), generators_); }

void Basis::refresh() {
  Matrix<> rest = vectors();
  const int n = rest.columns();
  for (int j = 0; j < size_; ++j) {
    const double diagonal = length(rest[j], n);
    if (!(diagonal > 1e-150 && diagonal < 1e150)) too_large();
    std::fill(rows_[j].r + j, rows_[j].r + triangle_.stride(), 0.0);
    rows_[j].r[j] = diagonal;
    const double inverse = inverse_diagonal_[j] = 1 / diagonal;
    for (int i = j + 1; i < size_; ++i) {
      rows_[i].r[j] = dot(rest[i], rest[j], n) * inverse;
      add_multiple(rest[i], -rows_[i].r[j] * inverse, rest[j], n);
    }
  }
  work_ += kMultiplyAddCost * 2 * size_ * size_ * n;
}

void Basis::measure(Row& row) const {
  Vec<double> largest{};
  for (int j = 0; j < transform_.stride(); j += kLanes<double>) {
    largest = lane_max(largest, lane_abs<double>(load(row.u + j)));
  }
  row.limit = 0;
  for (int lane = 0; lane < kLanes<double>; ++lane) row.limit = std::max(row.limit, largest[lane]);
}

double Basis::largest_coefficient() {
  double largest = 0;
  for (int i = 0; i < size_; ++i) {
    measure(rows_[i]);
    largest = std::max(largest, rows_[i].limit);
  }
  return largest;
}

inline void Basis::add_coefficients(Row& to, double factor, Row& from) {
  const auto limit = [&] { return to.limit + std::abs(factor) * from.limit; };
  if (!(limit() < kExactLimit)) {
    measure(to);
    measure(from);
    if (!(limit() < kExactLimit)) too_large();
  }
  to.limit = limit();
  add_multiple(to.u, factor, from.u, transform_.stride());
  work_ += kMultiplyAddCost * 2 * transform_.columns();
}

inline void Basis::add_vector(int to, double factor, int from) {
  add_multiple(rows_[to].r, factor, rows_[from].r, from + 1);
  add_coefficients(rows_[to], factor, rows_[from]);
}

void Basis::size_reduce(int i, int begin) {
  const double* r = rows_[i].r;
  for (int j = i - 1; j >= begin; --j) {
    const double mu = r[j] * inverse_diagonal_[j];
    if (std::abs(mu) > kEta) add_vector(i, -std::nearbyint(mu), j);
  }
  work_ += kInspectionCost * (i - begin);
}

// Exchanges vectors i - 1 and i, and rotates the factor back to triangular form.
void Basis::exchange(int i) {
  std::swap(rows_[i - 1], rows_[i]);
  double* top = rows_[i - 1].r + i - 1;
  const double diagonal = std::sqrt(top[0] * top[0] + top[1] * top[1]);
  const double inverse = 1 / diagonal, c = top[0] * inverse, s = top[1] * inverse;
  top[0] = diagonal;
  top[1] = 0;
  typedef double Pair __attribute__((vector_size(16), aligned(8)));
  for (int below = i, end = size_; below < end; ++below) {
    Pair& pair = *reinterpret_cast<Pair*>(rows_[below].r + i - 1);
    pair = pair * Pair{c, -c} + Pair{pair[1], pair[0]} * s;
  }
  inverse_diagonal_[i - 1] = inverse;
  inverse_diagonal_[i] = 1 / r(i, i);
  work_ += kInspectionCost * (size_ - i + 20);
}

bool Basis::lll_block(int begin, int first_changed, int end, Pacer& pacer) {
  bool exchanged = false;
  for (int i = std::max(first_changed, begin + 1); i < end && !pacer.expired();) {
    size_reduce(i, i - 1);
    const double previous = r(i - 1, i - 1), along = r(i, i - 1), own = r(i, i);
    if (along * along + own * own < kDelta * previous * previous) {
      exchange(i);
      exchanged = true;
      i = std::max(i - 1, begin + 1);
      continue;
    }
    size_reduce(i, begin);
    if (begin > 0 && rows_[i].limit > kComfortableLimit * 0x1p16) {
      measure(rows_[i]);
      if (rows_[i].limit > kComfortableLimit) size_reduce(i);
    }
    ++i;
  }
  return exchanged;
}

void Basis::lll(Pacer& pacer) {
  for (int pass = 0; pass < 100; ++pass) {
    refresh();
    if (!lll_block(0, 1, size_, pacer) || pacer.expired()) return;
  }
  throw std::overflow_error("floating-point reduction does not settle");
}

void Basis::insert(int begin, std::vector<double> x) {
  for (int j = int(x.size()) - 1; j > 0; --j) {
    while (x[j] != 0) {
      const double quotient = std::nearbyint(x[j - 1] / x[j]);
      if (quotient != 0) add_vector(begin + j, quotient, begin + j - 1);
      x[j - 1] -= quotient * x[j];
      std::swap(x[j - 1], x[j]);
      exchange(begin + j);
    }
  }
}

int64_t Basis::evaluate(const Row& row, std::span<const int64_t> form) const {
  int64_t sum = 0, term;
  for (size_t j = 0; j < form.size(); ++j) {
    if (__builtin_mul_overflow(form[j], int64_t(row.u[j]), &term) ||
        __builtin_add_overflow(sum, term, &sum)) {
      too_large();
    }
  }
  if (std::abs(double(sum)) > kExactLimit) too_large();
  return sum;
}

// Brun's algorithm: the largest value is reduced by the next largest. That spreads the growth of
// the coefficients over all vectors.
int64_t Basis::split_off(std::span<const int64_t> form) {
  std::vector<int64_t> values(size_);
  std::priority_queue<std::pair<int64_t, int>> by_size;
  for (int i = 0; i < size_; ++i) {
    values[i] = evaluate(rows_[i], form);
    if (values[i] != 0) by_size.emplace(std::abs(values[i]), i);
  }
  work_ += kInspectionCost * size_ * form.size();
  if (by_size.empty()) return 0;
  while (true) {
    const int largest = by_size.top().second;
    by_size.pop();
    if (by_size.empty()) {
      std::rotate(rows_.begin() + largest, rows_.begin() + largest + 1, rows_.begin() + size_--);
      return values[largest];
    }
    const int next = by_size.top().second;
    const int64_t quotient = values[largest] / values[next];
    add_coefficients(rows_[largest], -double(quotient), rows_[next]);
    values[largest] -= quotient * values[next];
    if (values[largest] != 0) by_size.emplace(std::abs(values[largest]), largest);
  }
}

void Basis::permute(const std::vector<int>& order) {
  const std::vector<Row> before = rows_;
  for (int i = 0; i < size_; ++i) rows_[i] = before[order[i]];
}

}  // namespace colred::COLRED_WIDTH
