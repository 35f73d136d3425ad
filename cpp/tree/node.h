// What to do at one node: prune it, take a point from it, or choose how to divide it.
#pragma once

#include "combination.h"
#include "points.h"
#include "propagate.h"
#include "pseudocosts.h"

namespace colred::COLRED_WIDTH {

enum class Rule {
  ranges,       // each value of the last open coordinate, from the middle of its range outwards
  ordered,      // the last open coordinate, on either side of its level
  pseudocosts,  // reliability branching
  dive,         // the form that is nearest to whole, at random: for finding points only
};

enum class Task {
  find,   // points within the limit, one at a time
  list,   // every point
  count,  // every point; but those of a plain program are only counted
  prove,  // there is no point: only splits are used, and each leaf keeps its multipliers
};

struct Verdict {
  enum Kind {
    pruned,
    point,      // `Examiner::point` seems to be one, and the node must be examined again
    leaf,       // it is the only point of the node, checked exactly
    counted,    // the node holds exactly `points`
    split,      // into form <= low and form >= low + 1
    slices,     // into each value of the form from low to high
    undecided,  // doubles cannot tell
  } kind;
  int form = -1;
  double low = 0, high = 0;
  double level = 0;  // of the form
  bool up_first = false;
  uint64_t points = 0;
};

// The branch that made a node, to learn from.
struct Branch {
  int form = -1;
  double distance = 0, cost_before = 0;
};

class Examiner {
 public:
  Examiner(const Program& program, Effort& effort);

  void set_limit(const Limit& limit);
  const Limit& limit() const { return limit_; }
  bool is_too_costly(double level) const {
    return limit_.strict ? level >= cutoff_ : level > cutoff_;
  }
  // Examines `lp`, which is dual feasible unless the rule is `ranges`.
  Verdict examine(const Branch& branch);
  // Call for each new node. A node offers one point under each limit, and so cannot loop.
  void forget_point() { has_offered_ = false; }

  Rule rule = Rule::pseudocosts;
  Task task = Task::find;
  Random random;
  bool dives_up = false;  // whether a dive only rounds up
  // If positive, `pseudocosts` also drops a node whose cost would pass the limit with this share of
  // what rounding is expected to add. That proves nothing: it is for finding points only.
  double greed = 0;
  Tableau lp;
  double bound = -kInfinity;  // proven, on the cost of the node; the caller sets its parent's
  double estimate = 0;        // the least cost in floating point
  Vector point;
  Pseudocosts pseudocosts;
  Confirmer confirmer;
  std::vector<Slope> slopes;  // after `slices`: from both ends of the range
  // After `pruned` in a proof: how far the confirmer's bound is past what it needs; 0 at a tie.
  double spare = 0;
  Combination combination;

 private:
  enum class Solved { optimal, pruned, failed };
  struct Candidate {
    int form;
    double level, down, up, score;
  };

  bool optimises() const { return program_.has_cost && rule != Rule::ranges; }
  bool prunes(const Tableau& tableau, const Multipliers& multipliers);
  Solved run_dual(Tableau& tableau, int pivots);
  Solved solve();
  Solved bound_cost();
  void restart();
  int last_open() const;
  Verdict by_ranges();
  Verdict by_cost(const Branch& branch);
  Verdict at_whole_point();
  Verdict split_at(int form, double level) const;

  // In branching.cpp.
  bool collect_candidates();
  Verdict choose_for_dive();
  std::optional<Verdict> choose_by_pseudocosts();
  void predict_gains();
  Candidate* try_unreliable();
  double score(const Candidate& candidate) const;
  double try_side(const Candidate& candidate, bool up);
  void learn(const Branch& branch, Solved solved);

  const Program& program_;
  const Forms& forms_;
  Effort& effort_;
  Simplex simplex_;
  Propagator propagator_;
  PlaneCounter planes_;
  Tableau trial_;
  Limit limit_;
  double cutoff_ = kInfinity;  // the limit, scaled like the cost
  double reached_ = 0;         // by the last dual solve: its cost, or the cost that ended it
  bool has_offered_ = false;
  Vector rates_;
  std::vector<Candidate> candidates_;
  int64_t trial_ticks_ = 0;
};

}  // namespace colred::COLRED_WIDTH
