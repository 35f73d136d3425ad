"""The linear relaxation at a node, in rationals: for what doubles cannot decide.

Floating point works in the reduced coordinates, where the program is well conditioned. Exact
arithmetic works in the user's variables, where most active forms are bounds and a basis is small.
A form means the same in both, so a basis carries over.
"""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from colred.engines.tree.floating import FloatProgram
from colred.engines.tree.formulation import Formulation
from colred.engines.tree.levels import Bounds, Level
from colred.model import Number, Point, Status
from colred.model.problem import evaluate
from colred.model.stop import Stop, never
from colred.model.work import charge

if TYPE_CHECKING:
    from colred.engines.tree.exact import ExactProgram
    from colred.lp.simplex import Solution


class Relaxation:
    def __init__(self, formulation: Formulation) -> None:
        self.formulation = formulation
        self.stop: Stop = never
        self.limit: Level = formulation.limit_for(None)
        """Points whose cost has a higher level are left out."""
        self.guide: FloatProgram | None = None
        """Suggests the bases. Without one, a sparse solver does."""
        self._program: ExactProgram | None = None

    def is_too_costly(self, level: Level) -> bool:
        return self.formulation.is_past(level, self.limit)

    def solve(self, bounds: Bounds, form: int, sign: int) -> "Solution":
        """Minimise `sign` times a form, or with 0 find any point."""
        bounds = {**bounds, self.formulation.cost: (-math.inf, self.limit)}
        hint = self.guide.hint(bounds, form, sign, self.stop) if self.guide else None
        solution = self._exact.solve(bounds, form, sign, hint, self.stop)
        if solution.status is Status.UNBOUNDED:
            raise AssertionError("the region of a tree search must be bounded")
        return solution

    def levels(
        self, bounds: Bounds, form: int, sign: int, wanted: Sequence[int]
    ) -> list[Number] | None:
        """The levels of some forms at such a minimum; `None` if there is no point."""
        solution = self.solve(bounds, form, sign)
        return (
            None if solution.status is Status.INFEASIBLE else self._exact.levels(wanted, solution)
        )

    def extent(self, bounds: Bounds, form: int) -> tuple[Number, Number] | None:
        """The least and the greatest level of a form."""
        least = self.levels(bounds, form, 1, [form])
        most = least and self.levels(bounds, form, -1, [form])
        return (least[0], most[0]) if least and most else None

    def point(self, coordinates: Sequence[int]) -> Point | None:
        """The cheapest point at these levels of the directions, if one is within the limit."""
        formulation, cost = self.formulation, self.formulation.cost
        point: Point | None
        if len(coordinates) == formulation.lattice.size:
            charge(2e-5 + 2e-7 * formulation.entries)
            point = tuple(formulation.lattice.apply(coordinates))
            point = point if formulation.region.contains(point) else None
        else:
            levels = dict(zip(formulation.directions, coordinates, strict=True))
            if not all(
                formulation.base[f][0] <= y <= formulation.base[f][1] for f, y in levels.items()
            ):
                return None
            point = self._exact.point(self.solve({f: (y, y) for f, y in levels.items()}, cost, 1))
        return None if point is None or self.is_too_costly(self.cost_of(point)) else point

    def cost_of(self, point: Point) -> Number:
        formulation, cost = self.formulation, self.formulation.cost
        return evaluate(formulation.region.forms[cost], point) - formulation.shifts[cost]

    @property
    def _exact(self) -> "ExactProgram":
        # Not a cached property: all of those share a lock, and `stop` may block.
        if self._program is None:
            from colred.engines.tree.exact import ExactProgram

            formulation = self.formulation
            formulation.lattice.invert(self.stop)
            constant = [form for form, row in enumerate(formulation.rows) if not row]
            size, forms = formulation.region.size, formulation.in_variables
            self._program = ExactProgram(size, forms, formulation.base, constant)
        return self._program
