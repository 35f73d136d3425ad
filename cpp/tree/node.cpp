#include "node.h"

namespace colred::COLRED_WIDTH {

Examiner::Examiner(const Program& program, Effort& effort)
    : point(program.forms.stride),
      pseudocosts(program.forms.count),
      confirmer(program, effort),
      combination(program),
      program_(program),
      forms_(program.forms),
      effort_(effort),
      simplex_(forms_, effort),
      propagator_(program, effort),
      planes_(forms_, effort),
      rates_(forms_.stride) {}

void Examiner::set_limit(const Limit& limit) {
  if (limit.level != limit_.level) forget_point();
  limit_ = limit;
  cutoff_ = limit.level * forms_.scale[forms_.cost()];
  if (cutoff_ / forms_.scale[forms_.cost()] < limit.level)  // underflow
    cutoff_ = std::nextafter(cutoff_, kInfinity);
}

Verdict Examiner::examine(const Branch& branch) {
  effort_.add(200);
  if (task != Task::prove && !propagator_.run(lp, branch.form, cutoff_)) {
    reached_ = kInfinity;
    learn(branch, Solved::pruned);
    return {Verdict::pruned};
  }
  return rule == Rule::ranges ? by_ranges() : by_cost(branch);
}

bool Examiner::prunes(const Tableau& tableau, const Multipliers& multipliers) {
  spare = confirmer.bound(tableau, multipliers) - (multipliers.objective >= 0 ? cutoff_ : 0);
  return spare > 0;
}

Examiner::Solved Examiner::run_dual(Tableau& tableau, int pivots) {
  const Ending ending =
      simplex_.dual(tableau, optimises() ? cutoff_ : kInfinity, pivots,
                    [&](const Multipliers& multipliers) { return prunes(tableau, multipliers); });
  reached_ = ending == Ending::cut_off      ? simplex_.reached
             : ending == Ending::infeasible ? kInfinity
                                            : tableau.level(forms_.cost());
  if (ending == Ending::optimal) return Solved::optimal;
  if (ending == Ending::cut_off) return Solved::pruned;
  const bool is_empty = ending == Ending::infeasible && prunes(tableau, simplex_.conflict);
  return is_empty ? Solved::pruned : Solved::failed;
}

// The same node from the root's tableau, which sheds the rounding errors of the way here.
void Examiner::restart() {
  effort_.add(trial_.copy_from(program_.root));
  for (int form = 0; form < forms_.count; ++form)
    trial_.narrow(form, lp.lower[form], lp.upper[form]);
  std::swap(lp, trial_);
  simplex_.price(lp, optimises());
}

Examiner::Solved Examiner::solve() {
  for (int attempt = 0;; ++attempt) {
    Solved solved = run_dual(lp, simplex_.patience());
    if (solved == Solved::optimal && optimises()) solved = bound_cost();
    if (solved != Solved::failed || attempt) return solved;
    restart();
  }
}

// At an optimal basis: prove a bound, and narrow by the reduced costs.
Examiner::Solved Examiner::bound_cost() {
  const Multipliers own{forms_.cost(), 1};
  estimate = lp.level(forms_.cost());
  double proven = confirmer.bound(lp, own);
  const double near = 1e-9 + 1e-12 * std::abs(estimate);
  if (!(proven > cutoff_) && estimate + near >= cutoff_ && estimate - proven > near / 8) {
    // The perturbation may be all that keeps the node alive.
    if (simplex_.primal(lp, forms_.cost(), 1) != Ending::optimal) return Solved::failed;
    simplex_.price(lp, true);
    estimate = lp.level(forms_.cost());
    proven = confirmer.bound(lp, own);
  }
  if (!std::isfinite(estimate)) return Solved::failed;
  if ((spare = proven - cutoff_) > 0) return Solved::pruned;
  if (limit_.strict && estimate + near >= cutoff_) {
    spare = 0;
    effort_.add(20 * lp.columns * forms_.size);
    const bool ties = combination.reconstruct(lp, confirmer) && combination.excludes(limit_);
    return ties ? Solved::pruned : Solved::failed;
  }
  if (estimate - proven > 1e-2 + 1e-9 * std::abs(estimate) && estimate > cutoff_)
    return Solved::failed;
  bound = std::max(bound, proven);
  slopes.clear();
  if (task != Task::prove) confirmer.collect_slopes(lp, proven, cutoff_, slopes);
  for (const Slope& slope : slopes) slope.narrow(lp, cutoff_);
  return Solved::optimal;
}

int Examiner::last_open() const {
  int form = forms_.rank - 1;
  while (form >= 0 && lp.is_fixed(form)) --form;
  return form;
}

Verdict Examiner::split_at(int form, double level) const {
  const double low = std::clamp(std::floor(level + 1e-6), lp.lower[form], lp.upper[form] - 1);
  return {.kind = Verdict::split,
          .form = form,
          .low = low,
          .level = level,
          .up_first = level > low + 0.5};
}

Verdict Examiner::by_ranges() {
  const int form = last_open();
  const bool counts = task == Task::count && program_.is_plain && forms_.size > 0 && form < 2;
  const auto count = [&](double first, double last) {
    return Verdict{.kind = Verdict::counted, .points = planes_.count(lp, first, last)};
  };
  if (counts && forms_.size == 1) return count(0, 0);
  if (counts && lp.upper[1] - lp.lower[1] < 4 * kStep) return count(lp.lower[1], lp.upper[1]);
  if (form < 0 && program_.is_plain) return at_whole_point();
  for (int attempt = 0; attempt < 2; ++attempt) {
    if (attempt) restart();
    simplex_.price(lp, false);
    const Solved solved = solve();
    if (solved != Solved::optimal)
      return {solved == Solved::pruned ? Verdict::pruned : Verdict::undecided};
    if (form < 0 || (task == Task::find && !collect_candidates())) return at_whole_point();
    double ends[2] = {lp.lower[form], -lp.upper[form]}, levels[2] = {ends[0], ends[1]};
    bool is_sharp = true;
    slopes.clear();
    // Trying both values of a binary variable costs less than finding out which are worth it.
    const bool is_binary = forms_.upper[form] - forms_.lower[form] == 1;
    for (int end = 0; end < 2 && !is_binary && is_sharp && ends[0] + ends[1] <= 0; ++end) {
      const int sign = end ? -1 : 1;
      is_sharp = simplex_.primal(lp, form, sign) == Ending::optimal;
      const double proven = confirmer.bound(lp, {form, sign});
      levels[end] = sign * lp.level(form);
      is_sharp = is_sharp && levels[end] - proven < 0.25;
      ends[end] = std::max(ends[end], std::ceil(proven));
      if (is_sharp) confirmer.collect_slopes(lp, proven, ends[end], slopes);
    }
    const double low = ends[0], high = -ends[1];
    if (low > high) return {Verdict::pruned};
    if (!is_sharp) continue;
    if (counts && high - low < PlaneCounter::kMostLines) return count(low, high);
    lp.narrow(form, low, high);
    // Halving lets threads share a long range, and keeps a node's turn short.
    if (counts) return split_at(form, (low + high) / 2);
    const double middle = std::clamp((levels[0] - levels[1]) / 2, low, high);
    return {.kind = Verdict::slices, .form = form, .low = low, .high = high, .level = middle};
  }
  return {Verdict::undecided};
}

Verdict Examiner::by_cost(const Branch& branch) {
  for (bool first = true;; first = false) {
    const Solved solved = solve();
    if (first) learn(branch, solved);
    if (solved != Solved::optimal)
      return {solved == Solved::pruned ? Verdict::pruned : Verdict::undecided};
    if (!collect_candidates()) return at_whole_point();
    if (rule == Rule::dive) return choose_for_dive();
    if (rule == Rule::ordered) {
      if (const int form = last_open(); form >= 0) return split_at(form, lp.level(form));
      return at_whole_point();
    }
    if (const std::optional<Verdict> verdict = choose_by_pseudocosts()) return *verdict;
  }
}

// Every integer coordinate seems to be whole. None of this may be taken for a proof.
Verdict Examiner::at_whole_point() {
  int open = -1;
  double farthest = -1;
  for (int j = 0; j < forms_.rank; ++j) {
    const double level = lp.is_fixed(j) ? lp.lower[j] : lp.level(j);
    if (!std::isfinite(level)) return {Verdict::undecided};
    point[j] = std::clamp(std::rint(level), lp.lower[j], lp.upper[j]);
    if (const double off = std::abs(level - point[j]); !lp.is_fixed(j) && off >= farthest)
      open = j, farthest = off;
  }
  effort_.add(int64_t{forms_.count} * forms_.stride);
  if (program_.is_plain) {
    const bool is_point = contains(forms_, lp, point.data()) &&
                          !is_too_costly(forms_.level(forms_.cost(), point.data()));
    if (open < 0 && task == Task::prove) return {Verdict::undecided};
    if (open < 0) return {is_point ? Verdict::leaf : Verdict::pruned};
    if (!is_point || task != Task::find) return split_at(open, lp.level(open));
  }
  if (task == Task::find && !std::exchange(has_offered_, true)) return {Verdict::point};
  // A point that ties with the limit is left behind by splitting. One that was refused is not.
  const bool ties =
      optimises() && !limit_.strict && estimate + 1e-9 * (1 + std::abs(estimate)) > cutoff_;
  if (open >= 0 && (ties || task == Task::list || task == Task::count))
    return split_at(open, lp.level(open));
  return {Verdict::undecided};
}

}  // namespace colred::COLRED_WIDTH
