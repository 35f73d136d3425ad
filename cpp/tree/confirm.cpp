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

// The objective is at least the bound plus each weight times its form's distance from its side.
void Confirmer::narrow_by_costs(Tableau& lp, double gap) {
  const Forms& forms = program_.forms;
  gap *= 1 + 0x1p-48;
  const auto narrow = [&](int form, double weight) {
    const double low = lp.lower[form], high = lp.upper[form];
    // Only from the side that the form is on, so that the basis stays optimal.
    if (weight * lp.side[~lp.place[form]] * (high - low) <= gap || !forms.whole[form]) return;
    const double steps = std::floor(gap / std::abs(weight));
    if (!(steps < 0x1p51 && std::abs(weight > 0 ? low : high) < 0x1p51)) return;
    lp.narrow(form, weight > 0 ? low : high - steps, weight > 0 ? low + steps : high);
    effort_.add(4 * lp.rows + 30);
  };
  for (auto [form, weight] : weights)
    if (lp.place[form] < 0) narrow(form, weight);
  for (int column = lp.columns; column-- > 0;)
    if (const int form = lp.active[column]; form < forms.size) narrow(form, -residual[form]);
  effort_.add(8 * lp.columns);
}

}  // namespace colred::COLRED_WIDTH
