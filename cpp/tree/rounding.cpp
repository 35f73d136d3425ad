#include "rounding.h"

namespace colred::COLRED_WIDTH {
namespace {

constexpr int kMoves = 100, kTenure = 6;
constexpr double kNoise = 0.5;

Vector nearest_planes(const Ellipsoid& shape, double noise, Random& random) {
  Vector target = shape.centre;
  for (int i = static_cast<int>(shape.steps.size()); i-- > 0;) {
    double wanted = shape.centre[i];
    for (size_t later = i + 1; later < shape.steps.size(); ++later)
      wanted -= (target[later] - shape.centre[later]) * shape.steps[later][i] / shape.steps[i][i];
    target[i] = std::rint(wanted + noise * (random.uniform() - random.uniform()));
  }
  return target;
}

class TabuSearch {
 public:
  TabuSearch(const Forms& forms, const Ellipsoid& shape, double limit, Effort& effort)
      : forms_(forms), effort_(effort) {
    for (int form = 0; form < forms.count; ++form)
      if (shape.weights[form] > 0) rows_.push_back(form);
    length_ = padded<double>(static_cast<int>(rows_.size()));
    columns_.resize(size_t(length_) * forms.size);
    lower_ = upper_ = levels_ = weights_ = Vector(length_);
    for (size_t i = 0; i < rows_.size(); ++i) {
      const int form = rows_[i];
      lower_[i] = forms.lower[form], upper_[i] = forms.upper[form];
      if (form == forms.cost()) upper_[i] = std::min(upper_[i], limit * forms.scale[form]);
      weights_[i] = shape.weights[form];
      for (auto [j, coefficient] : forms.terms[form]) column(j)[i] = coefficient;
    }
  }

  // Moves the point. True if it ends within all bounds.
  bool repair(Vector& point, int moves, Random& random) {
    for (size_t i = 0; i < rows_.size(); ++i) levels_[i] = forms_.level(rows_[i], point.data());
    effort_.add(int64_t{2} * length_ * forms_.size);
    std::vector<int> barred_until(2 * forms_.size);
    if (violation(0, 0) == 0) return true;
    for (int move = 0; move < moves; ++move) {
      int best = -1;
      double least = kInfinity;
      for (int option = 0; option < 2 * forms_.size; ++option) {
        const double left = violation(option / 2, option % 2 ? -1 : 1);
        if (left < least && (barred_until[option] <= move || left == 0))
          best = option, least = left;
      }
      effort_.add(int64_t{4} * (length_ + 8) * forms_.size);
      if (best < 0) break;
      const double sign = best % 2 ? -1 : 1;
      point[best / 2] += sign;
      if (least == 0) return true;
      add_multiple(levels_.data(), sign, column(best / 2), length_);
      barred_until[best ^ 1] = move + 3 + random.below(kTenure);
    }
    return false;
  }

 private:
  double* column(int j) { return columns_.data() + size_t(j) * length_; }

  double violation(int j, double sign) {
    const double* step = column(j);
    Lanes sum{};
    for (int i = 0; i < length_; i += kStep) {
      const Lanes level = load(&levels_[i]) + sign * load(step + i);
      const Lanes excess = lane_max(load(&lower_[i]) - level, level - load(&upper_[i]));
      sum += lane_max(excess, Lanes{}) * load(&weights_[i]);
    }
    return total(sum);
  }

  const Forms& forms_;
  Effort& effort_;
  std::vector<int> rows_;
  int length_;
  Vector columns_, lower_, upper_, levels_, weights_;
};

}  // namespace

std::optional<Vector> round_and_step(const Program& program, double limit, const Vector& start,
                                     double work, uint64_t seed, Effort& effort) {
  const Forms& forms = program.forms;
  const auto shape =
      forms.rank == forms.size ? Ellipsoid::of(program, limit, effort) : std::nullopt;
  if (!shape) return std::nullopt;
  TabuSearch search(forms, *shape, limit, effort);
  Random random(seed);
  const int64_t end = effort.after(work);
  for (int tries = 0; tries < 2 || effort.ticks() < end; ++tries) {
    effort.poll();
    Vector point =
        tries % 2 && !start.empty() ? start : nearest_planes(*shape, tries ? kNoise : 0, random);
    point.resize(forms.stride);
    if (!search.repair(point, kMoves, random)) continue;
    point.resize(forms.size);
    if (std::ranges::all_of(point, [](double y) { return std::abs(y) < 0x1p52; })) return point;
  }
  return std::nullopt;
}

}  // namespace colred::COLRED_WIDTH
