"""A model while it is being read."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeAlias

from colred._native.scan import Coefficients, sorted_terms
from colred.formats import limits
from colred.formats.conditions import Conditions
from colred.formats.numerals import Infinity, Numerals, Side
from colred.formats.text import quoted
from colred.model import InputError, Number, Problem, Row
from colred.model.decimals import format_decimal
from colred.model.floats import meant_side
from colred.model.unchecked import unchecked_row, unchecked_variable

Sizes: TypeAlias = tuple[int, int, int]
"""Rows, columns and nonzeros."""

STRIDE = 1 << 20
"""The characters between two reports of progress."""


@dataclass(slots=True)
class Column:
    name: str
    index: int
    lower: Number | None = 0
    upper: Number | None = None
    integer: bool = False
    lower_at: int | None = None
    """Where the file set the lower bound, if it did."""
    upper_at: int | None = None
    is_unused: bool = False
    """Whether the file only declares it."""

    def set_lower(self, side: Side, place: int) -> None:
        self.lower, self.lower_at = as_lower(side, self.name), place

    def set_upper(self, side: Side, place: int) -> None:
        self.upper, self.upper_at = as_upper(side, self.name), place


@dataclass(slots=True)
class Draft:
    """What a reader has found so far, held within the limits."""

    columns: dict[str, Column] = field(default_factory=dict)
    rows: list[Row] = field(default_factory=list)
    objective: dict[int, Number] = field(default_factory=dict)
    offset: Number = 0
    maximize: bool = False
    name: str = ""
    numerals: Numerals = field(default_factory=Numerals)
    notes: dict[str, tuple[int, str]] = field(default_factory=dict)
    """The line and text of the first warning of each kind."""
    conditions: Conditions = field(default_factory=Conditions)
    nonzeros: int = 0
    writer: str | None = None
    """The program that wrote the file; see `writer_of`."""
    remark: str = ""
    """What the format assumes, and a summary of the model should say."""
    progress: Callable[[float], object] = lambda share: None

    def blank(self) -> "Draft":
        """A draft for another attempt at the same file."""
        numerals = Numerals(self.numerals.from_doubles, self.numerals.denoise)
        return Draft(numerals=numerals, writer=self.writer, progress=self.progress)

    def coefficients(self, text: str) -> Coefficients:
        """The native reader of plain coefficients, which adds its new columns here."""
        return Coefficients(text, self.columns, self.column, self.numerals)

    def column(self, name: str) -> Column:
        """The column of that name, added if it is new."""
        column = self.columns.get(name)
        if column is None:
            require_within(len(self.columns) + 1, limits.MAX_COLUMNS, "columns")
            column = self.columns[name] = Column(name, len(self.columns))
        return column

    def add_row(self, name: str, terms: dict[int, Number], lower: Side, upper: Side) -> None:
        self.nonzeros += len(terms)
        if self.nonzeros > limits.MAX_NONZEROS or len(self.rows) >= limits.MAX_ROWS:
            require_sizes(len(self.rows) + 1, 0, self.nonzeros)
        sides = [as_lower(lower, name), as_upper(upper, name)]
        if self.numerals.denoise:
            sides = [side and meant_side(side, list(terms.values())) for side in sides]
        self.rows.append(unchecked_row(name, sorted_terms(terms), *sides))

    def note(self, kind: str, text: str, line: int) -> None:
        self.notes.setdefault(kind, (line, text))

    def note_noise(self, text: str) -> None:
        """Warn of numbers such as 0.10000000000000001, on which an equation's fate may hang."""
        if found := self.numerals.shortened:
            note = "{} is read as {}, the number that the file's writer held"
            self._note_number("shortened", note, *found, text)
        if found := self.numerals.noisy:
            note = (
                "{} is read exactly, though it looks like {} with a float's noise; "
                'to read such numbers as meant, give --floats meant (floats="meant")'
            )
            self._note_number("noise", note, *found, text)
        if written := self.numerals.rounded:
            note = (
                "{} is read exactly, but may be a rounded integer; write an integer digit by digit"
            )
            self._note_number("rounded", note, written, 0, text)

    def _note_number(self, kind: str, note: str, written: str, meant: Number, text: str) -> None:
        line = text.count("\n", 0, max(text.find(written.lstrip("+-")), 0)) + 1
        self.note(kind, note.format(written, format_decimal(meant)), line)

    def problem(self) -> Problem:
        variables = [
            unchecked_variable(c.name, c.lower, c.upper, c.integer) for c in self.columns.values()
        ]
        objective = sorted_terms(self.objective)
        return Problem(
            tuple(variables), tuple(self.rows), objective, self.offset, self.maximize, self.name
        )


def require_within(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(f"the model has more {what} than the limit of {limit:,}")


def require_sizes(rows: int, columns: int, nonzeros: int) -> None:
    require_within(rows, limits.MAX_ROWS, "rows")
    require_within(columns, limits.MAX_COLUMNS, "columns")
    require_within(nonzeros, limits.MAX_NONZEROS, "nonzeros")


def refuse_oversized(text: str, count: Callable[[str, Sizes], Sizes]) -> None:
    """Count first where the text is long enough to pass a limit, as building takes far longer."""
    most = limits.MAX_ROWS, limits.MAX_COLUMNS, limits.MAX_NONZEROS
    if len(text) > 4 * min(most):
        require_sizes(*count(text, most))


def unsupported(feature: str) -> InputError:
    return InputError(f"{feature} are not supported: colred solves linear models only")


def as_lower(side: Side, owner: str) -> Number | None:
    if side is Infinity.POSITIVE:
        raise _impossible(owner, "at least +infinity")
    return None if isinstance(side, Infinity) else side


def as_upper(side: Side, owner: str) -> Number | None:
    if side is Infinity.NEGATIVE:
        raise _impossible(owner, "at most -infinity")
    return None if isinstance(side, Infinity) else side


def _impossible(owner: str, demand: str) -> InputError:
    return InputError(
        f"{quoted(owner)} would have to be {demand}; from 1e20 up, a number with an exponent "
        "counts as infinite, so write every digit of a finite one"
    )
