#include "box_reduction.h"

#include <cstdio>

#include "bkz.h"
#include "box_estimate.h"
#include "costs.h"
#include "tune.h"

namespace colred::COLRED_WIDTH {
namespace {

// Tries bases and keeps the one whose tree is estimated to be the smallest.
class BasisContest {
 public:
  BasisContest(const Box& box, double effort, uint64_t seed)
      : box_(box),
        scales_(ball_scales(box)),
        generators_(scale_columns(box.vectors, scales_)),
        center_(scaled(box.center, scales_)),
        most_work_(effort / kSecondsPerUnit),
        random_(seed) {}

  const Matrix<>& generators() const { return generators_; }

  BoxBasis centred(const Basis& basis) const {
    return {basis.transform(), Frame(basis.vectors(), center_).move_to_nearest_plane()};
  }

  BoxBasis hold(Basis& first, Pacer& pacer) {
    best_ = centred(first);
    judge(first);
    // The first round keeps to cheap blocks: it only has to tell the size of the task.
    improve(first, 20, pacer);
    while (spent_ < budget() && !pacer.expired_now()) {
      Basis basis(generators_);
      try {
        reduce_afresh(basis, box_, random_, pacer);
        improve(basis, kLargestUsefulBlock, pacer);
      } catch (const std::overflow_error&) {
        break;
      }
    }
    return best_;
  }

 private:
  double budget() const {
    TUNE(SHARE, 0.05);
    return std::min(most_work_, SHARE * best_cost_);
  }

  // Progressive BKZ. The blocks stop growing once a tour is dear enough to crowd out other starts.
  void improve(Basis& basis, int largest_block, Pacer& pacer) {
    TUNE(TOURSHARE, 0.02);
    TUNE(SAME, 6);
    largest_block = std::min(largest_block, box_.dimension());
    Bkz<float> bkz(basis, largest_block);
    spent_ += basis.work();
    for (int block = std::min(next_block_size(2), largest_block), last_tours = 0;
         last_tours < SAME && spent_ < budget() && !pacer.expired();) {
      const double before = basis.work();
      const bool changed = bkz.tour(block, pacer);
      const double tour_work = basis.work() - before;
      spent_ += tour_work;
      basis.include_all();
      basis.lll(pacer);
      judge(basis);
      TUNE(V, 0);
      if (V) std::printf("block %d tour %.3g spent %.3g cost %.3g best %.3g\n", block, tour_work, spent_, last_, best_cost_);
      if (block < largest_block && tour_work < TOURSHARE * budget()) {
        block = std::min(next_block_size(block), largest_block);
      } else if (!changed || largest_block <= 20) {
        break;
      } else {
        ++last_tours;
      }
    }
  }

  void judge(const Basis& basis) {
    const int d = box_.dimension(), n = box_.coordinates();
    BoxBasis candidate = centred(basis);
    spent_ += kMultiplyAddCost * 16 * d * d * n;
    const BoxTree tree(box_.transformed(candidate.transform, candidate.origin), scales_);
    double cost = 0;
    if (!tree.empty()) {
      const BoxLevels<double> levels(tree);
      const auto sample = [&](int samples) {
        spent_ += 4 * box_node_cost(n, d) * samples * d;
        return box_node_cost(n, d) * estimate_nodes(levels, root_frontier(levels), samples, random_);
      };
      // A careful estimate only for a basis that may win; a noisy one would pick lucky samples.
      cost = sample(200);
      const double affordable = std::min(best_cost_, most_work_ * 20) * 2e-4 / box_node_cost(n, d) / d;
      if (cost < 1.5 * best_cost_ && affordable > 200 && std::isfinite(best_cost_)) {
        cost = sample(std::min(affordable, 5000.0));
      }
    }
    last_ = cost;
    if (cost < best_cost_) {
      best_cost_ = cost;
      best_ = std::move(candidate);
    }
  }

  const Box& box_;
  const std::vector<double> scales_;
  const Matrix<> generators_;
  const Array<double> center_;
  const double most_work_;
  std::mt19937_64 random_;
  BoxBasis best_;
  double best_cost_ = INFINITY, spent_ = 0, last_ = 0;
};

}  // namespace

BoxBasis reduce_box(const Box& box, Strength strength, double effort, uint64_t seed, Pacer& pacer) {
  BasisContest contest(box, effort, seed);
  Basis basis(contest.generators());
  if (strength == Strength::kKz) reduce_basis(basis, box.dimension(), true, pacer);
  if (strength == Strength::kLll || strength == Strength::kBkz) basis.lll(pacer);
  return strength == Strength::kBkz ? contest.hold(basis, pacer) : contest.centred(basis);
}

}  // namespace colred::COLRED_WIDTH
