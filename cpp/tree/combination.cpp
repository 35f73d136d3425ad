#include "combination.h"

namespace colred::COLRED_WIDTH {
namespace {

constexpr double kLargestDenominator = 1e7;

// The least denominator of a fraction next to `value`, by continued fractions.
double denominator_of(double value) {
  const double allowed = 1e-9 + 1e-11 * std::abs(value);
  double before = 0, denominator = 1, rest = value - std::floor(value);
  while (denominator <= kLargestDenominator &&
         std::abs(value * denominator - std::rint(value * denominator)) > allowed * denominator) {
    const double whole = std::floor(1 / rest);
    rest = 1 / rest - whole;
    before = std::exchange(denominator, whole * denominator + before);
  }
  return denominator;
}

}  // namespace

// `factor` multiplies the confirmer's weights. It must make that of the cost whole.
bool Combination::combine(const Tableau& lp, const Confirmer& confirmer, double factor) {
  const Forms& forms = program_.forms;
  const bool has_cost = confirmer.source.objective >= 0;
  const auto side = [&](int form, bool lower) {
    const double scale = forms.scale[form];
    return lower ? std::floor(lp.lower[form] / scale) : std::ceil(lp.upper[form] / scale);
  };
  // Bounding the sizes first keeps every integer below under 2^126.
  double size = has_cost ? factor * (program_.reach[forms.cost()] + forms.scale[forms.cost()]) : 0;
  for (auto [form, weight] : confirmer.weights)
    size += (factor * std::abs(weight) * forms.scale[form] + 1) *
            (program_.reach[form] / forms.scale[form] + std::abs(side(form, weight > 0)) + 1);
  if (!forms.exact || !(size < 0x1p122)) return false;
  weights.clear();
  residual_.assign(forms.size, 0);
  const auto add = [&](int form, Wide weight) {
    const double unit = 1 / forms.scale[form];
    for (auto [j, coefficient] : forms.terms[form])
      residual_[j] += weight * static_cast<int64_t>(coefficient * unit);
  };
  const auto whole = [](double value) {
    return std::abs(value) < 0x1p62 ? Wide{static_cast<int64_t>(value)} : static_cast<Wide>(value);
  };
  sum = 0;
  cost_weight = has_cost ? whole(factor * forms.scale[forms.cost()]) : 0;
  if (has_cost) add(forms.cost(), -cost_weight);
  const auto use = [&](int form, Wide weight) {
    weights.emplace_back(form, weight);
    const double rounded = side(form, weight > 0), bound = (weight > 0 ? lp.lower : lp.upper)[form];
    sum += weight * whole(rounded);
    // A continuous variable may have a fractional bound. What that adds is rounded down.
    if (form < forms.size && bound == (weight > 0 ? forms.lower : forms.upper)[form])
      sum += whole(std::floor(static_cast<double>(weight) * (bound - rounded) * (1 - 0x1p-48)));
  };
  for (auto [form, weight] : confirmer.weights)
    if (const Wide rounded = whole(std::rint(factor * weight * forms.scale[form]))) {
      add(form, rounded);
      use(form, rounded);
    }
  for (int j = 0; j < forms.size; ++j)
    if (residual_[j]) use(j, -residual_[j]);
  return true;
}

bool Combination::round(const Tableau& lp, const Confirmer& confirmer, double spare) {
  const Forms& forms = program_.forms;
  double loss = 1;  // from rounding each weight by a half
  for (auto term : confirmer.weights) loss += program_.reach[term.first] / forms.scale[term.first];
  const double least = confirmer.source.objective >= 0 ? 1 / forms.scale[forms.cost()] : 1;
  const double needed = std::max(least, 2 * loss / spare);
  return needed < 0x1p122 && combine(lp, confirmer, std::ldexp(2.0, std::ilogb(needed)));
}

bool Combination::reconstruct(const Tableau& lp, const Confirmer& confirmer) {
  const Forms& forms = program_.forms;
  const double unit = 1 / forms.scale[forms.cost()];
  double common = 1;
  for (auto [form, weight] : confirmer.weights) {
    common *= denominator_of(common * weight * forms.scale[form] * unit);
    if (!(common <= kLargestDenominator)) return false;
  }
  return combine(lp, confirmer, common * unit);
}

bool Combination::excludes(const Limit& limit) const {
  if (cost_weight == 0) return sum > 0;
  Wide left, right;
  if (limit.denominator && !__builtin_mul_overflow(sum, Wide{limit.denominator}, &left) &&
      !__builtin_mul_overflow(cost_weight, Wide{limit.numerator}, &right))
    return limit.strict ? left >= right : left > right;
  const double bound = static_cast<double>(sum) / static_cast<double>(cost_weight);
  return bound - 0x1p-50 * std::abs(bound) > limit.level;
}

}  // namespace colred::COLRED_WIDTH
