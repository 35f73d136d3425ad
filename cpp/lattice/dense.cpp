#include "dense.h"

#include "pacer.h"

namespace colred::COLRED_WIDTH {
namespace {

constexpr int kTileRows = 4, kTileVectors = 3, kTileWidth = kTileVectors * kLanes<double>;
constexpr int kPanelDepth = 3072 / kTileWidth, kRowsInCache = 128;

// A tile of the product stays in registers while a packed panel of the right factor passes by.
template <int kVectors>
void add_tile(double* const* out, const double* const* left, int rows, int column, int from,
              int depth, const double* panel) {
  const double* factors[kTileRows];
  for (int i = 0; i < kTileRows; ++i) factors[i] = left[std::min(i, rows - 1)] + from;
  Vec<double> sums[kTileRows][kVectors] = {};
  for (int k = 0; k < depth; ++k, panel += kTileWidth) {
#pragma GCC unroll 4
    for (int i = 0; i < kTileRows; ++i) {
      for (int v = 0; v < kVectors; ++v)
        sums[i][v] += factors[i][k] * load(panel + v * kLanes<double>);
    }
  }
#pragma GCC unroll 4
  for (int i = 0; i < kTileRows; ++i) {
    for (int v = 0; v < kVectors && i < rows; ++v) {
      double* to = out[i] + column + v * kLanes<double>;
      store(to, load(to) + sums[i][v]);
    }
  }
}

// pack(panel, from, depth, column, width) copies that part of the right factor.
template <class Pack>
void add_tiles(const RowsOut& out, const RowsIn& left, int inner, int width, const Pack& pack) {
  alignas(64) double panel[kPanelDepth * kTileWidth];
  const int rows = out.size();
  for (int from = 0; from < inner; from += kPanelDepth) {
    const int depth = std::min(kPanelDepth, inner - from);
    for (int top = 0; top < rows; top += kRowsInCache) {
      const int bottom = std::min(rows, top + kRowsInCache);
      for (int column = 0; column < width; column += kTileWidth) {
        const int part = std::min(kTileWidth, padded<double>(width - column));
        pack(panel, from, depth, column, part);
        const auto tile = part == kTileWidth      ? add_tile<3>
                          : part > kLanes<double> ? add_tile<2>
                                                  : add_tile<1>;
        for (int i = top; i < bottom; i += kTileRows) {
          tile(&out[i], &left[i], std::min(kTileRows, bottom - i), column, from, depth, panel);
        }
      }
      interruption_point(double(bottom - top) * depth * width);
    }
  }
}

bool is_sparse(const RowsIn& rows, int length) {
  size_t nonzeros = 0;
  for (const double* row : rows) nonzeros += length - std::count(row, row + length, 0.0);
  return 6 * nonzeros < rows.size() * length;
}

// Orthonormalises the rows [begin, end) among themselves. The later rows are projected on all of
// them at once, so each is orthogonalised twice.
void orthonormalize_block(Matrix<>& rows, Matrix<>& lower, int begin, int end) {
  const int n = rows.columns(), passes = end < rows.rows() ? 2 : 1;
  for (int i = begin; i < end; ++i) {
    for (int pass = 0; pass < passes; ++pass) {
      for (int j = begin; j < i; ++j) {
        const double along = dot(rows[i], rows[j], n);
        add_multiple(rows[i], -along, rows[j], n);
        lower[i][j] += along;
      }
    }
    const double diagonal = lower[i][i] = length(rows[i], n), inverse = 1 / diagonal;
    if (!(diagonal > 1e-150 && diagonal < 1e150)) {
      throw std::overflow_error("the basis is beyond floating point");
    }
    for (int k = 0; k < n; ++k) rows[i][k] *= inverse;
  }
}

}  // namespace

void add_product(const RowsOut& out, const RowsIn& left, const RowsIn& right, int width) {
  const int inner = right.size();
  if (is_sparse(left, inner)) {
    for (size_t i = 0; i < out.size(); ++i) {
      for (int k = 0; k < inner; ++k) {
        if (left[i][k] != 0) add_multiple(out[i], left[i][k], right[k], width);
      }
      interruption_point(double(inner) * width);
    }
    return;
  }
  add_tiles(out, left, inner, width, [&](double* panel, int from, int depth, int column, int part) {
    for (int k = 0; k < depth; ++k) {
      for (int j = 0; j < part; j += kLanes<double>) {
        store(panel + k * kTileWidth + j, load(right[from + k] + column + j));
      }
    }
  });
}

void add_inner_products(const RowsOut& out, const RowsIn& left, const RowsIn& right, int length) {
  const int width = right.size();
  add_tiles(out, left, length, width,
            [&](double* panel, int from, int depth, int column, int part) {
              for (int j = 0; j < part; ++j) {
                const double* row = column + j < width ? right[column + j] + from : nullptr;
                for (int k = 0; k < depth; ++k) panel[k * kTileWidth + j] = row ? row[k] : 0;
              }
            });
}

Matrix<> product(const Matrix<>& left, const Matrix<>& right) {
  Matrix<> result(left.rows(), right.columns());
  add_product(rows_of(result), rows_of(left), rows_of(right), right.columns());
  return result;
}

Matrix<> inner_products(const Matrix<>& left, const Matrix<>& right) {
  Matrix<> result(left.rows(), right.rows());
  add_inner_products(rows_of(result), rows_of(left), rows_of(right), right.columns());
  return result;
}

Matrix<> orthonormalize(Matrix<>& rows) {
  const int d = rows.rows(), n = rows.columns(), block = d > 256 ? 32 : 8;
  Matrix<> lower(d, d);
  for (int begin = 0; begin < d; begin += block) {
    const int end = std::min(begin + block, d);
    orthonormalize_block(rows, lower, begin, end);
    const RowsIn done = rows_of(std::as_const(rows), begin, end);
    Matrix<> along(d - end, end - begin);
    add_inner_products(rows_of(along), rows_of(std::as_const(rows), end), done, n);
    for (int i = end; i < d; ++i) {
      for (int j = begin; j < end; ++j) {
        along[i - end][j - begin] = -(lower[i][j] = along[i - end][j - begin]);
      }
    }
    add_product(rows_of(rows, end), rows_of(std::as_const(along)), done, n);
  }
  return lower;
}

Matrix<> triangular_inverse(const Matrix<>& lower) {
  Matrix<> inverse(lower.rows(), lower.rows());
  for (int i = 0; i < lower.rows(); ++i) {
    const double reciprocal = inverse[i][i] = 1 / lower[i][i];
    for (int j = 0; j < i; ++j) {
      if (lower[i][j] != 0) add_multiple(inverse[i], -lower[i][j] * reciprocal, inverse[j], j + 1);
    }
    interruption_point(2.0 * i * i);
  }
  return inverse;
}

}  // namespace colred::COLRED_WIDTH
