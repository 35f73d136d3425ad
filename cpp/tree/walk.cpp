#include "walk.h"

namespace colred::COLRED_WIDTH {
namespace {

constexpr size_t kSnapshotBytes = 24 << 20, kMostSnapshots = 512;
constexpr double kExactNodeWork = 1e-3;
constexpr Range kNoRange{-1, 0, 0};

}  // namespace

Walker::Walker(const Program& program)
    : program(program),
      examiner(program, effort),
      snapshots_(
          std::clamp(kSnapshotBytes / (program.root.bytes() + 1), size_t{1}, kMostSnapshots)) {}

void Walker::clear() {
  stack_.clear(), path_.clear(), origins_.clear(), points.clear();
  examiner.forget_point();
  is_loaded_ = false;
}

int Walker::push(std::vector<Range> ranges) {
  const int origin = static_cast<int>(origins_.size()), depth = static_cast<int>(path_.size());
  origins_.push_back(std::move(ranges));
  stack_.push_back({origin, depth, depth, kNoRange, -kInfinity});
  is_loaded_ = false;
  return origin;
}

// For an entry that is about to be pushed.
void Walker::keep_tableau(Entry& entry) {
  Snapshot& snapshot = snapshots_[stack_.size() % snapshots_.size()];
  effort.add(snapshot.lp.copy_from(examiner.lp));
  entry.snapshot = snapshot.name = ++names_;
}

bool Walker::recall_tableau(size_t position, bool is_needed_again) {
  Snapshot& snapshot = snapshots_[position % snapshots_.size()];
  if (!snapshot.name || snapshot.name != stack_[position].snapshot) return false;
  if (is_needed_again) {
    effort.add(examiner.lp.copy_from(snapshot.lp));
  } else {
    std::swap(examiner.lp, snapshot.lp);
    snapshot.name = 0;
  }
  return true;
}

// All but the entry's own range. False if the bounds leave nothing.
bool Walker::load_from_root(const Entry& entry) {
  if (program.crossed >= 0) return false;
  Tableau& lp = examiner.lp;
  effort.add(lp.copy_from(program.root));
  const auto narrow = [&](const Range& range) {
    const double scale = program.forms.scale[range.form];
    effort.add(4 * lp.rows);
    return lp.narrow(range.form, range.low * scale, range.high * scale);
  };
  return std::ranges::all_of(origins_[entry.origin], narrow) &&
         std::all_of(path_.begin() + entry.base, path_.begin() + entry.depth, narrow);
}

// A slice near an end of its range leaves other forms little room.
bool Walker::narrow_to(const Range& range, const std::vector<Slope>* slopes) {
  Tableau& lp = examiner.lp;
  const auto narrow = [&](const Slope& slope) { return slope.narrow(lp, slope.sign * range.low); };
  if (range.form >= 0 && !lp.narrow(range.form, range.low, range.high)) return false;
  return !slopes || std::ranges::all_of(*slopes, narrow);
}

// Give the next value of a sliced entry an entry of its own, alternating between the sides.
void Walker::take_slice() {
  Entry& rest = stack_.back();
  Entry slice = rest;
  const bool up = rest.range.high - rest.above > rest.below - rest.range.low;
  slice.range.low = slice.range.high = up ? rest.above++ : rest.below--;
  slice.is_sliced = false;
  if (rest.below < rest.range.low && rest.above > rest.range.high) {
    rest = slice;
    return;
  }
  is_loaded_ = is_loaded_ || recall_tableau(stack_.size() - 1, true);
  slice.snapshot = 0;
  stack_.push_back(slice);
}

void Walker::push_children(const Entry& parent, const Verdict& verdict) {
  const auto [kind, form, low, high, level, up_first, unused] = verdict;
  Entry child{parent.origin,
              parent.base,
              static_cast<int>(path_.size()),
              {form, low, high},
              examiner.bound};
  child.branch.form = form;
  if (kind == Verdict::slices) {
    child.is_sliced = true;
    child.below = std::floor(level), child.above = child.below + 1;
    if (!examiner.slopes.empty())
      child.slopes = std::make_shared<std::vector<Slope>>(examiner.slopes);
    if (low < high) keep_tableau(child);
    stack_.push_back(child);
    return;
  }
  for (const bool up : {!up_first, up_first}) {
    child.range = {form, up ? low + 1 : -kInfinity, up ? kInfinity : low};
    child.branch = {form, low + up - level, examiner.estimate};
    child.snapshot = 0;
    if (up != up_first) keep_tableau(child);
    stack_.push_back(child);
  }
}

// The top entry stays until its verdict is in, so a stop loses nothing.
Verdict Walker::step() {
  if (stack_.back().is_sliced) take_slice();
  const Entry entry = stack_.back();
  const bool was_loaded = std::exchange(is_loaded_, false);
  path_.resize(entry.depth);
  if (entry.range.form >= 0) path_.push_back(entry.range);
  Verdict verdict{Verdict::pruned};
  if (examiner.task == Task::prove || !examiner.is_too_costly(entry.bound)) {
    const bool is_warm = was_loaded || recall_tableau(stack_.size() - 1, false);
    examiner.bound = entry.bound;
    if ((is_warm || load_from_root(entry)) && narrow_to(entry.range, entry.slopes.get())) {
      verdict = examiner.examine(is_warm ? entry.branch : Branch{});
      nodes += verdict.kind != Verdict::point;
    }
  }
  if (verdict.kind == Verdict::point) {
    stack_.back().branch = {};
    is_loaded_ = true;
    return verdict;
  }
  stack_.pop_back();
  examiner.forget_point();
  if (verdict.kind == Verdict::undecided) handed_back = open_node(entry, entry.range);
  if (verdict.kind == Verdict::split || verdict.kind == Verdict::slices) {
    push_children(entry, verdict);
    is_loaded_ = true;
  }
  return verdict;
}

Event Walker::run(double work, size_t most_points, uint64_t most_nodes) {
  const int64_t end = effort.after(work);
  while (!stack_.empty()) {
    const Verdict verdict = step();
    counted += verdict.points;
    if (verdict.kind == Verdict::undecided) return Event::undecided;
    if (verdict.kind == Verdict::point || verdict.kind == Verdict::leaf) {
      points.emplace_back(examiner.point.begin(), examiner.point.begin() + program.forms.rank);
      if (points.size() >= most_points) return Event::points;
    }
    // A plane holds at most 2^63 points, so the count cannot overflow.
    if (!stack_.empty() && (effort.ticks() >= end || nodes >= most_nodes || counted >> 62))
      return Event::paused;
  }
  return Event::finished;
}

OpenNode Walker::open_node(const Entry& entry, Range range) const {
  OpenNode node{entry.origin,
                {path_.begin() + entry.base, path_.begin() + entry.depth},
                entry.bound / program.forms.scale[program.forms.cost()]};
  if (range.form >= 0) node.branches.push_back(range);
  return node;
}

std::vector<OpenNode> Walker::open_nodes(size_t enough) const {
  std::vector<OpenNode> open;
  for (const Entry& entry : stack_) {
    const auto [form, low, high] = entry.range;
    if (open.size() >= enough) break;
    if (examiner.is_too_costly(entry.bound)) continue;
    if (!entry.is_sliced) open.push_back(open_node(entry, entry.range));
    if (entry.is_sliced && entry.above <= high)
      open.push_back(open_node(entry, {form, entry.above, high}));
    if (entry.is_sliced && low <= entry.below)
      open.push_back(open_node(entry, {form, low, entry.below}));
  }
  return open;
}

// Only for entries that were pushed. Each gets the same number of dives, and at least one.
Estimate Walker::estimate(double work) {
  const int64_t end = effort.after(work), last = effort.after(4 * work + 0.02);
  Random& random = examiner.random;
  Tableau& lp = examiner.lp;
  Estimate sum;
  int rounds = 0;
  for (; !stack_.empty() && (!rounds || effort.ticks() < end); ++rounds)
    for (const Entry& entry : stack_) {
      effort.add(100);
      if (!load_from_root(entry)) continue;
      Branch branch;
      for (double weight = 1; weight < 1e200;) {
        examiner.forget_point();
        const int64_t before = effort.ticks();
        const auto [kind, form, low, high, level, up_first, points] = examiner.examine(branch);
        const bool goes_on = kind == Verdict::slices || kind == Verdict::split;
        double work = (effort.ticks() - before) / Effort::kTicksInUnit;
        double found = static_cast<double>(points) + (kind == Verdict::leaf);
        if (kind == Verdict::undecided || (goes_on && effort.ticks() > last)) {
          // What lies below is unknown, and must not pass for little: take the box that is left.
          double volume = 1;
          for (int j = 0; j < program.forms.rank; ++j) volume *= lp.upper[j] - lp.lower[j] + 1;
          found = volume == 1;
          work = kExactNodeWork * std::min(volume, 1e40);
        }
        sum.nodes += weight, sum.points += weight * found, sum.work += weight * work;
        if (!goes_on || effort.ticks() > last) break;
        if (kind == Verdict::slices) {
          const double value =
              std::min(low + std::floor(random.uniform() * (high - low + 1)), high);
          weight *= high - low + 1;
          if (!narrow_to({form, value, value}, &examiner.slopes)) break;
        } else {
          const bool up = random.uniform() < 0.5;
          lp.narrow(form, up ? low + 1 : -kInfinity, up ? kInfinity : low);
          weight *= 2;
        }
        branch.form = form;
      }
    }
  return {sum.nodes / std::max(rounds, 1), sum.points / std::max(rounds, 1),
          sum.work / std::max(rounds, 1)};
}

}  // namespace colred::COLRED_WIDTH
