#include "points.h"

namespace colred::COLRED_WIDTH {

bool contains(const Forms& forms, const Tableau& lp, const double* point) {
  for (int form = forms.count; form-- > 0;) {
    const double level = form < forms.size ? point[form] : forms.level(form, point);
    if (!(lp.lower[form] <= level && level <= lp.upper[form])) return false;
  }
  return true;
}

PlaneCounter::PlaneCounter(const Forms& forms, Effort& effort)
    : forms_(forms), effort_(effort), point_(forms.stride), along_(forms.count), across_(along_) {
  for (int form = 0; form < forms.count; ++form)
    for (auto [column, coefficient] : forms.terms[form])
      if (column < 2) (column ? across_ : along_)[form] = coefficient;
}

// A correctly rounded quotient of whole numbers under 2^53 lies on the same side of every integer
// as the true one. A bound so large that the numerator is inexact lies far outside the box.
uint64_t PlaneCounter::count(const Tableau& lp, double first, double last) {
  for (int j = 2; j < forms_.size; ++j) point_[j] = lp.lower[j];
  floors_.clear(), ceilings_.clear();
  for (int form = forms_.size; form < forms_.cost(); ++form) {
    const double level = forms_.level(form, point_.data()), a = along_[form], b = across_[form];
    const double low = lp.lower[form] - level, high = lp.upper[form] - level;
    if (a != 0) {
      if (low > -kInfinity) (a > 0 ? floors_ : ceilings_).push_back({low, b, a});
      if (high < kInfinity) (a > 0 ? ceilings_ : floors_).push_back({high, b, a});
    } else if (b != 0) {
      first = std::max(first, std::ceil((b > 0 ? low : high) / b));
      last = std::min(last, std::floor((b > 0 ? high : low) / b));
    } else if (low > 0 || high < 0) {
      return 0;
    }
  }
  uint64_t points = 0;
  const int edges = static_cast<int>(floors_.size() + ceilings_.size());
  for (double start = first; start <= last; start += kStep) {
    const Lanes y = start + lane_numbers<double>();
    Lanes low = splat(lp.lower[0]), high = splat(lp.upper[0]);
    for (const Edge& edge : floors_)
      low = lane_max(low, (edge.rest - edge.slope * y) / edge.divisor);
    for (const Edge& edge : ceilings_)
      high = lane_min(high, (edge.rest - edge.slope * y) / edge.divisor);
    for (int lane = 0; lane < kStep; ++lane) {
      const double length = std::floor(high[lane]) - std::ceil(low[lane]) + 1;
      points += static_cast<int64_t>(y[lane] <= last && length > 0 ? length : 0);
    }
    effort_.add(8 * edges + 30);
  }
  effort_.add((forms_.count - forms_.size) * (forms_.stride + 40));
  return points;
}

}  // namespace colred::COLRED_WIDTH
