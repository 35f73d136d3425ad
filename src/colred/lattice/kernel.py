"""The integer kernel of a matrix, found for one kind of row after another."""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from colred.lattice.congruences import Kernel, congruences_kernel, definitions_kernel, own_columns
from colred.lattice.matrix import Matrix, bit_size, identity, multiply, poll, polled, transpose
from colred.lattice.modular import independent_rows
from colred.lattice.nearest import nearest_planes, shortened
from colred.lattice.quick import NATIVE_BITS, gradual_lll, quick_lll
from colred.model.stop import Stop

# About the dimension at which further columns no longer shorten a reduced kernel basis.
_CORE_DIMENSION = 100

Solver = Callable[[Matrix, Stop], Kernel | None]


def integer_kernel(A: Matrix, n: int, stop: Stop) -> Kernel:
    """Of rows of length `n`, which may be dependent. The basis need not be reduced."""
    short, plain, by_modulus = [], [], dict[int, Matrix]()
    for row, own in zip(A, own_columns(A, stop), strict=True):
        sizes = [abs(row[j]) for j in own]
        if n - row.count(0) <= 2:
            short.append(row)
        elif sizes:
            by_modulus.setdefault(1 if 1 in sizes else max(sizes), []).append(row)
        else:
            plain.append(row)
    definitions = by_modulus.pop(1, [])
    # A lone congruence is no quicker than any other row.
    plain += [rows[0] for rows in by_modulus.values() if len(rows) == 1]
    kernel = restricted(Kernel(identity(n), []), short, stop)
    for modulus, rows in by_modulus.items():
        if len(rows) > 1:
            kernel = restricted(kernel, rows, stop, partial(_congruences, modulus))
    return restricted(restricted(kernel, plain, stop), definitions, stop, definitions_kernel)


def restricted(kernel: Kernel, rows: Matrix, stop: Stop, solve: Solver | None = None) -> Kernel:
    """The part of a kernel on which further rows vanish too."""
    while rows and kernel.basis:
        is_whole = not kernel.complement
        values = transpose(rows) if is_whole else multiply(kernel.basis, transpose(rows), stop)
        used = [k for k, row in enumerate(values) if any(row)]
        if not used:
            break
        poll(stop)
        A = transpose([values[k] for k in used])
        chosen = (
            range(len(A)) if solve or len(A) == 1 else independent_rows(A, stop) or range(len(A))
        )
        part = (solve and solve(A, stop)) or _staircase([A[i] for i in chosen], stop)
        moved = part.basis + part.complement
        if len(used) < len(values) or not is_whole:
            moved = multiply(moved, [kernel.basis[k] for k in used], stop)
        untouched = [
            vector for vector, row in zip(kernel.basis, values, strict=True) if not any(row)
        ]
        size = len(part.basis)
        kernel = Kernel(untouched + moved[:size], kernel.complement + moved[size:])
        # The rows that seemed dependent go round again, where they all but surely vanish.
        done = set(chosen)
        rows = [row for i, row in enumerate(rows) if i not in done]
    return kernel


def _congruences(modulus: int, A: Matrix, stop: Stop) -> Kernel | None:
    return congruences_kernel(A, modulus, stop)


def _staircase(A: Matrix, stop: Stop) -> Kernel:
    """For independent rows. Only a core of the shortest columns is eliminated.

    Each other column gives a vector with a 1 there, and further entries in the core alone. Such a
    basis is well conditioned in any dimension, which a general reduced one is not.
    """
    n = len(A[0])
    if n <= len(A) + _CORE_DIMENSION or bit_size(A, stop) > NATIVE_BITS:
        return _eliminated(A, stop)
    columns = transpose(A)
    rest = sorted(
        range(n), key=[math.hypot(*column) for column in polled(columns, stop)].__getitem__
    )
    core = [rest[k] for k in independent_rows([columns[j] for j in rest], stop)]
    places = {j: place for place, j in enumerate(rest)}
    more = sorted(set(rest).difference(core), key=places.__getitem__)[:_CORE_DIMENSION]
    while True:
        core += more
        rest = sorted(set(rest).difference(core), key=places.__getitem__)
        own = [columns[j] for j in core]
        basis, complement = _eliminated(transpose(own), stop)
        step, image, _ = gradual_lll(multiply(complement, own, stop), stop)
        targets = [[-entry for entry in columns[j]] for j in rest]
        steps = nearest_planes(image, targets, stop)
        reached = multiply(steps, image, stop)
        if reached == targets:
            break
        missed = [j for j, got, wanted in zip(rest, reached, targets, strict=True) if got != wanted]
        more = missed[: max(_CORE_DIMENSION // 4, len(core) // 8)]
    basis = multiply(quick_lll(basis, stop), basis, stop)
    others = multiply(step, complement, stop)
    others = shortened(basis, multiply(steps, others, stop) + others, stop)
    vectors = [[0] * n for _ in range(n)]
    for vector, entries in zip(vectors, polled(basis + others, stop), strict=True):
        for j, entry in zip(core, entries, strict=True):
            vector[j] = entry
    for vector, j in zip(vectors[len(basis) :], rest, strict=False):
        vector[j] = 1
    size = len(basis) + len(rest)
    return Kernel(vectors[:size], vectors[size:])


def _eliminated(A: Matrix, stop: Stop) -> Kernel:
    from colred._native import lattice

    if bit_size(A, stop) <= NATIVE_BITS:
        with suppress(OverflowError):
            transform, size = lattice.eliminate_equations(A, stop)
            return Kernel(transform[:size], transform[size:])
    transform, _, size = gradual_lll(transpose(A), stop)
    return Kernel(transform[:size], transform[size:])
