#include "box_estimate.h"

namespace colred::COLRED_WIDTH {
namespace {

// Nodes of one level, each of which stands for `weight` others.
class NodeSample {
 public:
  struct Node {
    double span() const { return last - first + 1; }

    double weight, norm, first, last;
  };

  explicit NodeSample(int row_size) : row_size_(row_size) {}

  double* row(size_t node) {
    if (rows_.size() < (node + 1) * row_size_) rows_.resize(2 * (node + 1) * row_size_);
    return rows_.data() + node * row_size_;
  }
  double* next_row() { return row(nodes.size()); }

  std::vector<Node> nodes;

 private:
  size_t row_size_;
  Array<double> rows_;
};

// How much each child of a node counts when a sample is drawn. The few shortest nodes hold most of
// a tree, and a uniform sample that misses them is many times too low.
std::vector<double> importances(const std::vector<NodeSample::Node>& nodes) {
  double mean = 0, variance = 1e-9;
  for (const auto& node : nodes) mean += node.norm / nodes.size();
  for (const auto& node : nodes) variance += std::pow(node.norm - mean, 2) / nodes.size();
  std::vector<double> importance;
  for (const auto& node : nodes) {
    const double score = std::clamp((mean - node.norm) / std::sqrt(variance), -3.0, 3.0);
    importance.push_back(node.weight * std::exp(1.3 * score));
  }
  return importance;
}

}  // namespace

Frontier root_frontier(const BoxLevels<double>& tree) {
  double first, last;
  if (!tree.children(tree.size() - 1, tree.root_norm, tree.root.data(), first, last)) return {};
  return {{{}, int64_t(first), int64_t(last)}};
}

double estimate_nodes(const BoxLevels<double>& tree, const Frontier& frontier, int samples,
                      std::mt19937_64& random) {
  NodeSample parents(tree.root.size()), children(tree.root.size());
  std::uniform_real_distribution<double> uniform;
  auto branch = frontier.begin();
  double nodes = 0;
  for (int k = tree.size() - 1; k >= 0; --k) {
    for (; branch != frontier.end() && int(branch->path.size()) == tree.size() - 1 - k; ++branch) {
      const double norm = tree.follow(branch->path, parents.next_row());
      parents.nodes.push_back({1, norm, double(branch->first), double(branch->last)});
    }
    const std::vector<double> importance = importances(parents.nodes);
    double listed = 0, total_importance = 0;
    for (size_t parent = 0; parent < parents.nodes.size(); ++parent) {
      const double span = parents.nodes[parent].span();
      nodes += span * parents.nodes[parent].weight;
      listed += span;
      total_importance += span * importance[parent];
    }
    if (k == 0 || !(nodes < 1e300)) break;

    // Systematic sampling: the children lie on a line, each as long as its chance, and one is taken
    // at every unit.
    double position = uniform(random);
    children.nodes.clear();
    for (size_t parent = 0; parent < parents.nodes.size(); ++parent) {
      const NodeSample::Node& node = parents.nodes[parent];
      const double chance =
          listed <= samples ? 1 : std::min(1.0, importance[parent] / total_importance * samples);
      const double extent = chance * node.span();
      for (; position < extent; ++position) {
        NodeSample::Node child{node.weight / chance, 0, 0, 0};
        double* row = children.next_row();
        const double y = node.first + std::floor(position / chance);
        child.norm = tree.descend(k, y, node.norm, parents.row(parent), row);
        if (child.norm <= one_norm(row, tree.w_size) + tree.levels[k].holder &&
            tree.children(k - 1, child.norm, row, child.first, child.last)) {
          children.nodes.push_back(child);
        }
      }
      position -= extent;
    }
    interruption_point(8.0 * children.nodes.size() * tree.root.size());
    std::swap(parents, children);
  }
  return std::min(nodes, 1e300);
}

}  // namespace colred::COLRED_WIDTH
