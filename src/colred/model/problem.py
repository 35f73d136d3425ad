"""The immutable, exact model that every other part reads."""

import operator
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import starmap
from typing import Any, TypeAlias

from colred.model.constructs import Condition, Quotient, with_quotients
from colred.model.errors import InputError
from colred.model.floats import Floats, is_undoing_noise, meant_side, reading_floats
from colred.model.numbers import Number, exact, normal
from colred.model.points import as_point

Terms: TypeAlias = tuple[tuple[int, Number], ...]
"""A sparse linear form: (variable index, nonzero coefficient), by increasing index."""

Point: TypeAlias = Sequence[Number]
"""One value for each variable, in the problem's order."""


def make_terms(pairs: Iterable[tuple[int, Any]] | Mapping[int, Any]) -> Terms:
    """Make exact `Terms`: sum repeated indices, drop zeros and sort."""
    sums: dict[int, Number] = {}
    for index, value in pairs.items() if isinstance(pairs, Mapping) else pairs:
        if type(index) is not int:
            index = operator.index(index)
        number = value if type(value) is int else exact(value)
        sums[index] = normal(sums[index] + number) if index in sums else number
    return tuple([term for term in sorted(sums.items()) if term[1]])


def evaluate(terms: Terms, point: Point) -> Number:
    """The value of a linear form at a point."""
    return normal(sum([coefficient * point[index] for index, coefficient in terms]))


def dense(terms: Terms, size: int) -> list[Number]:
    """The coefficients of a linear form over `size` variables, zeros included."""
    coefficients: list[Number] = [0] * size
    for index, coefficient in terms:
        coefficients[index] = coefficient
    return coefficients


@dataclass(frozen=True, slots=True)
class Variable:
    """A variable with `lower <= x <= upper`. `None` is an infinite bound."""

    name: str
    lower: Number | None = 0
    upper: Number | None = None
    integer: bool = True

    def __post_init__(self) -> None:
        if type(self.name) is not str or type(self.integer) is not bool:
            object.__setattr__(self, "name", str(self.name))
            object.__setattr__(self, "integer", _flag(self.integer, f"integer of {self.name!r}"))
        _make_bounds_exact(self)


@dataclass(frozen=True, slots=True)
class Row:
    """A constraint `lower <= terms . x <= upper`. `None` is an infinite side."""

    name: str
    terms: Terms
    lower: Number | None = None
    upper: Number | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "name", str(self.name))
        object.__setattr__(self, "terms", _given_terms(self.terms, f"row {self.name!r}"))
        summed = [side for side in ("lower", "upper") if isinstance(getattr(self, side), float)]
        _make_bounds_exact(self)
        for side in summed:
            if isinstance(total := getattr(self, side), Fraction) and is_undoing_noise():
                object.__setattr__(self, side, meant_side(total, [a for _, a in self.terms]))

    @property
    def is_equality(self) -> bool:
        """Whether the two sides are the same number."""
        return self.lower is not None and self.lower == self.upper


