"""Reads the linear OPB format of the Pseudo-Boolean Competition."""

import re

from colred.formats import limits
from colred.formats.draft import STRIDE, require_sizes, require_within, unsupported
from colred.formats.numerals import MINUS_SIGNS
from colred.formats.text import quoted
from colred.model import InputError, Number, Problem, Row, Variable
from colred.model.numbers import parse_number

_COMMENT = re.compile(r"(?m)(?:^|(?<=;))[^\S\n]*+\*.*")
_SIGNED = rf"([+\-{MINUS_SIGNS}]?+)\s*+"
_NUMBER = r"[0-9]++(?:\.[0-9]++)?+"
_TERM = re.compile(rf"{_SIGNED}(?:({_NUMBER})\s*+\*?+\s*+)?+(~?+)\s*+([^\W\d][\w\[\]{{}}^]*+)\s*+")
_SIDE = re.compile(rf"(>=|<=|==?+|≥|≤)\s*+{_SIGNED}({_NUMBER})\s*+")
_OPENING = re.compile(r"\s*+(?:(?i:(min|max))\s*+:\s*+|@(\S++)\s*+)?+")
_STANDARD_NAME = re.compile(r"x(?<!\wx)[0-9]++\b")
_NUMBERED = re.compile("x[1-9][0-9]{0,8}")


def read_opb(text: str) -> Problem:
    reader = _Reader(text)
    try:
        return reader.read()
    except InputError as error:
        line = reader.text.count("\n", 0, min(reader.position, len(reader.text.rstrip()))) + 1
        raise InputError(error.cause, line=line) from None


class _Reader:
    def __init__(self, text: str) -> None:
        self.text, self.position = _COMMENT.sub("", text).rstrip(), 0
        self._head = text[:4096]
        self._nonzeros = 0
        self._names: dict[str, None] = {}

    def read(self) -> Problem:
        declared = self._declared("variable")
        require_within(declared, limits.MAX_COLUMNS, "columns")
        _refuse_oversized(self.text)
        costs, offset, sense = dict[str, Number](), 0, None
        rows: list[tuple[str, dict[str, Number], Number | None, Number | None]] = []
        while self.position < len(self.text):
            opening = _OPENING.match(self.text, self.position)
            assert opening is not None
            self.position = opening.end()
            if opening[1] and sense:
                raise InputError("several objectives are not supported")
            terms, constant = self._sum()
            if opening[1]:
                costs, offset, sense = terms, constant, opening[1].lower()  # type: ignore[assignment]
            else:
                rows.append((opening[2] or f"c{len(rows) + 1}", terms, *self._sides(constant)))
                require_within(len(rows), limits.MAX_ROWS, "rows")
            if not self.text.startswith(";", self.position):
                raise self._unexpected("a term or ;" if opening[1] else ";")
            self.position += 1
        if len(rows) < (promised := self._declared("constraint")):
            cause = f"the header promises {promised:,} constraints, and there are {len(rows):,}"
            raise InputError(f"{cause}; is the file cut off?")
        index = {name: j for j, name in enumerate(self._ordered(declared))}
        return Problem(
            tuple(Variable(name, 0, 1) for name in index),
            tuple(
                Row(name, tuple((index[x], a) for x, a in terms.items()), lower, upper)
                for name, terms, lower, upper in rows
            ),
            tuple((index[x], a) for x, a in costs.items()),
            offset,
            sense == "max",
        )

    def _declared(self, what: str) -> int:
        found = re.search(rf"#{what}=\s*([0-9]{{1,18}})", self._head)
        return int(found[1]) if found else 0

    def _ordered(self, declared: int) -> list[str]:
        """x1, x2, ... by number, with those that only the header counts; others as they come."""
        if not all(map(_NUMBERED.fullmatch, self._names)):
            return list(self._names)
        numbers = {int(name[1:]) for name in self._names}
        if max(numbers, default=0) <= declared:
            numbers = set(range(1, declared + 1))
        return [f"x{k}" for k in sorted(numbers)]

    def _sum(self) -> tuple[dict[str, Number], Number]:
        """The coefficient of each variable, and the constant that ~x = 1 - x leaves."""
        terms: dict[str, Number] = {}
        constant: Number = 0
        while term := _TERM.match(self.text, self.position):
            sign, digits, negated, name = term.groups()
            if digits and term.end(2) == term.start(4) and re.match("[eE][0-9]", name):
                raise InputError(f"write {quoted(digits + name)} in full; OPB has no exponents")
            if terms and not (sign or digits):
                raise unsupported("products of literals")
            if name == "soft" and self.text.startswith(":", term.end()):
                raise unsupported("soft constraints (WBO)")
            value = _signed(sign, digits or "1")
            if negated:
                constant, value = constant + value, -value
            terms[name] = terms.get(name, 0) + value
            self._names[name] = None
            self.position = term.end()
        self._nonzeros += len(terms)
        require_within(self._nonzeros, limits.MAX_NONZEROS, "nonzeros")
        require_within(len(self._names), limits.MAX_COLUMNS, "columns")
        return terms, constant

    def _sides(self, constant: Number) -> tuple[Number | None, Number | None]:
        if not (found := _SIDE.match(self.text, self.position)):
            raise self._unexpected("a term, or >=, <= or = and a number")
        side = _signed(found[2], found[3]) - constant
        self.position = found.end()
        return None if found[1] in ("<=", "≤") else side, None if found[1] in (">=", "≥") else side

    def _unexpected(self, wanted: str) -> InputError:
        if not (ahead := self.text[self.position : self.position + 80].split("\n")[0]):
            return InputError(f"the file ends where {wanted} should follow; is it cut off?")
        if re.match(r"\*\s*~?[^\W\d]", ahead):
            return unsupported("products of literals")
        return InputError(f"expected {wanted}, found {quoted(ahead)}")


def _refuse_oversized(text: str) -> None:
    """Count the statements and the names x1, x2, ... first, as building takes far longer."""
    literals = text.count(" x") + text.count("~x")
    require_sizes(text.count(";") - 1, 0, literals)
    names, start = set[str](), 0
    while literals > limits.MAX_COLUMNS and start < len(text):
        end = text.find(" ", start + STRIDE) % (len(text) + 1)
        names.update(_STANDARD_NAME.findall(text, start, end))
        require_within(len(names), limits.MAX_COLUMNS, "columns")
        start = end


def _signed(sign: str, digits: str) -> Number:
    return parse_number(digits) * (1 if sign in ("", "+") else -1)
