#include "basis.h"

#include "costs.h"

namespace colred::COLRED_WIDTH {
namespace {

constexpr double kEta = 0.501;
constexpr double kExactLimit = 0x1p52;

[[noreturn]] void too_large() { throw std::overflow_error("the basis outgrew machine integers"); }

int64_t evaluate(const double* coefficients, const std::vector<std::pair<int, int64_t>>& terms) {
  int64_t sum = 0, product;
  for (const auto& [j, factor] : terms) {
    if (__builtin_mul_overflow(factor, int64_t(coefficients[j]), &product) ||
        __builtin_add_overflow(sum, product, &sum)) {
      too_large();
    }
  }
  if (std::abs(double(sum)) > kExactLimit) too_large();
  return sum;
}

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

void Basis::size_reduce_and_refresh() {
  for (int i = 1; i < size_; ++i) {
    size_reduce(i);
    interruption_point(double(i) * size_);
  }
  refresh();
}

void Basis::refresh() {
  Matrix<> rest = vectors();
  set_factor(orthonormalize(rest));
  work_ += kMultiplyAddCost * 2 * size_ * size_ * rest.columns();
}

void Basis::set_factor(const Matrix<>& lower) {
  strained_ = false;
  comfortable_ = std::min(0x1p8 * largest_coefficient(), 0x1p26);
  for (int i = 0; i < size_; ++i) {
    std::fill(std::copy_n(lower[i], i + 1, rows_[i].r), rows_[i].r + triangle_.stride(), 0.0);
    inverse_diagonal_[i] = 1 / lower[i][i];
  }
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

bool Basis::lll_block(int begin, int first_changed, int end, Pacer& pacer, double delta) {
  bool exchanged = false;
  for (int i = std::max(first_changed, begin + 1); i < end && !pacer.expired();) {
    // The exchange test needs only one reduction. The others wait until the vector has found its
    // place, unless it grows too long on the way.
    if (rows_[i].limit > comfortable_ * 0x1p10) {
      measure(rows_[i]);
      if (rows_[i].limit > comfortable_) {
        size_reduce(i);
        strained_ = true;
      }
    }
    size_reduce(i, i - 1);
    const double previous = r(i - 1, i - 1), along = r(i, i - 1), own = r(i, i);
    if (along * along + own * own < delta * previous * previous) {
      exchange(i);
      exchanged = true;
      i = std::max(i - 1, begin + 1);
      continue;
    }
    size_reduce(i++, begin);
  }
  return exchanged;
}

bool Basis::lll_once(Pacer& pacer, double delta) {
  set_factor(generators_);
  return lll_block(0, 1, size_, pacer, delta);
}

void Basis::lll_from_scratch(Pacer& pacer, double delta) {
  const int all = size_, step = std::clamp(all / 10, 12, 50);
  // Far out, a basis that doubles can reduce at all is nearly reduced.
  for (size_ = step; size_ < std::min(all, 400) && !pacer.expired(); size_ += step) {
    refresh();
    lll_block(0, 1, size_, pacer, delta);
  }
  size_ = all;
  lll(pacer, delta);
}

void Basis::lll(Pacer& pacer, double delta) {
  for (int pass = 0; pass < 100; ++pass) {
    refresh();
    if (!lll_block(0, 1, size_, pacer, delta) || pacer.expired()) return;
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

void Basis::insert_dual(int begin, std::vector<double> x) {
  for (int j = 1; j < int(x.size()); ++j) {
    while (x[j - 1] != 0) {
      const double quotient = std::nearbyint(x[j] / x[j - 1]);
      if (quotient != 0) add_vector(begin + j, -quotient, begin + j - 1);
      x[j] -= quotient * x[j - 1];
      std::swap(x[j - 1], x[j]);
      exchange(begin + j);
    }
  }
}

// Brun's algorithm: the largest value is reduced by the next largest, which spreads the growth of
// the coefficients over all vectors. Once the values are small, the smallest reduces them all.
int64_t Basis::split_off(std::span<const int64_t> form) {
  std::vector<std::pair<int, int64_t>> terms;
  for (size_t j = 0; j < form.size(); ++j) {
    if (form[j] != 0) terms.emplace_back(j, form[j]);
  }
  struct Entry {
    int64_t value;
    int row;
    bool operator<(const Entry& other) const { return std::abs(value) < std::abs(other.value); }
  };
  std::vector<Entry> heap;
  for (int i = 0; i < size_; ++i) {
    if (const int64_t value = evaluate(rows_[i].u, terms)) heap.push_back({value, i});
  }
  work_ += kInspectionCost * size_ * terms.size();
  if (heap.empty()) return 0;
  const auto reduce = [&](Entry& entry, const Entry& by) {
    const int64_t quotient = entry.value / by.value;
    add_coefficients(rows_[entry.row], -double(quotient), rows_[by.row]);
    entry.value -= quotient * by.value;
  };

  std::make_heap(heap.begin(), heap.end());
  while (heap.size() > 1 && std::abs(heap.front().value) > 4) {
    std::pop_heap(heap.begin(), heap.end());
    reduce(heap.back(), heap.front());
    heap.back().value == 0 ? heap.pop_back() : std::push_heap(heap.begin(), heap.end());
  }
  while (heap.size() > 1) {
    const Entry pivot = std::ranges::min(heap, {}, [&](const Entry& entry) {
      const double* u = rows_[entry.row].u;
      return std::pair(std::abs(entry.value), dot(u, u, rank()));
    });
    for (Entry& entry : heap) {
      if (entry.row != pivot.row) reduce(entry, pivot);
    }
    std::erase_if(heap, [](const Entry& entry) { return entry.value == 0; });
  }
  const auto row = rows_.begin() + heap[0].row;
  std::rotate(row, row + 1, rows_.begin() + size_--);
  return heap[0].value;
}

}  // namespace colred::COLRED_WIDTH
