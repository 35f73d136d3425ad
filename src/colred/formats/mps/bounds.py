"""The BOUNDS section of an MPS file."""

from collections.abc import Callable

from colred.formats.draft import Column, Draft
from colred.formats.numerals import Infinity, Side
from colred.formats.text import quoted
from colred.model import InputError

_VALUED = {"LO", "LI", "UP", "UI", "FX"}
_IMPLIED: dict[str, tuple[Side | None, Side | None]] = {
    "FR": (Infinity.NEGATIVE, Infinity.POSITIVE),
    "MI": (Infinity.NEGATIVE, None),
    "PL": (None, Infinity.POSITIVE),
    "BV": (0, 1),
}


class Bounds:
    def __init__(self, draft: Draft, side: Callable[[str], Side]) -> None:
        self._draft, self._side = draft, side
        self.seen: set[tuple[str, int]] = set()
        """The type and the column of each bound so far."""

    def read(self, fields: list[str], line: int) -> str:
        """Apply `type [set] column [value]`, and return the name of the set."""
        kind, *rest = fields
        kind = kind.upper()
        if kind in ("SC", "SI"):
            return self._read_semi(kind, rest, line)
        if kind not in _VALUED and kind not in _IMPLIED:
            raise InputError(f"{quoted(fields[0])} is not a type of bound")
        if not 1 + (kind in _VALUED) <= len(rest) <= 3:
            raise InputError(f"expected {kind}, a set, a column and its bound")
        ends_in_column = rest[-1] in self._draft.columns
        if len(rest) == 2 and kind in _VALUED and ends_in_column:
            ends_in_column = rest[0] not in self._draft.columns
            if ends_in_column:
                raise InputError(f"the {kind} bound of {quoted(rest[1])} has no value")
        has_set = len(rest) == 3 or (len(rest) == 2 and ends_in_column)
        column = self._column(rest[has_set], kind)
        if kind in _VALUED:
            value = self._side(rest[-1])
            lower, upper = None if kind[0] == "U" else value, None if kind[0] == "L" else value
        else:
            lower, upper = _IMPLIED[kind]
        if lower is not None:
            column.set_lower(lower, line)
        if upper is not None:
            column.set_upper(upper, line)
        column.integer |= kind in ("BV", "LI", "UI")
        return rest[0] if has_set else ""

    def settle(self, marker_line: int) -> None:
        """Supply the bounds that the file leaves to convention."""
        for column in self._draft.columns.values():
            if column.lower_at is not None:
                continue
            if column.upper_at is None and column.integer:
                column.upper = 1
                note = f"integer columns without a bound, such as {quoted(column.name)}, are binary"
                self._draft.note("binary", note, marker_line)
            elif column.upper_at and column.upper is not None and column.upper < 0:
                column.lower = None
                note = f"{quoted(column.name)} has only a negative upper bound, so no lower bound"
                self._draft.note("negative upper", note, column.upper_at)

    def _read_semi(self, kind: str, rest: list[str], line: int) -> str:
        """The value is the upper bound, and may be left out."""
        columns = self._draft.columns
        has_value = len(rest) == 3 or (len(rest) == 2 and rest[1] not in columns)
        set_name = self.read(["UP" if has_value else "PL", *rest], line)
        column = columns[rest[bool(set_name)]]
        if column.upper == 0 and column.lower is not None and column.lower >= 0:
            column.upper = None
            note = f"the {kind} bound 0 of {quoted(column.name)} is read as infinite"
            self._draft.note("semi", note, line)
        column.integer |= kind == "SI"
        self._draft.conditions.semi_continuous[column.name] = line
        return set_name

    def _column(self, name: str, kind: str) -> Column:
        column = self._draft.columns.get(name)
        if column is None:
            raise InputError(f"{quoted(name)} is not in COLUMNS")
        if (kind, column.index) in self.seen:
            raise InputError(f"the {kind} bound of {quoted(name)} is given twice")
        self.seen.add((kind, column.index))
        return column
