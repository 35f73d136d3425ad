"""Checks an answer, with none of colred's checking code.

Matrix files are read here. LP and MPS files go through colred's reader, as no other is exact,
and there the known status and optimum guard against a misreading.
"""

import lzma
from collections.abc import Mapping
from fractions import Fraction
from functools import cache
from pathlib import Path

from benchmarks.tasks import Task
from colred.formats import read
from colred.model import Problem

# Granted only where a floating-point solver gives values to continuous variables.
TOLERANCE = Fraction(1, 10**6)


@cache
def load(task: Task) -> Problem:
    return _read_matrix(task.path) if task.is_matrix else read(task.path)


def _read_matrix(path: Path) -> Problem:
    text = lzma.decompress(path.read_bytes()).decode() if path.suffix == ".xz" else path.read_text()
    lines = [line.split() for line in text.splitlines() if line[:1] not in ("#", "%")]
    header, *body = filter(None, lines)
    m, n = map(int, header[:2])
    words = [word for line in body for word in line]
    rows = [list(map(int, words[i * (n + 1) : (i + 1) * (n + 1)])) for i in range(m)]
    upper = words[words.index("BOUNDS") + 2 :][:n] if "BOUNDS" in words else 1
    sides = [row.pop() for row in rows]
    return Problem.from_arrays(rows, sides, sides, upper=upper)


def fault(
    task: Task, status: str, solution: Mapping[str, int | float | str] | None, *, exact: bool
) -> str | None:
    """What is wrong with an answer. Unless `exact`, integer variables are rounded first."""
    solved = ("optimal", "feasible")
    if task.status not in solved:
        right = task.status in status.replace("inforunbd", "infeasible or unbounded").split()
        return None if right else f"{status}, but the model is {task.status}"
    if status not in solved or solution is None:
        return f"{status}, but the model has a solution"
    problem = load(task)
    point = [Fraction(solution.get(x.name, 0)) for x in problem.variables]
    loose = set() if exact else {j for j, x in enumerate(problem.variables) if not x.integer}
    if not exact:
        point = [value if j in loose else round(value) for j, value in enumerate(point)]
    return _point_fault(problem, point, loose) or _objective_fault(task, problem, point, loose)


def _point_fault(problem: Problem, point: list[Fraction], loose: set[int]) -> str | None:
    for variable, value in zip(problem.variables, point, strict=True):
        if variable.integer and value.denominator != 1:
            return f"{variable.name} is not an integer"
    bounds = [(x, ((j, 1),)) for j, x in enumerate(problem.variables)]
    for owner, terms in bounds + [(row, row.terms) for row in problem.rows]:
        value = sum(a * point[j] for j, a in terms)
        slack = TOLERANCE * max(1, abs(value)) * any(j in loose for j, _ in terms)
        below = owner.lower is not None and value < owner.lower - slack
        if below or (owner.upper is not None and value > owner.upper + slack):
            return f"the point violates {owner.name}"
    return None


def _objective_fault(
    task: Task, problem: Problem, point: list[Fraction], loose: set[int]
) -> str | None:
    if not task.objective:
        return None
    value = sum(cost * point[j] for j, cost in problem.objective) + problem.offset
    known = Fraction(task.objective.lstrip("~"))
    slack = TOLERANCE * max(1, abs(known)) * any(j in loose for j, _ in problem.objective)
    if task.objective.startswith("~"):
        slack += Fraction(1, 10 ** len(task.objective.partition(".")[2]))
    return None if abs(value - known) <= slack else f"objective {value}, not {task.objective}"
