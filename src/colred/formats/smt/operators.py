"""The functions of linear arithmetic, applied to values."""

import itertools
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from colred.formats.smt.syntax import Node
from colred.formats.text import quoted
from colred.model import Number
from colred.model.builder import Builder, Relation
from colred.model.intervals import divide
from colred.model.numbers import MAX_DIGITS
from colred.model.sums import Sum, combination, constant_sum

_MOST_BITS = MAX_DIGITS * 10 // 3


class Term(NamedTuple):
    sum: Sum
    is_int: bool
    has_variable: bool = True
    """Whether one is written in it; it may yet cancel."""
    bits: int = 0
    """The size that products have given its numbers, which a few `let`s could square at will."""


class Atom(NamedTuple):
    """`difference relation 0`."""

    difference: Sum
    relation: Relation
    line: int


Formula: TypeAlias = Atom | list["Formula"]
"""A list is a conjunction."""

Value: TypeAlias = Term | Formula

_COMPARISONS: dict[str, tuple[int, Relation]] = {
    "<=": (1, "<="),
    "<": (1, "<"),
    ">=": (-1, "<="),
    ">": (-1, "<"),
    "=": (1, "=="),
}
ARITIES: dict[str, tuple[int, int | None]] = {
    **dict.fromkeys((*_COMPARISONS, "/", "div"), (2, None)),
    **dict.fromkeys(("+", "-", "*"), (1, None)),
    **dict.fromkeys(("not", "to_real", "to_int"), (1, 1)),
    "and": (0, None),
    "mod": (2, 2),
}


def number_term(value: Number, is_int: bool) -> Term:
    return Term(constant_sum(value), is_int, False, _bits(value))


def false(node: Node) -> Atom:
    return Atom(constant_sum(1), "<=", node.line)


def as_term(value: Value, node: Node) -> Term:
    if not isinstance(value, Term):
        raise node.unsupported(f"{quoted(node.head)} of a formula")
    return value


def as_formula(value: Value, node: Node) -> Formula:
    if isinstance(value, Term):
        raise node.error(f"{quoted(node.head)} takes a formula, not a number")
    return value


def apply(node: Node, values: Sequence[Value], builder: Builder) -> Value:
    """The value of `node`, whose head is in `ARITIES`, from those of its arguments."""
    name = node.head
    if name == "and":
        formulas = [as_formula(value, node) for value in values]
        return formulas[0] if len(formulas) == 1 else formulas
    if name == "not":
        return _negation(as_formula(values[0], node), node)
    first, *rest = terms = [as_term(value, node) for value in values]
    if name in _COMPARISONS:
        sign, relation = _COMPARISONS[name]
        atoms: list[Formula] = [
            Atom(combination((sign, a.sum), (-sign, b.sum)), relation, node.line)
            for a, b in itertools.pairwise(terms)
        ]
        return atoms[0] if len(atoms) == 1 else atoms
    if name in ("+", "-"):
        sign = 1 if name == "+" else -1
        total = combination((1 if rest else sign, first.sum), *((sign, t.sum) for t in rest))
        _, are_int, have_variable, bits = zip(*terms, strict=True)
        return Term(total, all(are_int), any(have_variable), max(bits))
    if name == "to_real":
        return first._replace(is_int=False)
    if name == "to_int":
        if not builder.is_discrete(first.sum):
            raise node.unsupported("'to_int' of a real variable")
        return first._replace(sum=builder.quotient(first.sum, 1), is_int=True)
    for other in rest:
        first = _product(first, other, node) if name == "*" else _ratio(first, other, node, builder)
    return first


def _negation(formula: Formula, node: Node) -> Formula:
    if isinstance(formula, list):
        if formula:
            raise node.unsupported("'not' of a conjunction, which is a disjunction,")
        return false(node)
    if formula.relation == "==":
        raise node.unsupported("'not' of an equation, which is a disjunction,")
    relation: Relation = "<" if formula.relation == "<=" else "<="
    return Atom(combination((-1, formula.difference)), relation, node.line)


def _product(first: Term, second: Term, node: Node) -> Term:
    # Expanding a long sum at each level of a nest would take quadratic time.
    pairs = (first, second), (second, first)
    for factor, other in reversed(pairs) if first.has_variable else pairs:
        coefficients, constant = factor.sum.expanded()
        if not coefficients:
            return _scaled(other, constant, first.is_int and second.is_int, node)
    raise node.unsupported("'*' of two variables, a nonlinear product,")


def _ratio(dividend: Term, by: Term, node: Node, builder: Builder) -> Term:
    name = node.head
    coefficients, divisor = by.sum.expanded()
    if coefficients or not divisor:
        raise node.unsupported(f"{quoted(name)} by {'a variable' if coefficients else 'zero'}")
    if name == "/":
        return _scaled(dividend, divide(1, divisor), False, node)
    if not (dividend.is_int and by.is_int):
        raise node.error(f"{quoted(name)} takes Int, not Real")
    size, bits = max(divisor, -divisor), max(dividend.bits, by.bits)
    if name == "mod":
        return dividend._replace(sum=builder.residue(dividend.sum, size), bits=bits)
    # The remainder is never negative, whatever the divisor's sign.
    quotient = combination((divisor // size, builder.quotient(dividend.sum, size)))
    return dividend._replace(sum=quotient, bits=bits)


def _scaled(term: Term, factor: Number, is_int: bool, node: Node) -> Term:
    if (bits := term.bits + _bits(factor)) > _MOST_BITS:
        raise node.error(f"a product has more than {MAX_DIGITS:,} digits")
    return Term(combination((factor, term.sum)), is_int, term.has_variable, bits)


def _bits(value: Number) -> int:
    return max(value.numerator.bit_length(), value.denominator.bit_length()) - 1
