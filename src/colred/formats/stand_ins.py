"""Undoes what writers put in a file for things that its format cannot say."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import replace

from colred.model import Number, Problem, Row, Terms, Variable
from colred.model.helpers import columns_as_quotients
from colred.model.problem import evaluate
from colred.model.unchecked import unchecked_row

LOWER_HALF, UPPER_HALF = ".lo", ".hi"
"""The endings of the two rows that we write for a two-sided one."""

CONSTANT = "Constant"
CONSTANT_COLUMNS = {CONSTANT: 1, "ONE_VAR_CONSTANT": 1, "__dummy": 0}
"""The fixed columns that carry a constant for Gurobi and colred, Pyomo, and PuLP."""

RANGE_PREFIX = "Rg"
"""CPLEX makes a two-sided row `c` an equation, with the bounded slack `Rgc`."""

_PYOMO_FIXING_ROW = "c_e_ONE_VAR_CONSTANT"
# Unless asked for the model's own names, Pyomo numbers that column. Its bound comes first.
_PYOMO_NUMBERED = r"\nbounds\n +1 <= (x[0-9]+) <= 1\n"


def without_stand_ins(problem: Problem, writer: str | None, text: str) -> Problem:
    """The model that the writer of `text` held. It has the same solutions and objective."""
    constants = CONSTANT_COLUMNS
    if writer == "colred" and UPPER_HALF in text:
        problem = replace(problem, rows=_join_halves(problem.rows))
    elif writer == "cplex":
        problem = _fold_ranges(problem, lambda slack, row: slack == RANGE_PREFIX + row)
    elif writer == "glpk":
        problem = _fold_ranges(problem, lambda slack, row: slack.startswith("~r_"))
    elif writer == "pyomo" and (numbered := re.search(_PYOMO_NUMBERED, text)):
        constants = {**constants, numbered[1]: 1}
    problem = _fold_constants(problem, constants)
    return columns_as_quotients(problem) if writer == "colred" else problem


def _join_halves(rows: tuple[Row, ...]) -> tuple[Row, ...]:
    joined: list[Row] = []
    for row in rows:
        name = row.name.removesuffix(UPPER_HALF)
        if (
            name != row.name
            and row.lower is None
            and joined
            and joined[-1] == Row(name + LOWER_HALF, row.terms, joined[-1].lower)
        ):
            joined[-1] = Row(name, row.terms, joined[-1].lower, row.upper)
        else:
            joined.append(row)
    return tuple(joined)


def _fold_ranges(problem: Problem, is_slack_of: Callable[[str, str], bool]) -> Problem:
    """CPLEX and GLPK make a two-sided row an equation with a bounded slack, known by its name."""
    if not any(name.startswith((RANGE_PREFIX, "~r_")) for name in problem.names):
        return problem
    forms = (problem.objective, *(row.terms for row in problem.rows))
    uses = Counter(j for terms in forms for j, _ in terms)
    rows, slacks = list(problem.rows), set()
    for i, row in enumerate(rows):
        for j, coefficient in row.terms:
            slack = problem.variables[j]
            is_slack = is_slack_of(slack.name, row.name) and not slack.integer and uses[j] == 1
            if is_slack and coefficient == -1 and row.is_equality:
                sides = _moved(slack.lower, row.lower), _moved(slack.upper, row.lower)
                rows[i] = Row(row.name, row.terms, *sides)
                slacks.add(j)
    return _without_columns(replace(problem, rows=tuple(rows)), slacks) if slacks else problem


def _fold_constants(problem: Problem, constants: dict[str, int]) -> Problem:
    values = {
        j: constants[variable.name]
        for j, variable in enumerate(problem.variables)
        if variable.name in constants and _is_fixed(problem, j, constants[variable.name])
    }
    if not values:
        return problem
    point = [values.get(j, 0) for j in range(len(problem.variables))]
    rows = []
    for row in problem.rows:
        if values.keys().isdisjoint(dict(row.terms)):
            rows.append(row)
        elif not any(row == _fixing_row(j, value) for j, value in values.items()):
            shift = -evaluate(row.terms, point)
            rows.append(
                Row(row.name, row.terms, _moved(row.lower, shift), _moved(row.upper, shift))
            )
    shifted = replace(problem, rows=tuple(rows), offset=problem.objective_value(point))
    return _without_columns(shifted, set(values))


def _is_fixed(problem: Problem, index: int, value: int) -> bool:
    variable = problem.variables[index]
    may_be_integer = variable.name == CONSTANT
    if variable.lower == variable.upper == value and (may_be_integer or not variable.integer):
        return True
    unbounded = variable == Variable(variable.name, 0, None, integer=False)
    return unbounded and _fixing_row(index, value) in problem.rows


def _fixing_row(index: int, value: int) -> Row:
    return Row(_PYOMO_FIXING_ROW, ((index, 1),), value, value)


def _moved(side: Number | None, shift: Number | None) -> Number | None:
    return None if side is None or shift is None else side + shift


def _without_columns(problem: Problem, dropped: set[int]) -> Problem:
    kept = [j for j in range(len(problem.variables)) if j not in dropped]
    place, first = {old: new for new, old in enumerate(kept)}, min(dropped)

    def renumbered(terms: Terms) -> Terms:
        if not terms or terms[-1][0] < first:
            return terms
        return tuple([(place[j], a) for j, a in terms if j in place])

    return replace(
        problem,
        variables=tuple(problem.variables[j] for j in kept),
        rows=tuple(
            unchecked_row(r.name, renumbered(r.terms), r.lower, r.upper) for r in problem.rows
        ),
        objective=renumbered(problem.objective),
    )
