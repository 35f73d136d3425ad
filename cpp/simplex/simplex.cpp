#include "simplex.hpp"

#include <algorithm>

namespace colred {
namespace {

constexpr double smallest_pivot = 1e-9, cost_tolerance = 1e-11;
constexpr int refresh_interval = 100;

Vector row_scales(const std::vector<Terms>& forms) {
  Vector scales;
  for (const Terms& terms : forms) {
    double largest = 0;
    for (auto [column, coefficient] : terms) largest = std::max(largest, std::abs(coefficient));
    scales.push_back(largest > 1e-300 ? std::ldexp(1.0, -std::ilogb(largest)) : 1.0);
  }
  return scales;
}

std::vector<bool> have_bounds(const Vector& lower, const Vector& upper) {
  std::vector<bool> bounded;
  for (std::size_t form = 0; form < lower.size(); ++form)
    bounded.push_back(lower[form] > -infinity || upper[form] < infinity);
  return bounded;
}

}  // namespace

Simplex::Simplex(int size, const std::vector<Terms>& forms, const Vector& lower,
                 const Vector& upper)
    : scale_(row_scales(forms)),
      lower_(forms.size()),
      upper_(forms.size()),
      tableau_(size, forms, scale_, have_bounds(lower, upper)) {
  for (int form = 0; form < std::ssize(forms); ++form) set_bounds(form, lower[form], upper[form]);
}

void Simplex::set_bounds(int form, double lower, double upper) {
  lower_[form] = lower * scale_[form];
  upper_[form] = upper * scale_[form];
  if (lower > -infinity || upper < infinity) tableau_.add_row(form);
}

Ending Simplex::minimise(int form, int sign, int pivot_limit) {
  if (tableau_.pivots_since_refresh > refresh_interval + std::ssize(tableau_.rows))
    tableau_.refresh();
  pivots_left_ = pivot_limit;
  settle();
  const Ending ending = most_violated_row() < 0 ? Ending::optimal : run_dual(form, sign);
  return ending == Ending::optimal && sign != 0 ? run_primal(form, sign) : ending;
}

// Put the active forms on their nearest bounds, and forget the rows that bind nothing.
void Simplex::settle() {
  for (int row = static_cast<int>(tableau_.basic.size()); row-- > 0;)
    if (const int form = tableau_.basic[row]; lower_[form] == -infinity && upper_[form] == infinity)
      tableau_.drop_row(form);
  for (int form : tableau_.active) {
    double& level = tableau_.level[form];
    const double nearest =
        level - lower_[form] <= upper_[form] - level ? lower_[form] : upper_[form];
    if (std::isfinite(nearest)) level = nearest;
  }
  tableau_.recompute_levels();
}

bool Simplex::can_move(int column, double direction) const {
  const int form = tableau_.active[column];
  return direction > 0 ? tableau_.level[form] < upper_[form] : tableau_.level[form] > lower_[form];
}

int Simplex::most_violated_row() const {
  int best = -1;
  double steepest = 0;
  for (int row = 0; row < std::ssize(tableau_.rows); ++row) {
    const int form = tableau_.basic[row];
    const double level = tableau_.level[form];
    const double excess = std::max(lower_[form] - level, level - upper_[form]);
    if (excess <= tolerance(level)) continue;
    const double slope = excess * excess / (1e-9 + dot(tableau_.rows[row], tableau_.rows[row]));
    if (slope > steepest) {
      best = row;
      steepest = slope;
    }
  }
  return best;
}

// The reduced costs, shifted where their sign is wrong and perturbed against cycling.
Vector Simplex::dual_feasible_costs(int form, int sign) {
  Vector costs = sign ? tableau_.express(form) : Vector(tableau_.active.size());
  for (int column = 0; column < std::ssize(costs); ++column) {
    const int active = tableau_.active[column];
    double& cost = costs[column];
    cost *= sign;
    const double cheaper = cost > 0 ? lower_[active] : upper_[active];
    if (std::abs(cost) > 1e-7 && std::isfinite(cheaper)) tableau_.move(column, cheaper);
    noise_ = noise_ * 1664525u + 1013904223u;
    const double side = can_move(column, 1) - can_move(column, -1);
    cost = side * (std::max(side * cost, 0.0) + 1e-7 * (1 + std::ldexp(noise_, -32)));
  }
  return costs;
}

// The column to pivot on, or -1. Columns whose whole range cannot close the gap change sides.
int Simplex::dual_ratio_test(int row, double bound, const Vector& costs) {
  const Vector& entries = tableau_.rows[row];
  const double& level = tableau_.level[tableau_.basic[row]];
  const double needed = bound > level ? 1 : -1;
  std::vector<std::pair<double, int>> ratios;
  ratios.reserve(entries.size());
  for (int column = 0; column < std::ssize(entries); ++column)
    if (const double size = std::abs(entries[column]);
        size > smallest_pivot && can_move(column, needed * entries[column]))
      ratios.emplace_back((std::abs(costs[column]) + 1e-9) / size, column);
  while (!ratios.empty()) {
    const auto first = std::ranges::min_element(ratios);
    const int column = first->second, form = tableau_.active[column];
    const double far = needed * entries[column] > 0 ? upper_[form] : lower_[form];
    const double reach = std::abs(entries[column] * (far - tableau_.level[form]));
    if (reach >= std::abs(bound - level) - tolerance(bound)) return column;
    tableau_.move(column, far);
    *first = ratios.back();
    ratios.pop_back();
  }
  return -1;
}

Ending Simplex::run_dual(int form, int sign) {
  Vector costs = dual_feasible_costs(form, sign);
  for (int row; (row = most_violated_row()) >= 0;) {
    if (pivots_left_-- <= 0) return Ending::gave_up;
    const int leaving = tableau_.basic[row];
    const double bound =
        tableau_.level[leaving] < lower_[leaving] ? lower_[leaving] : upper_[leaving];
    const int column = dual_ratio_test(row, bound, costs);
    if (column < 0) return Ending::infeasible;
    const double step = (bound - tableau_.level[leaving]) / tableau_.rows[row][column];
    tableau_.move(column, tableau_.level[tableau_.active[column]] + step);
    tableau_.level[leaving] = bound;
    tableau_.pivot(row, column);
    const double factor = std::exchange(costs[column], 0.0);
    for (std::size_t j = 0; j < costs.size(); ++j) costs[j] += factor * tableau_.rows[row][j];
  }
  return Ending::optimal;
}

int Simplex::steepest_column(const Vector& costs) const {
  int best = -1;
  double steepest = 0;
  for (int column = 0; column < std::ssize(costs); ++column) {
    if (std::abs(costs[column]) <= cost_tolerance || !can_move(column, -costs[column])) continue;
    double norm = 1;
    for (const Vector& row : tableau_.rows) norm += row[column] * row[column];
    if (const double slope = costs[column] * costs[column] / norm; slope > steepest) {
      best = column;
      steepest = slope;
    }
  }
  return best;
}

Ending Simplex::run_primal(int form, int sign) {
  Vector costs = tableau_.express(form);
  for (double& cost : costs) cost *= sign;
  for (int column; (column = steepest_column(costs)) >= 0;) {
    if (pivots_left_-- <= 0) return Ending::gave_up;
    const int entering = tableau_.active[column];
    const double direction = costs[column] < 0 ? 1 : -1, start = tableau_.level[entering];
    double bound = direction > 0 ? upper_[entering] : lower_[entering];
    double nearest = std::abs(bound - start);
    int blocking = -1;
    for (int row = 0; row < std::ssize(tableau_.rows); ++row) {
      const int basic = tableau_.basic[row];
      const double rate = direction * tableau_.rows[row][column];
      if (std::abs(rate) <= smallest_pivot) continue;
      const double limit = rate > 0 ? upper_[basic] : lower_[basic];
      // The allowance breaks ties in favour of large pivots.
      const double step =
          std::max((limit - tableau_.level[basic]) / rate, 0.0) + 1e-10 / std::abs(rate);
      if (step < nearest) {
        nearest = step;
        blocking = row;
        bound = limit;
      }
    }
    if (!std::isfinite(nearest)) return Ending::unbounded;
    if (blocking < 0) {
      tableau_.move(column, bound);
      continue;
    }
    const int leaving = tableau_.basic[blocking];
    tableau_.move(column,
                  start + (bound - tableau_.level[leaving]) / tableau_.rows[blocking][column]);
    tableau_.level[leaving] = bound;
    tableau_.pivot(blocking, column);
    const double factor = std::exchange(costs[column], 0.0);
    for (std::size_t j = 0; j < costs.size(); ++j) costs[j] += factor * tableau_.rows[blocking][j];
  }
  return Ending::optimal;
}

std::vector<std::pair<int, int>> Simplex::basis() const {
  std::vector<std::pair<int, int>> sides;
  for (int form : tableau_.active) {
    const double level = tableau_.level[form];
    sides.emplace_back(form, level == lower_[form] ? -1 : level == upper_[form] ? 1 : 0);
  }
  return sides;
}

}  // namespace colred
