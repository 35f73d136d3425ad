"""Restates a problem in what LP and MPS files can hold."""

import math
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import replace

from colred.formats.names import OBJECTIVE, written_names
from colred.formats.numerals import SOLVER_INFINITY
from colred.formats.stand_ins import CONSTANT, LOWER_HALF, UPPER_HALF
from colred.formats.text import quoted
from colred.model import ColredWarning, Number, Problem, Row, Terms, Variable
from colred.model.decimals import fits_double, is_decimal
from colred.model.numbers import format_number

_LARGEST_ENTRY = 10**15  # HiGHS refuses a matrix entry from here up
_SMALLEST_ENTRY_INVERSE = 10**9  # and drops one from 1e-9 down


def writable(problem: Problem, kind: str) -> Problem:
    """A problem with the same solutions, in finite decimals and names that `kind` can hold."""
    variables, rows = [], list(problem.rows)
    names = written_names(problem.names, kind)
    for index, (variable, name) in enumerate(zip(problem.variables, names, strict=True)):
        plain, rest = _plain_bounds(replace(variable, name=name), index)
        variables.append(plain)
        rows += rest
    rows = [half for row in rows for half in _halves(_in_decimals(row))]
    row_names = written_names([row.name for row in rows], kind, reserved=[OBJECTIVE])
    rows = [
        row if row.name == name else replace(row, name=name)
        for row, name in zip(rows, row_names, strict=True)
    ]
    objective, offset = _decimal_objective(problem)
    # Gurobi takes a bare constant in LP for a variable, and in MPS solvers differ on its sign.
    # A row needs some variable.
    if not variables or offset:
        objective, offset = (*objective, (len(variables), offset)), 0
        # With a continuous one among integers, lp_solve often stops short of the optimum.
        is_integer = kind == "mps" and any(variable.integer for variable in variables)
        variables.append(Variable(CONSTANT, 1, 1, is_integer))
    result = Problem(
        tuple(variables), tuple(rows), objective, offset, problem.maximize, problem.name
    )
    if kind == "mps" and problem.maximize and problem.objective:
        _warn(
            "MPS states a maximisation by OBJSENSE, which CBC ignores and GLPK refuses; for them, "
            "write an LP file, or give reformulate --minimize (minimize=True)"
        )
    if trouble := next(_beyond_doubles(result), None):
        _warn(f"{trouble}; the file is exact, but other solvers may refuse or change the number")
    return result


def _plain_bounds(variable: Variable, index: int) -> tuple[Variable, list[Row]]:
    """The variable with bounds that every solver takes, and a row for those left over."""
    lower, upper = variable.lower, variable.upper
    if variable.integer:
        lower = lower if lower is None or is_decimal(lower) else math.ceil(lower)
        upper = upper if upper is None or is_decimal(upper) else math.floor(upper)
    crossed = lower is not None and upper is not None and lower > upper
    kept = (
        lower if is_decimal(lower) else None,
        upper if is_decimal(upper) and not crossed else None,
    )
    left = None if kept[0] is not None else lower, None if kept[1] is not None else upper
    rows = [] if left == (None, None) else [Row(f"{variable.name}.bound", ((index, 1),), *left)]
    return Variable(variable.name, *kept, variable.integer), rows


def _in_decimals(row: Row) -> Row:
    scale = _scale([row.lower, row.upper, *(a for _, a in row.terms)])
    if scale == 1:
        return row
    lower, upper = (None if side is None else side * scale for side in (row.lower, row.upper))
    return Row(row.name, tuple((j, a * scale) for j, a in row.terms), lower, upper)


def _decimal_objective(problem: Problem) -> tuple[Terms, Number]:
    scale = _scale([problem.offset, *(a for _, a in problem.objective)])
    if scale != 1:
        _warn(f"the objective is multiplied by {format_number(scale)}, to write it exactly")
    return tuple((j, a * scale) for j, a in problem.objective), problem.offset * scale


def _scale(values: list[Number | None]) -> int:
    if all(map(is_decimal, values)):
        return 1
    return math.lcm(*(value.denominator for value in values if value is not None))


def _halves(row: Row) -> list[Row]:
    """No solver reads a two-sided LP row, and Gurobi adds a column for one in MPS."""
    if row.lower is None or row.upper is None or row.is_equality:
        return [row]
    return [
        Row(row.name + LOWER_HALF, row.terms, row.lower, None),
        Row(row.name + UPPER_HALF, row.terms, None, row.upper),
    ]


def _beyond_doubles(problem: Problem) -> Iterator[str]:
    for row in problem.rows:
        sizes = [max(a, -a) for _, a in row.terms]
        if sizes and max(sizes) >= _LARGEST_ENTRY:
            yield f"row {quoted(row.name)} has a coefficient of 1e15 or more"
        if sizes and min(sizes) * _SMALLEST_ENTRY_INVERSE <= 1:
            yield f"row {quoted(row.name)} has a coefficient of 1e-9 or less"
        yield from _inexact(f"row {quoted(row.name)}", [row.lower, row.upper, *sizes])
    for variable in problem.variables:
        yield from _inexact(f"variable {quoted(variable.name)}", [variable.lower, variable.upper])
    yield from _inexact("the objective", [problem.offset, *(a for _, a in problem.objective)])


def _inexact(owner: str, values: Iterable[Number | None]) -> Iterator[str]:
    for value in values:
        if value and not fits_double(value):
            yield f"{owner} has a number that a double cannot hold"
        elif value and not -SOLVER_INFINITY < value < SOLVER_INFINITY:
            yield f"{owner} has a number of 1e20 or more"


def _warn(text: str) -> None:
    warnings.warn(text, ColredWarning, stacklevel=4)
