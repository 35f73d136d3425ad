// The examiner's choice among the coordinates whose levels are fractional.
#include "node.h"

namespace colred::COLRED_WIDTH {
namespace {

constexpr int kTrialPivots = 40;
constexpr int kReliable = 8;   // observations of each side after which their mean replaces a trial
constexpr int kLookahead = 4;  // trials without a better form after which the best is taken

}  // namespace

bool Examiner::collect_candidates() {
  candidates_.clear();
  for (int row = 0; row < lp.rows; ++row) {
    const double level = lp.value[row];
    const int form = lp.basic[row];
    if (form < forms_.rank && std::abs(level - std::rint(level)) > 1e-6 &&
        lp.row_lower[row] < level && level < lp.row_upper[row])
      candidates_.push_back({form, level, 0, 0, 0});
  }
  effort_.add(8 * lp.rows);
  return !candidates_.empty();
}

void Examiner::learn(const Branch& branch, Solved solved) {
  if (branch.distance == 0 || solved == Solved::failed || rule != Rule::pseudocosts) return;
  double gain = 0;
  if (optimises()) {
    // A pruned side gained at least the gap, and by how much more is unknown.
    const double gap = cutoff_ - branch.cost_before;
    gain = std::min(reached_ - branch.cost_before, gap);
    if (!(gain < kInfinity)) gain = 2 * pseudocosts.gain(branch.form, branch.distance);
  }
  pseudocosts.learn(branch.form, branch.distance, gain, solved == Solved::pruned);
}

Verdict Examiner::choose_for_dive() {
  const Candidate* best = nullptr;
  double least = kInfinity;
  for (const Candidate& candidate : candidates_) {
    const double part = candidate.level - std::floor(candidate.level);
    const double distance =
        (dives_up ? 1 - part : std::min(part, 1 - part)) + 0.2 * random.uniform();
    if (distance < least) best = &candidate, least = distance;
  }
  Verdict verdict = split_at(best->form, best->level);
  verdict.up_first |= dives_up;
  return verdict;
}

// The product of the gains. Where the cost tells nothing, branches that end soon come first.
double Examiner::score(const Candidate& candidate) const {
  const double part = candidate.level - std::floor(candidate.level);
  const double tiny = 1e-6 + 0.01 * pseudocosts.usual_gain();
  const double ends =
      pseudocosts.pruned(candidate.form, false) + pseudocosts.pruned(candidate.form, true);
  return (candidate.down + tiny) * (candidate.up + tiny) +
         tiny * tiny * (ends + 0.4 * part * (1 - part));
}

// Strong branching: the gain of one side, or infinity if it is proven to hold nothing.
double Examiner::try_side(const Candidate& candidate, bool up) {
  const double target = std::floor(candidate.level) + up;
  effort_.add(trial_.copy_from(lp));
  trial_.narrow(candidate.form, up ? target : -kInfinity, up ? kInfinity : target);
  const bool pruned = run_dual(trial_, kTrialPivots) == Solved::pruned;
  learn({candidate.form, target - candidate.level, estimate},
        pruned ? Solved::pruned : Solved::optimal);
  return pruned ? kInfinity : std::clamp(reached_ - estimate, 0.0, 1e50);
}

// The mean gain so far, plus what the first dual pivot would gain here (Driebeek's penalty).
void Examiner::predict_gains() {
  const int length = optimises() ? padded<double>(lp.columns) : 0;
  const double gap = optimises() ? cutoff_ - estimate : 0;
  for (int j = 0; j < length; j += kStep) {
    const Lanes side = load(lp.side + j);
    store(rates_.data() + j, side / (lane_max(load(lp.cost + j) * side, Lanes{}) + 1e-10));
  }
  for (Candidate& candidate : candidates_) {
    const double part = candidate.level - std::floor(candidate.level);
    const double* row = lp.row(lp.place[candidate.form]);
    Lanes rise = splat(1e-9), fall = rise;
    for (int j = 0; j < length; j += kStep) {
      const Lanes rate = load(row + j) * load(rates_.data() + j);
      rise = lane_max(rise, rate), fall = lane_max(fall, -rate);
    }
    candidate.down =
        std::min(pseudocosts.gain(candidate.form, -part) + part / largest_lane(fall), gap);
    candidate.up =
        std::min(pseudocosts.gain(candidate.form, 1 - part) + (1 - part) / largest_lane(rise), gap);
    candidate.score = score(candidate);
  }
  effort_.add((length + 80) * std::ssize(candidates_));
}

// Tries the best of the forms that little is known about, in up to half of all the work. Returns
// one that has an empty side, if it meets one.
Examiner::Candidate* Examiner::try_unreliable() {
  const auto is_unreliable = [&](const Candidate& c) {
    return pseudocosts.count(c.form) < kReliable;
  };
  if (!optimises() || candidates_.size() < 2 || 2 * trial_ticks_ > effort_.ticks() + 2'000'000 ||
      std::ranges::none_of(candidates_, is_unreliable))
    return nullptr;
  std::ranges::stable_sort(candidates_, std::greater{}, &Candidate::score);
  double best = 0;
  int stale = 0;
  for (Candidate& candidate : candidates_) {
    if (!is_unreliable(candidate) || stale >= kLookahead) continue;
    const int64_t start = effort_.ticks();
    candidate.down = try_side(candidate, false);
    if (candidate.down < kInfinity) candidate.up = try_side(candidate, true);
    trial_ticks_ += effort_.ticks() - start;
    if (candidate.down == kInfinity || candidate.up == kInfinity) return &candidate;
    candidate.score = score(candidate);
    stale = candidate.score > best ? 0 : stale + 1;
    best = std::max(best, candidate.score);
  }
  return nullptr;
}

// Without a verdict, a form was narrowed and the node must be solved again.
std::optional<Verdict> Examiner::choose_by_pseudocosts() {
  predict_gains();
  if (greed > 0 && optimises()) {
    double expected = 0;
    for (const Candidate& candidate : candidates_)
      expected += std::min(candidate.down, candidate.up);
    if (estimate + greed * expected > cutoff_) return Verdict{Verdict::pruned};
  }
  if (const Candidate* decided = try_unreliable()) {
    if (task == Task::prove) return split_at(decided->form, decided->level);
    const bool up = decided->down == kInfinity;
    const double target = std::floor(decided->level) + up;
    lp.narrow(decided->form, up ? target : -kInfinity, up ? kInfinity : target);
    return std::nullopt;
  }
  const Candidate& best = *std::ranges::max_element(candidates_, {}, &Candidate::score);
  Verdict verdict = split_at(best.form, best.level);
  // Rounding up settles more of a model in which the cost is indifferent.
  verdict.up_first =
      std::abs(best.up - best.down) > 1e-6 ? best.up < best.down : best.level - verdict.low > 0.3;
  return verdict;
}

}  // namespace colred::COLRED_WIDTH
