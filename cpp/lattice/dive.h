// Beam search on an ever better basis: a way to a first solution that assumes no model of the
// lattice. A failure proves nothing.
#pragma once

#include <optional>

#include "bkz.h"
#include "box_walk.h"

namespace colred::COLRED_WIDTH {

// What the dives on one box share. Immutable.
struct DiveStart {
  explicit DiveStart(const Box& box);

  Box box;
  // The vectors before the Gram-Schmidt lengths level off. Reduction gains nothing far above them.
  int steep_levels;
  std::optional<BoxLevels<double>> tree;  // absent if there is nothing to search
};

// Rounds of growing work, each of which continues dual BKZ and then walks two beams. Only the
// lowest levels take part; those above are fixed anew in each round.
class Dive {
 public:
  Dive(const DiveStart& start, uint64_t seed) : start_(start), random_(seed) {}
  Dive(const Dive&) = delete;

  struct Progress {
    std::vector<int64_t> point;  // y, in the box up to rounding; empty if there is none yet
    uint64_t nodes = 0;
    double work = 0;  // in seconds of the cost model
  };
  // Goes on until it has a point, or has had this much time or work. Only the pacer cuts a piece
  // short, so the sequence of pieces is the same however they are shared out.
  Progress run(double seconds, double work, Pacer& pacer);

 private:
  enum class Phase { kRestart, kReduce, kPlan, kWalk };

  // Each does a short piece of its phase and returns the cost.
  double restart(Pacer& pacer);
  double reduce(Pacer& pacer);
  double plan();
  double walk(Progress& progress, Pacer& pacer);
  void end_round();
  Box lower_part() const;

  const DiveStart& start_;
  std::mt19937_64 random_;
  Phase phase_ = Phase::kRestart;
  int restarts_ = 0, levels_ = 0;
  double round_work_ = 0, spent_ = 0;  // the latter in this phase

  Rows<int64_t> top_paths_;
  std::vector<int64_t> top_path_;
  std::vector<double> scales_;
  Matrix<> generators_;
  std::optional<Basis> basis_;
  std::optional<Bkz<float>> bkz_;
  int block_ = 0, block_end_ = 0;
  double tour_start_ = 0;
  bool changed_ = false, exhausted_ = false;

  bool by_slack_ = false;
  Matrix<> transform_;
  std::vector<double> origin_;
  std::optional<Box> moved_;
  std::optional<BoxLevels<float>> pruned_;
  Frontier frontier_;
};

}  // namespace colred::COLRED_WIDTH
