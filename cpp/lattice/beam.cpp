#include "beam.h"

#include "costs.h"
#include "pacer.h"

namespace colred::COLRED_WIDTH {
namespace {

// A wide range of children is sampled at this many evenly spaced values.
constexpr int kMostChildren = 8;

struct Node {
  int parent;
  double y, norm, weight, first, last, score;
};

}  // namespace

double Beam::cost(const BoxLevels<double>& tree, int samples) {
  return samples * tree.size() * (30 + 2 * kMultiplyAddCost * tree.root.size());
}

Beam::Beam(const BoxLevels<double>& tree, bool by_slack, double width, int samples, int last,
           std::mt19937_64& random)
    : bound(tree.size(), INFINITY), reached(tree.size()) {
  const int row_size = tree.root.size();
  std::uniform_real_distribution<double> uniform;
  Rows<Node> layers{{{0, 0, tree.root_norm, 1, 0, 0, 0}}};
  Node& root = layers[0][0];
  if (!tree.children(tree.size() - 1, root.norm, tree.root.data(), root.first, root.last)) return;
  Array<double> rows = tree.root, next_rows, row(row_size);
  std::vector<Node> children;
  for (int k = tree.size() - 1; k >= last; --k) {
    const std::vector<Node>& parents = layers.back();
    children.clear();
    for (size_t i = 0; i < parents.size(); ++i) {
      const Node& parent = parents[i];
      const double* above = &rows[i * row_size];
      const double stride = std::ceil((parent.last - parent.first + 1) / kMostChildren);
      for (double y = parent.first + std::floor(uniform(random) * stride); y <= parent.last;
           y += stride) {
        Node child{int(i), y, 0, parent.weight * stride, 0, 0, 0};
        child.norm = tree.descend(k, y, parent.norm, above, row.data());
        const double one = one_norm(row.data(), tree.w_size);
        child.score = child.norm - (by_slack ? one : 0);
        if (k == 0 || (child.norm <= one + tree.levels[k].holder &&
                       tree.children(k - 1, child.norm, row.data(), child.first, child.last))) {
          children.push_back(child);
        }
      }
    }
    interruption_point(20.0 * children.size() * row_size);
    if (children.empty()) return;
    reached = k;
    std::ranges::stable_sort(children, {}, &Node::score);

    // The sample is even in the logarithm of the rank, as the few nearest nodes have most of the
    // descendants.
    double total = 0;
    for (const Node& child : children) total += child.weight;
    const double density = samples / std::log(1 + std::min(total, width));
    std::vector<Node> kept;
    double rank = 0, position = uniform(random);
    for (Node& child : children) {
      const bool ends = rank + child.weight > width;
      if (ends) child.weight = width - rank;
      const double chance = std::min(1.0, density * std::log1p(child.weight / (1 + rank)));
      rank += child.weight;
      if ((position += chance) >= 1) {
        position -= 1;
        kept.push_back(child);
        kept.back().weight /= chance;
      }
      if (ends) {
        bound[k] = child.score;
        cut = true;
        break;
      }
    }
    nodes += rank;
    next_rows.resize(kept.size() * row_size);
    for (size_t i = 0; i < kept.size(); ++i) {
      tree.descend(k, kept[i].y, 0, &rows[kept[i].parent * row_size], &next_rows[i * row_size]);
    }
    std::swap(rows, next_rows);
    layers.push_back(std::move(kept));
  }
  for (size_t leaf = 0; leaf < layers.back().size(); ++leaf) {
    std::vector<int64_t>& path = paths.emplace_back(layers.size() - 1);
    for (int depth = path.size(), node = leaf; depth > 0; node = layers[depth--][node].parent) {
      path[depth - 1] = layers[depth][node].y;
    }
  }
}

}  // namespace colred::COLRED_WIDTH
