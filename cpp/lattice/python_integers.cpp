// Long integers travel as hexadecimal text, the one public form that Python converts in linear
// time.
#include "python_integers.h"

#include <string>

#include "pacer.h"

namespace nb = nanobind;

namespace colred::COLRED_WIDTH {
namespace {

constexpr int kNibbles = BigMatrix::kDigitBits / 4;
// Converting a digit takes as long as this many multiply-adds.
constexpr double kConversionCost = 200;

nb::object checked(PyObject* object) {
  if (!object) throw nb::python_error();
  return nb::steal(object);
}

void grow(Matrix<>& digits, int places) {
  if (places <= digits.rows()) return;
  Matrix<> larger(places, digits.columns());
  std::copy(digits[0], digits[digits.rows()], larger[0]);
  digits = std::move(larger);
}

void read_entry(PyObject* entry, Matrix<>& digits, int row) {
  int overflow;
  const long long value = PyLong_AsLongLongAndOverflow(entry, &overflow);
  if (value == -1 && PyErr_Occurred()) throw nb::python_error();
  if (!overflow && value > -(1LL << 52) && value < 1LL << 52) {
    digits[0][row] = value;
    return;
  }
  const nb::object hexadecimal = checked(PyNumber_ToBase(entry, 16));
  const std::string_view text = nb::borrow<nb::str>(hexadecimal).c_str();
  const bool negative = text[0] == '-';
  const int first = 2 + negative, size = text.size();
  grow(digits, (size - first + kNibbles - 1) / kNibbles);
  for (int end = size, place = 0; end > first; end -= kNibbles, ++place) {
    int digit = 0;
    for (int at = std::max(first, end - kNibbles); at < end; ++at) {
      digit = 16 * digit + (text[at] & 15) + 9 * (text[at] >> 6);
    }
    digits[place][row] = negative ? -digit : digit;
  }
}

PyObject* write_entry(const Matrix<>& digits, int row, std::string& text) {
  int places = digits.rows();
  while (places > 0 && digits[places - 1][row] == 0) --places;
  if (places <= 3) {
    long long value = 0;
    while (places > 0) value = value * (1 << BigMatrix::kDigitBits) + int(digits[--places][row]);
    return PyLong_FromLongLong(value);
  }
  const int sign = digits[places - 1][row] < 0 ? -1 : 1;
  text.assign(1 + places * kNibbles, sign < 0 ? '-' : '+');
  for (int place = 0, at = text.size(), rest = 0; place < places; ++place) {
    rest += sign * int(digits[place][row]);
    for (int nibble = 0; nibble < kNibbles; ++nibble, rest >>= 4) {
      text[--at] = "0123456789abcdef"[rest & 15];
    }
  }
  return PyLong_FromString(text.c_str(), nullptr, 16);
}

}  // namespace

BigMatrix from_python(nb::handle matrix) {
  // Tuples, since another thread may run while the stop is asked.
  std::vector<nb::object> rows;
  for (const nb::handle row : matrix) rows.push_back(checked(PySequence_Tuple(row.ptr())));
  const int height = rows.size(), width = rows.empty() ? 0 : PyTuple_GET_SIZE(rows[0].ptr());
  for (const nb::object& row : rows) {
    if (PyTuple_GET_SIZE(row.ptr()) != width) throw std::invalid_argument("rows differ in length");
  }
  BigMatrix result(height, width);
  for (int j = 0; j < width; ++j) {
    Matrix<> digits(1, height);
    for (int i = 0; i < height; ++i) read_entry(PyTuple_GET_ITEM(rows[i].ptr(), j), digits, i);
    result.set_digits(j, digits);
    interruption_point(kConversionCost * height * digits.rows());
  }
  return result;
}

nb::list to_python(const BigMatrix& matrix, int first_column, int end_column) {
  nb::list rows;
  std::string text;
  for (int i = 0; i < matrix.rows(); ++i) {
    const nb::object row = checked(PyList_New(end_column - first_column));
    double places = 0;
    for (int j = first_column; j < end_column; ++j) {
      PyList_SET_ITEM(row.ptr(), j - first_column,
                      checked(write_entry(matrix.digits(j), i, text)).release().ptr());
      places += matrix.digits(j).rows();
    }
    rows.append(row);
    interruption_point(kConversionCost * places);
  }
  return rows;
}

}  // namespace colred::COLRED_WIDTH
