#include "confirm.hpp"

#include <algorithm>

namespace colred {
namespace {

// Each product of a weight with a coefficient or a bound stays under 2^101, so that sums over
// fewer than 2^24 forms cannot overflow. Every other operation is checked.
constexpr int product_bits = 100;
constexpr double largest_exact = 9007199254740992.0;

Wide magnitude(Wide value) { return value < 0 ? -value : value; }

double rounded_down(Wide value, int shift) {
  return std::ldexp(std::nextafter(static_cast<double>(value), -infinity), -shift);
}

}  // namespace

Confirmer::Confirmer(int size, const std::vector<Terms>& forms, const std::vector<bool>& exact)
    : lower(forms.size(), -infinity),
      upper(forms.size(), infinity),
      forms_(forms.size()),
      largest_(forms.size(), 1.0),
      radius_(size),
      residual_(size) {
  for (std::size_t form = 0; form < forms.size(); ++form)
    for (auto [column, coefficient] : forms[form]) {
      const double extent = std::abs(coefficient);
      if (!exact[form] || extent > largest_exact || extent != std::floor(extent)) {
        largest_[form] = infinity;
        break;
      }
      largest_[form] = std::max(largest_[form], extent);
      forms_[form].emplace_back(column, static_cast<std::int64_t>(coefficient));
    }
}

void Confirmer::subtract(int form, Wide weight) {
  for (auto [column, coefficient] : forms_[form]) residual_[column] -= weight * coefficient;
}

bool Confirmer::combine(int form, int sign, const Terms& weights) {
  const auto bound_for = [&](int index, double weight) {
    return weight > 0 ? std::floor(lower[index]) : std::ceil(upper[index]);
  };
  auto& [used, sum, shift] = last_[sign > 0];
  double extent = sign ? largest_[form] : 1;
  for (auto [index, weight] : weights) {
    const double size = std::max(largest_[index], std::abs(bound_for(index, weight)));
    if (!std::isfinite(weight)) return false;
    if (size <= largest_exact) extent = std::max(extent, std::abs(weight) * size);
  }
  if (extent >= std::ldexp(1.0, product_bits)) return false;
  shift = product_bits - std::ilogb(extent);
  const double unit = std::ldexp(1.0, shift);
  std::ranges::fill(residual_, 0);
  used.clear();
  sum = 0;
  if (sign) subtract(form, -sign * (Wide{1} << shift));
  for (auto [index, weight] : weights) {
    const double bound = bound_for(index, weight);
    if (std::max(largest_[index], std::abs(bound)) > largest_exact) continue;
    if (const Wide whole = static_cast<Wide>(weight * unit)) {
      subtract(index, whole);
      sum += whole * static_cast<std::int64_t>(bound);
      used.emplace_back(index, whole);
    }
  }
  return true;
}

// Each combination gives |y_j| <= b_j + e_j max|y|. With every e_j at most 1/2, the largest
// coordinate of any point in the region is at most twice the largest b_j.
bool Confirmer::enclose(const std::vector<Terms>& weights) {
  std::vector<Wide> radius(radius_.size());
  std::vector<int> spare_bits(radius_.size(), product_bits);
  for (std::size_t index = 0; index < weights.size(); ++index) {
    const int column = static_cast<int>(index / 2);
    if (!combine(column, index % 2 ? -1 : 1, weights[index])) return false;
    const auto& [used, sum, shift] = last_[index % 2 == 0];
    Wide error = 0;
    for (Wide entry : residual_)
      if (__builtin_add_overflow(error, magnitude(entry), &error)) return false;
    int& spare = spare_bits[column];
    while (spare > 0 && (spare > shift || error > Wide{1} << (shift - spare))) --spare;
    if (spare == 0) return false;
    radius[column] = std::max(radius[column], (magnitude(sum) >> shift) + 1);
  }
  const Wide widest = radius.empty() ? 0 : std::ranges::max(radius);
  if (widest > Wide{1} << 62) return false;
  for (std::size_t column = 0; column < radius.size(); ++column)
    radius_[column] = radius[column] + (2 * widest >> spare_bits[column]) + 1;
  last_[0] = last_[1] = {};
  return enclosed_ = true;
}

double Confirmer::lower_bound(int form, int sign, const Terms& weights) {
  auto& [used, sum, shift] = last_[sign > 0];
  bool proven = enclosed_ && combine(form, sign, weights);
  for (std::size_t column = 0; proven && column < residual_.size(); ++column) {
    Wide loss;
    proven = !__builtin_mul_overflow(magnitude(residual_[column]), radius_[column], &loss) &&
             !__builtin_sub_overflow(sum, loss, &sum);
  }
  if (proven) return sum == 0 ? 0 : rounded_down(sum, shift);
  used.clear();
  return -infinity;
}

std::vector<Range> Confirmer::implied_ranges(int sign, double limit) const {
  const auto& [used, sum, shift] = last_[sign > 0];
  std::vector<Range> ranges;
  const double scaled = std::ceil(std::ldexp(limit, shift));
  Wide gap;
  if (!(std::abs(scaled) < 0x1p120) ||
      __builtin_sub_overflow(static_cast<Wide>(scaled), sum, &gap) || gap < 0)
    return ranges;
  for (auto [form, weight] : used) {
    const double near = weight > 0 ? std::floor(lower[form]) : std::ceil(upper[form]);
    const double steps = static_cast<double>(gap / magnitude(weight));
    if (steps < upper[form] - lower[form] && steps + std::abs(near) < largest_exact / 2)
      ranges.emplace_back(form, weight > 0 ? near : near - steps, weight > 0 ? near + steps : near);
  }
  return ranges;
}

}  // namespace colred
