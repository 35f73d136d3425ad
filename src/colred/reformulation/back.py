"""`postsolve`: from a solver's solution of the reformulated model to the user's variables."""

import os
import re
import warnings
from collections.abc import Mapping
from typing import Any, NamedTuple

from colred.files.atomic import FilePath
from colred.model import CheckError, ColredWarning, InputError, Number, Point, Problem
from colred.model.decimals import format_decimal
from colred.model.helpers import without_helpers
from colred.model.numbers import parse_number
from colred.model.points import as_point
from colred.reformulation.reformulation import Reformulation
from colred.reformulation.repair import is_rounding, repaired, rounded

# As HiGHS, SCIP, Gurobi, CPLEX, CBC, GLPK, lp_solve and MIPLIB state it.
_STATED_OBJECTIVE = re.compile(
    r'(?m)(?:^Objective |[Oo]bjective ?[Vv]alue[ :="]+|^=obj=\s+'
    r"|^(?:c )?Objective: +\S+ = |^Value of objective function: )"
    r'([-+]?[0-9]+\.?[0-9]*(?:[eE][-+]?[0-9]{1,3})?)(?:"| \(M..imum\)|\s*$)'
)
_CBC_STATUS = re.compile(r".* - objective value ")


class Postsolved(NamedTuple):
    """A solution of the original model, checked exactly."""

    objective: Number
    solution: dict[str, Number]


def postsolve(
    map: Reformulation | FilePath, solution: FilePath | Point | Mapping[str, Any]
) -> Postsolved:
    """Map a solution of the reformulated model back, and check it exactly against the original.

    `map` is a `Reformulation` or its file. `solution` is a solver's file, or values in order or
    by name. Integer variables are rounded and continuous ones repaired; if that gives no
    solution, `CheckError` names what is violated.
    """
    if not isinstance(map, Reformulation | str | os.PathLike):
        raise InputError(f"expected a Reformulation or a map file, found {type(map).__name__}")
    change = map if isinstance(map, Reformulation) else Reformulation.load(map)
    if isinstance(solution, str | os.PathLike):
        from colred.formats.text import read_text

        text = read_text(solution)
        y = _parse(text, solution, change)
    else:
        y = as_point(change.problem.names, solution)
    if change.infeasible:
        raise CheckError(f"the model has no solution: {change.reason}")
    original = change.original
    given = change.to_original(rounded(change.problem, y))
    x = repaired(original, given)
    value = original.objective_value(x)
    if isinstance(solution, str | os.PathLike):
        _compare_objective(text, solution, change, y, value)
        if change.file_sense == "objsense" and _CBC_STATUS.match(text):
            warnings.warn(
                f"{os.fspath(solution)}: CBC ignores OBJSENSE, so unless it was run with `max` "
                "this is the minimum, not the maximum; reformulate --minimize avoids that",
                ColredWarning,
                stacklevel=2,
            )
    _warn_of_large_repair(original, given, x)
    return Postsolved(value, without_helpers(dict(zip(original.names, x, strict=True))))


def _parse(text: str, path: FilePath, change: Reformulation) -> Point:
    from colred.formats import parse_solution

    try:
        return parse_solution(text, change.problem, path)
    except InputError as error:
        try:
            parse_solution(text, change.original, path)
        except InputError:
            raise error from None
        cause = (
            "these are values of the original model's variables, which `colred verify` checks; "
            "postsolve takes a solution of the reformulated model"
        )
        raise InputError(cause, error.path) from None


def _compare_objective(
    text: str, path: FilePath, change: Reformulation, y: Point, exact_value: Number
) -> None:
    """New names carry a digest of the map. Without one, only the objective tells files apart."""
    if not (match := _STATED_OBJECTIVE.search(text)):
        return
    if _fits(parse_number(match[1]), change, y, exact_value):
        return
    cause = f"the file states the objective {match[1]}, which its values do not give here"
    new_names = set(change.problem.names) - set(change.original.names)
    if not any(name in text for name in new_names):
        raise InputError(f"{cause}; is this another model's solution?", os.fspath(path))
    warnings.warn(f"{os.fspath(path)}: {cause}", ColredWarning, stacklevel=3)


def _fits(stated: Number, change: Reformulation, y: Point, exact_value: Number) -> bool:
    """Solvers differ on whether the value has the constant, and the sign of a maximisation."""
    from colred.model.decimals import is_decimal

    problem = change.problem
    if not all(map(is_decimal, [problem.offset, *(cost for _, cost in problem.objective)])):
        return True  # the writer had to scale the objective
    size = sum(max(term := cost * y[k], -term) for k, cost in problem.objective)
    return any(
        is_rounding(sign * stated + constant, value, size)
        for value in (problem.objective_value(y), exact_value)
        for sign in ((1, -1) if problem.maximize else (1,))
        for constant in (0, change.file_shift, problem.offset)
    )


def _warn_of_large_repair(problem: Problem, given: Point, x: Point) -> None:
    before, after = problem.objective_value(given), problem.objective_value(x)
    if not is_rounding(before, after):
        warnings.warn(
            "repairing the continuous variables changed the objective by more than rounding "
            f"explains, from {format_decimal(before)} to {format_decimal(after)}",
            ColredWarning,
            stacklevel=3,
        )
