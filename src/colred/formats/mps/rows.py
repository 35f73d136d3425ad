"""A row of an MPS file, whose parts come in four sections."""

from dataclasses import dataclass, field

from colred.formats.numerals import Infinity, Side
from colred.model import InputError, Number
from colred.model.numbers import normal


@dataclass(slots=True)
class OpenRow:
    kind: str
    line: int
    """The last line that gave the row its type or a side."""
    terms: dict[int, Number] = field(default_factory=dict)
    rhs: Side | None = None
    range: Side | None = None

    def sides(self) -> tuple[Side, Side]:
        rhs = 0 if self.rhs is None else self.rhs
        if self.range is None:
            lower = Infinity.NEGATIVE if self.kind == "L" else rhs
            return lower, Infinity.POSITIVE if self.kind == "G" else rhs
        if isinstance(rhs, Infinity):
            raise InputError("a row with a range needs a finite right-hand side")
        sign = self.range.value if isinstance(self.range, Infinity) else self.range
        downward = self.kind == "L" or (self.kind == "E" and sign < 0)
        if isinstance(self.range, Infinity):
            return (Infinity.NEGATIVE, rhs) if downward else (rhs, Infinity.POSITIVE)
        width = max(self.range, -self.range)
        return (normal(rhs - width), rhs) if downward else (rhs, normal(rhs + width))
