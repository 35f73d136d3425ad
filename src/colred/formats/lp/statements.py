"""The statements of an LP file: the objective, a row, a bound."""

import re
from functools import cached_property

from colred.formats.draft import Draft, unsupported
from colred.formats.headings import Section
from colred.formats.lp.scanner import (
    COMPARISON,
    LABEL,
    NAME,
    TERM,
    VALUE,
    Scanner,
    is_negative,
    section_of,
)
from colred.formats.numerals import Infinity, Side, separator_error
from colred.formats.text import quoted
from colred.model import InputError, Number
from colred.model.numbers import normal

FREE = re.compile(r"(?i:free)(?!\S)\s*+")
_SENSES = {"<": "<", "<=": "<", "=<": "<", "≤": "<", "=": "=", "==": "="}
_MIRRORED = {"<": ">", ">": "<", "=": "="}


class Statements:
    """Reads one statement at a time from the scanner into the draft."""

    def __init__(self, scanner: Scanner, draft: Draft) -> None:
        self.scanner, self.draft = scanner, draft

    def warn(self, kind: str, text: str, position: int | None = None) -> None:
        if kind not in self.draft.notes:  # finding the line takes a pass over the text
            self.draft.note(kind, text, self.scanner.line(position))

    def objective(self) -> None:
        if self.scanner.text[self.scanner.position :][:15].lower() == "multi-objective":
            raise InputError("several objectives are not supported")
        self.scanner.take(LABEL)
        self.draft.objective, self.draft.offset = self._expression(in_objective=True)

    def row(self) -> None:
        """`terms <= 9`, `2 <= terms` or `2 <= terms <= 9`, with or without a label."""
        scanner, start = self.scanner, self.scanner.position
        label = scanner.take(LABEL)
        name = label[1] if label else f"c{len(self.draft.rows) + 1}"
        sides = self._leading_side(in_row=True)
        terms, constant = self._expression()
        if not sides or scanner.peek(COMPARISON):
            self._add_trailing_side(sides)
        self._require_end_of_row()
        if constant:
            self.warn("constant", f"the constant in row {quoted(name)} moves to the right", start)
        lower, upper = (
            side if isinstance(side, Infinity) else normal(side - constant)
            for side in (sides.get(">", Infinity.NEGATIVE), sides.get("<", Infinity.POSITIVE))
        )
        end, scanner.position = scanner.position, start  # an error belongs to this row's line
        self.draft.add_row(name, terms, lower, upper)
        scanner.position = end

    def bound(self) -> None:
        """`x free`, `x <= 9`, `2 <= x` or `2 <= x <= 9`."""
        scanner, start = self.scanner, self.scanner.position
        sides = self._leading_side(in_row=False)
        if not (name := scanner.take(NAME)):
            raise scanner.unexpected("a variable")
        column = self.draft.column(name[1])
        if not sides and scanner.take(FREE):
            sides = {">": Infinity.NEGATIVE, "<": Infinity.POSITIVE}
        elif not sides or scanner.peek(COMPARISON):
            self._add_trailing_side(sides)
        end, scanner.position = scanner.position, start
        if ">" in sides:
            column.set_lower(sides[">"], start)
        if "<" in sides:
            column.set_upper(sides["<"], start)
        scanner.position = end

    def _expression(self, in_objective: bool = False) -> tuple[dict[int, Number], Number]:
        """A sum of terms, as the coefficient of each column and the constant."""
        scanner, numerals, column = self.scanner, self.draft.numerals, self.draft.column
        terms: dict[int, Number] = {}  # the constant has the index -1
        while match := TERM.match(scanner.text, scanner.position):
            signs, number, name = match.groups()
            end = match.end()
            if terms and not signs:
                break
            if in_objective and name and (number or not signs) and self._ends_objective(match):
                name, end = None, match.start(3)
            if not (number or name):
                if signs:
                    scanner.position = end
                    raise scanner.unexpected("a number or a variable")
                break
            if number and name and name[0] in "'’_" and re.fullmatch(".[0-9]{3}.*", name):
                raise separator_error(number + name)
            value = numerals[number] if number else 1
            if signs not in ("", "+ ", "+") and is_negative(signs):
                value = -value
            index = column(name).index if name else -1
            terms[index] = numerals.add(terms[index], value) if index in terms else value
            scanner.position = end
        return terms, terms.pop(-1, 0)

    def _ends_objective(self, term: re.Match[str]) -> bool:
        """Whether the name in a term such as `1 subject` really starts the next heading."""
        heading = self.scanner.heading(term.start(3))
        if heading is None or term.start(3) < self._rows_start:
            return False
        if len(heading[0].split()) > 1:
            return True
        ends = section_of(heading) not in (Section.MINIMIZE, Section.MAXIMIZE)
        return ends and self.scanner.indent(term.start(3)) is not None

    @cached_property
    def _rows_start(self) -> int:
        """Where `Subject To` plainly stands. Before it, `end` or `gen` is a variable."""
        for spelling in (r"subject[ \t]*+to|such[ \t]++that", r"s\.?t\.?"):
            if match := re.search(rf"(?im)^[ \t]*+(?:{spelling})[ \t:]*+$", self.scanner.text):
                return match.start()
        return 0

    def _leading_side(self, in_row: bool) -> dict[str, Side]:
        """The `2 <=` before a variable, if there is one."""
        scanner, start = self.scanner, self.scanner.position
        if (value := scanner.take(VALUE)) and (comparison := scanner.take(COMPARISON)):
            # In `0 >= 3` the left is a row without variables; in `inf <= 3`, a variable.
            right = scanner.take(VALUE)
            if not right or (in_row and not self._at_end_of_row()):
                scanner.position = start
                sides = _sides(_MIRRORED[_sense(comparison)], self._side(value))
                scanner.position = comparison.end()
                return sides
        scanner.position = start
        return {}

    def _add_trailing_side(self, sides: dict[str, Side]) -> None:
        scanner = self.scanner
        if not (comparison := scanner.take(COMPARISON)):
            raise scanner.unexpected("+, -, <=, >= or =")
        if not (value := scanner.peek(VALUE)):
            if re.match(r"(MAX|MIN|ABS|AND|OR|PWL)\b", scanner.text[scanner.position :][:4]):
                raise unsupported("general constraints")
            raise scanner.unexpected("a number (variables belong on the left)")
        added = _sides(_sense(comparison), self._side(value))
        if added.keys() & sides.keys():
            raise InputError("both comparisons must point the same way, as in 2 <= x <= 9")
        sides.update(added)
        scanner.position = value.end()

    def _side(self, value: re.Match[str]) -> Side:
        return self.draft.numerals.side("-" * is_negative(value[1]) + value[2], self.warn)

    def _at_end_of_row(self) -> bool:
        scanner = self.scanner
        return (
            scanner.at_end
            or scanner.indent(scanner.position) is not None
            or bool(scanner.peek(LABEL) or scanner.heading())
        )

    def _require_end_of_row(self) -> None:
        # Otherwise the `+ 3` in `x >= 2 + 3` would silently become part of the next row.
        if not self._at_end_of_row():
            raise self.scanner.unexpected("the end of the row (one number goes on the right)")


def _sense(comparison: re.Match[str]) -> str:
    return _SENSES.get(comparison[1], ">")


def _sides(sense: str, side: Side) -> dict[str, Side]:
    return {"<": side, ">": side} if sense == "=" else {sense: side}
