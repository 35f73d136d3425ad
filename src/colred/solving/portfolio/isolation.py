"""How an outside solver can vouch for an optimum whose costs are finer than it can tell apart.

It is asked for any other solution within a margin of the best, and the margin is far above its
tolerance. Each that it finds is compared exactly, and excluded in turn. If it then finds none, the
step from the best solution to the next is one that it can see.
"""

from collections.abc import Sequence
from fractions import Fraction

from colred.model import Number, Point, Problem, Row, Variable
from colred.model.intervals import magnitude
from colred.solving.portfolio import features, params


def margin(problem: Problem, value: Number) -> Fraction:
    costs = (magnitude(cost) for _, cost in problem.objective)
    return Fraction(max(magnitude(value - problem.offset), *costs), params.BIG_FACTOR)


def deciding_variables(problem: Problem) -> list[int]:
    """The integers whose values leave at most a linear program, which is solved exactly."""
    if features.has_integer_objective(problem):
        return [j for j, _ in problem.objective]
    return [j for j, variable in enumerate(problem.variables) if variable.integer]


def excluding(problem: Problem, points: Sequence[Point]) -> Problem | None:
    """With a row for each point, by which a deciding variable must differ from it.

    It minimises, and has switches after the variables. `None` if one would need a big M.
    """
    variables, rows = list(problem.variables), list(problem.rows)
    for point in points:
        distance: list[tuple[int, Number]] = []
        least: Number = 1
        for j in deciding_variables(problem):
            lower, upper, value = variables[j].lower, variables[j].upper, point[j]
            if value in (lower, upper):
                sign = 1 if value == lower else -1
                distance.append((j, sign))
                least += sign * value
                continue
            if lower is None or upper is None or upper - lower >= params.WIDEST_EXCLUDED:
                return None
            for near, far, sides in (
                (value + 1, lower, (lower, None)),
                (value - 1, upper, (None, upper)),
            ):
                distance.append((len(variables), 1))
                rows.append(Row("", ((j, 1), (len(variables), far - near)), *sides))
                variables.append(Variable(f"\0switch {len(variables)}", 0, 1))
        rows.append(Row("", tuple(distance), least))
    sign = -1 if problem.maximize else 1
    costs = tuple((j, sign * cost) for j, cost in problem.objective)
    return Problem(tuple(variables), tuple(rows), costs, sign * problem.offset)
