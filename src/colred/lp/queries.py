"""Exact answers about the linear relaxation of a `Problem`."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from colred.lp.guide import Guide
from colred.lp.simplex import ExactSimplex, Solution
from colred.lp.system import System, number
from colred.model import Number, Point, Problem, Row, Status, Terms
from colred.model.numbers import normal, primitive_scale
from colred.model.problem import evaluate, make_terms
from colred.model.stop import Stop, never


@dataclass(frozen=True, slots=True)
class LpResult:
    status: Status
    value: Number | None = None
    """The optimum, offset included."""
    point: Point | None = None
    """An optimal vertex, or a feasible point if the program is unbounded."""
    ray: Point | None = None
    """If unbounded: an improving direction, in coprime integers."""


class _Minimiser:
    """Minimises each of some forms over one region."""

    def __init__(self, problem: Problem, forms: Sequence[Terms], stop: Stop) -> None:
        system = System.of(problem, forms)
        self._first, self._stop = len(system.forms) - len(forms), stop
        self._exact, self._guide = ExactSimplex(system), Guide(system)

    def __call__(self, index: int, sign: int) -> Solution:
        form = self._first + index
        self._exact.basis = self._guide.basis(form, sign, self._stop)
        cost = [(column, sign * weight) for column, weight in self._exact.system.forms[form]]
        return self._exact.minimise(cost, self._stop)


def solve_lp(problem: Problem, stop: Stop = never) -> LpResult:
    """Optimise without integrality. Like the others here, raises `StoppedError` on `stop`."""
    solution = _Minimiser(problem, [problem.objective], stop)(0, -1 if problem.maximize else 1)
    if solution.status is Status.INFEASIBLE:
        return LpResult(solution.status)
    point = tuple(map(number, solution.point))
    if solution.status is Status.UNBOUNDED:
        return LpResult(solution.status, point=point, ray=primitive([*map(number, solution.ray)]))
    return LpResult(solution.status, problem.objective_value(point), point)


def ranges(
    problem: Problem, directions: Sequence[Terms], stop: Stop = never
) -> list[tuple[Number | None, Number | None]] | None:
    """The minimum and maximum of each direction, `None` where infinite; `None` for no region."""
    minimise = _Minimiser(problem, [*directions, ()], stop)
    if minimise(len(directions), 1).status is Status.INFEASIBLE:
        return None

    def extreme(index: int, sign: int) -> Number | None:
        solution = minimise(index, sign)
        return sign * number(solution.value) if solution.status is Status.OPTIMAL else None

    return [(extreme(index, 1), extreme(index, -1)) for index in range(len(directions))]


def complete_point(problem: Problem, point: Point, stop: Stop = never) -> Point | None:
    """Keep the integer variables, and give the others their best values; `None` if none fit.

    If the objective is unbounded in the continuous variables, any feasible values are given.
    """
    free = [index for index, variable in enumerate(problem.variables) if not variable.integer]
    places = {index: place for place, index in enumerate(free)}
    full = [0 if index in places else value for index, value in enumerate(point)]

    def restrict(terms: Terms) -> Terms:
        return tuple((places[index], weight) for index, weight in terms if index in places)

    rows = []
    bounds = [
        Row(v.name, ((j, 1),), v.lower, v.upper)
        for j, v in enumerate(problem.variables)
        if v.integer
    ]
    for row in (*bounds, *problem.rows):
        used = evaluate(row.terms, full)
        low, high = (None if side is None else side - used for side in (row.lower, row.upper))
        if rest := restrict(row.terms):
            rows.append(Row(row.name, rest, low, high))
        elif (low or 0) > 0 or (high or 0) < 0:
            return None
    if free:
        variables = tuple(problem.variables[index] for index in free)
        objective = restrict(problem.objective)
        small = Problem(variables, tuple(rows), objective, maximize=problem.maximize)
        if (values := solve_lp(small, stop).point) is None:
            return None
        for index, value in zip(free, values, strict=True):
            full[index] = value
    return tuple(full)


def loosening_ray(problem: Problem, stop: Stop = never) -> Point | None:
    """An integer recession direction that moves away from at least one row side or bound."""

    def zero(side: Number | None) -> int | None:
        return None if side is None else 0

    cone = Problem(
        tuple(replace(v, lower=zero(v.lower), upper=zero(v.upper)) for v in problem.variables),
        tuple(replace(row, lower=zero(row.lower), upper=zero(row.upper)) for row in problem.rows),
        make_terms(
            (index, ((lower is None) - (upper is None)) * weight)
            for terms, lower, upper in _sided_forms(problem)
            for index, weight in terms
        ),
    )
    return solve_lp(cone, stop).ray


def lineality(problem: Problem) -> list[Point]:
    """A basis, in integers, of the directions that change no bounded row or variable."""
    from flint import fmpz_mat

    free = [j for j, v in enumerate(problem.variables) if v.lower is None and v.upper is None]
    if not free:
        return []
    rows = [dict(terms) for terms, _, _ in _sided_forms(problem)]
    matrix = [primitive([row.get(index, 0) for index in free]) for row in [{}, *rows]]
    kernel, rank = fmpz_mat([list(row) for row in matrix]).nullspace()
    columns = [{index: int(kernel[i, k]) for i, index in enumerate(free)} for k in range(rank)]
    size = len(problem.variables)
    return [primitive([column.get(index, 0) for index in range(size)]) for column in columns]


def primitive(values: Sequence[Number]) -> tuple[int, ...]:
    """The positive multiple of a vector whose entries are coprime integers."""
    scale = normal(primitive_scale(values))
    return tuple(int(value * scale) for value in values)


def _sided_forms(problem: Problem) -> list[tuple[Terms, Number | None, Number | None]]:
    forms: list[tuple[Terms, Number | None, Number | None]]
    forms = [(((j, 1),), v.lower, v.upper) for j, v in enumerate(problem.variables)]
    forms += [(row.terms, row.lower, row.upper) for row in problem.rows]
    return [form for form in forms if form[1:] != (None, None)]
