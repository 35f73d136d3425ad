#include "gradual.h"

#include <numeric>

#include "bkz.h"
#include "costs.h"
#include "size_reduction.h"

namespace colred::COLRED_WIDTH {
namespace {

// A part of a vector that is this much shorter than its Gram-Schmidt vector does not count.
constexpr double kNegligible = 0x1p-24;
constexpr int kMostFailures = 6, kMostLastPasses = 12;
constexpr double kSliceSeconds = 0.1;
// The bits of a double that a step and the condition number of the basis may take together.
constexpr int kStepRoom = 46;
// A basis with a condition number of at most this many bits needs no feeding.
constexpr int kEasyBits = 30;
// Steps before the last are twice as quick with this looser LLL, but it costs conditioning.
constexpr double kFeedingDelta = 0.85, kLooseCondition = 20;

// Cuts the basis where no later Gram-Schmidt vector is shorter than an earlier one, and gives each
// block a power of two to divide it by, which closes the gap. LLL exchanges nothing across such a
// cut, so its transform of the scaled basis is also one of the true basis.
std::vector<int> block_exponents(const Matrix<>& lower, const std::vector<int>& exponents) {
  constexpr int kGapLeft = 4;
  const int d = lower.rows();
  std::vector<int> levels(d), least_after(d), result(d);
  for (int i = d - 1; i >= 0; --i) {
    levels[i] = exponents[i] + std::ilogb(lower[i][i]);
    least_after[i] = i + 1 < d ? std::min(levels[i], least_after[i + 1]) : levels[i];
  }
  result[0] = levels[0];
  for (int i = 1, most_before = levels[0]; i < d;
       most_before = std::max(most_before, levels[i++])) {
    result[i] = result[i - 1] + std::max(0, least_after[i] - most_before - kGapLeft);
  }
  return result;
}

void rescale(Matrix<>& lower, const std::vector<int>& exponents, const std::vector<int>& scales) {
  for (int i = 0; i < lower.rows(); ++i) {
    const double factor = std::ldexp(1.0, exponents[i] - scales[i]);
    for (int j = 0; j <= i; ++j) lower[i][j] *= factor;
  }
}

// About log2 of the condition number of the basis with its vectors scaled to length 1.
double condition_bits(const Basis& basis) {
  std::vector<double> solution(basis.size());
  double largest = 1;
  for (int i = 0; i < basis.size(); ++i) {
    double sum = 0, squares = basis.r(i, i) * basis.r(i, i);
    for (int j = 0; j < i; ++j) {
      sum += basis.r(i, j) * solution[j];
      squares += basis.r(i, j) * basis.r(i, j);
    }
    solution[i] = -(sum + std::copysign(std::sqrt(squares), sum)) / basis.r(i, i);
    largest = std::max(largest, std::abs(solution[i]));
  }
  return std::log2(largest);
}

// Whether doubles can reduce the vectors as they are.
bool is_well_conditioned(const BigMatrix& vectors) {
  if (vectors.rows() > vectors.columns()) return false;
  auto [rows, exponents] = vectors.rounded();
  const auto [least, most] = std::ranges::minmax(exponents);
  if (most - least > kEasyBits) return false;
  try {
    const Matrix<> inverse = triangular_inverse(orthonormalize(rows));
    return std::all_of(inverse[0], inverse[inverse.rows()], [&](double entry) {
      return std::abs(entry) < double(int64_t{1} << (kEasyBits - most + least));
    });
  } catch (const std::overflow_error&) {
    return false;
  }
}

}  // namespace

GradualReduction::GradualReduction(const BigMatrix& vectors)
    : rows_(BigMatrix::identity(vectors.rows())), shift_(-vectors.bits()), done_(!vectors.rows()) {
  rows_.append_columns(vectors);
  if (!done_ && is_well_conditioned(vectors)) shift_ += 3 * kEasyBits;
}

int GradualReduction::relations() const {
  int count = 0;
  while (count < rows_.rows() && rows_.is_zero(count, rows_.rows(), rows_.columns())) ++count;
  return count;
}

void GradualReduction::advance(Pacer& pacer) {
  ++slices_;
  for (work_ = 0; !reduced_;) {
    if (work_ * kSecondsPerUnit > kSliceSeconds) return;
    const int shift = fed_ ? shift_ : shift_ + step_;
    try {
      const bool settled = reduce_at(shift, pacer);
      reduced_ = fed_ && (settled || ++last_passes_ == kMostLastPasses);
      shift_ = shift;
      failures_ = 0;
    } catch (const std::overflow_error&) {
      if (++failures_ >= kMostFailures) throw;
      step_ /= 2;
      delta_ = Basis::kDelta;
    }
  }
  if (gaps_) {
    const int d = rows_.rows(), kernel = relations();
    size_reduce(rows_, kernel, d, d, rows_.columns());
    size_reduce(rows_, 0, kernel, 0, d);
  }
  done_ = true;
}

bool GradualReduction::reduce_at(int shift, Pacer& pacer) {
  const int d = rows_.rows();
  auto [vectors, exponents] = rows_.rounded(d, shift);
  std::vector<double> identity_part(d);
  for (int i = 0; i < d; ++i) {
    identity_part[i] = std::sqrt(std::inner_product(vectors[i], vectors[i] + d, vectors[i], 0.0));
  }
  Matrix<> lower = orthonormalize(vectors);
  bool fed = true;
  for (int i = relations(); i < d; ++i) fed &= identity_part[i] < kNegligible * lower[i][i];

  const std::vector<int> scales = block_exponents(lower, exponents);
  rescale(lower, exponents, scales);
  Basis basis(lower);
  const bool exchanged = basis.lll_once(pacer, fed ? Basis::kDelta : delta_);
  if (pacer.has_expired()) throw Stopped();
  const double largest = basis.largest_coefficient(), condition = condition_bits(basis);
  if (condition > kStepRoom) throw std::overflow_error("the dimension is beyond doubles");
  const Matrix<> transform = basis.transform();
  if (exchanged || std::count(transform[0], transform[d], 0.0) < d * (transform.stride() - 1)) {
    rows_ = product(BigMatrix(transform, scales, scales), rows_);
  }
  step_ = std::clamp<int>(kStepRoom - condition, 4, 36);
  delta_ = condition < kLooseCondition ? kFeedingDelta : Basis::kDelta;
  work_ += basis.work() + kMultiplyAddCost * d * (d * rows_.columns() + rows_.bytes() / 32);
  fed_ = fed;
  gaps_ = scales.front() != scales.back();
  return !exchanged && largest < 0x1p10;
}

Matrix<> reduce_blocks(const BigMatrix& basis, int block_size, Pacer& pacer) {
  const int d = basis.rows();
  auto [vectors, exponents] = basis.rounded();
  Matrix<> lower = orthonormalize(vectors), transform(d, d);
  const std::vector<int> scales = block_exponents(lower, exponents);
  rescale(lower, exponents, scales);
  for (int begin = 0, end = 0; begin < d; begin = end) {
    while (end < d && scales[end] == scales[begin]) ++end;
    Matrix<> projected(end - begin, end - begin);
    for (int i = begin; i < end; ++i)
      std::copy(lower[i] + begin, lower[i] + end, projected[i - begin]);
    Basis block(projected);
    reduce_basis(block, block_size, false, pacer);
    for (int i = begin; i < end; ++i) {
      std::copy_n(block.coefficients(i - begin), end - begin, transform[i] + begin);
    }
  }
  return transform;
}

}  // namespace colred::COLRED_WIDTH
