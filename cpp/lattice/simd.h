// Vectors as wide as the build allows, and the few operations that the compiler lacks.
#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>
#include <type_traits>
#include <utility>

#include "../ieee.h"

#ifdef __AVX2__
#include <immintrin.h>
#endif

namespace colred::COLRED_WIDTH {

#if defined(__AVX512F__)
constexpr int kVectorBytes = 64;
#elif defined(__AVX2__)
constexpr int kVectorBytes = 32;
#else
constexpr int kVectorBytes = 16;
#endif

template <class T>
struct VectorOf {
  typedef T type __attribute__((vector_size(kVectorBytes)));
  typedef T unaligned __attribute__((vector_size(kVectorBytes), aligned(sizeof(T))));
};
template <class T>
using Vec = typename VectorOf<T>::type;

// An integer as wide as Real, so that both have the same lanes.
template <class Real>
using IndexOf = std::conditional_t<sizeof(Real) == 4, int32_t, int64_t>;

template <class T>
constexpr int kLanes = kVectorBytes / sizeof(T);

// One bit for each lane.
using Mask = unsigned;

template <class T>
constexpr int padded(int count) {
  return (count + kLanes<T> - 1) / kLanes<T> * kLanes<T>;
}

template <class T>
inline Vec<T> load(const T* from) {
  return *reinterpret_cast<const typename VectorOf<T>::unaligned*>(from);
}

template <class T>
inline void store(T* to, Vec<T> value) {
  *reinterpret_cast<typename VectorOf<T>::unaligned*>(to) = value;
}

template <class T>
inline Vec<T> splat(T value) {
  return value - Vec<T>{};
}

template <class T>
inline Vec<T> lane_numbers() {
  Vec<T> numbers{};
  for (int lane = 0; lane < kLanes<T>; ++lane) numbers[lane] = lane;
  return numbers;
}

template <class V>
inline V lane_min(V a, V b) {
  return a < b ? a : b;
}

template <class V>
inline V lane_max(V a, V b) {
  return a > b ? a : b;
}

template <class Real>
inline Vec<Real> lane_abs(Vec<Real> value) {
  using Index = IndexOf<Real>;
  return (Vec<Real>)((Vec<Index>)value & std::numeric_limits<Index>::max());
}

// Integers up to this size survive `nearest`, and sums of two of them are exact.
template <class Real>
constexpr Real kLargestInteger = Real(int64_t{1} << (std::numeric_limits<Real>::digits - 3));

template <class Real>
inline Vec<Real> nearest(Vec<Real> value) {
  constexpr Real shift = 6 * kLargestInteger<Real>;
  return (value + shift) - shift;
}

template <class Real>
inline Vec<Real> lane_floor(Vec<Real> value) {
  const Vec<Real> rounded = nearest<Real>(value);
  return rounded > value ? rounded - 1 : rounded;
}

// Plain loads, since microcode has made the gather instructions slow on many processors.
template <class Real>
[[gnu::always_inline]] inline Vec<Real> gather(const Real* base, const IndexOf<Real>* index) {
  return [&]<int... lane>(std::integer_sequence<int, lane...>) {
    return Vec<Real>{base[index[lane]]...};
  }(std::make_integer_sequence<int, kLanes<Real>>{});
}

inline double total(Vec<double> value) {
  double sum = 0;
  for (int lane = 0; lane < kLanes<double> / 2; ++lane) {
    sum += value[lane] + value[lane + kLanes<double> / 2];
  }
  return sum;
}

// Lane i of the result is the sum of all lanes of parts[i].
template <class Real, int kCount = kLanes<Real>, class Part>
[[gnu::always_inline]] inline Vec<Real> sum_each(const Part& part, int first = 0) {
  if constexpr (kCount == 1) {
    return part(first);
  } else {
    const Vec<Real> a = sum_each<Real, kCount / 2>(part, first);
    const Vec<Real> b = sum_each<Real, kCount / 2>(part, first + kCount / 2);
    return [&]<int... i>(std::integer_sequence<int, i...>) {
#ifdef __clang__
      return __builtin_shufflevector(a, b, 2 * i...) + __builtin_shufflevector(a, b, 2 * i + 1 ...);
#else
      constexpr Vec<IndexOf<Real>> even{2 * i...};
      return __builtin_shuffle(a, b, even) + __builtin_shuffle(a, b, even + 1);
#endif
    }(std::make_integer_sequence<int, kLanes<Real>>{});
  }
}

// For each width:
//   at_most(a, b)                   the lanes where a <= b
//   lane_sqrt(value)                correctly rounded
//   store_selected(to, value, mask) the masked lanes, packed; may overwrite a whole vector
#if defined(__AVX512F__)

inline Mask at_most(Vec<float> a, Vec<float> b) { return _mm512_cmp_ps_mask(a, b, _CMP_LE_OQ); }
inline Mask at_most(Vec<double> a, Vec<double> b) { return _mm512_cmp_pd_mask(a, b, _CMP_LE_OQ); }
inline Vec<float> lane_sqrt(Vec<float> value) { return _mm512_maskz_sqrt_ps(0xffff, value); }
inline Vec<double> lane_sqrt(Vec<double> value) { return _mm512_maskz_sqrt_pd(0xff, value); }

template <class T>
inline void store_selected(T* to, Vec<T> value, Mask mask) {
  const __m512i bits = (__m512i)value;
  store(to, (Vec<T>)(sizeof(T) == 4 ? _mm512_mask_compress_epi32(bits, mask, bits)
                                    : _mm512_mask_compress_epi64(bits, mask, bits)));
}

#elif defined(__AVX2__)

inline Mask at_most(Vec<float> a, Vec<float> b) { return _mm256_movemask_ps((__m256)(a <= b)); }
inline Mask at_most(Vec<double> a, Vec<double> b) { return _mm256_movemask_pd((__m256d)(a <= b)); }
inline Vec<float> lane_sqrt(Vec<float> value) { return _mm256_sqrt_ps(value); }
inline Vec<double> lane_sqrt(Vec<double> value) { return _mm256_sqrt_pd(value); }

// For each mask, the 32-bit words of its lanes in order.
template <int kWords>
alignas(32) constexpr auto kPackings = [] {
  std::array<std::array<int32_t, 8>, 1 << (8 / kWords)> table{};
  for (unsigned mask = 0; mask < table.size(); ++mask) {
    for (int word = 0, used = 0; word < 8; ++word) {
      if (mask >> (word / kWords) & 1) table[mask][used++] = word;
    }
  }
  return table;
}();

template <class T>
inline void store_selected(T* to, Vec<T> value, Mask mask) {
  const __m256i order = (__m256i)load(kPackings<sizeof(T) / 4>[mask].data());
  store(to, (Vec<T>)_mm256_permutevar8x32_epi32((__m256i)value, order));
}

#else

template <class V>
inline Mask at_most(V a, V b) {
  Mask mask = 0;
  for (unsigned lane = 0; lane < sizeof(V) / sizeof(a[0]); ++lane) {
    mask |= Mask(a[lane] <= b[lane]) << lane;
  }
  return mask;
}

template <class V>
inline V lane_sqrt(V value) {
  for (unsigned lane = 0; lane < sizeof(V) / sizeof(value[0]); ++lane) {
    value[lane] = std::sqrt(value[lane]);
  }
  return value;
}

template <class T>
inline void store_selected(T* to, Vec<T> value, Mask mask) {
  for (int lane = 0; lane < kLanes<T>; ++lane) {
    *to = value[lane];
    to += mask >> lane & 1;
  }
}

#endif

}  // namespace colred::COLRED_WIDTH
