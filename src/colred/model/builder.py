"""Builds a `Problem` from expressions. `Model` and the SMT-LIB reader both stand on it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Literal, TypeAlias

from colred.model.constructs import Gap, Indicator, Quotient, Strict
from colred.model.errors import InputError
from colred.model.intervals import Interval, divide
from colred.model.numbers import Number, normal, primitive_scale
from colred.model.problem import Problem, Row, Terms, Variable
from colred.model.sums import ONE, Expanded, Sum, combination, constant_sum

Relation: TypeAlias = Literal["<=", "<", "==", "!="]
"""How an expression compares with 0."""


class Builder:
    """In its sums, the key j >= 0 is variable j, and the key ~k is quotient k."""

    def __init__(self) -> None:
        self.variables: list[Variable] = []
        self.objective, self.maximize = constant_sum(0), False
        self._rows: list[Row] = []
        self._conditions: list[Indicator | Gap | Strict] = []
        self._quotients: list[Quotient] = []
        self.nonzeros = 0
        """Of the constraints and the quotients so far."""
        self._known: dict[Quotient, Sum] = {}

    def variable(self, variable: Variable) -> Sum:
        self.variables.append(variable)
        return Sum(({len(self.variables) - 1: 1}, 0))

    def quotient(self, dividend: Sum, divisor: Number) -> Sum:
        """floor(dividend / divisor), for a positive divisor."""
        rest, whole = self._split(dividend, divisor)
        return combination((1, whole), (1, self._floor(rest, divisor)))

    def residue(self, dividend: Sum, divisor: Number) -> Sum:
        """The remainder, from 0 up to the positive divisor."""
        rest, _ = self._split(dividend, divisor)
        return combination((1, Sum(rest)), (-divisor, self._floor(rest, divisor)))

    def is_discrete(self, expression: Sum) -> bool:
        return all(j < 0 or self.variables[j].integer for j in expression.expanded()[0])

    def add(
        self,
        expression: Sum,
        relation: Relation,
        name: str | None = None,
        switch: tuple[int, int] | None = None,
    ) -> None:
        """Require `expression relation 0`; with a `switch`, only if that binary has that value."""
        coefficients, constant = expression.expanded()
        terms, side = tuple(coefficients.items()), -constant
        self.nonzeros += len(terms)
        if name is None:
            name = f"c{len(self._rows) + len(self._conditions) + 1}"
        limits: Interval = (side if relation == "==" else None), side
        if relation == "<" and not self.is_discrete(expression):
            return self._conditions.append(Strict(name, terms, side))
        if relation in ("<", "!="):
            scale = primitive_scale(coefficients.values())
            below = divide(math.ceil(side * scale) - 1, scale)
            above = divide(math.floor(side * scale) + 1, scale)
            if relation == "!=":
                return self._conditions.append(Gap(name, terms, below, above))
            limits = None, below
        if switch is None:
            self._rows.append(Row(name, terms, *limits))
        else:
            self._conditions.append(Indicator(name, *switch, terms, *limits))

    def value(self, expression: Sum, point: Sequence[Number]) -> Number:
        coefficients, constant = expression.expanded()
        quotients: dict[int, Number] = {}

        def total(terms: Iterable[tuple[int, Number]]) -> Number:
            return sum([a * (quotients[j] if j < 0 else point[j]) for j, a in terms])

        for key in self._needed(coefficients):
            q = self._quotients[~key]
            quotients[key] = (total(q.terms) + q.constant) // q.divisor
        return normal(total(coefficients.items()) + constant)

    def problem(self, name: str = "") -> Problem:
        """The problem so far, with the quotients that it uses."""
        costs, offset = self.objective.expanded()
        conditions = self._conditions
        forms = [costs.items(), *(r.terms for r in self._rows), *(c.terms for c in conditions)]
        needed = self._needed(j for form in forms for j, _ in form) if self._quotients else []
        places = {key: place for place, key in enumerate(needed, len(self.variables))}

        def placed(terms: Iterable[tuple[int, Number]]) -> Terms:
            return tuple(sorted((places.get(j, j), a) for j, a in terms))

        rows = (
            replace(row, terms=placed(row.terms)) if row.terms and row.terms[0][0] < 0 else row
            for row in self._rows
        )
        quotients = (self._quotients[~key] for key in needed)
        return Problem(
            tuple(self.variables),
            tuple(rows),
            placed(costs.items()),
            offset,
            self.maximize,
            name,
            quotients=tuple(q._replace(terms=_whole(placed(q.terms), 1)) for q in quotients),
            conditions=tuple(c._replace(terms=placed(c.terms)) for c in conditions),
        )

    def _split(self, dividend: Sum, divisor: Number) -> tuple[Expanded, Sum]:
        """`rest + divisor * whole`, with small numbers in `rest`, so that residues nest flatly."""
        if not self.is_discrete(dividend):
            raise InputError("a residue or a quotient needs integer variables, not continuous ones")
        coefficients, constant = dividend.expanded()
        whole = {j: (2 * a + divisor - 1) // (2 * divisor) for j, a in coefficients.items()}
        rest = {
            j: left for j, a in coefficients.items() if (left := normal(a - whole[j] * divisor))
        }
        shift, constant = divmod(constant, divisor)
        return (rest, normal(constant)), combination((1, Sum(({**whole}, 0))), (shift, ONE))

    def _floor(self, dividend: Expanded, divisor: Number) -> Sum:
        coefficients, constant = dividend
        if not coefficients:
            return constant_sum(constant // divisor)
        self.nonzeros += len(coefficients)
        scale = primitive_scale([divisor, *coefficients.values()])
        terms = _whole(sorted(coefficients.items()), normal(scale))
        quotient = Quotient(terms, math.floor(constant * scale), int(divisor * scale))
        if quotient not in self._known:
            self._known[quotient] = Sum(({~len(self._quotients): 1}, 0))
            self._quotients.append(quotient)
        return self._known[quotient]

    def _needed(self, keys: Iterable[int]) -> list[int]:
        """The quotients among the keys and those that they rest on, the oldest first."""
        stack = [j for j in keys if j < 0]
        found: set[int] = set()
        while stack:
            if (key := stack.pop()) not in found:
                found.add(key)
                stack += [j for j, _ in self._quotients[~key].terms if j < 0]
        return sorted(found, reverse=True)


def _whole(terms: Iterable[tuple[int, Number]], scale: Number) -> tuple[tuple[int, int], ...]:
    return tuple((j, int(a * scale)) for j, a in terms)
