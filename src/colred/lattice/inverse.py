"""Integer left inverses."""

from typing import NamedTuple

from colred.lattice.matrix import Matrix, identity, multiply, poll, polled, subtract
from colred.lattice.modular import integer_inverse
from colred.lattice.nearest import shortened
from colred.lattice.quick import quick_lll, split_dependent
from colred.model.stop import Stop, never

# Eliminating with longer rows fills the matrix in, and reduction then does better.
_LONGEST_PIVOT_ROW = 12


class _Equation(NamedTuple):
    """`combination @ T`, whose nonzeros are `entries`."""

    entries: dict[int, int]
    combination: list[int]


def left_inverse(T: Matrix, stop: Stop = never) -> Matrix:
    """A small integer T* with T* T = I, for a T whose columns extend to a unimodular matrix."""
    if not T or not T[0]:
        return []
    rest = [
        _Equation({k: entry for k, entry in enumerate(row) if entry}, unit)
        for row, unit in zip(T, identity(len(T)), strict=True)
    ]
    pivots = _eliminate_units(rest, stop)
    columns = [k for k in range(len(T[0])) if k not in pivots]
    inverse, relations = _invert_core(rest, columns, stop)
    for column, (entries, row) in polled(reversed(pivots.items()), stop):
        for k, entry in entries.items():
            if k != column:
                row = subtract(row, entry, inverse[k])
        inverse[column] = [entries[column] * value for value in row]
    return _shortened([inverse[k] for k in range(len(T[0]))], relations, stop)


def _eliminate_units(rest: list[_Equation], stop: Stop) -> dict[int, _Equation]:
    """Take pivots of ±1 in short rows out of `rest`. A reduced T is mostly made of those."""
    pivots: dict[int, _Equation] = {}
    while True:
        poll(stop)
        rest.sort(key=lambda equation: len(equation.entries))
        short = (e for e in rest if len(e.entries) <= _LONGEST_PIVOT_ROW)
        units = ((e, k) for e in short for k, entry in e.entries.items() if abs(entry) == 1)
        if (found := next(units, None)) is None:
            return pivots
        pivot, column = found
        pivots[column] = pivot
        rest.remove(pivot)
        for entries, combination in polled(rest, stop):
            if factor := entries.get(column, 0) * pivot.entries[column]:
                combination[:] = subtract(combination, factor, pivot.combination)
                for k, entry in pivot.entries.items():
                    if value := entries.pop(k, 0) - factor * entry:
                        entries[k] = value


def _invert_core(
    rest: list[_Equation], columns: list[int], stop: Stop
) -> tuple[dict[int, list[int]], Matrix]:
    """The rows of T* for `columns`, and a basis of the relations among the rows of T."""
    combinations = [equation.combination for equation in rest]
    if not columns:
        return {}, combinations
    core = [[equation.entries.get(k, 0) for k in columns] for equation in rest]
    relations, others = split_dependent(core, stop)
    square = integer_inverse(multiply(others, core, stop), stop)
    rows = multiply(multiply(square, others, stop), combinations, stop)
    return dict(zip(columns, rows, strict=True)), multiply(relations, combinations, stop)


def _shortened(inverse: Matrix, relations: Matrix, stop: Stop) -> Matrix:
    """Adding a relation to a row changes nothing, so take the shortest that Babai finds."""
    if not relations:
        return inverse
    relations = multiply(quick_lll(relations, stop), relations, stop)
    return shortened(relations, inverse, stop)
