#include "program.h"

#include "confirm.h"

namespace colred::COLRED_WIDTH {
namespace {

// Whole numbers up to this, and the sum or difference of two of them, are exact.
constexpr double kLargestPlain = 0x1p51;
// Past this much work, a side of the box comes from the basis at hand if it can.
constexpr double kTightBoxWork = 0.01;

// sign y_j >= bound - error max|y| in the whole region.
struct Side {
  double bound, error;
};

// From the row of a coordinate, as in `Confirmer` but with no box to absorb the residual.
Side side_from_row(const Forms& forms, const Tableau& lp, int coordinate, int sign) {
  const int place = lp.place[coordinate];
  if (place < 0) return {sign > 0 ? lp.lower[coordinate] : -lp.upper[coordinate], 0};
  Vector residual(forms.stride);
  residual[coordinate] = -sign;
  double sum = 0, sum_size = 0, norm = 1;
  for (int column = 0; column < lp.columns; ++column) {
    const int form = lp.active[column];
    const double weight = sign * lp.row(place)[column];
    const double bound = weight > 0 ? lp.lower[form] : lp.upper[form];
    if (weight == 0 || std::isinf(bound)) continue;
    forms.add_to(residual.data(), weight, form);
    sum += weight * bound, sum_size += std::abs(weight * bound);
    for (auto term : forms.terms[form]) norm += std::abs(weight * term.second);
  }
  double error = 0;
  for (int j = 0; j < forms.size; ++j) {
    if (lp.place[j] != Tableau::kDropped) {
      error += std::abs(residual[j]);
      continue;
    }
    sum -= residual[j] * lp.lower[j], sum_size += norm * std::abs(lp.lower[j]);
  }
  const double rounding = rounding_share(forms);
  return {sum - rounding * sum_size, error + rounding * (norm + error)};
}

}  // namespace

Program::Program(Forms given, std::vector<Link> given_links, Effort& effort)
    : forms(std::move(given)),
      links(std::move(given_links)),
      lower(forms.lower),
      upper(forms.upper) {
  for (Link& link : links)
    for (auto& [form, weight] : link.terms) weight *= forms.scale[link.form] / forms.scale[form];
  has_cost = !forms.terms[forms.cost()].empty();
  for (int form = 0; form < forms.count; ++form)
    if (!(lower[form] <= upper[form]) || lower[form] == kInfinity || upper[form] == -kInfinity)
      return;
  if (Tableau lp(forms, lower, upper); lp.ground(effort)) stated_ = std::move(lp);
  if (!(enclosed = enclose(effort))) return;
  lower[forms.cost()] = -kInfinity, upper[forms.cost()] = kInfinity;
  is_plain = forms.exact && forms.rank == forms.size;
  for (int form = 0; form < forms.count; ++form) {
    double sum = 0;
    for (auto [j, coefficient] : forms.terms[form])
      sum += std::abs(coefficient) * std::max({-lower[j], upper[j], 1.0});
    reach.push_back(sum * (1 + rounding_share(forms)));
    const bool is_small = reach[form] < kLargestPlain * forms.scale[form];
    is_plain = is_plain && is_small;
    enclosed = enclosed && (forms.whole[form] ? is_small : reach[form] < 1e100);
  }
  if (enclosed && crossed < 0) solve_root(effort);
}

// Each side gives |y_j| <= b_j + e_j max|y|. With every e_j at most 1/2, the largest coordinate of
// any point in the region is at most twice the largest b_j.
bool Program::enclose(Effort& effort) {
  Simplex simplex(forms, effort);
  Tableau lp;
  const int64_t end = effort.after(kTightBoxWork);
  std::vector<Side> sides(2 * forms.size);
  double widest = 0;
  for (int index = 0; index < 2 * forms.size; ++index) {
    // The last coordinates are the thin ones, whose sides matter most.
    const int j = forms.size - 1 - index / 2, sign = index % 2 ? -1 : 1;
    Side& side = sides[index % 2 * forms.size + j] = {sign > 0 ? lower[j] : -upper[j], 0};
    if (side.bound == -kInfinity) {
      if (!lp.place && !feasible({}, lp, simplex)) return false;
      if (effort.ticks() > end) side = side_from_row(forms, lp, j, sign);
      if (side.bound == -kInfinity || side.error > 1e-9) {
        if (simplex.primal(lp, j, sign) != Ending::optimal) return false;
        side = side_from_row(forms, lp, j, sign);
      }
      effort.add(int64_t{2} * lp.columns * forms.size);
      effort.poll();
    }
    if (!(side.error <= 0.5 && std::abs(side.bound) < 1e100)) return false;
    widest = std::max(widest, std::abs(side.bound));
  }
  for (int j = 0; j < forms.size; ++j) {
    const auto proven = [&](Side side) {
      if (side.error == 0) return side.bound;
      return side.bound - 2.001 * side.error * widest - 0x1p-50 * std::abs(side.bound);
    };
    lower[j] = proven(sides[j]), upper[j] = -proven(sides[forms.size + j]);
    if (j < forms.rank) lower[j] = std::ceil(lower[j]), upper[j] = std::floor(upper[j]);
    if (lower[j] > upper[j]) crossed = j;
    // A walk learns much from the ends of a range with one value, so it must still see that one.
    if (j < forms.rank && lower[j] == upper[j] && forms.upper[j] == kInfinity) ++upper[j];
  }
  return true;
}

void Program::solve_root(Effort& effort) {
  Simplex simplex(forms, effort);
  root = Tableau(forms, lower, upper);
  simplex.price(root, has_cost);
  Tableau solved;
  solved.copy_from(root);
  if (simplex.dual(solved) == Ending::optimal) root.copy_from(solved);
}

bool Program::feasible(const std::vector<Range>& ranges, Tableau& lp, Simplex& simplex) const {
  simplex.conflict = {};
  if (!stated_) return false;
  lp.copy_from(*stated_);
  for (auto [form, low, high] : ranges)
    if (!lp.narrow(form, low * forms.scale[form], high * forms.scale[form])) return false;
  simplex.price(lp, false);
  return simplex.dual(lp) == Ending::optimal;
}

Hint Program::hint(const std::vector<Range>& ranges, int form, int sign, Effort& effort) const {
  Simplex simplex(forms, effort);
  Tableau lp;
  Hint found;
  if (!feasible(ranges, lp, simplex)) {
    if (simplex.conflict.row < 0) return found;
    found.conflicting = lp.basic[simplex.conflict.row];
  } else if (sign) {
    simplex.primal(lp, form, sign);
  }
  for (int other = 0; other < forms.count; ++other)
    if (const int place = lp.place[other]; place < 0)
      found.basis.emplace_back(other, place != Tableau::kDropped && lp.side[~place] < 0 ? 1 : -1);
  return found;
}

}  // namespace colred::COLRED_WIDTH
