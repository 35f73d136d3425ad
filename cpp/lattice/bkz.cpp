#include "bkz.h"

#include <numbers>

#include "costs.h"
#include "tune.h"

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
  bool changed = false;
  const int d = basis_.size();
  for (int begin = 0; begin < d && !pacer.expired(); ++begin) {
    const int end = std::min(begin + block_size, d);
    changed |= basis_.lll_block(begin, begin == 0 ? 1 : end - 1, end, pacer);
    if (end - begin > 1) changed |= improve_block(begin, end, pacer);
    basis_.size_reduce(begin);
  }
  basis_.refresh();
  return changed;
}

// Lengths are relative to the block's first vector. A direction far longer than that is never
// used, so capping it changes nothing and keeps a float from overflowing.
template <class Real>
void Bkz<Real>::load_block(int begin, int size) {
  const double unit = 1 / basis_.r(begin, begin);
  std::vector<double> inverse(size);
  for (int i = 0; i < size; ++i) {
    const double rho = basis_.r(begin + i, begin + i);
    inverse[i] = 1 / rho;
    walk_.squared_rho[i] = std::min(rho * unit * rho * unit, 1e10);
    for (int j = 0; j < i; ++j) walk_.mu[i][j] = basis_.r(begin + i, begin + j) * inverse[j];
  }
  basis_.charge(kMultiplyAddCost * 4 * size * size);
}

template <class Real>
void Bkz<Real>::set_bounds(int size, double squared_radius) {
  TUNE(P0, 0.15);
  TUNE(P1, 0.95);
  TUNE(PB, 12);
  for (int k = 0; k < size; ++k) {
    const double depth = double(size - k) / size;
    const double share = kPruned && size > PB ? std::min(1.0, P0 + P1 * depth) : 1;
    walk_.bound[k] = squared_radius * share;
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
    TUNE(GH, 1.2);
    shortest = std::min(shortest, GH * std::exp(2 * log_volume / size));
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
  basis_.insert(begin, std::move(best));
  basis_.lll_block(begin, begin + 1, end, pacer);
  return true;
}

template class Bkz<float>;
template class Bkz<double>;

int next_block_size(int block_size) {
  TUNE(S0, 6);
  TUNE(S1, 2);
  TUNE(S2, 1);
  return block_size + (block_size < 24 ? S0 : block_size < 40 ? S1 : S2);
}

void reduce_basis(Basis& basis, int block_size, bool exhaustive, Pacer& pacer) {
  basis.lll(pacer);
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
