#include "trials.h"

#include "bkz.h"
#include "costs.h"

namespace colred::COLRED_WIDTH {

Trials::Trials(const Box& box)
    : box_(box), target_(box), coarse_(target_, 128), fine_(target_, 512) {}

TrialResult Trials::run(uint64_t seed, double effort, bool with_search, Pacer& pacer) const {
  std::mt19937_64 random(seed);
  TrialResult result;
  Basis basis(target_.vectors);
  try {
    const Choice choice = choose_basis(basis, effort / kSecondsPerUnit, random, pacer);
    result.work = choice.work * kSecondsPerUnit;
    result.predicted_seconds = choice.plan.cost * kSecondsPerUnit;
    result.point = choice.nearest;
    if (with_search && result.point.empty() && !pacer.expired())
      search(choice, random, pacer, result);
  } catch (const std::overflow_error&) {
    // This start outgrew machine integers: a failed trial like any other.
    result.work = basis.work() * kSecondsPerUnit;
  } catch (const Stopped&) {
    // The pacer says so below.
  }
  result.complete = !pacer.expired();
  return result;
}

// Progressive BKZ. In tests from 8 to 13 rows of market split, the best time to stop grew as the
// power 2/3 of the time to a solution; the optimum is flat.
Trials::Choice Trials::choose_basis(Basis& basis, double most_work, std::mt19937_64& random,
                                    Pacer& pacer) const {
  const int d = box_.dimension(), largest_block = std::min(d, kLargestUsefulBlock);
  const double judging_work = kMultiplyAddCost * d * (6.0 * d * box_.coordinates() + 30000);
  reduce_afresh(basis, box_, random, pacer);
  Bkz<float> bkz(basis, largest_block);
  Choice best;
  double reward = 1e6, judged_at = basis.work();
  most_work += judged_at;
  for (int block = 2; !pacer.expired();) {
    block = std::min(next_block_size(block), largest_block);
    bkz.dual_tour(block, pacer);
    const bool last = block == largest_block || basis.work() > most_work;
    if (!last && basis.work() - judged_at < 3 * judging_work) continue;

    GramSchmidt gso(basis.vectors(), target_.center);
    const std::vector<double> origin = gso.move_to_nearest_plane();
    basis.charge(judging_work);
    best.work = judged_at = basis.work();
    best.nearest = untransformed(std::vector<double>(d), basis.transform(), origin);
    if (box_.holds({best.nearest.begin(), best.nearest.end()})) break;
    best.nearest.clear();
    Plan plan = coarse_.best_plan(gso, best.work, reward, random);
    if (std::isfinite(plan.cost)) reward = plan.reward;
    if (plan.cost < best.plan.cost_after(best.work)) {
      best.transform = basis.transform();
      best.plan = std::move(plan);
    }
    if (last || best.work > 20 * std::pow(best.plan.cost_after(best.work), 2.0 / 3)) break;
  }
  return best;
}

void Trials::search(const Choice& choice, std::mt19937_64& random, Pacer& pacer,
                    TrialResult& result) const {
  if (!std::isfinite(choice.plan.cost)) return;
  const int d = box_.dimension(), n = box_.coordinates();
  GramSchmidt gso(product(choice.transform, target_.vectors), target_.center);
  const std::vector<double> origin = gso.move_to_nearest_plane();
  const Plan plan = fine_.best_plan(gso, choice.work, choice.plan.reward, random);
  if (!std::isfinite(plan.cost)) return;
  result.predicted_seconds = plan.cost * kSecondsPerUnit;

  BallWalk<float> walk(d);
  for (int k = 0; k < d; ++k) {
    std::copy_n(gso.mu[k], k, walk.mu[k]);
    walk.squared_rho[k] = std::min(gso.rho[k] * gso.rho[k], 1e10);
    walk.bound[k] = plan.bound[k];
  }
  const Box moved = box_.transformed(choice.transform, origin);
  std::vector<double> point;
  // A fresh basis is worth more than the tail of a tree that is far larger than planned.
  const double limit = std::min(3 * plan.nodes + choice.work, 6 * choice.work);
  walk.run(d, gso.sigma.data(), limit, pacer, [&](const double* y, double) {
    walk.nodes += leaf_cost(n, d);
    point.assign(y, y + d);
    if (!moved.holds(point)) return walk.nodes < limit;
    result.point = untransformed(point, choice.transform, origin);
    return false;
  });
  result.nodes = walk.nodes;
  result.work += walk.nodes * kSecondsPerUnit;
  result.predicted_success = -std::expm1(-plan.hits * std::min(1.0, limit / plan.nodes));
}

}  // namespace colred::COLRED_WIDTH
