// A dense simplex tableau over linear forms. It only guides: nothing here is trusted.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

namespace colred {

using Terms = std::vector<std::pair<int, double>>;
using Vector = std::vector<double>;

double dot(const Vector& a, const Vector& b);

// As many forms as there are variables are active: each is a column, and sits at a known value.
// The others are linear in those. Only the ones that are asked for get a row, so the many
// branching directions that have no bound yet cost nothing in a pivot.
class Tableau {
 public:
  // The first `size` forms must be the variables. `bounded` ones are preferred as columns.
  Tableau(int size, const std::vector<Terms>& forms, const Vector& scale,
          const std::vector<bool>& bounded);

  // A form in terms of the active ones.
  Vector express(int form) const;
  double value(int form) const;
  void add_row(int form);
  void drop_row(int form);
  void move(int column, double to);
  void pivot(int row, int column);
  // Recompute the rows from the reference, to shed rounding errors.
  void refresh();
  void recompute_levels();

  std::vector<int> active, basic;      // the form of each column, and of each row
  std::vector<int> column_of, row_of;  // by form, or -1
  std::vector<Vector> rows;
  Vector level;  // by form; current for those with a column or a row
  int pivots_since_refresh = 0;

 private:
  void choose_reference(const std::vector<bool>& bounded);

  std::vector<int> anchors_;  // the columns of the reference, which always keep a row or a column
  std::vector<bool> is_anchor_;
  std::vector<Terms> reference_;  // every form in terms of the anchors
};

}  // namespace colred
