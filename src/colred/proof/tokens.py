"""Reads a certificate word by word, one line in memory at a time."""

import re
from collections.abc import Iterable

from colred.model import InputError, Number
from colred.model.numbers import parse_number

_LONGEST_INDEX = 18
_SMALL_INTEGER = re.compile(r"-?[0-9]{1,18}")
_EXPONENT = re.compile(r"[0-9.][eEdD][+-]?[0-9]")


class Tokens:
    """Words that break the format raise `InputError`, with the line."""

    def __init__(self, lines: Iterable[bytes], path: str) -> None:
        self.path = path
        self.line = 0
        self._lines = iter(lines)
        self._pending: list[bytes] = []  # the rest of the line, last word first

    def peek(self, *, comments: bool = True) -> bytes | None:
        """The next word, or `None` at the end. A `%` starts a comment, except in a name."""
        while not self._pending or (comments and self._pending[-1].startswith(b"%")):
            if (text := next(self._lines, None)) is None:
                return None
            self.line += 1
            self._pending = text.split()[::-1]
        return self._pending[-1]

    def word(self, what: str, *, comments: bool = True) -> str:
        if self.peek(comments=comments) is None:
            raise self.error(f"the file ends where {what} should be")
        return self._pending.pop().decode(errors="replace")

    def skip(self, word: str) -> bool:
        """Take the next word if it is `word`."""
        found = self.peek() == word.encode()
        if found:
            self._pending.pop()
        return found

    def skip_on_line(self, word: str) -> None:
        """Take `word` if it is all that is left of this line."""
        if self._pending == [word.encode()]:
            self._pending.pop()

    def choice(self, *words: str) -> str:
        what = " or ".join(words)
        if (word := self.word(what)) not in words:
            raise self.error(f"expected {what}, found {word[:40]!r}")
        return word

    def index(self, what: str) -> int:
        word = self.word(what)
        if not (word.isascii() and word.isdigit() and len(word) <= _LONGEST_INDEX):
            raise self.error(f"expected {what}, found {word[:40]!r}")
        return int(word)

    def number(self) -> Number:
        word = self.word("a number")
        if _SMALL_INTEGER.fullmatch(word):
            return int(word)
        if _EXPONENT.search(word):  # a few bytes would stand for any amount of work
            raise self.error(f"{word[:40]!r} has an exponent, which the format does not allow")
        try:
            return parse_number(word)
        except InputError as error:
            raise self.error(error.cause) from None

    def pairs(self, what: str) -> dict[int, Number]:
        """A count, then that many pairs of an index and a number. Zeros are left out."""
        pairs: dict[int, Number] = {}
        for _ in range(self.index("a count")):
            if (index := self.index(what)) in pairs:
                raise self.error(f"the index {index} appears twice in one list")
            pairs[index] = self.number()
        return {index: value for index, value in pairs.items() if value}

    def error(self, cause: str) -> InputError:
        return InputError(cause, self.path, self.line or None)
