"""A linear program as bounds on linear forms, and exact solves with one of its bases."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import TypeAlias

from flint import fmpq, fmpq_mat

from colred.model import Number, Problem, Terms

Form: TypeAlias = Sequence[tuple[int, fmpq]]

Basis: TypeAlias = dict[int, int]
"""One active form for each variable: at its lower bound (-1), its upper bound (1) or zero (0)."""

ZERO, ONE = fmpq(0), fmpq(1)


def rational(value: Number) -> fmpq:
    return fmpq(value.numerator, value.denominator)


def number(value: fmpq) -> Number:
    return int(value.p) if value.q == 1 else Fraction(int(value.p), int(value.q))


def value_at(form: Form, point: Sequence[fmpq]) -> fmpq:
    return sum([weight * point[index] for index, weight in form if point[index]], ZERO)


class System:
    """`lower[i] <= forms[i] . x <= upper[i]`, where the first forms are the variables."""

    def __init__(self, size: int, forms: Iterable[Terms]) -> None:
        self.size = size
        self.forms: list[Form] = [[(index, ONE)] for index in range(size)]
        self.forms += [[(index, rational(weight)) for index, weight in form] for form in forms]
        self.lower: list[fmpq | None] = [None] * len(self.forms)
        self.upper: list[fmpq | None] = [None] * len(self.forms)

    @staticmethod
    def of(problem: Problem, extra: Iterable[Terms] = ()) -> "System":
        """The variables, then the rows, then `extra` forms that have no bounds."""
        system = System(len(problem.variables), [*(row.terms for row in problem.rows), *extra])
        for form, variable in enumerate(problem.variables):
            system.set_bounds(form, variable.lower, variable.upper)
        for form, row in enumerate(problem.rows, system.size):
            system.set_bounds(form, row.lower, row.upper)
        return system

    def set_bounds(self, form: int, lower: Number | None, upper: Number | None) -> None:
        self.lower[form] = None if lower is None else rational(lower)
        self.upper[form] = None if upper is None else rational(upper)

    def bound(self, form: int, side: float | fmpq) -> fmpq | None:
        """The upper bound if `side` is positive, and otherwise the lower one."""
        return self.upper[form] if side > 0 else self.lower[form]


class Factor:
    """Solves with the active forms. A singular basis raises `ZeroDivisionError`.

    Active variables are substituted, so the matrix is only as large as the active rows are many.
    """

    def __init__(self, system: System, basis: Basis) -> None:
        self._system = system
        self._rows = [form for form in basis if form >= system.size]
        columns = [index for index in range(system.size) if index not in basis]
        self._places = {index: place for place, index in enumerate(columns)}
        if len(columns) != len(self._rows):
            raise ZeroDivisionError("the basis is not square")
        matrix, places = fmpq_mat(len(columns), len(columns)), self._places
        for place, form in enumerate(self._rows):
            for index, weight in system.forms[form]:
                if index in places:
                    matrix[place, places[index]] = weight
        self._matrix = matrix

    def point(self, levels: Mapping[int, fmpq]) -> list[fmpq]:
        """The point at which the active forms have these values, or zero where none is given."""
        point = [levels.get(index, ZERO) for index in range(self._system.size)]
        forms = self._system.forms
        sides = [levels.get(form, ZERO) - value_at(forms[form], point) for form in self._rows]
        for index, value in zip(self._places, _solve(self._matrix, sides), strict=True):
            point[index] = value
        return point

    def weights(self, form: Form) -> dict[int, fmpq]:
        """The nonzero weights with which the active forms add up to `form`."""
        rest = dict(form)
        sides = [rest.get(index, ZERO) for index in self._places]
        weights = dict(zip(self._rows, _solve(self._matrix.transpose(), sides), strict=True))
        for row, weight in weights.items():
            for index, coefficient in self._system.forms[row] if weight else ():
                if index not in self._places:
                    rest[index] = rest.get(index, ZERO) - weight * coefficient
        weights |= {index: weight for index, weight in rest.items() if index not in self._places}
        return {active: weight for active, weight in weights.items() if weight}


def _solve(matrix: fmpq_mat, sides: list[fmpq]) -> list[fmpq]:
    return matrix.solve(fmpq_mat(len(sides), 1, sides)).entries() if sides else []
