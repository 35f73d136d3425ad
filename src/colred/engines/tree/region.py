"""A problem as bounds on integer forms, each bound with the reason why it holds."""

import math
from dataclasses import replace
from fractions import Fraction

from colred.model import Number, Point, Problem, Row, Terms, Variable
from colred.model.numbers import normal, primitive_scale
from colred.model.problem import evaluate
from colred.proof.writer import Line, Premises, stated_lines


def scaled(terms: Terms, factor: Number) -> Terms:
    return terms if factor == 1 else tuple((j, normal(factor * weight)) for j, weight in terms)


def absurdity(premises: Premises) -> Line:
    """0 >= something positive, as a sum of lines whose terms cancel."""
    side = normal(sum(weight * line.side for line, weight in premises))
    return Line((), 1, side, "lin", lambda: premises)


class Region:
    """The forms are the variables, the rows, and then the cost: all in coprime integers.

    The cost is the objective, scaled so that less is better. Bounds on forms of integer variables
    alone are rounded inwards. `conflict` is set once the region is known to hold no point.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.size = len(problem.variables)
        self.forms: list[Terms] = []
        self.integral: list[bool] = []
        self.lower: list[Line | None] = []
        self.upper: list[Line | None] = []
        self.conflict: Line | None = None
        for index, variable in enumerate(problem.variables):
            self._add_stated(((index, 1),), variable)
        for row in problem.rows:
            self._add_stated(row.terms, row)
        sign = -1 if problem.maximize else 1
        self.cost_scale = normal(sign * primitive_scale(weight for _, weight in problem.objective))
        self.cost = self.add_form(scaled(problem.objective, self.cost_scale))

    def add_form(self, terms: Terms) -> int:
        self.forms.append(terms)
        self.integral.append(all(self.problem.variables[index].integer for index, _ in terms))
        self.lower.append(None)
        self.upper.append(None)
        return len(self.forms) - 1

    def _add_stated(self, terms: Terms, owner: Variable | Row) -> None:
        factor = normal(primitive_scale(weight for _, weight in terms)) if terms else 1
        form = self.add_form(scaled(terms, factor))
        for line in stated_lines(terms, owner.lower, owner.upper):
            for sense in (line.sense,) if line.sense else (1, -1):
                self.impose(form, sense, self._normalised(form, sense, line, factor))

    def _normalised(self, form: int, sense: int, stated: Line, factor: Number) -> Line:
        side = normal(stated.side * factor)
        fractional = self.integral[form] and side.denominator != 1
        if factor == 1 and not fractional:
            return stated
        line = Line(self.forms[form], sense, side, "lin", lambda: [(stated, factor)])
        if not fractional:
            return line
        return Line(line.terms, sense, sense * math.ceil(sense * side), "rnd", lambda: [(line, 1)])

    def impose(self, form: int, sense: int, line: Line) -> None:
        """Set the lower (`sense` 1) or the upper (-1) bound of a form."""
        if not line.terms:
            if sense * line.side > 0:
                self.conflict = absurdity([(line, sense)])
            return
        (self.lower if sense > 0 else self.upper)[form] = line
        lower, upper = self.lower[form], self.upper[form]
        if lower and upper and lower.side > upper.side and not self.conflict:
            self.conflict = absurdity([(lower, 1), (upper, -1)])

    def bounds(self, form: int) -> tuple[Number | None, Number | None]:
        lower, upper = self.lower[form], self.upper[form]
        return (lower.side if lower else None), (upper.side if upper else None)

    def contains(self, point: Point) -> bool:
        for terms, lower, upper in zip(self.forms, self.lower, self.upper, strict=True):
            if lower or upper:
                value = evaluate(terms, point)
                if (lower and value < lower.side) or (upper and value > upper.side):
                    return False
        return True

    def cost_limit(self, objective: Number) -> Number:
        """The cost that a better point cannot exceed; nor reach, unless the cost is integral."""
        cost = normal((objective - self.problem.offset) * self.cost_scale)
        return math.ceil(cost) - 1 if self.integral[self.cost] else cost

    def objective_at(self, cost: Number) -> Number:
        return normal(Fraction(cost) / self.cost_scale + self.problem.offset)

    def as_problem(self) -> Problem:
        """The same region, with a row for each further form, and the cost as its objective."""
        variables = [
            replace(variable, lower=lower, upper=upper)
            for index, variable in enumerate(self.problem.variables)
            for lower, upper in [self.bounds(index)]
        ]
        rows = [Row("", self.forms[f], *self.bounds(f)) for f in range(self.size, len(self.forms))]
        return Problem(tuple(variables), tuple(rows), self.forms[self.cost])
