#include "simplex.h"

namespace colred::COLRED_WIDTH {
namespace {

constexpr double kSmallestPivot = 1e-9, kCostTolerance = 1e-12, kPerturbation = 1e-8;

// The first place of a value in a padded row that holds it.
int find_lane(const double* row, double value) {
  for (int j = 0;; j += kStep)
    if (const Mask found = at_most(splat(value), load(row + j))) return j + std::countr_zero(found);
}

}  // namespace

void Simplex::price(Tableau& lp, bool by_cost) {
  const double* costs = by_cost ? lp.row(lp.place[forms_.cost()]) : nullptr;
  for (int column = 0; column < lp.columns; ++column) {
    const double side = lp.side[column], noise = 1 + random_.uniform();
    lp.cost[column] =
        side * (by_cost ? std::max(side * costs[column], 0.0) + kPerturbation * noise : noise);
  }
  effort_.add(8 * lp.columns);
}

// By steepest edge, with exact norms: few rows are violated at a time.
int Simplex::leaving_row(const Tableau& lp) {
  const int length = padded<double>(lp.columns);
  int best = -1, ticks = 3 * lp.rows + 30;
  double steepest = 0;
  for (int first = 0; first < lp.rows; first += kStep) {
    const Lanes value = load(lp.value + first);
    const Lanes excess =
        lane_max(load(lp.row_lower + first) - value, value - load(lp.row_upper + first));
    Mask violated = at_most(tolerance(0) + 1e-13 * lane_abs<double>(value), excess);
    for (; violated; violated &= violated - 1) {
      const int lane = std::countr_zero(violated);
      const double* row = lp.row(first + lane);
      Lanes squares{};
      for (int j = 0; j < length; j += kStep) {
        const Lanes entry = load(row + j) * load(lp.side + j);
        squares += entry * entry;
      }
      const double slope = excess[lane] * excess[lane] / (1e-9 + total(squares));
      if (slope > steepest) best = first + lane, steepest = slope;
      ticks += length + 30;
    }
  }
  effort_.add(ticks);
  return best;
}

// The long-step ratio test: a column whose whole range cannot close the gap changes sides.
int Simplex::entering_column(Tableau& lp, int row, int need) {
  const int length = padded<double>(lp.columns);
  const double* entries = lp.row(row);
  double* rates = scratch_.data();
  Lanes most{};
  for (int j = 0; j < length; j += kStep) {
    const Lanes side = load(lp.side + j), slope = load(entries + j) * side * double(need);
    // The allowance breaks ties in favour of large pivots.
    const Lanes rate = slope / (lane_max(load(lp.cost + j) * side, Lanes{}) + 1e-10);
    const Lanes eligible = slope > kSmallestPivot ? rate : Lanes{};
    store(rates + j, eligible);
    most = lane_max(most, eligible);
  }
  effort_.add(3 * length + 60);
  const double target = need > 0 ? lp.row_lower[row] : lp.row_upper[row];
  for (double best; (best = largest_lane(most)) > 0;) {
    const int column = find_lane(rates, best), form = lp.active[column];
    const double reach = std::abs(entries[column]) * (lp.upper[form] - lp.lower[form]);
    if (!(reach < need * (target - lp.value[row]) - tolerance(target))) return column;
    lp.flip(column);
    rates[column] = 0;
    most = Lanes{};
    for (int j = 0; j < length; j += kStep) most = lane_max(most, load(rates + j));
    effort_.add(4 * lp.rows + length + 60);
  }
  return -1;
}

int Simplex::steepest_column(const Tableau& lp, int row, int sign) {
  const int length = padded<double>(lp.columns);
  Lanes most{};
  for (int j = 0; j < length; j += kStep) {
    const Lanes gain = load(lp.row(row) + j) * load(lp.side + j) * double(-sign);
    Lanes slope{};
    if (at_most(splat(kCostTolerance), gain)) {
      Lanes squares[2] = {splat(1.0), Lanes{}};
      for (int other = 0; other < lp.rows; ++other) {
        const Lanes entry = load(lp.row(other) + j);
        squares[other & 1] += entry * entry;
      }
      slope = gain >= kCostTolerance ? gain * gain / (squares[0] + squares[1]) : Lanes{};
      slope = slope > 0 ? slope : Lanes{};
      effort_.add(kStep * lp.rows);
    }
    store(scratch_.data() + j, slope);
    most = lane_max(most, slope);
  }
  const double best = largest_lane(most);
  return best > 0 ? find_lane(scratch_.data(), best) : -1;
}

Ending Simplex::primal(Tableau& lp, int form, int sign) {
  for (int pivots = patience(); pivots > 0; --pivots) {
    effort_.poll();
    const int place = lp.place[form];
    if (place == Tableau::kDropped) return Ending::optimal;
    const int column = place >= 0                   ? steepest_column(lp, place, sign)
                       : sign * lp.side[~place] < 0 ? ~place
                                                    : -1;
    if (column < 0) return Ending::optimal;
    const double direction = lp.side[column];
    double nearest = lp.upper[lp.active[column]] - lp.lower[lp.active[column]];
    int blocking = -1;
    for (int row = 0; row < lp.rows; ++row) {
      const double rate = direction * lp.row(row)[column], speed = std::abs(rate);
      const double above = lp.row_upper[row] - lp.value[row];
      const double below = lp.value[row] - lp.row_lower[row];
      const double room = std::max(rate > 0 ? above : below, 0.0) + 1e-10;
      if (room < nearest * speed && speed > kSmallestPivot) nearest = room / speed, blocking = row;
    }
    effort_.add(12 * lp.rows + 60);
    if (!(nearest < kInfinity)) break;
    if (blocking < 0)
      lp.flip(column);
    else
      effort_.add(lp.pivot(blocking, column, direction * lp.row(blocking)[column] > 0 ? -1 : 1));
  }
  return Ending::gave_up;
}

}  // namespace colred::COLRED_WIDTH
