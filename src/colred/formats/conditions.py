"""Indicator rows, SOS and semi-continuous variables, on their way from a file into a `Problem`."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from colred.formats.text import quoted
from colred.model import InputError, Number, Problem
from colred.model.conditions import indicator, ordered_set, with_semi_continuous
from colred.model.constructs import Condition

_MARK = "\0"  # which no file holds


class Switch(NamedTuple):
    variable: str
    value: int
    line: int


class OpenSet(NamedTuple):
    name: str
    order: int
    members: list[tuple[str, Number]]
    line: int


@dataclass(slots=True)
class Conditions:
    """They go by name, and an indicator row stays a row, until the stand-ins are taken out."""

    switches: list[Switch] = field(default_factory=list)
    sets: list[OpenSet] = field(default_factory=list)
    semi_continuous: dict[str, int] = field(default_factory=dict)
    """The line of each such variable."""

    def switched(self, row_name: str, switch: Switch) -> str:
        """The name under which to add an indicator row."""
        self.switches.append(switch)
        return f"{row_name}{_MARK}{len(self.switches) - 1}"

    def added_to(self, problem: Problem) -> Problem:
        if not (self.switches or self.sets or self.semi_continuous):
            return problem
        places = {name: j for j, name in enumerate(problem.names)}

        def place(name: str) -> int:
            if name not in places:
                raise InputError(f"the model has no variable {quoted(name)}")
            return places[name]

        rows, conditions, semis = [], list[Condition](), []
        for row in problem.rows:
            name, _, number = row.name.partition(_MARK)
            if not number:
                rows.append(row)
                continue
            variable, value, line = self.switches[int(number)]
            with _at(line):
                own = replace(row, name=name)
                conditions.append(indicator(own, place(variable), value, problem.variables))
        for name, order, members, line in self.sets:
            with _at(line):
                conditions.append(ordered_set(name, order, [(place(x), w) for x, w in members]))
        for name, line in self.semi_continuous.items():
            with _at(line):
                semis.append(place(name))
        problem = replace(problem, rows=tuple(rows), conditions=tuple(conditions))
        return with_semi_continuous(problem, sorted(semis))


@contextmanager
def _at(line: int) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(error.cause, line=line) from None
