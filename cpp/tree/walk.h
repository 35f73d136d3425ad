// A depth-first walk over the nodes of one program.
#pragma once

#include "node.h"

namespace colred::COLRED_WIDTH {

// An open node: one that was pushed, with the branches taken below it. Bounds that were merely
// implied are left out, so the open nodes are disjoint by their branches alone.
struct OpenNode {
  int origin;
  std::vector<Range> branches;
  double bound;
};

enum class Event { finished, paused, points, undecided };

struct Estimate {
  double nodes = 0, points = 0, work = 0;
};

class Walker {
 public:
  explicit Walker(const Program& program);

  void clear();
  // Put a node on top of the open ones. Returns its number as an origin.
  int push(std::vector<Range> ranges);
  // Walk for some work. A node that is `undecided` leaves the walk, and is in `handed_back`.
  Event run(double work, size_t most_points, uint64_t most_nodes);
  // Examine the top node, and replace it by its children.
  Verdict step();
  // Knuth's estimate for the open nodes, from random dives. It leaves them open.
  Estimate estimate(double work);
  // From the bottom of the stack, until there are enough.
  std::vector<OpenNode> open_nodes(size_t enough) const;
  bool is_finished() const { return stack_.empty(); }
  // Of the node that was examined last.
  const std::vector<Range>& path() const { return path_; }

  const Program& program;
  Effort effort;
  Examiner examiner;
  std::vector<Vector> points;
  OpenNode handed_back;
  uint64_t nodes = 0, counted = 0;

 private:
  struct Entry {
    int origin, base, depth;  // its branches are those of the path from base to depth, and `range`
    Range range;              // with a form of -1 if there is none
    double bound;
    Branch branch = {};
    uint64_t snapshot = 0;  // names its parent's tableau, if that is still kept
    // For slices, the values that are left: from range.low to below, and from above to range.high.
    bool is_sliced = false;
    double below = 0, above = 0;
    std::shared_ptr<const std::vector<Slope>> slopes = {};
  };
  struct Snapshot {
    Tableau lp;
    uint64_t name = 0;
  };

  void push_children(const Entry& parent, const Verdict& verdict);
  void keep_tableau(Entry& entry);
  bool recall_tableau(size_t position, bool is_needed_again);
  bool load_from_root(const Entry& entry);
  bool narrow_to(const Range& range, const std::vector<Slope>* slopes);
  void take_slice();
  OpenNode open_node(const Entry& entry, Range range) const;

  std::vector<Entry> stack_;
  std::vector<Range> path_;
  std::vector<std::vector<Range>> origins_;
  std::vector<Snapshot> snapshots_;  // a ring, by position in the stack
  uint64_t names_ = 0;
  bool is_loaded_ = false;  // the examiner holds the parent of the top entry
};

}  // namespace colred::COLRED_WIDTH
