"""A model while it is being read."""

from dataclasses import dataclass, field

from colred.formats import limits
from colred.formats.numerals import Infinity, Numerals, Side
from colred.formats.text import quoted
from colred.model import InputError, Number, Problem, Row, Variable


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
    nonzeros: int = 0

    def column(self, name: str) -> Column:
        """The column of that name, added if it is new."""
        column = self.columns.get(name)
        if column is None:
            require_within(len(self.columns) + 1, limits.MAX_COLUMNS, "columns")
            column = self.columns[name] = Column(name, len(self.columns))
        return column

    def add_row(self, name: str, terms: dict[int, Number], lower: Side, upper: Side) -> None:
        self.nonzeros += len(terms)
        require_within(self.nonzeros, limits.MAX_NONZEROS, "nonzeros")
        require_within(len(self.rows) + 1, limits.MAX_ROWS, "rows")
        sides = as_lower(lower, name), as_upper(upper, name)
        self.rows.append(Row(name, tuple(terms.items()), *sides))

    def note(self, kind: str, text: str, line: int) -> None:
        self.notes.setdefault(kind, (line, text))

    def note_noise(self, text: str) -> None:
        """Warn of numbers such as 0.10000000000000001, on which an equation's fate may hang."""
        if self.numerals.noisy:
            full, short = self.numerals.noisy
            if self.numerals.from_doubles:
                note = f"{full} is read as {short}, the number that the file's writer held"
            else:
                note = f"{full} is read exactly, though it looks like a double's {short}"
            self.note("noise", note, text.count("\n", 0, max(text.find(full), 0)) + 1)

    def problem(self) -> Problem:
        variables = (Variable(c.name, c.lower, c.upper, c.integer) for c in self.columns.values())
        objective = tuple(self.objective.items())
        return Problem(
            tuple(variables), tuple(self.rows), objective, self.offset, self.maximize, self.name
        )


def require_within(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(f"the model has more {what} than the limit of {limit:,}")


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
