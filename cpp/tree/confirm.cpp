#include "confirm.h"

namespace colred::COLRED_WIDTH {

double Confirmer::bound(const Tableau& lp, const Multipliers& multipliers) {
  const Forms& forms = program_.forms;
  const auto [objective, sign, row, factor] = source = multipliers;
  double* r = residual.data();
  double sum = 0, size = 0;
  int ticks = 3 * forms.size + 6 * lp.columns + 100;
  weights.clear();
  std::ranges::fill(residual, 0.0);
  const auto add = [&](int form, double weight) {
    const double side = weight > 0 ? lp.lower[form] : lp.upper[form];
    if (std::abs(weight) < 1e-18 || std::abs(side) == kInfinity) return;
    weights.emplace_back(form, weight);
    ticks += forms.add_to(r, weight, form);
    sum += weight * side;
    size += std::abs(weight) * (program_.reach[form] + std::abs(side));
  };
  if (objective >= 0) {
    if (lp.place[objective] < 0) return sign > 0 ? lp.lower[objective] : -lp.upper[objective];
    forms.add_to(r, -sign, objective);
    size += program_.reach[objective];
  }
  if (row >= 0 && lp.basic[row] >= forms.size) add(lp.basic[row], factor);
  // An absent part has a factor of zero, so any row may stand in for it.
  const double* first = lp.row(objective >= 0 ? lp.place[objective] : row);
  const double* second = row >= 0 ? lp.row(row) : first;
  for (int column = 0; column < lp.columns; ++column)
    if (const int form = lp.active[column]; form >= forms.size)
      add(form, sign * first[column] - factor * second[column]);
  Lanes most{};
  int j = 0;
  for (; j + kStep <= forms.size; j += kStep)
    most += lane_max(load(r + j) * load(lp.lower + j), load(r + j) * load(lp.upper + j));
  for (; j < forms.size; ++j) sum -= std::max(r[j] * lp.lower[j], r[j] * lp.upper[j]);
  effort_.add(ticks);
  // The constant covers underflow. A size under 1e200 rules out overflow and NaN.
  return size < 1e200 ? sum - total(most) - (rounding_share(forms) * size + 1e-150) : -kInfinity;
}

bool Slope::narrow(Tableau& lp, double level) const {
  const double steps = std::floor((level - bound) * (1 + 0x1p-48) / std::abs(weight));
  if (!(std::abs(steps) < 0x1p51 && std::abs(side) < 0x1p51)) return true;
  return weight > 0 ? lp.narrow(form, -kInfinity, side + steps)
                    : lp.narrow(form, side - steps, kInfinity);
}

void Confirmer::collect_slopes(const Tableau& lp, double bound, double level,
                               std::vector<Slope>& slopes) {
  const Forms& forms = program_.forms;
  if (lp.place[source.objective] < 0) return;
  const auto collect = [&](int form, double weight) {
    const double low = lp.lower[form], high = lp.upper[form];
    // Only from the side that the form is on, so that the basis stays optimal.
    if (weight * lp.side[~lp.place[form]] * (high - low) > level - bound && forms.whole[form])
      slopes.push_back({form, source.sign, weight, weight > 0 ? low : high, bound});
  };
  for (auto [form, weight] : weights) collect(form, weight);
  for (int column = 0; column < lp.columns; ++column)
    if (const int form = lp.active[column]; form < forms.size) collect(form, -residual[form]);
  effort_.add(8 * lp.columns + (4 * lp.rows + 30) * std::ssize(slopes));
}

}  // namespace colred::COLRED_WIDTH
