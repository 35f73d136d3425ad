#include "tableau.hpp"

#include <algorithm>
#include <cmath>

namespace colred {

double dot(const Vector& a, const Vector& b) {
  double sums[4] = {};
  std::size_t j = 0;
  for (; j + 4 <= a.size(); j += 4)
    for (std::size_t k = 0; k < 4; ++k) sums[k] += a[j + k] * b[j + k];
  for (; j < a.size(); ++j) sums[0] += a[j] * b[j];
  return sums[0] + sums[1] + sums[2] + sums[3];
}

static void add_multiple(Vector& target, double factor, const Vector& source) {
  for (std::size_t j = 0; j < target.size(); ++j) target[j] += factor * source[j];
}

Tableau::Tableau(int size, const std::vector<Terms>& forms, const Vector& scale,
                 const std::vector<bool>& bounded)
    : column_of(forms.size(), -1),
      row_of(forms.size(), -1),
      level(forms.size()),
      is_anchor_(forms.size()),
      reference_(forms.size()) {
  const int count = static_cast<int>(forms.size());
  for (int form = 0; form < size; ++form) {
    column_of[form] = form;
    active.push_back(form);
  }
  for (int form = size; form < count; ++form) {
    row_of[form] = form - size;
    basic.push_back(form);
    Vector& row = rows.emplace_back(size);
    for (auto [column, coefficient] : forms[form]) row[column] = coefficient * scale[form];
  }
  choose_reference(bounded);
  anchors_ = active;
  for (int form = 0; form < count; ++form) {
    if (column_of[form] >= 0) {
      is_anchor_[form] = true;
      reference_[form] = {{form, 1.0}};
      continue;
    }
    for (int column = 0; column < size; ++column)
      if (const double entry = rows[row_of[form]][column]; entry != 0)
        reference_[form].emplace_back(active[column], entry);
    drop_row(form);
  }
  pivots_since_refresh = 0;
}

void Tableau::choose_reference(const std::vector<bool>& bounded) {
  for (int column = 0; column < std::ssize(active); ++column) {
    if (bounded[active[column]]) continue;
    int best = -1;
    double largest = 1e-11;
    for (int row = 0; row < std::ssize(rows); ++row)
      if (bounded[basic[row]] && std::abs(rows[row][column]) > largest) {
        best = row;
        largest = std::abs(rows[row][column]);
      }
    if (best >= 0) pivot(best, column);
  }
}

Vector Tableau::express(int form) const {
  if (row_of[form] >= 0) return rows[row_of[form]];
  Vector row(active.size());
  if (column_of[form] >= 0) {
    row[column_of[form]] = 1;
    return row;
  }
  for (auto [anchor, weight] : reference_[form]) {
    if (column_of[anchor] >= 0)
      row[column_of[anchor]] += weight;
    else
      add_multiple(row, weight, rows[row_of[anchor]]);
  }
  return row;
}

double Tableau::value(int form) const {
  if (row_of[form] >= 0 || column_of[form] >= 0) return level[form];
  double sum = 0;
  for (auto [anchor, weight] : reference_[form]) sum += weight * level[anchor];
  return sum;
}

void Tableau::add_row(int form) {
  if (row_of[form] >= 0 || column_of[form] >= 0) return;
  level[form] = value(form);
  rows.push_back(express(form));
  row_of[form] = static_cast<int>(basic.size());
  basic.push_back(form);
}

void Tableau::drop_row(int form) {
  const int row = row_of[form];
  if (row < 0 || is_anchor_[form]) return;
  rows[row].swap(rows.back());
  basic[row] = basic.back();
  row_of[basic[row]] = row;
  row_of[form] = -1;
  rows.pop_back();
  basic.pop_back();
}

void Tableau::move(int column, double to) {
  const double step = to - level[active[column]];
  level[active[column]] = to;
  if (step != 0)
    for (std::size_t row = 0; row < rows.size(); ++row)
      level[basic[row]] += step * rows[row][column];
}

void Tableau::pivot(int row, int column) {
  Vector& solved = rows[row];
  const double inverse = 1 / solved[column];
  for (double& entry : solved) entry *= -inverse;
  solved[column] = inverse;
  for (Vector& other : rows) {
    const double factor = other[column];
    if (factor == 0 || &other == &solved) continue;
    other[column] = 0;
    add_multiple(other, factor, solved);
  }
  std::swap(basic[row], active[column]);
  row_of[basic[row]] = row;
  column_of[basic[row]] = -1;
  column_of[active[column]] = column;
  row_of[active[column]] = -1;
  ++pivots_since_refresh;
}

void Tableau::refresh() {
  std::vector<bool> was_active(level.size());
  std::vector<int> kept = basic;
  for (int form : active) {
    was_active[form] = true;
    kept.push_back(form);
  }
  for (int form : kept) row_of[form] = column_of[form] = -1;
  rows.clear();
  basic.clear();
  active = anchors_;
  for (int column = 0; column < std::ssize(active); ++column) column_of[active[column]] = column;
  const Vector levels = level;
  for (int form : kept) add_row(form);
  for (int row = 0; row < std::ssize(rows); ++row) {
    if (!was_active[basic[row]]) continue;
    int best = -1;
    double largest = 1e-11;
    for (int column = 0; column < std::ssize(active); ++column)
      if (!was_active[active[column]] && std::abs(rows[row][column]) > largest) {
        best = column;
        largest = std::abs(rows[row][column]);
      }
    if (best >= 0) pivot(row, best);
  }
  for (int form : active) level[form] = std::isfinite(levels[form]) ? levels[form] : 0;
  recompute_levels();
  pivots_since_refresh = 0;
}

void Tableau::recompute_levels() {
  Vector at(active.size());
  std::ranges::transform(active, at.begin(), [&](int form) { return level[form]; });
  for (std::size_t row = 0; row < rows.size(); ++row) level[basic[row]] = dot(rows[row], at);
}

}  // namespace colred
