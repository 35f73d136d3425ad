#include "tableau.h"

namespace colred::COLRED_WIDTH {

size_t Tableau::header() const {
  return 2 * padded<double>(count_) + 3 * padded<double>(rows) + 2 * padded<double>(size_);
}

void Tableau::lay_out(size_t entries) {
  const size_t needed = (header() + entries) / kStep;
  if (reals_.size() >= needed && !indices_.empty()) return;
  reals_.assign(needed, Lanes{});
  indices_.resize(2 * count_);
  double* next = reinterpret_cast<double*>(reals_.data());
  const auto take = [&](int length) { return std::exchange(next, next + padded<double>(length)); };
  lower = take(count_), upper = take(count_);
  value = take(rows), row_lower = take(rows), row_upper = take(rows);
  side = take(size_), cost = take(size_);
  entries_ = next;
  place = indices_.data(), basic = place + count_, active = basic + rows;
}

Tableau::Tableau(const Forms& forms, const Vector& lows, const Vector& highs)
    : rows(forms.count - forms.size),
      columns(forms.size),
      stride(forms.stride),
      size_(forms.size),
      count_(forms.count) {
  lay_out(size_t(rows) * stride);
  std::ranges::copy(lows, lower);
  std::ranges::copy(highs, upper);
  for (int index = 0; index < rows; ++index) {
    const int form = basic[index] = size_ + index;
    place[form] = index;
    row_lower[index] = lower[form], row_upper[index] = upper[form];
    forms.add_to(row(index), 1, form);
  }
  for (int column = 0; column < columns; ++column) {
    active[column] = column;
    place[column] = ~column;
    const bool has_lower = lower[column] > -kInfinity, has_upper = upper[column] < kInfinity;
    if (!has_lower && !has_upper) continue;
    if (!is_fixed(column))
      side[column] = has_upper && (!has_lower || row(rows - 1)[column] < 0) ? -1 : 1;
    move(column, column_level(column));
  }
  for (int column = columns; column-- > 0;)
    if (is_fixed(active[column])) drop(column);
}

int Tableau::copy_from(const Tableau& other) {
  rows = other.rows, columns = other.columns, size_ = other.size_, count_ = other.count_;
  stride = padded<double>(columns);
  lay_out(size_t(rows) * stride);
  std::memcpy(place, other.place, sizeof(int) * (count_ + rows + columns));
  if (stride == other.stride) {
    std::memcpy(lower, other.lower, bytes());
  } else {
    std::memcpy(lower, other.lower, sizeof(double) * header());
    for (int index = 0; index < rows; ++index)
      for (int j = 0; j < stride; j += kStep) store(row(index) + j, load(other.row(index) + j));
  }
  return static_cast<int>(bytes() / sizeof(double)) + 100;
}

void Tableau::move(int column, double step) {
  if (step == 0) return;
  const double* entry = entries_ + column;
  for (int index = 0; index < rows; ++index, entry += stride) value[index] += step * *entry;
}

void Tableau::drop(int column) {
  const int last = --columns, form = active[column];
  for (int index = 0; index < rows; ++index) {
    row(index)[column] = row(index)[last];
    row(index)[last] = 0;
  }
  side[column] = side[last], cost[column] = cost[last], active[column] = active[last];
  side[last] = cost[last] = 0;
  place[active[column]] = ~column;
  place[form] = kDropped;
}

bool Tableau::narrow(int form, double low, double high) {
  low = std::max(low, lower[form]), high = std::min(high, upper[form]);
  if (low > high) return false;
  if (low == lower[form] && high == upper[form]) return true;
  const double before = level(form);
  lower[form] = low, upper[form] = high;
  if (const int index = place[form]; index >= 0) {
    row_lower[index] = low, row_upper[index] = high;
    return true;
  }
  const int column = ~place[form];
  move(column, column_level(column) - before);
  if (low == high) {
    side[column] = 0;
    if (form < size_) drop(column);
  }
  return true;
}

void Tableau::flip(int column) {
  move(column, side[column] * (upper[active[column]] - lower[active[column]]));
  side[column] = -side[column];
}

// The value of the pivot row is left to the caller.
int Tableau::exchange(int pivot_row, int column, double step) {
  const int length = padded<double>(columns), row_count = rows, row_stride = stride;
  double* __restrict solved = row(pivot_row);
  double* __restrict values = value;
  const double inverse = 1 / solved[column];
  for (int j = 0; j < length; j += kStep) store(solved + j, load(solved + j) * -inverse);
  int touched = 2;
  double* other = entries_;
  for (int index = 0; index < row_count; ++index, other += row_stride) {
    const double factor = other[column];
    if (std::abs(factor) < 1e-30 || index == pivot_row) continue;
    values[index] += factor * step;
    add_multiple(other, factor, solved, length);
    other[column] = factor * inverse;
    ++touched;
  }
  const double factor = cost[column];
  add_multiple(cost, factor, solved, length);
  cost[column] = factor * inverse;
  solved[column] = inverse;
  std::swap(basic[pivot_row], active[column]);
  const int entered = basic[pivot_row];
  place[entered] = pivot_row;
  place[active[column]] = ~column;
  row_lower[pivot_row] = lower[entered], row_upper[pivot_row] = upper[entered];
  return touched * (length + 8) + 6 * row_count + 100;
}

int Tableau::pivot(int index, int column, int new_side) {
  const int form = basic[index];
  const double target = new_side > 0 ? lower[form] : upper[form];
  const double step = (target - value[index]) / row(index)[column], start = column_level(column);
  const int ticks = exchange(index, column, step);
  value[index] = start + step;
  side[column] = is_fixed(form) ? 0 : new_side;
  if (form < size_ && is_fixed(form)) drop(column);
  return ticks;
}

bool Tableau::ground(Effort& effort) {
  const auto is_free = [&](int form) {
    return lower[form] == -kInfinity && upper[form] == kInfinity;
  };
  for (int column = 0; column < columns; ++column) {
    if (!is_free(active[column])) continue;
    int best = -1;
    double largest = 0;
    for (int index = 0; index < rows; ++index) {
      const double size = std::abs(row(index)[column]);
      if (is_free(basic[index]) || !(size > 1e-13)) continue;
      // A step to a bound that is very far away would cost the values all their digits.
      const double distance = std::min(std::abs(value[index] - row_lower[index]),
                                       std::abs(row_upper[index] - value[index]));
      const double merit = size / std::max(1.0, 1e-6 * distance / size);
      if (merit > largest) best = index, largest = merit;
    }
    if (best < 0) return false;
    const int form = basic[best];
    const bool at_lower = value[best] - lower[form] <= upper[form] - value[best];
    const double step = ((at_lower ? lower : upper)[form] - value[best]) / row(best)[column];
    effort.add(exchange(best, column, step));
    effort.poll();
    value[best] = step;
    side[column] = is_fixed(form) ? 0 : at_lower ? 1 : -1;
  }
  return true;
}

}  // namespace colred::COLRED_WIDTH