@dataclass(frozen=True, slots=True)
class Problem:
    """A mixed-integer linear program in exact numbers.

    It minimises (or maximises) `objective . x + offset`. With no objective terms it is a
    feasibility problem. Crossed bounds are allowed, and make it infeasible.

    `quotients` and `conditions` are what `Model` and the readers make of residues, indicator
    rows, SOS and the like. Their types are private.
    """

    variables: tuple[Variable, ...]
    rows: tuple[Row, ...] = ()
    objective: Terms = ()
    offset: Number = 0
    maximize: bool = False
    name: str = ""
    quotients: tuple[Quotient, ...] = field(default=(), kw_only=True)
    conditions: tuple[Condition, ...] = field(default=(), kw_only=True)

    def __post_init__(self) -> None:
        object.__setattr__(self, "variables", _tuple_of(Variable, self.variables))
        object.__setattr__(self, "rows", _tuple_of(Row, self.rows))
        object.__setattr__(self, "objective", _given_terms(self.objective, "the objective"))
        object.__setattr__(self, "offset", exact(self.offset))
        object.__setattr__(self, "maximize", _flag(self.maximize, "maximize"))
        object.__setattr__(self, "name", str(self.name))
        self._require_distinct_names()
        self._require_known_indices("the objective", self.objective)
        size = len(self.variables)
        for row in self.rows:
            if row.terms and (row.terms[0][0] < 0 or row.terms[-1][0] >= size):
                self._require_known_indices(f"row {row.name!r}", row.terms)

    @staticmethod
    def from_arrays(
        matrix: Any,
        row_lower: Any = None,
        row_upper: Any = None,
        *,
        lower: Any = 0,
        upper: Any = None,
        integer: Any = True,
        objective: Any = None,
        offset: Any = 0,
        maximize: bool = False,
        names: Sequence[str] | None = None,
        row_names: Sequence[str] | None = None,
        floats: Floats = "auto",
    ) -> "Problem":
        """Build `row_lower <= matrix x <= row_upper`, `lower <= x <= upper`.

        `matrix` is a list of rows, a NumPy array or a SciPy sparse matrix. A single bound or
        `integer` flag applies to all, and `None` or an infinity means no bound. The default
        names are `x1`, `x2`, ... and `c1`, `c2`, ...

        A float within four units in the last place of a short decimal or a simple fraction is
        that number, unless `floats="literal"`.
        """
        from colred.model.arrays import variables_and_rows

        with reading_floats(floats, "give Python integers, in lists or with dtype=object"):
            variables, rows, costs = variables_and_rows(
                matrix, (row_lower, row_upper), (lower, upper), integer, objective, names, row_names
            )
            return Problem(
                tuple(starmap(Variable, variables)),
                tuple(starmap(Row, rows)),
                make_terms(costs),
                offset,
                maximize,
            )

    @property
    def names(self) -> tuple[str, ...]:
        """The names of the variables, in order."""
        return tuple(variable.name for variable in self.variables)

    def objective_value(self, point: Point | Mapping[str, Any]) -> Number:
        """The objective, offset included, at values given in order or by name."""
        if not (
            isinstance(point, tuple | list)
            and len(point) == len(self.variables)
            and not self.quotients
            and {type(point[j]) for j, _ in self.objective} <= {int, Fraction}
        ):
            point = as_point(self.names, point)
        return normal(evaluate(self.objective, with_quotients(self.quotients, point)) + self.offset)

    def _require_distinct_names(self) -> None:
        if len({variable.name for variable in self.variables}) == len(self.variables):
            return
        seen: set[str] = set()
        for name in self.names:
            if name in seen:
                raise InputError(f"two variables are named {name!r}")
            seen.add(name)

    def _require_known_indices(self, owner: str, terms: Terms) -> None:
        for index, _ in terms[:1] + terms[-1:]:
            if not 0 <= index < len(self.variables) + len(self.quotients):
                raise InputError(
                    f"{owner} uses variable index {index}, "
                    f"but there are {len(self.variables)} variables"
                )


def _given_terms(pairs: Any, owner: str) -> Terms:
    try:
        return make_terms(pairs)
    except InputError as error:
        raise InputError(f"{owner}: {error.cause}") from None
    except (TypeError, ValueError):
        raise InputError(f"{owner}: terms must be pairs (variable index, coefficient)") from None


def _tuple_of(kind: type, items: Iterable[Any]) -> tuple[Any, ...]:
    listed = tuple(items)
    for item in listed:
        if not isinstance(item, kind):
            raise InputError(f"expected a {kind.__name__}, found {type(item).__name__}")
    return listed


def _flag(value: Any, label: str) -> bool:
    # SciPy's 2 and 3 mean semi-continuous and semi-integer, so truth alone would misread them.
    if getattr(value, "ndim", 0) or value not in (False, True):
        raise InputError(f"{label} must be True or False, not {value!r}")
    return bool(value)


def _make_bounds_exact(owner: Variable | Row) -> None:
    for side, infinite in (("lower", float("-inf")), ("upper", float("inf"))):
        bound = getattr(owner, side)
        if bound is None or type(bound) is int:
            continue
        try:
            is_absent = not getattr(bound, "ndim", 0) and bound == infinite
            object.__setattr__(owner, side, None if is_absent else exact(bound))
        except InputError as error:
            raise InputError(f"{side} bound of {owner.name!r}: {error.cause}") from None
