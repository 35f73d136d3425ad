// The complete enumeration of a box, under the norm and Hölder bounds.
//
// The walk is depth-first over batches. A batch of children is listed, then tested a vector at a
// time, and only those that pass and have children of their own get a row.
#pragma once

#include "box_levels.h"
#include "frontier.h"

namespace colred::COLRED_WIDTH {

struct WalkResult {
  Frontier rest;
  std::vector<int64_t> points;  // y after y; every solution, and perhaps near misses
  uint64_t nodes = 0;
};

// Where a walk ends, whatever the clock says.
struct WalkLimit {
  size_t points;
  double nodes;
  double nodes_per_point;  // what the caller's check of a point costs
};

template <class Real>
class BoxWalk {
 public:
  explicit BoxWalk(const BoxLevels<Real>& tree)
      : tree_(tree), levels_(tree.size()), scratch_row_(tree.root.size()) {}

  // Works on a frontier, sorted shallowest first, until it is done, the pacer expires or
  // the limit is reached. Even a limit of no nodes allows a step.
  WalkResult run(Frontier frontier, WalkLimit limit, Pacer& pacer) {
    result_ = {};
    const double nodes_per_value = limit.nodes_per_point / tree_.size();
    const auto goes_on = [&] {
      const size_t values = result_.points.size();
      return values < limit.points * tree_.size() &&
             result_.nodes + values * nodes_per_value <= limit.nodes && !pacer.expired();
    };
    while (!frontier.empty() && goes_on()) {
      take_roots(frontier);
      int k = root_level_;
      do {
        if (levels_[k].cursor >= levels_[k].count) {
          ++k;
        } else if (k == 0) {
          report_leaves();
        } else if (expand(k)) {
          --k;
        }
      } while (k <= root_level_ && goes_on());
      for (int above = root_level_; above >= k; --above) hand_back(above, frontier);
    }
    result_.rest = std::move(frontier);
    return std::move(result_);
  }

 private:
  using Index = IndexOf<Real>;
  static constexpr int kLane = kLanes<Real>;
  // Larger batches fill the vectors better, but their rows leave the first-level cache.
  static constexpr int kBatch = 48;
  static constexpr int kCapacity = 3 * kBatch + 2 * kLane;

  // Child number r of a node is y = start + r, less `span` if that is past `last`. So the centre
  // comes first, which finds a solution soon when there are many.
  struct alignas(64) Level {
    Real norm[kCapacity], sigma[kCapacity], last[kCapacity], span[kCapacity];
    Real y[kCapacity], z[kCapacity];  // of the step from the parent
    Index parent[kCapacity];          // where its row starts
    Array<Real> rows;
    int count, cursor;
    Real round;  // the next child number of the vector of nodes at the cursor
  };
  struct alignas(64) Candidates {
    Real norm[kCapacity], y[kCapacity], z[kCapacity];
    Index parent[kCapacity];
  };

  static void seal(Level& level, int count) {
    level.count = count;
    level.cursor = level.round = 0;
    store(level.span + count, Vec<Real>{});
  }

  static Vec<Real> start_of(Vec<Real> sigma, Vec<Real> last, Vec<Real> span) {
    return nearest<Real>(lane_min(lane_max(-sigma, last - span + 1), last));
  }

  void make_room(int k, int nodes) {
    const size_t size = size_t(nodes) * tree_.row_size(k);
    if (levels_[k].rows.size() < size) levels_[k].rows.resize(size);
  }

  // Loads a batch of the deepest branches.
  void take_roots(Frontier& frontier) {
    const size_t depth = frontier.back().path.size();
    const int k = root_level_ = tree_.size() - 1 - depth;
    const int64_t least = tree_.levels[k].least_y, most = tree_.levels[k].most_y;
    Level& level = levels_[k];
    root_paths_.clear();
    make_room(k, kBatch);
    while (!frontier.empty() && frontier.back().path.size() == depth &&
           int(root_paths_.size()) < kBatch) {
      Branch& branch = frontier.back();
      const int node = root_paths_.size();
      const int64_t first = std::max(branch.first, least), last = std::min(branch.last, most);
      level.norm[node] = tree_.follow(branch.path, scratch_row_.data());
      std::copy_n(scratch_row_.data(), tree_.row_size(k), &level.rows[node * tree_.row_size(k)]);
      level.sigma[node] = scratch_row_[tree_.w_size + k];
      level.last[node] = last;
      level.span[node] = std::max<int64_t>(0, last - first + 1);
      root_paths_.push_back(std::move(branch.path));
      frontier.pop_back();
    }
    seal(level, root_paths_.size());
  }

