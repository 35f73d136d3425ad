"""The S-expressions of an SMT-LIB file. No step recurses, so any depth of nesting is safe."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from colred.formats import limits
from colred.formats.text import quoted
from colred.model import InputError

_TOKEN = re.compile(r'[()]|[^\s();|"]++|;[^\n]*+|\n|\|[^|]*+\||"(?:[^"]++|"")*+"|[|"]')


class Node(NamedTuple):
    """A word, or else a list of nodes."""

    line: int
    word: str
    items: "list[Node]"

    @property
    def head(self) -> str:
        return self.items[0].word if self.items else ""

    @property
    def symbol(self) -> str:
        """The name that a word stands for: `|x|` is `x`."""
        if not self.word or self.word[0] in '0123456789":#':
            raise self.error(f"expected a name, found {quoted(self.word or '(')}")
        return self.word.strip("|")

    def error(self, cause: str) -> InputError:
        return InputError(cause, line=self.line)

    def unsupported(self, construct: str) -> InputError:
        return self.error(
            f"{construct} is not supported: colred reads conjunctions of linear atoms over Int "
            "and Real"
        )

    def arguments(self, least: int, most: int | None = None) -> "list[Node]":
        given = len(self.items) - 1
        if given < least or (most is not None and given > most):
            wanted = f"{least}" if most == least else f"at least {least}"
            raise self.error(f"{quoted(self.head)} takes {wanted} arguments, and has {given}")
        return self.items[1:]


def bare(text: str) -> str:
    """The text without what comments, strings and quoted names hold. The lines stay."""
    if not any(mark in text for mark in ';|"'):
        return text
    return re.sub(r';[^\n]*+|\|[^|]*+\||"[^"]*+"', lambda part: "\n" * part[0].count("\n"), text)


def require_depth(code: str) -> None:
    """Refuse `bare` text whose brackets nest too deep."""
    depth, step = 0, 4096
    for start in range(0, len(code), step):
        piece = code[start : start + step]
        opened = piece.count("(")
        if depth + opened <= limits.MAX_DEPTH:
            depth += opened - piece.count(")")
            continue
        for offset, letter in enumerate(piece):
            if (depth := depth + (letter == "(") - (letter == ")")) > limits.MAX_DEPTH:
                cause = f"terms nest past the limit of {limits.MAX_DEPTH:,}"
                raise InputError(cause, line=code.count("\n", 0, start + offset) + 1)


def commands(text: str) -> Iterator[Node]:
    stack: list[Node] = []
    no_items: list[Node] = []
    line = 1
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token == "(":
            stack.append(Node(line, "", []))
        elif token == "\n":
            line += 1
        elif token[0] == ";":
            continue
        elif not stack:
            raise InputError(f"expected a command in brackets, found {quoted(token)}", line=line)
        elif token == ")":
            closed = stack.pop()
            if stack:
                stack[-1].items.append(closed)
            else:
                yield closed
        elif token in '|"':
            raise InputError(f"this {token} is never closed; is the file cut off?", line=line)
        else:
            stack[-1].items.append(Node(line, token, no_items))
            if token[0] in '|"':
                line += token.count("\n")
    if stack:
        raise stack[0].error("this command lacks a closing bracket; is the file cut off?")
