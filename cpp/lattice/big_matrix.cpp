#include "big_matrix.h"

#include "pacer.h"

namespace colred::COLRED_WIDTH {
namespace {

constexpr int kBits = BigMatrix::kDigitBits;
constexpr double kBase = BigMatrix::kBase;
// A number below 2^53 carries into this many further places.
constexpr int kCarryPlaces = 2;
// Factors whose sizes add up to this keep a sum of their products with digits below 2^53.
constexpr double kMostWeight = 0x1p33;
constexpr int kExponentOfZero = std::numeric_limits<int>::min() / 4;
// A scalar step on one entry takes as long as this many multiply-adds of a product.
constexpr double kScalarCost = 100;

bool all_zero(const double* values, int count) {
  return std::all_of(values, values + count, [](double value) { return value == 0; });
}

// The last places must have room for what reaches them.
void carry(Matrix<>& digits) {
  for (int i = 0; i < digits.columns(); i += kLanes<double>) {
    Vec<double> carried{};
    for (int place = 0; place < digits.rows(); ++place) {
      const Vec<double> sum = load(digits[place] + i) + carried;
      carried = nearest<double>(sum * (1 / kBase));
      store(digits[place] + i, sum - carried * kBase);
    }
  }
}

void trim(Matrix<>& digits) {
  int places = digits.rows();
  while (places > 0 && all_zero(digits[places - 1], digits.columns())) --places;
  digits.keep_rows(0, places);
}

// 0 where that is below the normal doubles.
double power_of_two(int exponent) {
  return std::bit_cast<double>(uint64_t(std::max(exponent + 1023, 0)) << 52);
}

// The digits of a matrix at one place, transposed, for the rows [first, end) that have any.
struct Plane {
  int place, first, end;
  double weight;  // the largest sum of sizes in a row
  RowsIn factors;
};

// Cuts a left factor into planes. They point into it and into `storage`.
std::vector<Plane> planes_of(const BigMatrix& left, Matrix<>& storage) {
  const int rows = left.rows(), inner = left.columns();
  int places = 0;
  for (int j = 0; j < inner; ++j) places = std::max(places, left.digits(j).rows());
  storage = Matrix<>(places == 2 ? inner + 1 : 1, rows);
  const auto plane_of = [&](int place, const auto& factors_of) {
    Plane plane{place, rows, 0, 0, {}};
    Array<double> weights(padded<double>(rows));
    for (int j = 0; j < inner; ++j) {
      plane.factors.push_back(factors_of(j));
      for (int i = 0; i < rows; ++i) weights[i] += std::abs(plane.factors[j][i]);
    }
    for (int i = 0; i < rows; ++i) {
      if (weights[i] == 0) continue;
      plane.first = std::min(plane.first, i / kLanes<double> * kLanes<double>);
      plane.end = i + 1;
      plane.weight = std::max(plane.weight, weights[i]);
    }
    for (const double*& factors : plane.factors) factors += plane.end ? plane.first : 0;
    return plane;
  };
  const auto digits = [&](int j, int place) {
    return place < left.digits(j).rows() ? left.digits(j)[place] : std::as_const(storage)[0];
  };
  if (places == 2) {  // a transform is often just over one digit long
    const Plane merged = plane_of(0, [&](int j) {
      add_multiple(storage[j + 1], digits(j, 0), kBase, digits(j, 1), rows);
      return storage[j + 1];
    });
    if (merged.weight < kMostWeight) return {merged};
  }
  std::vector<Plane> planes;
  for (int place = 0; place < places; ++place) {
    Plane plane = plane_of(place, [&](int j) { return digits(j, place); });
    if (plane.weight >= kMostWeight) throw std::overflow_error("the matrix is too wide");
    if (plane.end) planes.push_back(std::move(plane));
  }
  return planes;
}

}  // namespace

BigMatrix BigMatrix::identity(int size) {
  BigMatrix result(size, size);
  for (int j = 0; j < size; ++j) (result.columns_[j] = Matrix<>(1, size))[0][j] = 1;
  return result;
}

BigMatrix::BigMatrix(const Matrix<>& values, std::span<const int> row_shifts,
                     std::span<const int> column_shifts)
    : BigMatrix(values.rows(), values.columns()) {
  for (int j = 0; j < columns(); ++j) {
    const auto shift = [&](int i) {
      return (row_shifts.empty() ? 0 : row_shifts[i]) -
             (column_shifts.empty() ? 0 : column_shifts[j]);
    };
    int most = 0;
    for (int i = 0; i < rows_; ++i) most = std::max(most, values[i][j] != 0 ? shift(i) : 0);
    Matrix<>& digits = columns_[j] = Matrix<>(most / kBits + 2 + kCarryPlaces, rows_);
    for (int i = 0; i < rows_; ++i) {
      if (values[i][j] == 0) continue;
      if (shift(i) < 0) throw std::logic_error("an entry is not whole");
      const double value = values[i][j] * (1 << shift(i) % kBits);
      const double high = std::nearbyint(value * (1 / kBase));
      digits[shift(i) / kBits][i] = value - high * kBase;
      digits[shift(i) / kBits + 1][i] = high;
    }
    carry(digits);
    trim(digits);
    interruption_point(kScalarCost * rows_);
  }
}

void BigMatrix::set_digits(int column, const Matrix<>& digits) {
  Matrix<>& own = columns_[column] = Matrix<>(digits.rows() + kCarryPlaces, rows_);
  std::copy_n(digits[0], size_t(digits.rows()) * digits.stride(), own[0]);
  carry(own);
  trim(own);
}

void BigMatrix::append_columns(const BigMatrix& other) {
  columns_.insert(columns_.end(), other.columns_.begin(), other.columns_.end());
}

BigMatrix BigMatrix::block(int first_row, int end_row, int first_column, int end_column) const {
  BigMatrix result(end_row - first_row, end_column - first_column);
  for (int j = first_column; j < end_column; ++j) {
    Matrix<>& digits = result.columns_[j - first_column] =
        Matrix<>(columns_[j].rows(), result.rows_);
    for (int place = 0; place < digits.rows(); ++place) {
      std::copy_n(columns_[j][place] + first_row, result.rows_, digits[place]);
    }
    trim(digits);
  }
  return result;
}

BigMatrix BigMatrix::transposed() const {
  BigMatrix result(columns(), rows_);
  int places = 0;
  for (const Matrix<>& digits : columns_) places = std::max(places, digits.rows());
  for (int i = 0; i < rows_; ++i) {
    Matrix<>& digits = result.columns_[i] = Matrix<>(places, columns());
    for (int j = 0; j < columns(); ++j) {
      for (int place = 0; place < columns_[j].rows(); ++place)
        digits[place][j] = columns_[j][place][i];
    }
    trim(digits);
    interruption_point(kScalarCost * places * columns());
  }
  return result;
}

int BigMatrix::bits() const {
  int bits = 0;
  for (const Matrix<>& digits : columns_) {
    const int top = digits.rows() - 1;
    for (int i = 0; i < rows_ && top >= 0; ++i) {
      bits = std::max<int>(bits, top * kBits + std::bit_width(unsigned(std::abs(digits[top][i]))));
    }
  }
  return bits;
}

size_t BigMatrix::bytes() const {
  size_t places = 0;
  for (const Matrix<>& digits : columns_) places += digits.rows();
  return places * rows_ * sizeof(double);
}

bool BigMatrix::is_zero(int row, int first_column, int end_column) const {
  for (int j = first_column; j < end_column; ++j) {
    for (int place = 0; place < columns_[j].rows(); ++place) {
      if (columns_[j][place][row] != 0) return false;
    }
  }
  return true;
}

Matrix<> BigMatrix::residues(double modulus) const {
  Matrix<> result(rows_, columns());
  for (int j = 0; j < columns(); ++j) {
    const int places = modulus == kBase ? std::min(1, columns_[j].rows()) : columns_[j].rows();
    for (int i = 0; i < rows_; i += kLanes<double>) {
      Vec<double> sum{};
      for (int place = places - 1; place >= 0; --place) {
        sum = remainder_of(sum * kBase + load(columns_[j][place] + i), modulus);
      }
      for (int lane = 0; lane < std::min(kLanes<double>, rows_ - i); ++lane) {
        result[i + lane][j] = sum[lane];
      }
    }
    interruption_point(kScalarCost * places * rows_);
  }
  return result;
}

BigMatrix::Leading BigMatrix::leading(int row, int column) const {
  const Matrix<>& digits = columns_[column];
  int top = digits.rows() - 1;
  while (top >= 0 && digits[top][row] == 0) --top;
  if (top < 0) return {0, kExponentOfZero};
  double value = 0;
  for (int place = std::max(top - 3, 0); place <= top; ++place) {
    value = value * (1 / kBase) + digits[place][row];
  }
  const int exponent = int(std::bit_cast<uint64_t>(value) >> 52 & 2047) - 1023;
  return {value * power_of_two(-exponent), top * kBits + exponent};
}

BigMatrix::Rounded BigMatrix::rounded(int first_shifted, int shift) const {
  Rounded result{Matrix<>(rows_, columns()), std::vector<int>(rows_, kExponentOfZero)};
  std::vector<int> exponents(columns());
  for (int i = 0; i < rows_; ++i) {
    for (int j = 0; j < columns(); ++j) {
      const Leading entry = leading(i, j);
      result.rows[i][j] = entry.value;
      exponents[j] = entry.exponent + (j >= first_shifted ? shift : 0);
      result.exponents[i] = std::max(result.exponents[i], exponents[j]);
    }
    for (int j = 0; j < columns(); ++j) {
      // What is left out would only make subnormal numbers, which are slow.
      const int exponent = exponents[j] - result.exponents[i];
      result.rows[i][j] *= exponent < -200 ? 0 : power_of_two(exponent);
    }
    interruption_point(kScalarCost * columns());
  }
  return result;
}

BigMatrix product(const BigMatrix& left, const BigMatrix& right, const BigMatrix* addend,
                  int dropped_places) {
  if (left.columns() != right.rows()) throw std::invalid_argument("the shapes do not match");
  Matrix<> storage;
  const std::vector<Plane> planes = planes_of(left, storage);
  const int rows = left.rows(), growth = (planes.empty() ? 0 : planes.back().place) + kCarryPlaces;
  BigMatrix result(rows, right.columns());
  // A group of columns stays in the cache from its first plane to its last carry.
  for (int begin = 0, end = 0; begin < right.columns(); begin = end) {
    RowsIn digits;
    for (; end < right.columns() && digits.size() < 100; ++end) {
      const Matrix<>& column = right.columns_[end];
      const int added = addend ? addend->columns_[end].rows() : 0;
      Matrix<>& sums = result.columns_[end] =
          Matrix<>(std::max(column.rows() + growth, added) + 1, rows);
      if (added) std::copy_n(addend->columns_[end][0], size_t(added) * sums.stride(), sums[0]);
      for (int place = 0; place < column.rows(); ++place) digits.push_back(column[place]);
    }
    double weight = 0;
    for (const Plane& plane : planes) {
      if ((weight += plane.weight) >= kMostWeight) {
        for (int j = begin; j < end; ++j) carry(result.columns_[j]);
        weight = plane.weight;
      }
      RowsOut sums;
      for (int j = begin; j < end; ++j) {
        for (int place = 0; place < right.columns_[j].rows(); ++place) {
          sums.push_back(result.columns_[j][place + plane.place] + plane.first);
        }
      }
      add_product(sums, digits, plane.factors, plane.end - plane.first);
    }
    for (int j = begin; j < end; ++j) {
      Matrix<>& sums = result.columns_[j];
      carry(sums);
      if (!all_zero(sums[0], dropped_places * sums.stride())) {
        throw std::logic_error("the quotient is not whole");
      }
      sums.keep_rows(dropped_places, sums.rows());
      trim(sums);
      interruption_point(kScalarCost * sums.rows() * rows);
    }
  }
  return result;
}

}  // namespace colred::COLRED_WIDTH
