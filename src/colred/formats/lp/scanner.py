"""The words of an LP file, and a cursor over them."""

import re

from colred.formats.draft import unsupported
from colred.formats.headings import LP_HEADING, Section
from colred.formats.numerals import MINUS_SIGNS, separator_error
from colred.formats.text import quoted
from colred.model import InputError

# Quantifiers are possessive wherever they can be, which keeps matching linear.
TIMES = "×·⋅∙∗"
_OPERATORS = rf"\s+\-{MINUS_SIGNS}*^:<>=≤≥≠"
_FIRST = rf"(?!!=)[^{_OPERATORS}{TIMES}÷0-9.,;/()\[\]]"
# Brackets may hold operators, as in Gurobi's x[-1].
_NAME_PART = rf"[^{_OPERATORS}!(\[]++|\[[^\s\[\]]*+\]|\([^\s()]*+\)|[(\[]|!(?!=)"
_NAME = rf"{_FIRST}(?:{_NAME_PART})*+"
# Gurobi writes names such as buy-a as they are, and relies on the spaces around each operator.
_SPACED_NAME = rf"{_FIRST}(?:{_NAME_PART}|[-+*^]|[<>=]++(?=[^\s0-9.+-])|(?<=\S)>(?=\s))*+"
_SIGNS = rf"((?:[+\-{MINUS_SIGNS}]\s*+)*+)"
_DIGITS = r"(?:[0-9]++/[0-9]++|[0-9]++\.?+[0-9]*+|\.[0-9]++)"
# 2d1 is twice the variable d1, unless a name follows it.
_COEFFICIENT = rf"{_DIGITS}(?:[eE][+-]?[0-9]++|(?:d|D[+-]?)[0-9]++(?=[ \t]++{_FIRST}))?+"
_INFINITY = rf"(?i:infinity|inf|∞)(?![^{_OPERATORS}])"

_FACTOR = rf"{_SIGNS}(?:({_COEFFICIENT})\s*+(?:[*{TIMES}]\s*+(?={_FIRST}))?+)?+"

VALUE = re.compile(rf"{_SIGNS}({_DIGITS}(?:[eEdD][+-]?[0-9]++)?+|{_INFINITY})\s*+")
COMPARISON = re.compile(r"(<=|=<|>=|=>|==|[<>=≤≥])\s*+")
LABEL = re.compile(r"([^\s:<>=][^\s:]*+)[ \t]*+:\s*+")
_HEADING = re.compile(rf"{LP_HEADING}(?![^{_OPERATORS}])\s*+")
_COMMENT = re.compile(r"\\[^\n]*+")


class Scanner:
    """A position in the text, always at the start of a word or at the end."""

    def __init__(self, text: str, spaced: bool) -> None:
        self.text = _COMMENT.sub("", text) if "\\" in text else text
        first = re.search(r"\S|\Z", self.text)
        self.position = first.start() if first else 0
        self._counted = 0, 1
        self.spaced = spaced
        """Whether only a space ends a name."""
        name = _SPACED_NAME if spaced else _NAME
        self.name = re.compile(rf"({name})\s*+")
        self.term = re.compile(rf"{_FACTOR}({name})?+\s*+")

    @property
    def at_end(self) -> bool:
        return self.position == len(self.text)

    def peek(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        return pattern.match(self.text, self.position)

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if match := self.peek(pattern):
            self.position = match.end()
        return match

    def follows(self, mark: str) -> bool:
        """Whether the word before this one ends in `mark`."""
        return self.text[max(0, self.position - 40) : self.position].rstrip().endswith(mark)

    def heading(self, position: int | None = None) -> re.Match[str] | None:
        """What looks like a heading here. It may yet be a variable or a label."""
        return _HEADING.match(self.text, self.position if position is None else position)

    def indent(self, position: int) -> int | None:
        """The indent of a word that starts its line; `None` for any other word."""
        start = position
        while start and self.text[start - 1] != "\n":
            if not self.text[start - 1].isspace():
                return None
            start -= 1
        return position - start

    def line(self, position: int | None = None) -> int:
        """The line of a position; at the end, the last one that is not blank."""
        position = self.position if position is None else position
        return self.text.count("\n", 0, min(position, len(self.text.rstrip()))) + 1

    def advancing_line(self) -> int:
        """`line`, in time that does not add up if it is asked at one statement after another."""
        start, line = self._counted
        self._counted = self.position, line + self.text.count("\n", start, self.position)
        return self._counted[1]

    def unexpected(self, wanted: str) -> InputError:
        """The error for the word here, with the likely cause where there is one."""
        if self.at_end:
            return InputError(f"the file ends where {wanted} should follow; is it cut off?")
        before = self.text[max(0, self.position - 40) : self.position]
        ahead = self.text[self.position : self.position + 80].split("\n")[0]
        if ahead.startswith(("^", "**")) and re.search(r"(?<![\w.])[0-9.]+ ?\Z", before):
            return InputError("a number cannot have a power; write it out, or as 1e3")
        if re.match(rf"[*{TIMES}]?\s*\(", ahead):
            return InputError("brackets cannot group terms; multiply them out, as in 2 x + 2 y")
        if ahead.startswith(("#", "//")):
            return InputError("a comment starts with a backslash")
        if ahead.startswith(("[", "^", "**")) or re.match(
            rf"[+-]\s*\[|[*{TIMES}]\s*{_FIRST}", ahead
        ):
            return unsupported("quadratic terms")
        if ahead.startswith(("!=", "≠", "/=")) or (ahead.startswith(">") and before.endswith("<")):
            return InputError(
                "a linear row cannot say 'not equal'; "
                "use a binary variable to choose between one less and one more"
            )
        if re.match(rf"[/÷*{TIMES}]\s*[0-9]", ahead):
            return InputError("a number goes before its variable, as in 2 x or 1/2 x")
        if ahead.startswith(("->", "<->", "<-")):
            return InputError("an indicator row has the form `b = 1 -> x <= 3`, with a binary b")
        if ahead.startswith((";", "/*")) or before.rstrip().endswith(";"):
            return InputError("this looks like lp_solve's LP format; colred reads CPLEX's")
        left = re.search(r"(?<![\w.])[0-9][0-9.]*[^\S\n]?\Z", before)
        if left and (right := re.match(r"[,.][0-9][0-9,.]*|[0-9]{3}\b", ahead)):
            return separator_error(left[0] + right[0])
        return InputError(f"expected {wanted}, found {quoted(ahead.split()[0])}")


def section_of(heading: re.Match[str]) -> Section:
    return Section[str(heading.lastgroup)]


def is_negative(signs: str) -> bool:
    return sum(map(signs.count, "-" + MINUS_SIGNS)) % 2 == 1
