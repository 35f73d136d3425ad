"""The statements of an LP file that state indicator rows, SOS and semi-continuous variables."""

import re

from colred.formats.conditions import OpenSet, Switch
from colred.formats.draft import Draft
from colred.formats.lp.scanner import VALUE, Scanner, is_negative
from colred.model import InputError

_SWITCH = re.compile(r"==?+\s*+\+?+([0-9.]++)\s*+->\s*+")
_SET = re.compile(r"(?:([^\s:]++)\s*+:\s*+)?[Ss]([0-9]{1,3})\s*+::\s*+")
_COLON = re.compile(r":\s*+")


def switched_name(scanner: Scanner, draft: Draft, row_name: str) -> str:
    """Read the `b = 1 ->` before a row, if it is there. Returns the name to add the row under."""
    name = scanner.peek(scanner.name)
    if not name or not (arrow := _SWITCH.match(scanner.text, name.end())):
        return row_name
    if (value := draft.numerals[arrow[1]]) not in (0, 1):
        raise InputError(f"an indicator row is switched by the value 0 or 1, not {arrow[1][:20]}")
    switch = Switch(draft.column(name[1]).name, int(value), scanner.advancing_line())
    scanner.position = arrow.end()
    return draft.conditions.switched(row_name, switch)


def starts_set(scanner: Scanner) -> bool:
    return bool(scanner.peek(_SET))


def read_set(scanner: Scanner, draft: Draft) -> None:
    """`name: S1 :: x : 1 y : 2`."""
    line, sets = scanner.advancing_line(), draft.conditions.sets
    if not (start := scanner.take(_SET)):
        raise scanner.unexpected("a set such as s: S1 :: x : 1 y : 2")
    sets.append(OpenSet(start[1] or f"s{len(sets) + 1}", int(start[2]), [], line))
    while not starts_set(scanner) and (name := scanner.peek(scanner.name)):
        if not (colon := _COLON.match(scanner.text, name.end())):
            return
        scanner.position = colon.end()
        if not (weight := scanner.take(VALUE)):
            raise scanner.unexpected("the weight of a member")
        value = draft.numerals["-" * is_negative(weight[1]) + weight[2]]
        sets[-1].members.append((name[1], value))
