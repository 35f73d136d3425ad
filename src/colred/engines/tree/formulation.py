"""A domain in the coordinates of one tree. It never changes, so threads share it."""

import math
from functools import cached_property

from colred.engines.tree.coordinates import integer_rank
from colred.engines.tree.domain import Domain
from colred.engines.tree.levels import Bounds, Level, Sides, shifted
from colred.lattice.affine import AffineMap, combine
from colred.lattice.matrix import multiply, poll, polled, transpose
from colred.model import Number, Terms
from colred.model.problem import dense, evaluate
from colred.model.stop import Stop, never
from colred.model.work import charge


class Formulation:
    """The region's forms come first, and then the directions that are no variable of the model."""

    def __init__(self, domain: Domain, lattice: AffineMap, stop: Stop = never) -> None:
        self.domain, self.lattice = domain, lattice
        region = self.region = domain.region
        self.cost = region.cost
        self.is_strict = not region.integral[self.cost]
        """Whether a point must cost less than a limit, as no unit of cost is known."""
        self.rank = integer_rank(region.problem, lattice)
        self.shifts = [evaluate(terms, lattice.x0) for terms in region.forms]
        self.cost_shift = self.shifts[self.cost]
        self.rows = self._in_coordinates(stop)
        self.directions = self._add_directions()
        """The form of each integer coordinate."""
        self.coordinates = self.directions + [
            j for j in range(region.size) if not region.integral[j]
        ]
        self.base = [self._stated_sides(form) for form in range(len(self.rows))]
        """The bounds of each form at the root."""
        whole = {*self.directions, *(j for j in range(region.size) if region.integral[j])}
        self.whole: Bounds = {form: self.base[form] for form in whole}
        """Those of the forms that a node may bound: the directions and the integer variables."""
        self.entries = sum(map(len, self.rows))
        charge(1e-4 + 4e-6 * len(self.rows) + 2e-7 * self.entries)

    def _in_coordinates(self, stop: Stop) -> list[dict[int, Number]]:
        lattice, size = self.lattice, self.region.size
        rows: list[dict[int, Number]] = [dict(row) for row in polled(lattice.rows, stop)]
        forms, weights = self.region.forms[size:], [len(row) for row in rows]
        if (
            4 * sum(weights[j] for terms in forms for j, _ in terms)
            > (len(forms) + size) * size * 2
        ):
            matrix = [[*map(int, dense(terms, size))] for terms in polled(forms, stop)]
            product = polled(multiply(matrix, transpose(lattice.basis), stop), stop)
            return rows + [{k: a for k, a in enumerate(row) if a} for row in product]
        for terms in forms:
            poll(stop)
            rows.append(dict(combine(terms, lattice.rows)))
        return rows

    def _add_directions(self) -> list[int]:
        """A coordinate that is one of the user's variables shares its form. Others get new ones."""
        rows, pinned = self.rows, bool(self.domain.confinement.recession.steps)
        variables = [] if pinned else enumerate(rows[: self.region.size])
        own = {min(row): j for j, row in variables if [*row.values()] == [1]}
        forms = []
        for column in range(self.rank):
            forms.append(own.get(column, len(rows)))
            if column not in own:
                rows.append({column: 1})
        return forms

    def _stated_sides(self, form: int) -> Sides:
        lower, upper = self.region.bounds(form) if form < len(self.region.forms) else (None, None)
        return (
            -math.inf if lower is None else lower - self.shifts[form],
            math.inf if upper is None else upper - self.shifts[form],
        )

    @cached_property
    def in_variables(self) -> list[tuple[Terms, Number]]:
        """Each form in the user's variables, and its value where its level is 0."""
        forms = list(zip(self.region.forms, self.shifts, strict=True))
        unpinned = self.domain.confinement.unpinned
        for column, form in enumerate(self.directions):
            if form == len(forms):
                terms = self.lattice.inverse_rows[column]
                forms.append((unpinned(terms), evaluate(terms, self.lattice.x0)))
        return forms

    def sides(self, bounds: Bounds, form: int) -> Sides:
        return bounds.get(form) or self.base[form]

    def limit_for(self, objective: Number | None, ceiling: Number | None = None) -> Level:
        """The limit on the level of the cost, to beat an objective value and keep to a ceiling."""
        limit = self.domain.limit_for(objective)
        return shifted(limit if ceiling is None else min(limit, ceiling), -self.cost_shift)

    def is_past(self, level: Level, limit: Level) -> bool:
        return level >= limit if self.is_strict else level > limit
