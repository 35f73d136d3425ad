"""Restates a problem's conditions as a file's indicator rows, SOS and semi-continuous columns."""

from dataclasses import replace
from typing import NamedTuple

from colred.formats.names import written_names
from colred.formats.text import quoted
from colred.formats.writable import writable
from colred.model import InputError, Problem, Row, Variable
from colred.model.constructs import Gap, Indicator, Sos, Strict
from colred.model.decimals import is_decimal
from colred.model.helpers import quotients_as_columns


class Sections(NamedTuple):
    """What a file says beside the rows and bounds of its problem."""

    switches: dict[str, tuple[str, int]]
    """For the name of an indicator row: its variable, and the value that switches it on."""
    sets: list[Sos]
    semi_continuous: list[str]


def with_sections(problem: Problem, kind: str) -> tuple[Problem, Sections]:
    """A problem that `writable` has prepared, and the sections that go with it."""
    variables, rows = list(problem.variables), list(problem.rows)
    switched, sets, semis = list[Indicator](), list[Sos](), list[int]()
    for condition in problem.conditions:
        if isinstance(condition, Sos):
            sets.append(condition)
        elif isinstance(condition, Indicator):
            row = Row(condition.name, condition.terms, condition.lower, condition.upper)
            rows.append(row)
            switched += [condition] * _written_rows(row)
        elif isinstance(condition, Strict):
            raise InputError(f"a file cannot hold the strict inequality {quoted(condition.name)}")
        else:
            j = condition.terms[0][0] if condition.terms else len(variables)
            variable = variables[j] if j < len(variables) and j not in semis else None
            variables[j : j + 1] = [_semi_continuous(condition, variable)]
            semis.append(j)
    plain = replace(problem, variables=tuple(variables), rows=tuple(rows), conditions=())
    prepared = writable(quotients_as_columns(plain), kind)
    names, first = prepared.names, sum(map(_written_rows, problem.rows)) if switched else 0
    pairs = zip(prepared.rows[first:], switched, strict=False)
    set_names = written_names([s.name for s in sets], kind)
    return prepared, Sections(
        {row.name: (names[c.switch], c.value) for row, c in pairs},
        [s._replace(name=name) for s, name in zip(sets, set_names, strict=True)],
        [names[j] for j in semis],
    )


def _written_rows(row: Row) -> int:
    return 1 if None in (row.lower, row.upper) or row.is_equality else 2


def _semi_continuous(gap: Gap, v: Variable | None) -> Variable:
    if v is not None and [a for _, a in gap.terms] == [1]:
        if gap.below == 0 == v.lower and (v.upper is None or gap.above <= v.upper):
            v = replace(v, lower=gap.above)
        elif gap.above == 0 == v.upper and (v.lower is None or gap.below >= v.lower):
            v = replace(v, upper=gap.below)
        else:
            v = None
        if v is not None and is_decimal(v.lower) and is_decimal(v.upper):
            return v
    raise InputError(
        f"a file cannot hold the disjunction {quoted(gap.name)}; "
        "reformulate with the method none states it as linear rows"
    )
