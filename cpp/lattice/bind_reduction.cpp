#include "bindings.h"
#include "bkz.h"
#include "certify.h"
#include "equations.h"
#include "gradual.h"
#include "modular.h"
#include "python_integers.h"
#include "size_reduction.h"

namespace colred::COLRED_WIDTH {
namespace {

Rows<int64_t> reduce(const Rows<double>& vectors, int block_size, bool exhaustive,
                     const Stop& stop) {
  const Matrix<> generators(vectors);
  Basis basis(generators);
  Pacer pacer(stop);
  reduce_basis(basis, block_size, exhaustive, pacer);
  return to_integers(basis.transform());
}

Rows<int64_t> short_vectors(const Rows<double>& mu, const std::vector<double>& squared_norms,
                            double bound, const Stop& stop) {
  const int size = squared_norms.size();
  Rows<int64_t> found;
  if (size == 0) return found;
  BallWalk<double> walk(size);
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < i; ++j) walk.mu[i][j] = mu.at(i).at(j);
    walk.squared_rho[i] = std::min(squared_norms[i], 1e300);
    walk.bound[i] = bound;
  }
  Pacer pacer(stop);
  walk.run(size, nullptr, INFINITY, pacer, [&](const double* y, double) {
    found.emplace_back(y, y + size);
    return true;
  });
  return found;
}

nb::list multiply(nb::handle left, nb::handle right, const Stop& stop) {
  Pacer pacer(stop);
  const BigMatrix a = from_python(left), b = from_python(right);
  return to_python(without_lock([&] { return product(a, b); }), 0, b.columns());
}

// The rows (U, U B) as two matrices.
nb::tuple halves(const BigMatrix& rows, int cut) {
  return nb::make_tuple(to_python(rows, 0, cut), to_python(rows, cut, rows.columns()));
}

void bind_gradual(nb::module_& m) {
  nb::class_<GradualReduction>(m, "GradualReduction")
      .def("__init__",
           [](GradualReduction* self, nb::handle vectors, const Stop& stop) {
             Pacer pacer(stop);
             new (self) GradualReduction(from_python(vectors));
           })
      .def(
          "advanced",
          [](const GradualReduction& self, const Stop& stop) {
            Pacer pacer(stop);
            GradualReduction next = self;
            next.advance(pacer);
            return next;
          },
          WithoutLock())
      .def_prop_ro("done", &GradualReduction::done)
      .def_prop_ro("slices", &GradualReduction::slices)
      .def_prop_ro("relations", &GradualReduction::relations)
      .def_prop_ro("bytes", [](const GradualReduction& self) { return self.rows().bytes(); })
      .def("result", [](const GradualReduction& self, const Stop& stop) {
        Pacer pacer(stop);
        return halves(self.rows(), self.rows().rows());
      });
}

// Runs work(matrix, pacer) without the interpreter's lock, and converts its result with it.
template <class Work, class Convert>
auto on_matrix(nb::handle rows, const Stop& stop, const Work& work, const Convert& convert) {
  Pacer pacer(stop);
  BigMatrix matrix = from_python(rows);
  return convert(without_lock([&] { return work(matrix, pacer); }));
}

// The rows (I, B), with the first `count` columns of I.
BigMatrix tracked(const BigMatrix& matrix, int count) {
  BigMatrix rows = BigMatrix::identity(matrix.rows()).block(0, matrix.rows(), 0, count);
  rows.append_columns(matrix);
  return rows;
}

void bind_big_bases(nb::module_& m) {
  m.def("size_reduce", [](nb::handle vectors, int reducers, const Stop& stop) {
    const auto work = [&](const BigMatrix& matrix, Pacer&) {
      BigMatrix rows = tracked(matrix, reducers);
      size_reduce(rows, 0, reducers, reducers, rows.columns());
      return rows;
    };
    return on_matrix(vectors, stop, work,
                     [&](const BigMatrix& rows) { return halves(rows, reducers); });
  });
  m.def("certify_reduction", [](nb::handle basis, const Stop& stop) {
    int depth;
    const auto work = [&](const BigMatrix& matrix, Pacer&) {
      BigMatrix rows = tracked(matrix, matrix.rows());
      depth = certify_reduction(rows, rows.rows());
      return rows;
    };
    return on_matrix(basis, stop, work, [&](const BigMatrix& rows) {
      return nb::make_tuple(halves(rows, rows.rows()), depth);
    });
  });
  m.def("reduce_blocks", [](nb::handle basis, int block_size, const Stop& stop) {
    const auto work = [&](const BigMatrix& matrix, Pacer& pacer) {
      return reduce_blocks(matrix, block_size, pacer);
    };
    return on_matrix(basis, stop, work, to_integers);
  });
}

void bind_modular(nb::module_& m) {
  m.def("independent_rows", [](nb::handle rows, int prime, const Stop& stop) {
    const auto work = [&](const BigMatrix& matrix, Pacer&) {
      return independent_rows(matrix, prime);
    };
    return on_matrix(rows, stop, work, [](std::vector<int> found) { return found; });
  });
  m.def("integer_inverse", [](nb::handle rows, bool wanted, const Stop& stop) {
    const auto work = [&](const BigMatrix& matrix, Pacer&) {
      return integer_inverse(matrix, wanted);
    };
    return on_matrix(rows, stop, work, [&](const std::optional<BigMatrix>& inverse) {
      return inverse ? nb::object(to_python(*inverse, 0, wanted ? inverse->columns() : 0))
                     : nb::none();
    });
  });
}

}  // namespace

void bind_reduction(nb::module_& m) {
  m.def("reduce", reduce, WithoutLock());
  m.def("short_vectors", short_vectors, WithoutLock());
  m.def("multiply", multiply);
  m.def(
      "eliminate_equations",
      [](const Rows<int64_t>& equations, const Stop& stop) {
        Pacer pacer(stop);
        const auto [transform, kernel] = eliminate_equations(equations, pacer);
        return std::pair(to_integers(transform), kernel);
      },
      WithoutLock());
  bind_gradual(m);
  bind_big_bases(m);
  bind_modular(m);
}

}  // namespace colred::COLRED_WIDTH