  // Lists about a batch of the children of level k, and pads them to a whole vector.
  int list_children(int k, int wanted) {
    Level& level = levels_[k];
    const Real squared_rho = tree_.levels[k].squared_rho;
    const Index row_size = tree_.row_size(k);
    int count = 0, cursor = level.cursor;
    Real round = level.round;
    for (const int end = level.count; cursor < end; cursor += kLane, round = 0) {
      const Vec<Real> norm = load(level.norm + cursor), sigma = load(level.sigma + cursor);
      const Vec<Real> last = load(level.last + cursor), span = load(level.span + cursor);
      const Vec<Real> start = start_of(sigma, last, span);
      const Vec<Index> parent = (lane_numbers<Index>() + Index(cursor)) * row_size;
      for (; count < wanted; ++round) {
        const Mask alive = at_most(splat<Real>(round + 1), span);
        if (!alive) break;
        const Vec<Real> ahead = start + round, y = ahead > last ? ahead - span : ahead;
        const Vec<Real> z = y + sigma;
        store_selected(candidates_.parent + count, parent, alive);
        store_selected(candidates_.y + count, y, alive);
        store_selected(candidates_.z + count, z, alive);
        store_selected(candidates_.norm + count, norm + z * z * squared_rho, alive);
        count += std::popcount(alive);
      }
      if (count >= wanted) break;
    }
    level.cursor = cursor;
    level.round = round;
    store(candidates_.parent + count, Vec<Index>{});
    store(candidates_.norm + count, splat(std::numeric_limits<Real>::infinity()));
    result_.nodes += count;
    return count;
  }

  // Fills level k - 1 with children of level k. False if none survives.
  bool expand(int k) {
    return with_w_vectors([&](auto w_vectors) {
      int count = 0;
      do {
        count = keep_survivors(k, list_children(k, std::max(kBatch - count, 2 * kLane)), count,
                               w_vectors);
      } while (levels_[k].cursor < levels_[k].count && count < room(levels_[k]) && ++fills_ % 64);
      seal(levels_[k - 1], count);
      make_room(k - 1, count);
      store_rows(k, w_vectors);
      return count > 0;
    });
  }

  // A batch may run over to finish its parents, since a small remainder would stay small on every
  // level below.
  int room(const Level& parents) const {
    return 3 * parents.cursor > 2 * parents.count ? kBatch * 3 / 2 : kBatch - kLane;
  }

  // Short rows get loops of a fixed length, which keep the level's step in registers.
  template <int kVectors = 1, class Work>
  bool with_w_vectors(const Work& work) {
    if constexpr (kVectors > (std::is_same_v<Real, float> && kLane > 4 ? 160 / kLane : 0)) {
      return work(tree_.w_size / kLane);
    } else {
      return tree_.w_size == kVectors * kLane ? work(std::integral_constant<int, kVectors>{})
                                              : with_w_vectors<kVectors + 1>(work);
    }
  }

