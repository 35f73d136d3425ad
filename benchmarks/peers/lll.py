"""Work on a JSON list of basis vectors, in hexadecimal. Prints the seconds taken, and vectors.

usage: python lll.py colred|fpylll BASIS             the LLL-reduced basis
       python lll.py embedding BASIS STRATEGIES      a vector of the form (v, 1) with |v_i| <= 1,
                                                     in units of the last entry of the basis
"""

import json
import sys
import time

Vectors = list[list[int]]


def with_colred(vectors: Vectors) -> tuple[float, Vectors]:
    """It gives the transform too, and proves the result reduced."""
    from colred.lattice import lll

    columns = [list(row) for row in zip(*vectors, strict=True)]
    began = time.process_time()
    basis = lll(columns).basis
    return time.process_time() - began, [list(row) for row in zip(*basis, strict=True)]


def with_fpylll(vectors: Vectors) -> tuple[float, Vectors]:
    """Its default, which starts in doubles and raises the precision as needed."""
    from fpylll import LLL, IntegerMatrix

    basis = IntegerMatrix.from_matrix(vectors)
    began = time.process_time()
    LLL.reduction(basis)
    return time.process_time() - began, [list(row) for row in basis]


def by_embedding(vectors: Vectors, strategies: str) -> tuple[float, Vectors]:
    """LLL, then pruned BKZ with growing blocks, until the basis shows the vector."""
    from fpylll import BKZ, LLL, IntegerMatrix

    unit, basis = vectors[-1][-1], IntegerMatrix.from_matrix(vectors)
    began = time.process_time()
    LLL.reduction(basis)
    for size in range(10, len(vectors) + 10, 5):
        if found := [v for v in map(list, basis) if abs(v[-1]) == unit == max(map(abs, v))]:
            break
        flags = BKZ.MAX_LOOPS | BKZ.AUTO_ABORT | BKZ.GH_BND
        size = min(size, len(vectors))
        BKZ.reduction(basis, BKZ.Param(size, strategies=strategies, max_loops=4, flags=flags))
    return time.process_time() - began, found[:1]


if __name__ == "__main__":
    name, path, *rest = sys.argv[1:]
    with open(path) as stream:
        given = [[int(entry, 16) for entry in row] for row in json.load(stream)]
    work = {"colred": with_colred, "fpylll": with_fpylll, "embedding": by_embedding}[name]
    seconds, result = work(given, *rest)
    print(json.dumps([seconds, [list(map(hex, row)) for row in result]]))
