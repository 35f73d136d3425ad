#include "ellipsoid.h"

namespace colred::COLRED_WIDTH {
namespace {

constexpr int kNewtonSteps = 40, kStartVertices = 8;
// How far the sides of an integral form are moved out.
constexpr double kGrain = 0.02;
// The limit on the cost counts as this many bounds, which draws the centre towards the cheap
// corner.
constexpr double kCostWeight = 8;

// One side of one form: sign level <= bound, with a weight in the barrier.
struct Wall {
  int form, sign;
  double bound, weight = 1;
};

// Modified Gram-Schmidt on rows, of which the last is only projected. Returns the triangle.
std::vector<Vector> orthogonalise(std::vector<Vector>& rows, Effort& effort) {
  const int count = static_cast<int>(rows.size()), length = static_cast<int>(rows[0].size());
  std::vector<Vector> triangle(count, Vector(count));
  for (int i = 0; i < count; ++i) {
    double* row = rows[i].data();
    for (int j = 0; j < i; ++j)
      add_multiple(row, -(triangle[i][j] = inner(row, rows[j].data(), length)), rows[j].data(),
                   length);
    const double norm = triangle[i][i] = std::max(std::sqrt(inner(row, row, length)), 1e-100);
    for (double& entry : rows[i]) entry /= norm;
    effort.add(int64_t{2} * i * (length + 16));
    effort.poll();
  }
  return triangle;
}

// The mean of some vertices, which is near enough to the middle for Newton's method.
std::optional<Vector> inner_point(const Program& program, double limit, Effort& effort) {
  const Forms& forms = program.forms;
  Simplex simplex(forms, effort);
  Tableau lp;
  if (!program.feasible({{forms.cost(), -kInfinity, limit}}, lp, simplex)) return std::nullopt;
  Vector point(forms.stride);
  for (int vertex = 0; vertex < kStartVertices; ++vertex) {
    const int form = vertex < 2 ? forms.cost() : (vertex / 2) * forms.size / (kStartVertices / 2);
    simplex.primal(lp, form, vertex % 2 ? -1 : 1);
    for (int j = 0; j < forms.size; ++j) point[j] += lp.level(j) / kStartVertices;
  }
  return point;
}

// Each side is moved out a little, so that a flat region has an inside too.
std::vector<Wall> walls_around(const Program& program, double limit, const Vector& point) {
  const Forms& forms = program.forms;
  std::vector<Wall> walls;
  for (int form = 0; form < forms.count; ++form) {
    const bool is_integral =
        std::ranges::all_of(forms.terms[form], [&](auto term) { return term.first < forms.rank; });
    const double grain = std::max((is_integral ? kGrain : 1e-3) * forms.scale[form], 1e-7);
    const double level = forms.level(form, point.data());
    double upper = forms.upper[form];
    if (form == forms.cost()) upper = std::min(upper, limit * forms.scale[form]);
    if (forms.terms[form].empty()) continue;
    if (upper < kInfinity)
      walls.push_back(
          {form, 1, std::max(upper, level) + grain, form == forms.cost() ? kCostWeight : 1});
    if (forms.lower[form] > -kInfinity)
      walls.push_back({form, -1, grain - std::min(forms.lower[form], level)});
  }
  return walls;
}

// The length that minimises the barrier, where each slack shrinks by `rates` times the length.
double line_search(const std::vector<Wall>& walls, const Vector& rates) {
  double low = 0, high = 1 / std::max(std::ranges::max(rates), 1e-3);
  for (int round = 0; round < 12; ++round) {
    const double length = (low + high) / 2;
    double slope = 0;
    for (size_t i = 0; i < walls.size(); ++i)
      slope += walls[i].weight * rates[i] / (1 - length * rates[i]);
    (slope < 0 ? low : high) = length;
  }
  return low;
}

}  // namespace

std::optional<Ellipsoid> Ellipsoid::of(const Program& program, double limit, Effort& effort) {
  const Forms& forms = program.forms;
  const int size = forms.size, continuous = size - forms.rank;
  std::optional<Vector> start = forms.rank ? inner_point(program, limit, effort) : std::nullopt;
  if (!start) return std::nullopt;
  Ellipsoid shape{*start, {}, {}};
  const std::vector<Wall> walls = walls_around(program, limit, *start);
  if (walls.empty()) return std::nullopt;
  // Continuous coordinates come first, so that they are projected out of the others.
  const auto place = [&](int j) { return (j + continuous) % size; };
  std::vector<Vector> triangle;
  Vector slacks(walls.size()), rates(walls.size());
  for (int round = 0; round < kNewtonSteps; ++round) {
    // Newton's step solves a least-squares problem, in which the two walls of a form share a row.
    Vector& weights = shape.weights = Vector(forms.count);
    std::vector<Vector> rows(size + 1, Vector(padded<double>(forms.count)));
    for (size_t i = 0; i < walls.size(); ++i) {
      const auto [form, sign, bound, weight] = walls[i];
      slacks[i] = bound - sign * forms.level(form, shape.centre.data());
      weights[form] += weight / (slacks[i] * slacks[i]);
      rows[size][form] -= weight * sign / slacks[i];
    }
    for (int form = 0; form < forms.count; ++form) {
      if ((weights[form] = std::sqrt(weights[form])) > 0) rows[size][form] /= weights[form];
      for (auto [j, coefficient] : forms.terms[form])
        rows[place(j)][form] = weights[form] * coefficient;
    }
    triangle = orthogonalise(rows, effort);
    Vector along = triangle[size], step(forms.stride);
    double decrement = 0;
    for (int i = 0; i < size; ++i) decrement += along[i] * along[i];
    if (!std::isfinite(decrement)) return std::nullopt;
    if (decrement < 0.1) break;
    for (int i = size; i-- > 0;) {
      along[i] /= triangle[i][i];
      for (int j = 0; j < i; ++j) along[j] -= along[i] * triangle[i][j];
    }
    for (int j = 0; j < size; ++j) step[j] = along[place(j)];
    for (size_t i = 0; i < walls.size(); ++i)
      rates[i] = walls[i].sign * forms.level(walls[i].form, step.data()) / slacks[i];
    add_multiple(shape.centre.data(), line_search(walls, rates), step.data(), forms.stride);
  }
  for (int i = continuous; i < size; ++i) {
    if (!(triangle[i][i] > 1e-90 && triangle[i][i] < 1e90)) return std::nullopt;
    shape.steps.emplace_back(triangle[i].begin() + continuous, triangle[i].begin() + size);
  }
  return shape;
}

}  // namespace colred::COLRED_WIDTH
