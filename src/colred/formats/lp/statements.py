"""The statements of an LP file: the objective, a row, a bound."""

import re
from functools import cached_property

from colred.formats.draft import Column, Draft, unsupported
from colred.formats.headings import Section
from colred.formats.lp.conditions import switched_name
from colred.formats.lp.scanner import (
    COMPARISON,
    LABEL,
    VALUE,
    Scanner,
    is_negative,
    section_of,
)
from colred.formats.lp.slips import Multiple
from colred.formats.numerals import Infinity, Side, separator_error
from colred.formats.text import quoted
from colred.model import InputError, Number
from colred.model.numbers import format_number, normal

FREE = re.compile(r"(?i:free)(?!\S)\s*+")
_SENSES = {"<": "<", "<=": "<", "=<": "<", "≤": "<", "=": "=", "==": "="}
_MIRRORED = {"<": ">", ">": "<", "=": "="}


class Statements:
    """Reads one statement at a time from the scanner into the draft."""

    def __init__(self, scanner: Scanner, draft: Draft, multiples: dict[str, Multiple]) -> None:
        self.scanner, self.draft, self.multiples = scanner, draft, multiples
        self.coefficients = draft.coefficients(scanner.text)

    def warn(self, kind: str, text: str, position: int | None = None) -> None:
        if kind not in self.draft.notes:  # finding the line takes a pass over the text
            self.draft.note(kind, text, self.scanner.line(position))

    def objective(self) -> None:
        if (
            self.scanner.text[self.scanner.position : self.scanner.position + 15].lower()
            == "multi-objective"
        ):
            raise InputError("several objectives are not supported")
        self.scanner.take(LABEL)
        self.draft.objective, self.draft.offset = self._expression(in_objective=True)

    def row(self) -> None:
        """`terms <= 9`, `2 <= terms` or `2 <= terms <= 9`, with or without a label."""
        scanner, start = self.scanner, self.scanner.position
        label = scanner.take(LABEL)
        name = label[1] if label else f"c{len(self.draft.rows) + 1}"
        added_as = switched_name(scanner, self.draft, name)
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
        self.draft.add_row(added_as, terms, lower, upper)
        scanner.position = end

    def bound(self) -> None:
        """`x free`, `x <= 9`, `2 <= x` or `2 <= x <= 9`, where `x` may be a list such as `x, y`."""
        scanner, start = self.scanner, self.scanner.position
        sides = self._leading_side(in_row=False)
        columns = self.listed_columns()
        while scanner.follows(",") and scanner.peek(scanner.name) and not scanner.peek(FREE):
            columns += self.listed_columns()
        if not sides and scanner.take(FREE):
            sides = {">": Infinity.NEGATIVE, "<": Infinity.POSITIVE}
        elif not sides or scanner.peek(COMPARISON):
            self._add_trailing_side(sides)
        end, scanner.position = scanner.position, start
        for column in columns:
            self._check_is_first_bound(column, sides)
            if ">" in sides:
                column.set_lower(sides[">"], start)
            if "<" in sides:
                column.set_upper(sides["<"], start)
        scanner.position = end

    def _check_is_first_bound(self, column: Column, sides: dict[str, Side]) -> None:
        """A second limit on one side may be meant to hold as well, or for another variable."""
        earlier = {">": (column.lower_at, column.lower), "<": (column.upper_at, column.upper)}
        for sense, side in sides.items():
            place, value = earlier[sense]
            if place is not None and value not in (None, side):
                self.warn(
                    "second bound", f"this replaces an earlier bound of {quoted(column.name)}"
                )

    def listed_columns(self) -> list[Column]:
        """The variable that Bounds or Generals names here, or those of a list such as `x,y`."""
        scanner, known = self.scanner, self.draft.columns
        if not (entry := scanner.peek(scanner.name)):
            raise scanner.unexpected("a variable")
        names = [entry[1]]
        if entry[1] not in known and self.draft.writer is None:
            parts = [part for part in re.split(r"[,;](?![^\[(]*[\])])", entry[1]) if part]
            names = parts if any(part in known for part in parts) else names
        for name in (name for name in names if name not in known):
            if entry.end(1) == len(scanner.text):
                raise InputError(f"the file ends in the unknown {quoted(name)}; is it cut off?")
            self.draft.column(name).is_unused = True
            if self.draft.writer is None:  # programs list the variables that no row uses
                self.warn("unused", f"{quoted(name)} is declared, but used nowhere")
        scanner.position = entry.end()
        return [known[name] for name in names]

    def _expression(self, in_objective: bool = False) -> tuple[dict[int, Number], Number]:
        """A sum of terms, as the coefficient of each column and the constant."""
        scanner, numerals, column = self.scanner, self.draft.numerals, self.draft.column
        terms: dict[int, Number] = {}  # the constant has the index -1
        while match := self._next_term(terms, in_objective):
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
            is_joined = name and match.end(2) == match.start(3)
            if is_joined and name[0] in "'’_" and re.fullmatch(".[0-9]{3}.*", name):
                raise separator_error(number + name)
            value = numerals[number] if number else 1
            if signs not in ("", "+ ", "+") and is_negative(signs):
                value = -value
            if name in self.multiples:
                name, value = self._multiple(name, value, match.start())
            index = column(name).index if name else -1
            terms[index] = numerals.add(terms[index], value) if index in terms else value
            scanner.position = end
        return terms, terms.pop(-1, 0)

    def _next_term(self, terms: dict[int, Number], in_objective: bool) -> re.Match[str] | None:
        """Add the plain terms here to `terms`, and match the one after them."""
        scanner = self.scanner
        if terms and not self.multiples:
            read = self.coefficients.lp_terms
            scanner.position = read(scanner.position, terms, in_objective, scanner.spaced)
        return scanner.peek(scanner.term)

    def _multiple(self, name: str, value: Number, position: int) -> tuple[str, Number]:
        variable, factor = self.multiples[name]
        meant = f"{format_number(normal(factor))} {variable}"
        note = f"{quoted(name)} is read as {meant}; to other solvers it is one new variable"
        self.warn("multiple", note, position)
        return variable, normal(value * factor)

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
            if re.match(
                r"(MAX|MIN|ABS|AND|OR|PWL)\b", scanner.text[scanner.position : scanner.position + 4]
            ):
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
