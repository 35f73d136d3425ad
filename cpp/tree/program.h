// What the nodes of one tree share: its forms, a proven box around its region, and the root.
#pragma once

#include <optional>

#include "simplex.h"

namespace colred::COLRED_WIDTH {

// A form as a sum of others: a row of the model in terms of the model's variables.
struct Link {
  int form;
  Terms terms;
};

// Where an exact simplex method should start.
struct Hint {
  std::vector<std::pair<int, int>> basis;  // active forms: -1 at the lower bound, 1 at the upper
  int conflicting = -1;                    // a form that they seem to keep out of its bounds
};

// Bounds on one form, in the caller's units.
struct Range {
  int form;
  double low, high;
};

// Never changed once it is built, so threads share it.
class Program {
 public:
  Program(Forms forms, std::vector<Link> links, Effort& effort);

  Hint hint(const std::vector<Range>& ranges, int form, int sign, Effort& effort) const;
  // A feasible tableau under the stated bounds and these. False if none was found.
  bool feasible(const std::vector<Range>& ranges, Tableau& lp, Simplex& simplex) const;

  const Forms forms;
  std::vector<Link> links;
  bool enclosed = false;  // without a box nothing can be confirmed, and the rest is unset
  int crossed = -1;       // a coordinate with no whole value in the region, if one was met
  bool has_cost = false;
  bool is_plain = false;  // all coordinates are integer, and doubles evaluate all forms exactly
  Vector lower, upper;    // the stated bounds, with the box, and without a limit on the cost
  Vector reach;  // by form: at least the sum of the sizes of its terms, anywhere in the box
  Tableau root;

 private:
  bool enclose(Effort& effort);
  void solve_root(Effort& effort);

  std::optional<Tableau> stated_;  // under the stated bounds alone
};

}  // namespace colred::COLRED_WIDTH
