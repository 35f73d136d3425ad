#include "box_reduction.h"

#include "bkz.h"
#include "box_estimate.h"
#include "costs.h"

namespace colred::COLRED_WIDTH {
namespace {

// Tries bases and keeps the one whose tree is estimated to be the smallest.
class BasisContest {
 public:
  BasisContest(const Box& box, double effort, bool any_point, uint64_t seed)
      : box_(box),
        scales_(ball_scales(box)),
        generators_(scale_columns(box.vectors, scales_)),
        center_(scaled(box.center, scales_)),
        most_work_(effort / kSecondsPerUnit),
        node_cost_(box_node_cost(box.coordinates(), box.dimension())),
        judging_work_(box.dimension() *
                      (kMultiplyAddCost * 12 * box.dimension() * box.coordinates() +
                       kSampleCost * node_cost_ * kFewSamples)),
        any_point_(any_point),
        random_(seed) {}

  const Matrix<>& generators() const { return generators_; }

  BoxBasis centred(const Basis& basis) const {
    return {basis.transform(), GramSchmidt(basis.vectors(), center_).move_to_nearest_plane()};
  }

  BoxBasis hold(Basis& first, Pacer& pacer) {
    best_ = centred(first);
    // In high dimension a verdict may cost more than all the effort, and LLL's basis then stands.
    if (judging_work_ > std::max(most_work_, kFreeJudging)) return best_;
    judge(first);
    spent_ -= first.work();  // the effort is for BKZ
    try {
      improve(first, pacer);
      // A small lattice has few good bases, however long its search.
      const int most_starts = 3 * box_.dimension();
      for (int start = 0; start < most_starts && spent_ < budget() && !pacer.expired_now();
           ++start) {
        Basis basis(generators_);
        reduce_afresh(basis, box_, random_, pacer);
        improve(basis, pacer);
      }
    } catch (const std::overflow_error&) {
      // The best basis so far stands.
    } catch (const Stopped&) {
    }
    return best_;
  }

 private:
  double budget() const { return std::min(most_work_, 0.05 * best_cost_); }

  // Progressive BKZ. The blocks stop growing once a tour is dear enough to crowd out other starts;
  // a few more tours then offer more bases to choose from.
  void improve(Basis& basis, Pacer& pacer) {
    const int largest_block = std::min(kLargestUsefulBlock, box_.dimension());
    Bkz<float> bkz(basis, largest_block);
    spent_ += basis.work();
    double unjudged = 0;
    for (int block = std::min(next_block_size(2), largest_block), last_tours = 6;
         last_tours > 0 && spent_ < budget() && !pacer.expired();) {
      const double before = basis.work();
      const bool changed = bkz.dual_tour(block, pacer);
      const double tour_work = basis.work() - before;
      spent_ += tour_work;
      unjudged += tour_work;
      if (block < largest_block && tour_work < 0.05 * budget()) {
        block = std::min(next_block_size(block), largest_block);
      } else {
        last_tours = changed ? last_tours - 1 : 0;
      }
      if (unjudged > judging_work_ || last_tours == 0 || spent_ >= budget()) {
        judge(basis);
        unjudged = 0;
      }
    }
  }

  void judge(const Basis& basis) {
    const int d = box_.dimension();
    BoxBasis candidate = centred(basis);
    spent_ += judging_work_;
    const Box moved = box_.transformed(candidate.transform, candidate.origin);
    const BoxTree tree(moved, scales_);
    double cost = 0;
    if (!tree.empty() && !(any_point_ && moved.holds())) {
      const BoxLevels<double> levels(tree);
      const auto estimate = [&](int samples) {
        return node_cost_ * estimate_nodes(levels, root_frontier(levels), samples, random_);
      };
      cost = estimate(kFewSamples);
      // A basis that may win gets a second, careful estimate, or lucky samples would win instead.
      const double samples = std::min(0.02 * budget() / (kSampleCost * node_cost_ * d), 10000.0);
      if (cost < 1.3 * best_cost_ && samples > kFewSamples && std::isfinite(best_cost_)) {
        spent_ += kSampleCost * node_cost_ * d * samples;
        cost = estimate(samples);
      }
    }
    if (cost < best_cost_) {
      best_cost_ = cost;
      best_ = std::move(candidate);
    }
  }

  static constexpr double kFreeJudging = 0.05 / kSecondsPerUnit;
  static constexpr int kFewSamples = 150;
  static constexpr double kSampleCost = 4;  // of a sampled node, in nodes of the search

  const Box& box_;
  const std::vector<double> scales_;
  const Matrix<> generators_;
  const Array<double> center_;
  const double most_work_, node_cost_, judging_work_;
  const bool any_point_;
  std::mt19937_64 random_;
  BoxBasis best_;
  double best_cost_ = INFINITY, spent_ = 0;
};

}  // namespace

BoxBasis reduce_box(const Box& box, Strength strength, double effort, bool any_point, uint64_t seed,
                    Pacer& pacer) {
  BasisContest contest(box, effort, any_point, seed);
  Basis basis(contest.generators());
  if (strength == Strength::kKz) reduce_basis(basis, box.dimension(), true, pacer);
  if (strength == Strength::kLll || strength == Strength::kBkz) basis.lll_from_scratch(pacer);
  if (pacer.has_expired()) throw Stopped();
  return strength == Strength::kBkz ? contest.hold(basis, pacer) : contest.centred(basis);
}

}  // namespace colred::COLRED_WIDTH
