"""One BKZ reduction of a JSON list of basis vectors. Prints the reduced list.

usage: python bkz.py fpylll BASIS BLOCK_SIZE STRATEGIES
       python bkz.py colred BASIS BLOCK_SIZE
"""

import json
import sys

TOURS = 8


def with_fpylll(vectors: list[list[int]], block_size: int, strategies: str) -> list[list[int]]:
    """BKZ 2.0 in C++, on machine integers and doubles: fplll at its fastest."""
    from fpylll import BKZ, GSO, LLL, IntegerMatrix, load_strategies_json

    basis = IntegerMatrix.from_matrix(vectors, int_type="long")
    gso = GSO.Mat(basis, float_type="double")
    gso.update_gso()
    parameters = BKZ.Param(
        block_size,
        strategies=load_strategies_json(strategies),
        max_loops=TOURS,
        flags=BKZ.MAX_LOOPS | BKZ.AUTO_ABORT | BKZ.GH_BND,
    )
    BKZ.Reduction(gso, LLL.Reduction(gso), parameters)()
    return [list(row) for row in basis]


def with_colred(vectors: list[list[int]], block_size: int) -> list[list[int]]:
    from colred.lattice import bkz

    columns = [list(row) for row in zip(*vectors, strict=True)]
    return [list(row) for row in zip(*bkz(columns, block_size).basis, strict=True)]


if __name__ == "__main__":
    name, path, block_size, *rest = sys.argv[1:]
    with open(path) as stream:
        vectors = json.load(stream)
    reduce = {"fpylll": with_fpylll, "colred": with_colred}[name]
    print(json.dumps(reduce(vectors, int(block_size), *rest)))
