#include "box.h"

#include <numeric>

#include "gram_schmidt.h"

namespace colred::COLRED_WIDTH {

Box::Box(const Rows<double>& vectors, const std::vector<double>& center,
         const std::vector<double>& value_counts)
    : vectors(vectors), center(padded_copy(center)), value_counts(value_counts) {
  if (dimension() == 0 || int(center.size()) != coordinates() ||
      value_counts.size() != center.size()) {
    throw std::invalid_argument("the shapes do not match");
  }
}

Box Box::transformed(const Matrix<>& transform, const std::vector<double>& origin) const {
  Box moved = *this;
  moved.vectors = product(transform, vectors);
  for (int j = 0; j < dimension(); ++j) {
    add_multiple(moved.center.data(), -origin[j], moved.vectors[j], coordinates());
  }
  return moved;
}

bool Box::holds(const std::vector<double>& y) const {
  Array<double> rest = center;
  for (size_t j = 0; j < y.size(); ++j) add_multiple(rest.data(), -y[j], vectors[j], coordinates());
  return std::ranges::all_of(rest, [](double entry) { return std::abs(entry) <= 1 + 1e-9; });
}

std::vector<int64_t> untransformed(const std::vector<double>& y, const Matrix<>& transform,
                                   const std::vector<double>& origin) {
  std::vector<int64_t> point(y.size());
  for (size_t j = 0; j < y.size(); ++j) {
    for (size_t i = 0; i < y.size(); ++i) point[i] += (y[j] + origin[j]) * transform[j][i];
  }
  return point;
}

Array<double> scaled(Array<double> point, const std::vector<double>& scales) {
  for (size_t i = 0; i < scales.size(); ++i) point[i] *= scales[i];
  return point;
}

// For any weights w > 0 the box lies in the ellipsoid sum(w[i] * v[i]^2) <= sum(w[i]). Its section
// with the lattice's span is smallest where the update factor below is 1 for every coordinate.
std::vector<double> ball_scales(const Box& box) {
  const int n = box.coordinates(), d = box.dimension();
  std::vector<double> scales(n, 1.0);
  // The first rounds gain the most, and in high dimension each is dear.
  const int rounds = std::clamp(1e9 / (double(d) * d * n), 2.0, 30.0);
  for (int round = 0; round < rounds; ++round) {
    const GramSchmidt gso(scale_columns(box.vectors, scales), scaled(box.center, scales));
    const double total = std::inner_product(scales.begin(), scales.end(), scales.begin(), 0.0);
    const double room = total - dot(gso.offset.data(), gso.offset.data(), n);
    if (!(room > 0)) break;
    const std::vector<double> leverage = gso.leverages();
    double largest_growth = 0;
    for (int i = 0; i < n; ++i) {
      const double weight = leverage[i] * room / d + gso.offset[i] * gso.offset[i];
      largest_growth = std::max(largest_growth, weight / (scales[i] * scales[i]));
      scales[i] = std::sqrt(std::max(weight, 1e-4) * n / total);
    }
    if (largest_growth < 1.005) break;
  }
  return scales;
}

void reduce_afresh(Basis& basis, const Box& box, std::mt19937_64& random, Pacer& pacer) {
  const int d = box.dimension();
  std::vector<int> narrow;
  for (int i = 0; i < box.coordinates(); ++i) {
    if (box.value_counts[i] > 1 && box.value_counts[i] <= 16) narrow.push_back(i);
  }
  std::shuffle(narrow.begin(), narrow.end(), random);
  std::stable_sort(narrow.begin(), narrow.end(),
                   [&](int a, int b) { return box.value_counts[a] < box.value_counts[b]; });
  // With few coordinates to draw, the order of the vectors has to supply the randomness.
  if (int(narrow.size()) < d) basis.shuffle(random);

  std::vector<int64_t> form(d);
  double reduced_size = 1;
  for (const int i : narrow) {
    if (basis.size() <= 0.72 * d + 1 || pacer.expired_now()) break;
    for (int j = 0; j < d; ++j) {
      form[j] = std::llround(box.vectors[j][i] * (box.value_counts[i] - 1) / 2);
    }
    basis.split_off(form);
    if (basis.largest_coefficient() > 100 * reduced_size) {
      basis.lll(pacer, Basis::kLooseDelta);
      reduced_size = basis.largest_coefficient();
    }
  }
  basis.lll(pacer, Basis::kLooseDelta);
  basis.resize(d);
  basis.lll(pacer, Basis::kLooseDelta);
}

}  // namespace colred::COLRED_WIDTH
