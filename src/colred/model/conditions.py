"""Makes the conditions of modellers from their parts, for the readers and the adapters."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from colred.model.constructs import Gap, Indicator, Sos
from colred.model.errors import InputError
from colred.model.helpers import is_binary
from colred.model.numbers import Number
from colred.model.problem import Problem, Row, Variable


def indicator(row: Row, switch: int, value: int, variables: Sequence[Variable]) -> Indicator:
    if not is_binary(variables[switch]):
        name = variables[switch].name
        raise InputError(f"{name!r} switches the indicator row {row.name!r}, and is not binary")
    return Indicator(row.name, switch, value, row.terms, row.lower, row.upper)


def ordered_set(name: str, order: int, members: Sequence[tuple[int, Number]]) -> Sos:
    """`members` are pairs of a variable's index and its weight, which gives its place."""
    if order not in (1, 2):
        raise InputError(f"the SOS {name!r} is of type {order}; only 1 and 2 are supported")
    if len(dict(members)) < len(members):
        raise InputError(f"the SOS {name!r} lists a variable twice")
    if order == 2 and len({weight for _, weight in members}) < len(members):
        raise InputError(f"the SOS2 {name!r} has equal weights, so its order is not defined")
    return Sos(name, order, tuple(j for j, _ in sorted(members, key=lambda pair: pair[1])))


def with_semi_continuous(problem: Problem, indices: Iterable[int]) -> Problem:
    """Let these variables be 0 as well as within their bounds."""
    variables, gaps = list(problem.variables), []
    for j in indices:
        v = problem.variables[j]
        if v.lower is not None and v.upper is not None and v.lower > v.upper:
            variables[j] = replace(v, lower=0, upper=0)
        elif v.lower is not None and v.lower > 0:
            variables[j] = replace(v, lower=0)
            gaps.append(Gap(v.name, ((j, 1),), 0, v.lower))
        elif v.upper is not None and v.upper < 0:
            variables[j] = replace(v, upper=0)
            gaps.append(Gap(v.name, ((j, 1),), v.upper, 0))
    return replace(problem, variables=tuple(variables), conditions=(*problem.conditions, *gaps))
