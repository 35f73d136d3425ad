"""The SOS and INDICATORS sections of an MPS file, and the markers of a set in COLUMNS."""

import re
from collections.abc import Mapping

from colred.formats.conditions import OpenSet, Switch
from colred.formats.draft import Draft
from colred.formats.mps.rows import OpenRow
from colred.formats.text import quoted
from colred.model import InputError

_NUMBER = re.compile(r"[+-]?[0-9.]+(?:[eEdD][+-]?[0-9]+)?")


class ConditionSections:
    def __init__(self, draft: Draft, rows: Mapping[str, OpenRow]) -> None:
        self._draft, self._rows, self._sets = draft, rows, draft.conditions.sets
        self._switches: dict[str, Switch] = {}
        self._named_sets: dict[str, OpenSet] = {}
        self._first_marked: int | None = None

    def read_indicator(self, fields: list[str], line: int) -> None:
        if len(fields) != 4 or fields[0].upper() != "IF" or fields[3] not in ("0", "1"):
            found = quoted(" ".join(fields))
            raise InputError(f"expected IF, a row, a column and 0 or 1, found {found}")
        _, row, column, value = fields
        if row not in self._rows or self._rows[row].kind == "N":
            raise InputError(f"{quoted(row)} is not a constraint in ROWS")
        if row in self._switches:
            raise InputError(f"the indicator of {quoted(row)} is given twice")
        self._switches[row] = Switch(column, int(value), line)

    def row_name(self, name: str) -> str:
        """The name to add a row under."""
        switch = self._switches.get(name)
        return name if switch is None else self._draft.conditions.switched(name, switch)

    def read_set(self, fields: list[str], line: int) -> None:
        """`S1 [SOS] [name] [priority]`, or a member: `[set] column [weight]` or `column:weight`."""
        columns = self._draft.columns
        if fields[-1] not in columns and ":" in fields[-1]:
            fields = [*fields[:-1], *fields[-1].rsplit(":", 1)]
        has_weight = len(fields) > 1 and bool(_NUMBER.fullmatch(fields[-1]))
        *owner, column = fields[:-1] if has_weight else fields
        is_member = (
            has_weight and column in columns and self._sets and owner in ([], [self._sets[-1].name])
        )
        if re.fullmatch("[Ss][0-9]", fields[0]) and not is_member:
            names = fields[1 + (len(fields) > 2 and fields[1].upper() == "SOS") :]
            return self._open(fields[0], names, line)
        if not self._sets or owner not in ([], [self._sets[-1].name]):
            found = quoted(" ".join(fields))
            raise InputError(f"expected S1 or S2 and a name, or a column and its weight: {found}")
        if column not in columns:
            raise InputError(f"{quoted(column)} is not in COLUMNS")
        members = self._sets[-1].members
        members.append(
            (column, self._draft.numerals[fields[-1]] if has_weight else len(members) + 1)
        )

    def read_named_set(self, fields: list[str], line: int) -> None:
        """The SETS section of Xpress: `S1 name`, or `name column weight [column weight]`."""
        if len(fields) in (3, 5) and (named := self._named_sets.get(fields[0])):
            for column, weight in zip(fields[1::2], fields[2::2], strict=True):
                if column not in self._draft.columns:
                    raise InputError(f"{quoted(column)} is not in COLUMNS")
                named.members.append((column, self._draft.numerals[weight]))
        elif not self._draft.columns:
            raise InputError("SETS must come after COLUMNS, and list the members of each set")
        else:
            self.read_set(fields, line)
            self._named_sets[self._sets[-1].name] = self._sets[-1]

    def read_marker(self, fields: list[str], marker: str, line: int) -> None:
        """The columns between SOSORG and SOSEND make a set, in their order."""
        if marker == "SOSORG" and self._first_marked is None:
            has_kind = len(fields) > 3 and re.fullmatch("[Ss][0-9]", fields[0])
            self._open(fields[0] if has_kind else "S1", fields[-3:-2], line)
            self._first_marked = len(self._draft.columns)
        elif marker == "SOSEND" and self._first_marked is not None:
            names = list(self._draft.columns)[self._first_marked :]
            self._sets[-1].members.extend((name, k) for k, name in enumerate(names))
            self._first_marked = None
        else:
            raise InputError(f"the SOS marker {quoted(marker)} is out of place")

    def finish(self) -> None:
        if self._first_marked is not None:
            raise InputError(f"the SOS {quoted(self._sets[-1].name)} has no SOSEND marker")

    def _open(self, kind: str, names: list[str], line: int) -> None:
        name = names[0] if names else f"s{len(self._sets) + 1}"
        self._sets.append(OpenSet(name, int(kind[1]), [], line))
