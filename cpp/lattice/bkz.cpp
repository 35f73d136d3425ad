#include "bkz.h"

#include <numbers>

#include "costs.h"

namespace colred::COLRED_WIDTH {
namespace {

// The logarithm of the volume of the unit ball.
double log_ball_volume(int dimension) {
  double log_volume = dimension % 2 ? std::log(2.0) : 0;
  for (int n = dimension; n > 1; n -= 2) log_volume += std::log(2 * std::numbers::pi / n);
  return log_volume;
}

}  // namespace

template <class Real>
bool Bkz<Real>::tour(int block_size, Pacer& pacer) {
  walk_.dual = false;
  bool changed = false;
  const int d = basis_.size();
  for (int begin = 0; begin < d && !pacer.expired(); ++begin) {
    const int end = std::min(begin + block_size, d);
    changed |= basis_.lll_block(begin, begin == 0 ? 1 : end - 1, end, pacer);
    if (end - begin > 1) changed |= improve_block(begin, end, pacer);
    basis_.size_reduce(begin);
    if (basis_.strained()) basis_.size_reduce_and_refresh();
  }
  basis_.refresh();
  return changed;
}

template <class Real>
bool Bkz<Real>::dual_tour(int block_size, Pacer& pacer) {
  bool changed = false;
  for (int end = basis_.size(); end > 1 && !pacer.expired(); --end)
    changed |= dual_step(end, block_size, pacer);
  basis_.size_reduce_and_refresh();
  return changed;
}

template <class Real>
bool Bkz<Real>::dual_step(int end, int block_size, Pacer& pacer) {
  walk_.dual = true;
  const int begin = std::max(0, end - block_size);
  bool changed = basis_.lll_block(begin, begin + 1, end, pacer);
  changed |= improve_block(begin, end, pacer);
  if (basis_.strained()) basis_.size_reduce_and_refresh();
  return changed;
}

// Lengths are relative to the block's first vector. A direction far longer than that is never
// used, so capping it changes nothing and keeps a float from overflowing.
template <class Real>
void Bkz<Real>::load_block(int begin, int size) {
  const int last = size - 1;
  std::vector<double> inverse(size);
  for (int i = 0; i < size; ++i) {
    inverse[i] = 1 / basis_.r(begin + i, begin + i);
    const double rho =
        walk_.dual ? basis_.r(begin + last, begin + last) * inverse[i] : inverse[0] / inverse[i];
    walk_.squared_rho[walk_.dual ? last - i : i] = std::min(rho * rho, 1e10);
    for (int j = 0; j < i; ++j) {
      const double mu = basis_.r(begin + i, begin + j) * inverse[j];
      walk_.dual ? walk_.mu[last - j][last - i] = -mu : walk_.mu[i][j] = mu;
    }
  }
  basis_.charge(kMultiplyAddCost * 4 * size * size);
}

// The curve is a little below linear pruning. It gave the most reduction for the time in tests
// over its three parameters.
template <class Real>
void Bkz<Real>::set_bounds(int size, double squared_radius) {
  for (int k = 0; k < size; ++k) {
    const double depth = double(size - k) / size;
    const double share = std::min(1.0, least_share + depth * (0.7 + 0.3 * depth));
    walk_.bound[k] = squared_radius * (kPruned && size > 12 ? share : 1);
  }
}

template <class Real>
bool Bkz<Real>::improve_block(int begin, int end, Pacer& pacer) {
  const int size = end - begin;
  load_block(begin, size);
  double shortest = kPruned ? 0.99 : 1 - 1e-10;
  if (kPruned && size > 30) {
    // The Gaussian heuristic says that looking further out than this is wasted.
    double log_volume = -log_ball_volume(size);
    for (int k = 0; k < size; ++k) log_volume += std::log(walk_.squared_rho[k]) / 2;
    shortest = std::min(shortest, 1.5 * std::exp(2 * log_volume / size));
  }
  set_bounds(size, shortest);

  std::vector<double> best;
  walk_.nodes = walk_.batches = 0;
  walk_.run(size, nullptr, INFINITY, pacer, [&](const double* y, double squared_length) {
    if (squared_length < shortest) {
      best.assign(y, y + size);
      set_bounds(size, shortest = squared_length);
    }
    return true;
  });
  basis_.charge(walk_.nodes + kBatchCost * walk_.batches);
  if (best.empty()) return false;
  walk_.dual ? basis_.insert_dual(begin, dual_values(best)) : basis_.insert(begin, best);
  basis_.lll_block(begin, begin + 1, end, pacer);
  return true;
}

// The values that a dual vector takes on the block's vectors, from its coordinates z.
template <class Real>
std::vector<double> Bkz<Real>::dual_values(const std::vector<double>& z) const {
  std::vector<double> values;
  for (int k = z.size() - 1; k >= 0; --k) {
    double value = z[k];
    for (size_t j = k + 1; j < z.size(); ++j) value -= walk_.mu[j][k] * z[j];
    values.push_back(std::nearbyint(value));
  }
  return values;
}

template class Bkz<float>;
template class Bkz<double>;

int next_block_size(int block_size) {
  return block_size + (block_size < 24 ? 6 : block_size < 40 ? 2 : 1);
}

void reduce_basis(Basis& basis, int block_size, bool exhaustive, Pacer& pacer) {
  basis.lll_from_scratch(pacer);
  block_size = std::min(block_size, basis.size());
  if (block_size > 2) {
    Bkz<float> pruned(basis, block_size);
    for (int size = next_block_size(2); size < block_size; size = next_block_size(size)) {
      pruned.tour(size, pacer);
    }
    // Tours after the first few gain little.
    for (int tour = 0; tour < 4 && pruned.tour(block_size, pacer); ++tour) continue;
  }
  if (exhaustive && block_size > 1) {
    Bkz<double> complete(basis, block_size);
    // Rounding could make two bases take turns, so the tours are bounded.
    for (int tour = 0; tour < 2000 && complete.tour(block_size, pacer); ++tour) continue;
  } else {
    basis.lll(pacer);
  }
}

}  // namespace colred::COLRED_WIDTH
