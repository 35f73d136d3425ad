// Dense storage whose rows are aligned and padded with zeros to whole vectors.
#pragma once

#include <algorithm>
#include <new>
#include <stdexcept>
#include <vector>

#include "simd.h"

namespace colred::COLRED_WIDTH {

template <class T>
struct CacheAligned {
  using value_type = T;
  static constexpr std::align_val_t kLine{64};

  CacheAligned() = default;
  template <class Other>
  CacheAligned(const CacheAligned<Other>&) {}
  T* allocate(size_t count) { return static_cast<T*>(::operator new(count * sizeof(T), kLine)); }
  void deallocate(T* memory, size_t) { ::operator delete(memory, kLine); }
  bool operator==(const CacheAligned&) const = default;
};

template <class T>
using Array = std::vector<T, CacheAligned<T>>;

template <class T>
using Rows = std::vector<std::vector<T>>;

template <class T = double>
class Matrix {
 public:
  Matrix() = default;
  Matrix(int rows, int columns)
      : rows_(rows),
        columns_(columns),
        stride_(padded<T>(columns)),
        data_(size_t(rows) * stride_) {}

  explicit Matrix(const Rows<T>& rows) : Matrix(rows.size(), rows.empty() ? 0 : rows[0].size()) {
    for (int i = 0; i < rows_; ++i) {
      if (int(rows[i].size()) != columns_) throw std::invalid_argument("rows differ in length");
      std::copy(rows[i].begin(), rows[i].end(), (*this)[i]);
    }
  }

  int rows() const { return rows_; }
  int columns() const { return columns_; }
  int stride() const { return stride_; }
  T* operator[](int row) { return data_.data() + size_t(row) * stride_; }
  const T* operator[](int row) const { return data_.data() + size_t(row) * stride_; }

  void keep_rows(int begin, int end) {
    data_.resize(size_t(end) * stride_);
    data_.erase(data_.begin(), data_.begin() + size_t(begin) * stride_);
    if (data_.capacity() > 2 * data_.size()) data_.shrink_to_fit();
    rows_ = end - begin;
  }

 private:
  int rows_ = 0, columns_ = 0, stride_ = 0;
  Array<T> data_;
};

// The functions below run on to the end of the last vector, so they need padded rows.

inline Array<double> padded_copy(const std::vector<double>& values) {
  Array<double> copy(padded<double>(values.size()));
  std::copy(values.begin(), values.end(), copy.begin());
  return copy;
}

inline double dot(const double* a, const double* b, int count) {
  Vec<double> sums{};
  for (int i = 0; i < count; i += kLanes<double>) sums += load(a + i) * load(b + i);
  return total(sums);
}

inline double length(const double* a, int count) { return std::sqrt(dot(a, a, count)); }

inline double one_norm(const double* w, int size) {
  Vec<double> sums{};
  for (int i = 0; i < size; i += kLanes<double>) sums += lane_abs<double>(load(w + i));
  return total(sums);
}

// to = from + factor * step
template <class T>
inline void add_multiple(T* to, const T* from, T factor, const T* step, int count) {
  for (int i = 0; i < count; i += kLanes<T>)
    store(to + i, load(from + i) + factor * load(step + i));
}

template <class T>
inline void add_multiple(T* to, T factor, const T* step, int count) {
  add_multiple(to, to, factor, step, count);
}

inline Matrix<> scale_columns(Matrix<> matrix, const std::vector<double>& scales) {
  for (int row = 0; row < matrix.rows(); ++row) {
    for (int i = 0; i < matrix.columns(); ++i) matrix[row][i] *= scales[i];
  }
  return matrix;
}

}  // namespace colred::COLRED_WIDTH
