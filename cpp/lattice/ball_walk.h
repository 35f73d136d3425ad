// Enumeration under a bound on the squared length at each level: the kernel of BKZ, KZ and the
// pruned trials.
//
// The walk is depth-first over batches. Each lane of a vector is a node, so the tests of many
// nodes take one instruction and no branch. Only every kStage-th level stores its nodes' partial
// sums; the levels between carry the few values of y chosen since then.
#pragma once

#include "matrix.h"
#include "pacer.h"

namespace colred::COLRED_WIDTH {

template <class Real>
class BallWalk {
 public:
  explicit BallWalk(int largest_size)
      : mu(largest_size, largest_size),
        squared_rho(largest_size),
        bound(largest_size),
        levels_(largest_size),
        y_(largest_size) {
    for (int depth = 0; depth < largest_size; depth += kStage) {
      levels_[depth].sums.resize(size_t(kCapacity) * padded<Real>(largest_size - depth));
    }
  }

  // The caller fills these in the notation of GramSchmidt. A node at level k is kept while
  // sum((z[j] * rho[j])^2 for j >= k) <= bound[k]; `visit` may lower the bounds.
  Matrix<Real> mu;
  std::vector<Real> squared_rho, bound;

  // For a dual lattice: the sums take z in place of y, and `visit` gets z.
  bool dual = false;

  // Counted over all runs.
  uint64_t nodes = 0, batches = 0;

  // Calls visit(y, squared length) on each point of the first `size` levels until it returns
  // false or `node_limit` nodes are spent. With no `sigma` the centre is the origin, and one of
  // each pair of opposite nonzero points is visited.
  template <class Visit>
  void run(int size, const double* sigma, double node_limit, Pacer& pacer, Visit&& visit) {
    start(size, sigma);
    const double last_node = nodes + node_limit;
    for (int depth = 0; depth >= 0 && nodes < last_node && !pacer.expired();) {
      const Level& level = levels_[depth];
      if (level.cursor >= level.count) {
        --depth;
      } else if (depth == size - 1) {
        if (!visit_leaves(depth--, visit)) return;
      } else if (expand_any(depth)) {
        if (++depth % kStage == 0) store_sums(depth);
      }
    }
  }

 private:
  using Index = IndexOf<Real>;
  static constexpr int kStage = 5;
  static constexpr int kBatch = 384;
  static constexpr int kCapacity = kBatch + 2 * kLanes<Real>;

  // The nodes that have fixed the last `depth` entries of y, and are known to have a child.
  struct alignas(64) Level {
    Real norm[kCapacity];
    Real sigma[kCapacity];
    Index anchor[kCapacity];  // the ancestor at the last level above that stores sums
    // The values of y chosen since that ancestor, then the sums of the next levels.
    Real carried[kStage][kCapacity];
    Real ahead[kStage][kCapacity];  // where sums are stored: those of the next levels
    Array<Real> sums;
    int count, cursor, round;
    float fertility;  // children for each node, lately
  };

  int stride(int depth) const { return padded<Real>(size_ - depth); }

  void start(int size, const double* sigma) {
    size_ = size;
    Level& root = levels_[0];
    for (int k = 0; k < stride(0); ++k) root.sums[k] = sigma && k < size ? sigma[k] : 0;
    // A length of exactly 0 marks the path to the origin, which takes no negative value.
    root.norm[0] = sigma ? std::numeric_limits<Real>::min() : 0;
    root.sigma[0] = root.sums[size - 1];
    carry_sums(root, 0, root.sums.data(), size - 1);
    seal(root, 1);
  }

  static void carry_sums(Level& level, int node, const Real* sums, int k) {
    for (int j = 0; j < kStage; ++j) level.ahead[j][node] = sums[std::max(k - 1 - j, 0)];
  }

  // Pads the last vector with nodes that fail every test.
  static void seal(Level& level, int count) {
    level.count = count;
    level.cursor = level.round = 0;
    store(level.norm + count, splat(std::numeric_limits<Real>::infinity()));
    store(level.anchor + count, Vec<Index>{});
  }

  template <int kCarried = 0>
  bool expand_any(int depth) {
    if constexpr (kCarried + 1 < kStage) {
      if (depth % kStage != kCarried) return expand_any<kCarried + 1>(depth);
    }
    return expand<kCarried>(depth);
  }

  // How many of the waiting parents to take. If their children will not fit in one batch they
  // are shared out evenly, since a small remainder would stay small on every level below.
  int share(int waiting, int depth) const {
    const int batches = 1 + waiting * levels_[depth].fertility * (1.05f / kBatch);
    return batches == 1 ? waiting : waiting / batches + 1;
  }

