"""Evaluates terms, with `let` and defined functions, on a stack of its own."""

import re
from collections.abc import Generator
from typing import NamedTuple, TypeAlias

from colred.formats import limits
from colred.formats.draft import require_within
from colred.formats.smt.operators import ARITIES, Term, Value, apply, false, number_term
from colred.formats.smt.syntax import Node
from colred.formats.text import quoted
from colred.model import InputError
from colred.model.builder import Builder
from colred.model.numbers import parse_number

_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]*)?")

_Scope: TypeAlias = dict[str, list[Value]]
"""The values of each local name, the innermost last."""

_Evaluation: TypeAlias = Generator[tuple[Node, _Scope], Value, Value]
"""Yields each term whose value it needs, in place of a recursive call."""


class Function(NamedTuple):
    parameters: list[tuple[str, str]]
    """The name and the sort of each."""
    sort: str
    body: Node


class Evaluator:
    def __init__(self, builder: Builder) -> None:
        self._builder = builder
        self._globals: dict[str, Value | Function] = {}
        self._calls: set[str] = set()
        self._expanded = 0

    def define(self, name: Node, meaning: Value | Function) -> None:
        if name.symbol in self._globals or name.word in ARITIES or name.word in ("true", "false"):
            raise name.error(f"{quoted(name.symbol)} is declared twice")
        self._globals[name.symbol] = meaning

    def value(self, node: Node) -> Value:
        if node.word:
            return self._word(node, {})
        stack = [self._list(node, {})]
        value: Value | None = None
        while stack:
            try:
                needed, scope = stack[-1].send(value)  # type: ignore[arg-type]
            except StopIteration as done:
                stack.pop()
                value = done.value
                continue
            self._expanded += bool(self._calls)
            if self._expanded > limits.MAX_EXPANDED_TERMS:
                limit = f"{limits.MAX_EXPANDED_TERMS:,} terms"
                raise node.error(f"the defined functions expand past the limit of {limit}")
            value = self._word(needed, scope) if needed.word else None
            if value is None:
                stack.append(self._list(needed, scope))
        assert value is not None
        return value

    def _word(self, node: Node, scope: _Scope) -> Value:
        name = node.word.strip("|")
        if node.word[0] not in "0123456789":
            if local := scope.get(name):
                return local[-1]
            if isinstance(known := self._globals.get(name), Function):
                raise node.error(f"the function {quoted(name)} lacks its arguments")
            if known is not None:
                return known
        if number := _NUMBER.fullmatch(node.word):
            try:
                return number_term(parse_number(name), number[1] is None)
            except InputError as error:
                raise node.error(error.cause) from None
        if name in ("true", "false"):
            return [] if name == "true" else false(node)
        if node.word[0] in '0123456789#"':
            raise node.error(f"{quoted(name)} is no number of SMT-LIB, such as 1200 or 0.5")
        raise node.error(f"{quoted(name)} is not declared")

    def _list(self, node: Node, scope: _Scope) -> _Evaluation:
        head = node.head
        if head == "let":
            return (yield from self._let(node, scope))
        if head == "!":
            body, *attributes = node.arguments(1)
            value = yield body, scope
            if len(attributes) == 2 and attributes[0].word == ":named":
                self.define(attributes[1], value)
            return value
        function = self._globals.get(head.strip("|"))
        if head in ARITIES:
            arguments = node.arguments(*ARITIES[head])
        elif isinstance(function, Function):
            arguments = node.arguments(len(function.parameters), len(function.parameters))
        else:
            raise _unknown(node, is_declared=function is not None)
        values = []
        for argument in arguments:
            values.append((yield argument, scope))
        if head in ARITIES or not isinstance(function, Function):
            require_within(self._builder.nonzeros, limits.MAX_NONZEROS, "nonzeros")
            return apply(node, values, self._builder)
        pairs = zip(function.parameters, values, strict=True)
        if head in self._calls:
            raise node.unsupported(f"the function {quoted(head)}, which calls itself,")
        self._calls.add(head)
        value = yield function.body, {name: [of_sort(v, sort, node)] for (name, sort), v in pairs}
        self._calls.remove(head)
        return of_sort(value, function.sort, node)

    def _let(self, node: Node, scope: _Scope) -> _Evaluation:
        bindings, body = node.arguments(2, 2)
        bound: dict[str, Value] = {}
        if bindings.word or any(len(binding.items) != 2 for binding in bindings.items):
            raise node.error("'let' takes a list of pairs (name term), and a term")
        for name, term in (binding.items for binding in bindings.items):
            if name.symbol in bound:
                raise name.error(f"'let' binds {quoted(name.symbol)} twice")
            bound[name.symbol] = yield term, scope
        for symbol, value in bound.items():
            scope.setdefault(symbol, []).append(value)
        value = yield body, scope
        for symbol in bound:
            scope[symbol].pop()
        return value


def of_sort(value: Value, sort: str, node: Node) -> Value:
    """An Int passes as a Real, as solvers allow."""
    found = "Bool" if not isinstance(value, Term) else "Int" if value.is_int else "Real"
    if found != sort and (found, sort) != ("Int", "Real"):
        raise node.error(f"expected a term of the sort {sort}, found {found}")
    return value._replace(is_int=sort == "Int") if isinstance(value, Term) else value


def _unknown(node: Node, is_declared: bool) -> InputError:
    if not node.items:
        return node.error("expected a term, found ()")
    first = node.items[0]
    if is_declared or _NUMBER.fullmatch(first.word):
        return node.error(f"{quoted(first.word)} is no function, and takes no brackets")
    indexed = node if first.word == "_" else first
    return node.unsupported(quoted(" ".join(item.word for item in indexed.items[:2]) or first.word))
