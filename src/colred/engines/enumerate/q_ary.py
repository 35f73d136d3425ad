"""Reduces a box whose rows are congruences as the smaller q-ary lattice that it holds."""

from colred.lattice.congruences import own_columns, systematic_form
from colred.lattice.matrix import Matrix, multiply, subtract
from colred.lattice.nearest import nearest_planes
from colred.lattice.quick import quick_lll
from colred.model.stop import Stop

# Leaving out fewer variables does not repay the elimination.
_FEWEST_LEFT_OUT = 8


def reduced_without_residues(
    G: Matrix, spans: list[int], vectors: Matrix, stop: Stop
) -> Matrix | None:
    """The transform of LLL on `vectors`, the weighted columns of G, whose rows have these spans.

    A variable that takes most residues modulo m, like the secret of LWE, and is only in rows
    modulo m, adds a trivial vector and is left out. `None` if there are few such variables.
    """
    by_modulus: dict[int, dict[int, int]] = {}
    bounds = {}
    for i, (row, own) in enumerate(zip(G, own_columns(G, stop), strict=True)):
        if row.count(0) == len(row) - 1:
            bounds[row.index(sum(row))] = i
        elif len(own) == 1:
            by_modulus.setdefault(abs(row[own[0]]), {})[i] = own[0]
    if not by_modulus:
        return None
    modulus, quotients = max(by_modulus.items(), key=lambda item: len(item[1]))
    other_rows = [row for i, row in enumerate(G) if i not in quotients]
    free = [
        j
        for j, i in bounds.items()
        if 2 * spans[i] >= modulus > 1 and sum(row[j] != 0 for row in other_rows) == 1
    ]
    parts = systematic_form(G, quotients, free, stop) if len(free) >= _FEWEST_LEFT_OUT else None
    if parts is None:
        return None
    trivial, others = parts
    kept = sorted(set(range(len(G))).difference(bounds[j] for j in free))
    narrow = multiply(others, [[vector[i] for i in kept] for vector in vectors], stop)
    others = multiply(quick_lll(narrow, stop), others, stop)
    basis, size = multiply(trivial + others, vectors, stop), len(trivial)
    steps = multiply(nearest_planes(basis[:size], basis[size:], stop), trivial, stop)
    return trivial + [subtract(v, 1, step) for v, step in zip(others, steps, strict=True)]