  // Fills the next level with children, nearest to the centre first. False if there are none.
  template <int kCarried>
  bool expand(int depth) {
    Level &parents = levels_[depth], &children = levels_[depth + 1];
    const int k = size_ - 1 - depth;
    const Real weight = squared_rho[k], next_weight = squared_rho[k - 1];
    const Vec<Real> limit = splat(bound[k]), next_limit = splat(bound[k - 1]), zero{};
    Real steps[kStage];
    for (int j = kCarried; j < kStage; ++j) steps[j] = mu[k][std::max(k - 1 - j + kCarried, 0)];

    int count = 0, cursor = parents.cursor, round = parents.round;
    uint64_t visited = 0;
    const int end = std::min(parents.count, cursor + share(parents.count - cursor, depth));
    for (; cursor < end; cursor += kLanes<Real>, round = 0) {
      const Vec<Index> anchor =
          kCarried > 0 ? load(parents.anchor + cursor) : lane_numbers<Index>() + Index(cursor);
      Vec<Real> carried[kStage];
      for (int j = 0; j < kStage; ++j) {
        carried[j] = load((kCarried > 0 ? parents.carried : parents.ahead)[j] + cursor);
      }
      const Vec<Real> norm = load(parents.norm + cursor), sigma = load(parents.sigma + cursor);
      const Vec<Real> closest = nearest<Real>(-sigma);
      const Vec<Real> side = closest + sigma > 0 ? zero - 1 : zero + 1;
      const Vec<Real> dual_part = sigma * Real(dual);
      const Mask towards_origin = at_most(norm, zero);
      for (; count < kBatch; ++round) {
        const Vec<Real> y = closest + side * Real(round & 1 ? (round + 1) / 2 : -round / 2);
        const Vec<Real> z = y + sigma, child_norm = norm + z * z * weight;
        const Mask inside = at_most(child_norm, limit);
        if (round > 1 && !inside) break;
        const Vec<Real> chosen = y + dual_part;
        const Vec<Real> next = carried[kCarried] + chosen * steps[kCarried],
                        gap = next - nearest<Real>(next);
        Mask fertile = inside & at_most(child_norm + gap * gap * next_weight, next_limit);
        if (!(round & 1) && round > 0) fertile &= ~towards_origin;
        store_selected(children.norm + count, child_norm, fertile);
        store_selected(children.sigma + count, next, fertile);
        store_selected(children.anchor + count, anchor, fertile);
        for (int j = 0; j < kStage; ++j) {
          const Vec<Real> value = j < kCarried    ? carried[j]
                                  : j == kCarried ? chosen
                                                  : carried[j] + chosen * steps[j];
          store_selected(children.carried[j] + count, value, fertile);
        }
        count += std::popcount(fertile);
        visited += std::popcount(inside);
      }
      if (count >= kBatch) break;
    }
    if (cursor > parents.cursor + 64) parents.fertility = float(count) / (cursor - parents.cursor);
    parents.cursor = cursor;
    parents.round = round;
    nodes += visited;
    ++batches;
    seal(children, count);
    return count > 0;
  }

  void store_sums(int depth) {
    Level& level = levels_[depth];
    const Real* above = levels_[depth - kStage].sums.data();
    const int from_stride = stride(depth - kStage), to_stride = stride(depth);
    const int count = level.count, k = size_ - 1 - depth, mu_stride = mu.stride();
    const Real* steps = mu[k + kStage];
    Real* sums = level.sums.data();
    for (int node = 0; node < count; ++node, sums += to_stride) {
      const Real* from = above + level.anchor[node] * from_stride;
      Real y[kStage];
      for (int j = 0; j < kStage; ++j) y[j] = level.carried[j][node];
      for (int column = 0; column < k; column += kLanes<Real>) {
        Vec<Real> sum = load(from + column);
        for (int j = 0; j < kStage; ++j) sum += y[j] * load(steps - j * mu_stride + column);
        store(sums + column, sum);
      }
      carry_sums(level, node, sums, k);
    }
  }

  void trace(int depth, Index node) {
    while (depth > 0) {
      const Level& level = levels_[depth];
      const int carried = (depth - 1) % kStage + 1;
      depth -= carried;
      for (int j = 0; j < carried; ++j) y_[size_ - 1 - depth - j] = level.carried[j][node];
      node = level.anchor[node];
    }
  }

  template <class Visit>
  bool visit_leaves(int depth, Visit& visit) {
    const Level& level = levels_[depth];
    for (int node = 0; node < level.count; ++node) {
      trace(depth, node);
      const double norm = level.norm[node], sigma = level.sigma[node];
      const double reach = std::sqrt(std::max(0.0, (bound[0] - norm) / squared_rho[0]));
      const double first = norm == 0 ? 1 : std::ceil(-sigma - reach);
      for (double y = first; y <= -sigma + reach; ++y, ++nodes) {
        const double z = y + sigma;
        y_[0] = dual ? z : y;
        if (!visit(y_.data(), norm + z * z * squared_rho[0])) return false;
      }
    }
    return true;
  }

  Array<Level> levels_;
  std::vector<double> y_;
  int size_ = 0;
};

}  // namespace colred::COLRED_WIDTH
