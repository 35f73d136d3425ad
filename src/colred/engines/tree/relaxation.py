"""Proven bounds over the linear relaxation at a node.

Floating point works in the reduced coordinates, where the program is well conditioned. Exact
arithmetic works in the user's variables, where most active forms are bounds and a basis is small.
A form means the same in both, so a basis carries over.
"""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, TypeAlias

from colred.engines.tree.coordinates import integer_rank
from colred.engines.tree.domain import Domain
from colred.engines.tree.floating import (
    FloatProgram,
    Hint,
    Level,
    Minimum,
    Sides,
    float_below,
    sound_columns,
)
from colred.lattice.affine import AffineMap, combine
from colred.model import Number, Point, Status, Terms
from colred.model.problem import evaluate
from colred.model.stop import Stop, never

if TYPE_CHECKING:
    from colred.engines.tree.exact import ExactProgram
    from colred.lp.simplex import Solution

Bounds: TypeAlias = dict[int, Sides]

_LARGEST_TABLEAU = 2 * 10**7
"""Entries past which HiGHS suggests the bases, and every program is solved in rationals."""
_EXACT_WORK = 12
"""About how many floating-point programs cost as much as an exact one."""


class Relaxation:
    def __init__(self, domain: Domain, lattice: AffineMap) -> None:
        region = self.region = domain.region
        self.lattice, self._confinement = lattice, domain.confinement
        self.rank = integer_rank(region.problem, lattice)
        self.stop: Stop = never
        self.work = 0
        self.distrusts_floats = False
        self.shifts = [evaluate(terms, lattice.x0) for terms in region.forms]
        self._rows = [dict(combine(terms, lattice.rows)) for terms in region.forms]
        self.directions = self._add_directions()
        """The form of each integer coordinate."""
        self.integral = {*self.directions, *(j for j in range(region.size) if region.integral[j])}
        """The forms that a node may bound: the directions and the integer variables."""
        self._widest = [self._stated_sides(form) for form in range(len(self._rows))]
        self.base = list(self._widest)
        """The bounds of each form at the root, with the current limit on the cost."""
        self.float_limit = -float_below(-self.base[region.cost][1])
        """That limit, rounded up."""
        self._loaded: Bounds = {}
        self._vertex: Solution | None = None
        # Often only the last few columns are too long for doubles. Once fixed, they are constants.
        size = lattice.size
        self._is_large = size * len(self._rows) > _LARGEST_TABLEAU
        sound = 0 if self._is_large else sound_columns(self._rows, size)
        self._is_sound = sound == size
        few = size == self.rank and size - sound <= 1 + size // 4
        self._long = {column: self.directions[column] for column in range(sound, size) if few}
        self._fixed: dict[int, int] | None = None
        self._floats: FloatProgram
        self._floats_decide = False

    def _add_directions(self) -> list[int]:
        """A coordinate that is one of the user's variables shares its form. Others get new ones."""
        rows, pinned = self._rows, bool(self._confinement.recession.steps)
        variables = [] if pinned else enumerate(rows[: self.region.size])
        own = {min(row): j for j, row in variables if [*row.values()] == [1]}
        forms = []
        for column in range(self.rank):
            forms.append(own.get(column, len(rows)))
            if column not in own:
                rows.append({column: 1})
        return forms

    @cached_property
    def in_variables(self) -> list[tuple[Terms, Number]]:
        """Each form in the user's variables, and its value where its level is 0."""
        forms = list(zip(self.region.forms, self.shifts, strict=True))
        for form, terms in zip(self.directions, self.lattice.inverse_rows, strict=False):
            if form == len(forms):
                forms.append((self._confinement.unpinned(terms), evaluate(terms, self.lattice.x0)))
        return forms

    def _stated_sides(self, form: int) -> Sides:
        lower, upper = self.region.bounds(form) if form < len(self.region.forms) else (None, None)
        return (
            -math.inf if lower is None else lower - self.shifts[form],
            math.inf if upper is None else upper - self.shifts[form],
        )

    def limit_cost(self, limit: Level | None) -> None:
        """Leave out the points whose cost has a level above `limit`; `None` lets them back in."""
        cost = self.region.cost
        limit = self._widest[cost][1] if limit is None else min(limit, self.base[cost][1])
        self.base[cost], self.float_limit = (-math.inf, limit), -float_below(-limit)
        if self._fixed is not None:
            self._floats.set_bounds([(cost, self.base[cost])])

    def load(self, bounds: Bounds) -> None:
        """Move to the node with these bounds, which lie within the base ones."""
        if self._long or self._fixed is None:
            self._substitute(bounds)
        loaded = self._loaded
        changes = [(form, self.base[form]) for form in loaded if form not in bounds]
        changes += [item for item in bounds.items() if loaded.get(item[0]) is not item[1]]
        self._floats.set_bounds(changes)
        self._loaded = bounds

    def _substitute(self, bounds: Bounds) -> None:
        sides = {column: bounds.get(form) or self.base[form] for column, form in self._long.items()}
        fixed = {column: int(low) for column, (low, high) in sides.items() if low == high}
        fixed = fixed if len(fixed) == len(sides) else {}
        if fixed == self._fixed:
            return
        cost, size = self.region.cost, self.lattice.size - len(fixed)
        usable = not self._is_large and (bool(fixed) or self._is_sound)
        floats = FloatProgram(self._rows, self._widest, 0 if self._is_large else size, fixed, cost)
        if usable and floats.is_far:
            floats = FloatProgram(self._rows, self._widest, size, self._centre(fixed), cost)
        self._floats_decide = usable and floats.enclose(self.stop)
        floats.set_bounds([(cost, self.base[cost])])
        self._floats, self._fixed, self._loaded = floats, fixed, {}

    def _centre(self, fixed: dict[int, int]) -> dict[int, int]:
        """Whole coordinates next to a point that has these, for doubles to count from."""
        self.work += _EXACT_WORK
        bounds: Bounds = {self._long[column]: (y, y) for column, y in fixed.items()}
        solution = self._exact.solve(bounds, self.region.cost, 0, Hint({}), self.stop)
        if solution.status is Status.INFEASIBLE:
            return fixed
        return dict(enumerate(map(round, self._exact.levels(self.directions, solution))))

    @property
    def needs_exact(self) -> bool:
        """Whether every program at the loaded node is solved in rationals."""
        return self.distrusts_floats or not self._floats_decide

    @property
    def was_exact(self) -> bool:
        return self._vertex is not None

    def minimise(self, form: int, sign: int) -> Minimum | None:
        """Minimise `sign` times a form, or with 0 find any point. `None` proves there is none."""
        self._vertex = None
        if self._floats_decide and not self.distrusts_floats:
            self.work += 1
            if minimum := self._floats.minimise(form, sign, self.stop):
                return None if minimum.bound == math.inf else minimum
        return self.minimise_exactly(form, sign)

    def minimise_exactly(self, form: int, sign: int) -> Minimum | None:
        solution = self.solve_exactly(form, sign)
        if solution.status is Status.INFEASIBLE:
            return None
        if solution.status is Status.UNBOUNDED:
            raise AssertionError("the region of a tree search must be bounded")
        level = sign * self._exact.levels([form], solution)[0]
        return Minimum(level, level)

    def solve_exactly(self, form: int, sign: int) -> "Solution":
        self.work += _EXACT_WORK
        hint = self._floats.hint(form, sign)
        hint.basis.update({self._long[column]: -1 for column in self._fixed or ()})
        bounds = {**self._loaded, self.region.cost: self.base[self.region.cost]}
        self._vertex = self._exact.solve(
            bounds, form, sign, None if self._is_large else hint, self.stop
        )
        return self._vertex

    def guess(self, form: int, sign: int) -> float:
        """The minimum in floating point, only to steer by; infinity if there seems to be none."""
        self.work += 1
        return self._floats.guess(form, sign)

    def width(self, form: int) -> Level | None:
        """About how far a form varies; `None` if the region seems to be empty."""
        if not self.needs_exact:
            width = -self.guess(form, 1) - self.guess(form, -1)
            return max(width, 0) if math.isfinite(width) else None
        least, most = self.minimise_exactly(form, 1), self.minimise_exactly(form, -1)
        return None if least is None or most is None else -least.bound - most.bound

    def levels(self, forms: Sequence[int]) -> Sequence[Level]:
        """The levels of directions at the point that the last program found."""
        vertex = self._vertex
        return self._floats.levels(forms) if vertex is None else self._exact.levels(forms, vertex)

    def fractional(self) -> dict[int, Level]:
        """The directions whose levels are not whole at that point."""
        if self._vertex is None:
            return self._floats.fractional(self.directions)
        levels = zip(self.directions, self.levels(self.directions), strict=True)
        return {form: level for form, level in levels if level % 1}

    def implied_bounds(self, form: int, sign: int, limit: Level) -> dict[int, Sides]:
        """Narrower ranges of integral forms, where `sign` times a form is at most `limit`.

        They come from the multipliers of the last floating-point minimum with that sign, which
        must be of this form and at this node.
        """
        loaded, base, whole, narrower = self._loaded, self.base, self.integral, {}
        for other, (low, high) in self._floats.implied_ranges(form, sign, limit):
            if other in whole:
                old = loaded.get(other) or base[other]
                if old[0] <= low <= high <= old[1]:
                    narrower[other] = low, high
        return narrower

    def point(self, coordinates: Sequence[int], cheapest: bool) -> Point | None:
        """The exact point of the region at these levels of the directions, if there is one."""
        if len(coordinates) == self.lattice.size:
            point = tuple(self.lattice.apply(coordinates))
            return point if self.region.contains(point) else None
        node = self._loaded
        fixed: Bounds = {form: (y, y) for form, y in zip(self.directions, coordinates, strict=True)}
        if not all(self.base[f][0] <= y <= self.base[f][1] for f, (y, _) in fixed.items()):
            return None
        self.load(fixed)
        solution = self.solve_exactly(self.region.cost, int(cheapest))
        self.load(node)
        return self._exact.point(solution)

    @cached_property
    def _exact(self) -> "ExactProgram":
        from colred.engines.tree.exact import ExactProgram

        constant = [form for form, row in enumerate(self._rows) if not row]
        return ExactProgram(self.region.size, self.in_variables, self._widest, constant)
