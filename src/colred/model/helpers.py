"""Helper variables: the columns that state a problem's constructs as linear rows.

They follow the user's variables and have reserved names, so a solution drops them by either mark.
"""

import itertools
import re
from collections.abc import Container, Iterator, Mapping
from dataclasses import replace

from colred.model.constructs import Quotient
from colred.model.intervals import term_range, total
from colred.model.numbers import Number
from colred.model.problem import Problem, Row, Variable

_RESERVED = re.compile(r"_colred_[a-z][0-9]+")


def is_helper(name: str) -> bool:
    return _RESERVED.fullmatch(name) is not None


def is_binary(variable: Variable) -> bool:
    """Whether a variable can switch an indicator row."""
    lower, upper = variable.lower, variable.upper
    return variable.integer and lower is not None and upper is not None and lower > -1 and upper < 2


def without_helpers(values: Mapping[str, Number]) -> dict[str, Number]:
    return {name: value for name, value in values.items() if not is_helper(name)}


def helper_names(letter: str, taken: Container[str]) -> Iterator[str]:
    names = (f"_colred_{letter}{k}" for k in itertools.count(1))
    return (name for name in names if name not in taken)


def quotients_as_columns(problem: Problem) -> Problem:
    """Each quotient as an integer variable, and a last row of the same name that defines it.

    The row leaves the variable one value, so the solutions correspond one to one.
    """
    if not problem.quotients:
        return problem
    variables, rows = list(problem.variables), list(problem.rows)
    for q, name in zip(problem.quotients, helper_names("q", set(problem.names)), strict=False):
        ends = [term_range(a, variables[j].lower, variables[j].upper) for j, a in q.terms]
        least, most = (total([q.constant, *(end[side] for end in ends)]) for side in (0, 1))
        terms = (*q.terms, (len(variables), -q.divisor))
        rows.append(Row(name, terms, -q.constant, q.divisor - 1 - q.constant))
        bounds = (None if end is None else end // q.divisor for end in (least, most))
        variables.append(Variable(name, next(bounds), next(bounds)))
    return replace(problem, variables=tuple(variables), rows=tuple(rows), quotients=())


def columns_as_quotients(problem: Problem) -> Problem:
    """The inverse of `quotients_as_columns`. Any other problem stays as it is."""
    count = sum(is_helper(variable.name) for variable in problem.variables)
    if not 0 < count <= len(problem.rows):
        return problem
    quotients, size = [], len(problem.variables) - count
    for index, row in enumerate(problem.rows[-count:], size):
        if not row.terms or row.terms[-1][0] != index or not isinstance(row.lower, int):
            return problem
        *terms, (_, divisor) = ((j, int(a)) for j, a in row.terms)
        if divisor >= 0 or not all(problem.variables[j].integer for j, _ in terms):
            return problem
        quotients.append(Quotient(tuple(terms), -row.lower, -divisor))
    variables, rows = problem.variables[:size], problem.rows[:-count]
    folded = replace(problem, variables=variables, rows=rows, quotients=tuple(quotients))
    return folded if quotients_as_columns(folded) == problem else problem