  // Appends to level k - 1, which holds `count` nodes, the candidates that pass.
  int keep_survivors(int k, int listed, int count, auto w_vectors) {
    Level& next = levels_[k - 1];
    const Real* rows = levels_[k].rows.data();
    const Real* step = tree_.levels[k].step.data();
    const Real holder = tree_.levels[k].holder;
    const Index sigma_at = tree_.w_size + k - 1;
    for (int at = 0; at < listed; at += kLane) {
      const auto absolute_sums = [&](int lane) __attribute__((always_inline)) {
        const Real* w = rows + candidates_.parent[at + lane];
        const Real z = candidates_.z[at + lane];
        Vec<Real> sum = lane_abs<Real>(load(w) + z * load(step));
        for (int i = kLane; i < w_vectors * kLane; i += kLane) {
          sum += lane_abs<Real>(load(w + i) + z * load(step + i));
        }
        return sum;
      };
      const Vec<Real> norm = load(candidates_.norm + at);
      Mask alive = at_most(norm, sum_each<Real>(absolute_sums) + holder);

      const Vec<Real> y = load(candidates_.y + at), z = load(candidates_.z + at);
      const Index* row = candidates_.parent + at;
      const Vec<Real> sigma = gather(rows + sigma_at, row) + y * step[sigma_at];
      const auto entry = [&](int i) { return gather(rows + i, row) + z * step[i]; };
      Vec<Real> first, last;
      alive &= tree_.children(k - 1, norm, sigma, entry, first, last);

      store_selected(next.norm + count, norm, alive);
      store_selected(next.sigma + count, sigma, alive);
      store_selected(next.last + count, last, alive);
      store_selected(next.span + count, last - first + 1, alive);
      store_selected(next.y + count, y, alive);
      store_selected(next.z + count, z, alive);
      store_selected(next.parent + count, load(row), alive);
      count += std::popcount(alive);
    }
    return count;
  }

  void store_rows(int k, auto w_vectors) {
    Level& next = levels_[k - 1];
    const Real* __restrict rows = levels_[k].rows.data();
    const Real* __restrict step = tree_.levels[k].step.data();
    Real* __restrict row = next.rows.data();
    const int w_size = w_vectors * kLane;
    const int to_size = tree_.row_size(k - 1), count = next.count;
    for (int node = 0; node < count; ++node, row += to_size) {
      const Real* from = rows + next.parent[node];
      add_multiple(row, from, next.z[node], step, w_size);
      add_multiple(row + w_size, from + w_size, next.y[node], step + w_size, k - 1);
    }
  }

  // Writes the values of y above level k, last first.
  void trace(int k, Index node, int64_t* path) const {
    for (; k < root_level_; ++k) {
      path[tree_.size() - 2 - k] = levels_[k].y[node];
      node = unsigned(levels_[k].parent[node]) / tree_.row_size(k + 1);
    }
    std::copy(root_paths_[node].begin(), root_paths_[node].end(), path);
  }

  void report_leaves() {
    const int count = list_children(0, kBatch), d = tree_.size();
    for (int leaf = 0; leaf < count; ++leaf) {
      result_.points.resize(result_.points.size() + d);
      int64_t* y = &result_.points.back() + 1 - d;
      trace(0, candidates_.parent[leaf] / tree_.row_size(0), y);
      y[d - 1] = candidates_.y[leaf];
      std::reverse(y, y + d);
    }
  }

  // Adds the children of level k that are not yet listed to the frontier.
  void hand_back(int k, Frontier& frontier) const {
    const Level& level = levels_[k];
    std::vector<int64_t> path(tree_.size() - 1 - k);
    for (int node = level.cursor; node < level.count; ++node) {
      const int64_t listed = node < level.cursor + kLane ? level.round : 0;
      const int64_t span = level.span[node], last = level.last[node], first = last - span + 1;
      if (listed >= span) continue;
      trace(k, node, path.data());
      const int64_t start =
          start_of(splat(level.sigma[node]), splat<Real>(last), splat<Real>(span))[0];
      if (listed == 0) {
        frontier.push_back({path, first, last});
        continue;
      }
      if (start + listed <= last) frontier.push_back({path, start + listed, last});
      if (start > first)
        frontier.push_back({path, std::max(first, start + listed - span), start - 1});
    }
  }

  const BoxLevels<Real>& tree_;
  Array<Level> levels_;
  Candidates candidates_{};
  Array<Real> scratch_row_;
  Rows<int64_t> root_paths_;
  int root_level_ = 0;
  unsigned fills_ = 0;  // ends a long fruitless fill, so that the pacer gets its turn
  WalkResult result_;
};

}  // namespace colred::COLRED_WIDTH
