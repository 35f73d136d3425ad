"""Undoes what writers put in a file for things that its format cannot say."""

from collections import Counter
from dataclasses import replace

from colred.model import Number, Problem, Row, Terms, Variable
from colred.model.helpers import columns_as_quotients
from colred.model.problem import evaluate

SIGNATURE = "Written by colred"
"""The comment on the first line of our own files."""

LOWER_HALF, UPPER_HALF = ".lo", ".hi"
"""The endings of the two rows that we write for a two-sided one."""

CONSTANT = "Constant"
CONSTANT_COLUMNS = {CONSTANT: 1, "ONE_VAR_CONSTANT": 1, "__dummy": 0}
"""The fixed columns that carry a constant for Gurobi and colred, Pyomo, and PuLP."""

RANGE_PREFIX = "Rg"
"""CPLEX makes a two-sided row `c` an equation, with the bounded slack `Rgc`."""

_PYOMO_FIXING_ROW = "c_e_ONE_VAR_CONSTANT"


def is_signed(text: str) -> bool:
    return text.startswith(SIGNATURE, 2)


def prints_doubles(text: str) -> bool:
    """Whether the file is by a program that prints each double in 17 digits."""
    marks = ("\\ File written by HiGHS", "* Source:     Pyomo")
    # HiGHS leaves no comment in an MPS file, but has its own name for the right-hand side.
    return text.startswith(marks) or (text.startswith("NAME") and "\nRHS\n    RHS_V " in text)


def without_stand_ins(problem: Problem, text: str) -> Problem:
    """The model that the writer of `text` held. It has the same solutions and objective."""
    if is_signed(text):
        problem = replace(problem, rows=_join_halves(problem.rows))
    if text.startswith("\\ENCODING="):
        problem = _fold_ranges(problem)
    problem = _fold_constants(problem)
    return columns_as_quotients(problem) if is_signed(text) else problem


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


def _fold_ranges(problem: Problem) -> Problem:
    forms = (problem.objective, *(row.terms for row in problem.rows))
    uses = Counter(j for terms in forms for j, _ in terms)
    rows, slacks = list(problem.rows), set()
    for i, row in enumerate(rows):
        for j, coefficient in row.terms:
            slack = problem.variables[j]
            is_slack = slack.name == RANGE_PREFIX + row.name and not slack.integer and uses[j] == 1
            if is_slack and coefficient == -1 and row.is_equality:
                sides = _moved(slack.lower, row.lower), _moved(slack.upper, row.lower)
                rows[i] = Row(row.name, row.terms, *sides)
                slacks.add(j)
    return _without_columns(replace(problem, rows=tuple(rows)), slacks) if slacks else problem


def _fold_constants(problem: Problem) -> Problem:
    values = {
        j: CONSTANT_COLUMNS[variable.name]
        for j, variable in enumerate(problem.variables)
        if variable.name in CONSTANT_COLUMNS and _is_fixed(variable, j, problem)
    }
    if not values:
        return problem
    point = [values.get(j, 0) for j in range(len(problem.variables))]
    rows = []
    for row in problem.rows:
        shift = -evaluate(row.terms, point)
        if not any(row == _fixing_row(j, value) for j, value in values.items()):
            rows.append(
                Row(row.name, row.terms, _moved(row.lower, shift), _moved(row.upper, shift))
            )
    shifted = replace(problem, rows=tuple(rows), offset=problem.objective_value(point))
    return _without_columns(shifted, set(values))


def _is_fixed(variable: Variable, index: int, problem: Problem) -> bool:
    value = CONSTANT_COLUMNS[variable.name]
    if variable == Variable(variable.name, value, value, integer=False):
        return True
    unbounded = variable == Variable(variable.name, 0, None, integer=False)
    return unbounded and _fixing_row(index, value) in problem.rows


def _fixing_row(index: int, value: int) -> Row:
    return Row(_PYOMO_FIXING_ROW, ((index, 1),), value, value)


def _moved(side: Number | None, shift: Number | None) -> Number | None:
    return None if side is None or shift is None else side + shift


def _without_columns(problem: Problem, dropped: set[int]) -> Problem:
    kept = [j for j in range(len(problem.variables)) if j not in dropped]
    place = {old: new for new, old in enumerate(kept)}

    def renumbered(terms: Terms) -> Terms:
        return tuple((place[j], a) for j, a in terms if j in place)

    return replace(
        problem,
        variables=tuple(problem.variables[j] for j in kept),
        rows=tuple(replace(row, terms=renumbered(row.terms)) for row in problem.rows),
        objective=renumbered(problem.objective),
    )
