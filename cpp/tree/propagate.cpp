#include "propagate.h"

namespace colred::COLRED_WIDTH {

Propagator::Propagator(const Program& program, Effort& effort)
    : program_(program),
      effort_(effort),
      links_of_(program.forms.count),
      queued_(program.links.size()) {
  for (int index = 0; index < std::ssize(program.links); ++index)
    for (auto term : program.links[index].terms) links_of_[term.first].push_back(index);
}

void Propagator::wake(int form) {
  for (int index : links_of_[form])
    if (!std::exchange(queued_[index], true)) queue_.push_back(index);
}

// Reads the link as sum a x <= side, after multiplying by `sense`.
bool Propagator::narrow_by(Tableau& lp, const Link& link, int sense, double side) {
  if (side == kInfinity) return true;
  double slack = side, size = std::abs(side), widest = 0;
  for (auto [form, weight] : link.terms) {
    const double a = sense * weight, least = a * (a > 0 ? lp.lower[form] : lp.upper[form]);
    slack -= least, size += std::abs(least);
    widest = std::max(widest, std::abs(a) * (lp.upper[form] - lp.lower[form]));
  }
  effort_.add(10 * std::ssize(link.terms) + 20);
  if (!(size < 1e200)) return true;
  // Twice the rounding error of the sum, of the weights and of the division below.
  slack += (link.terms.size() + 8) * 0x1p-52 * size;
  if (slack < 0) return false;
  if (widest <= slack) return true;
  for (auto [form, weight] : link.terms) {
    const double a = sense * weight, low = lp.lower[form], high = lp.upper[form];
    if (std::abs(a) * (high - low) <= slack || !program_.forms.whole[form]) continue;
    const double steps = std::floor(slack / std::abs(a));
    if (!(steps < std::min(high - low, 0x1p51) && std::abs(a > 0 ? low : high) < 0x1p51)) continue;
    lp.narrow(form, a > 0 ? low : high - steps, a > 0 ? low + steps : high);
    effort_.add(4 * lp.rows + 30);
    narrowed_ += steps == 0;
    wake(form);
  }
  return true;
}

bool Propagator::run(Tableau& lp, int changed, double cost_limit) {
  const auto& links = program_.links;
  // A fixed variable is taken to be worth a pivot.
  const bool pays = gain_ * lp.rows * lp.columns >= spent_;
  if (links.empty() || (!pays && changed >= 0 && ++calls_ % 64)) return true;
  const int64_t start = effort_.ticks();
  narrowed_ = 0;
  if (changed >= 0) wake(changed);
  for (int form = 0; changed < 0 && form < program_.forms.count; ++form) wake(form);
  bool feasible = true;
  // Wide ranges can creep for ever.
  for (size_t next = 0; feasible && next < std::min(queue_.size(), 4 * links.size()); ++next) {
    const Link& link = links[queue_[next]];
    queued_[queue_[next]] = false;
    const double upper = link.form == program_.forms.cost() ? cost_limit : lp.upper[link.form];
    feasible = narrow_by(lp, link, 1, upper) && narrow_by(lp, link, -1, -lp.lower[link.form]);
  }
  for (int index : queue_) queued_[index] = false;
  queue_.clear();
  if (changed >= 0) {
    gain_ = 0.99 * gain_ + narrowed_ + !feasible;
    spent_ = 0.99 * spent_ + (effort_.ticks() - start);
  }
  return feasible;
}

}  // namespace colred::COLRED_WIDTH
