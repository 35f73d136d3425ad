#include "forms.h"

#include <stdexcept>

namespace colred::COLRED_WIDTH {

Forms::Forms(int size, int rank, const std::vector<Terms>& rows, const Vector& lower,
             const Vector& upper, const std::vector<int>& whole_forms, bool exact)
    : size(size),
      rank(rank),
      count(size + static_cast<int>(rows.size())),
      stride(padded<double>(size)),
      exact(exact),
      lower(lower),
      upper(upper) {
  const auto require = [](bool holds) {
    if (!holds) throw std::invalid_argument("the forms and bounds of a tree do not fit together");
  };
  require(0 <= rank && rank <= size && !rows.empty() && count < 1 << 20);
  require(std::ssize(lower) == count && std::ssize(upper) == count);
  scale.assign(count, 1);
  whole.resize(count);
  dense_.resize(count);
  std::fill_n(whole.begin(), rank, true);
  for (int form : whole_forms) {
    require(size <= form && form < cost());
    whole[form] = true;
  }
  for (int column = 0; column < size; ++column) terms.push_back({{column, 1.0}});
  terms.insert(terms.end(), rows.begin(), rows.end());
  for (int form = size; form < count; ++form) {
    double largest = 1;
    int previous = -1;
    for (auto [column, coefficient] : terms[form]) {
      require(std::exchange(previous, column) < column && column < size);
      require(std::abs(coefficient) < 0x1p600);
      largest = std::max(largest, std::abs(coefficient));
    }
    if (!whole[form]) scale[form] = std::ldexp(1.0, -std::ilogb(largest));
    for (auto& term : terms[form]) term.second *= scale[form];
    this->lower[form] *= scale[form];
    this->upper[form] *= scale[form];
    if (5 * std::ssize(terms[form]) < size) continue;
    dense_[form].resize(stride);
    for (auto [column, coefficient] : terms[form]) dense_[form][column] = coefficient;
  }
}

double Forms::level(int form, const double* point) const {
  if (!dense_[form].empty()) return inner(dense_[form].data(), point, stride);
  double sum = 0;
  for (auto [column, coefficient] : terms[form]) sum += coefficient * point[column];
  return sum;
}

}  // namespace colred::COLRED_WIDTH
