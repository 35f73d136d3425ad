"""Substitutes x = x0 + T y into a model. The LP relaxation stays exactly the same."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import count

from colred.lattice.affine import AffineMap, combine
from colred.model import Number, Problem, Row, Terms, Variable
from colred.model.numbers import normal, primitive_scale
from colred.model.problem import evaluate
from colred.reformulation.forms import Interval, Source, divide


@dataclass(frozen=True, slots=True)
class Substitution:
    problem: Problem
    row_sources: tuple[Source, ...]
    bound_sources: tuple[Source | None, ...]
    violated: Source | None = None
    """A row or bound that has lost all its variables and does not hold."""


def substitute(problem: Problem, change: AffineMap, names: Sequence[str]) -> Substitution:
    """The bounds of x_j stay bounds if x_j is ± one new variable, and else become a row."""
    rows: list[tuple[Row, Source]] = []
    bounds: dict[int, tuple[Interval, Source]] = {}
    integer = [True] * change.size
    for variable, image in zip(problem.variables, change.rows, strict=True):
        if not variable.integer and image:
            integer[image[0][0]] = False
    taken = {row.name for row in problem.rows}
    for source, name, terms, sides in _constraints(problem, change):
        if not terms:
            if (sides[0] or 0) > 0 or (sides[1] or 0) < 0:
                return Substitution(contradiction(problem), (), (), source)
        elif source.kind == "row":
            scale = _tidy_scale(terms, sides) if all(integer[k] for k, _ in terms) else 1
            rows.append((_scaled_row(name, terms, sides, scale), source._replace(scale=scale)))
        elif len(terms) == 1 and abs(sign := terms[0][1]) == 1 and terms[0][0] not in bounds:
            bounds[terms[0][0]] = divide(sides, sign), source._replace(scale=sign)
        else:
            rows.append((Row(_unused(f"bound_{name}", taken), terms, *sides), source))
    found = [bounds.get(k, ((None, None), None)) for k in range(change.size)]
    reformulated = Problem(
        tuple(Variable(name, *found[k][0], integer[k]) for k, name in enumerate(names)),
        tuple(row for row, _ in rows),
        combine(problem.objective, change.rows),
        problem.objective_value(change.x0),
        problem.maximize,
        problem.name,
    )
    return Substitution(reformulated, tuple(s for _, s in rows), tuple(s for _, s in found))


def contradiction(problem: Problem) -> Problem:
    """What stands for a model that is known to be infeasible."""
    return Problem((), (Row("infeasible", (), 1),), maximize=problem.maximize, name=problem.name)


def _constraints(
    problem: Problem, change: AffineMap
) -> Iterator[tuple[Source, str, Terms, Interval]]:
    for i, row in enumerate(problem.rows):
        sides = _moved(row, evaluate(row.terms, change.x0))
        yield Source("row", i), row.name, combine(row.terms, change.rows), sides
    for j, variable in enumerate(problem.variables):
        if variable.lower is not None or variable.upper is not None:
            yield Source("bound", j), variable.name, change.rows[j], _moved(variable, change.x0[j])


def _moved(owner: Row | Variable, constant: Number) -> Interval:
    return (
        None if owner.lower is None else normal(owner.lower - constant),
        None if owner.upper is None else normal(owner.upper - constant),
    )


def _tidy_scale(terms: Terms, sides: Interval) -> Number:
    """Make the coefficients small integers, but never a whole side into a fraction.

    A side such as 1 + 10^-9 would pass for 1 in a floating-point solver.
    """
    coefficients = [value for _, value in terms]
    scale = primitive_scale(coefficients)
    if scale == 1:
        return 1
    ends = [side for side in sides if side is not None]
    with_sides = primitive_scale(coefficients + ends)
    # Sides with more decimals than the coefficients must not blow those up.
    return normal(min(with_sides, Fraction(scale.numerator)))


def _scaled_row(name: str, terms: Terms, sides: Interval, scale: Number) -> Row:
    if scale == 1:
        return Row(name, terms, *sides)
    lower, upper = (None if side is None else side * scale for side in sides)
    return Row(name, tuple((k, value * scale) for k, value in terms), lower, upper)


def _unused(name: str, taken: set[str]) -> str:
    candidates = (f"{name}_{number}" if number else name for number in count())
    taken.add(free := next(candidate for candidate in candidates if candidate not in taken))
    return free
