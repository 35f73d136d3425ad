#include "dive.h"

#include "beam.h"
#include "box_estimate.h"
#include "costs.h"

namespace colred::COLRED_WIDTH {
namespace {

constexpr double kFirstRound = 0.01 / kSecondsPerUnit, kRoundGrowth = 1.4;
constexpr double kReductionShare = 0.65, kBeamShare = (1 - kReductionShare) / 2;
// Of a round's reduction. Blocks grow while a few tours fit in it.
constexpr double kTourShare = 0.3;
// Levels above the steep ones. They give BKZ room, and the beam its supply of nodes.
constexpr int kSpareLevels = 40;
// Where the lengths level off, far larger blocks are affordable than in a random lattice.
constexpr int kLargestBlock = 120;
constexpr double kLoosening = 0.05, kLoosest = 0.4;
constexpr int kTopWidth = 64, kSamples = 200;
// Of the beams. Near a corner, the nearest path through the top levels is far likelier to lead to a
// solution than the next ones.
constexpr double kNearestShare = 0.7;
// Stands in for the proven margins, which in high dimension are too wide for single precision.
constexpr float kSlack = 0.005f;
constexpr double kSliceNodes = 1e5;

}  // namespace

DiveStart::DiveStart(const Box& box) : box(box), steep_levels(0) {
  const BoxTree whole(box, ball_scales(box));
  const double least = std::ranges::min(whole.gso.rho);
  while (whole.gso.rho[steep_levels] > 1.15 * least) ++steep_levels;
  if (!whole.empty()) tree.emplace(whole);
}

Dive::Progress Dive::run(double seconds, double work, Pacer& pacer) {
  Progress progress;
  const double began = pacer.elapsed();
  do {
    double cost = kFirstRound;
    try {
      if (!start_.tree) return {{}, 0, cost * kSecondsPerUnit};
      switch (phase_) {
        case Phase::kRestart:
          cost = restart(pacer);
          break;
        case Phase::kReduce:
          cost = reduce(pacer);
          break;
        case Phase::kPlan:
          cost = plan();
          break;
        case Phase::kWalk:
          cost = walk(progress, pacer);
          break;
      }
    } catch (const std::overflow_error&) {
      phase_ = Phase::kRestart;
    } catch (const Stopped&) {
      // The phase is repeated.
    }
    progress.work += cost * kSecondsPerUnit;
  } while (progress.point.empty() && progress.work < work && pacer.elapsed() - began < seconds &&
           !pacer.expired_now());
  return progress;
}

// The box with the top levels fixed, and without the coordinates that this settles.
Box Dive::lower_part() const {
  const Box& box = start_.box;
  Rows<double> vectors(levels_);
  std::vector<double> center, counts;
  for (int i = 0; i < box.coordinates(); ++i) {
    bool varies = false;
    for (int j = 0; j < levels_ && !varies; ++j) varies = box.vectors[j][i] != 0;
    if (!varies) continue;
    for (int j = 0; j < levels_; ++j) vectors[j].push_back(box.vectors[j][i]);
    center.push_back(box.center[i]);
    counts.push_back(box.value_counts[i]);
    for (size_t k = 0; k < top_path_.size(); ++k) {
      center.back() -= top_path_[k] * box.vectors[box.dimension() - 1 - k][i];
    }
  }
  return Box(vectors, center, counts);
}

// Each restart takes more levels, since the last ones may hold no solution.
double Dive::restart(Pacer& pacer) {
  const int d = start_.box.dimension();
  const double wanted = (start_.steep_levels + kSpareLevels) * (1 + 0.25 * restarts_);
  levels_ = wanted + kSpareLevels / 2 < d ? wanted : d;
  top_paths_ = {{}};
  double cost = kFirstRound / 10;
  if (levels_ < d) {
    top_paths_ = Beam(*start_.tree, false, kTopWidth, 16 * kTopWidth, levels_, random_).paths;
    cost += Beam::cost(*start_.tree, kTopWidth);
  }
  if (!top_paths_.empty()) {
    top_path_ = top_paths_.front();
    const Box box = lower_part();
    scales_ = ball_scales(box);
    generators_ = scale_columns(box.vectors, scales_);
    basis_.emplace(generators_);
    if (restarts_ > 0 && levels_ == d) basis_->shuffle(random_);
    basis_->lll_from_scratch(pacer);
    basis_->refresh();
    bkz_.emplace(*basis_, std::min(levels_, kLargestBlock));
    cost += tour_start_ = basis_->work();
    block_ = std::min(next_block_size(2), levels_);
    block_end_ = levels_;
    round_work_ = std::max(kFirstRound, round_work_ / 2);
    spent_ = changed_ = exhausted_ = by_slack_ = false;
    phase_ = Phase::kReduce;
  }
  ++restarts_;
  return cost;
}

double Dive::reduce(Pacer& pacer) {
  const double before = basis_->work();
  if (block_end_ > 1) {
    changed_ |= bkz_->dual_step(block_end_--, block_, pacer);
  } else {
    basis_->size_reduce_and_refresh();
    const int largest = std::min(levels_, kLargestBlock);
    const double tour_work = basis_->work() - tour_start_;
    if (block_ == largest && !changed_) exhausted_ |= (bkz_->least_share += kLoosening) > kLoosest;
    if (tour_work < kTourShare * kReductionShare * round_work_ || !changed_)
      block_ = std::min(next_block_size(block_), largest);
    block_end_ = levels_;
    tour_start_ = basis_->work();
    changed_ = false;
    if (exhausted_ || spent_ + tour_work / 2 > kReductionShare * round_work_) phase_ = Phase::kPlan;
  }
  spent_ += basis_->work() - before;
  return basis_->work() - before;
}

double Dive::plan() {
  const bool nearest = std::bernoulli_distribution(kNearestShare)(random_);
  top_path_ = top_paths_[nearest ? 0 : random_() % top_paths_.size()];
  const Box box = lower_part();
  transform_ = basis_->transform();
  origin_ = GramSchmidt(basis_->vectors(), scaled(box.center, scales_)).move_to_nearest_plane();
  moved_ = box.transformed(transform_, origin_);
  const BoxTree tree(*moved_, scales_);
  const BoxLevels<double> levels(tree);
  const double nodes = kBeamShare * round_work_ / box_node_cost(box.coordinates(), levels_);
  // Beams are full on about half of the levels.
  const int samples = std::clamp(nodes / levels_ / 50, 30.0, 2.0 * kSamples);
  const Beam beam(levels, by_slack_, 2 * nodes / levels_, samples, 0, random_);
  pruned_.emplace(tree, std::numeric_limits<double>::epsilon());
  for (int k = 0; k < levels_; ++k) {
    auto& level = pruned_->levels[k];
    level.holder += kSlack;
    level.squared_radius += kSlack;
    for (auto& limit : level.limits) limit.reach += kSlack;
    float& bound = by_slack_ ? level.holder : level.squared_radius;
    bound = std::min<float>(bound, beam.bound[k] + kSlack / 10);
  }
  frontier_ = tree.empty() ? Frontier() : root_frontier(levels);
  // Without a cut the walk is complete, and nothing more is to be had from these levels.
  exhausted_ |= !beam.cut && round_work_ > 8 * kFirstRound;
  spent_ = 0;
  phase_ = Phase::kWalk;
  return Beam::cost(levels, samples) + kMultiplyAddCost * 8 * levels_ * levels_ * box.coordinates();
}

double Dive::walk(Progress& progress, Pacer& pacer) {
  const int d = levels_, n = moved_->coordinates();
  WalkResult step = BoxWalk<float>(*pruned_).run(std::move(frontier_), {16, kSliceNodes, 0}, pacer);
  frontier_ = std::move(step.rest);
  sort_shallowest_first(frontier_);
  progress.nodes += step.nodes;
  for (size_t at = 0; at < step.points.size() && progress.point.empty(); at += d) {
    const std::vector<double> y(&step.points[at], &step.points[at] + d);
    if (!moved_->holds(y)) continue;
    progress.point = untransformed(y, transform_, origin_);
    progress.point.insert(progress.point.end(), top_path_.rbegin(), top_path_.rend());
  }
  const double cost =
      (step.nodes + 10 * d) * box_node_cost(n, d) + step.points.size() / d * leaf_cost(n, d);
  // The sample may have misjudged the beam.
  if ((spent_ += cost) > 2 * kBeamShare * round_work_ || frontier_.empty()) end_round();
  return cost;
}

void Dive::end_round() {
  by_slack_ = !by_slack_;
  phase_ = by_slack_ ? Phase::kPlan : exhausted_ ? Phase::kRestart : Phase::kReduce;
  if (by_slack_) return;
  round_work_ = std::min(round_work_ * (exhausted_ ? 2 : 1) * kRoundGrowth, 1e5 * kFirstRound);
  spent_ = 0;
}

}  // namespace colred::COLRED_WIDTH
