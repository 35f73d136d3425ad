"""Replaces an unbounded region by a bounded one that has a point exactly when it has.

If an integer ray moves away from some bounds and keeps the rest, those bounds can be dropped: any
point of what is left meets them after enough steps along the ray. When no such ray remains, the
region is a polytope plus a linear space. Whole steps in that space take any point to one at which
some integer forms, the pins, are zero. Neither move changes the cost.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from colred.engines.tree.region import Region, scaled
from colred.engines.tree.tighten import is_plainly_bounded
from colred.model import Number, Point, Terms
from colred.model.problem import evaluate, make_terms
from colred.model.stop import Stop
from colred.proof.writer import Line


@dataclass(frozen=True, slots=True)
class Recession:
    rays: tuple[Terms, ...] = ()
    pins: tuple[Terms, ...] = ()
    steps: tuple[Terms, ...] = ()
    """For each of the first pins, the integer part of a step that raises it alone, by one."""


class Confinement:
    """Applies a `Recession` to a region, and undoes it for points and directions."""

    def __init__(self, region: Region, recession: Recession | None, stop: Stop) -> None:
        """The recession is found if it is not given."""
        self._region = region
        self._dropped: list[tuple[Terms, list[Line]]] = []
        if recession is None:
            plain = region.conflict or is_plainly_bounded(region)
            recession = Recession() if plain else self._find(stop)
        else:
            for ray in recession.rays:
                self._drop(ray)
        self.recession = recession
        for pin in recession.pins:
            # No proof can use a pin: its multiplier is zero, as nothing else changes along a step.
            form = region.add_form(pin)
            region.lower[form] = region.upper[form] = Line(pin, 0, 0)

    def _find(self, stop: Stop) -> Recession:
        from colred.lp.queries import lineality, loosening_ray

        while ray := loosening_ray(self._region.as_problem(), stop):
            self._drop(make_terms(enumerate(ray)))
        pins, steps = _pin(self._region, lineality(self._region.as_problem()), stop)
        return Recession(tuple(ray for ray, _ in self._dropped), tuple(pins), tuple(steps))

    def _drop(self, ray: Terms) -> None:
        region, dropped, moves = self._region, [], dict(ray)
        for form, terms in enumerate(region.forms):
            rate = sum(weight * moves.get(index, 0) for index, weight in terms)
            lines = region.lower if rate > 0 else region.upper
            if rate and (line := lines[form]):
                dropped.append(line)
                lines[form] = None
        self._dropped.append((ray, dropped))

    @property
    def repeats_points(self) -> bool:
        """Whether one point implies endless others that differ in their integer variables."""
        moved = (index for ray in self.recession.rays for index, _ in ray)
        return bool(self.recession.steps) or any(self._region.integral[j] for j in moved)

    def lift(self, point: Point) -> Point:
        """Move a point of the confined region into the original one."""
        moved = list(point)
        for ray, dropped in reversed(self._dropped):
            moves, count = dict(ray), 0
            for line in dropped:
                rate = sum(weight * moves.get(index, 0) for index, weight in line.terms)
                needed = Fraction(line.side - evaluate(line.terms, moved)) / rate
                count = max(count, math.ceil(needed))
            for index, weight in ray:
                moved[index] += count * weight
        return tuple(moved)

    def unpinned(self, direction: Terms) -> Terms:
        """The integer direction that no step changes, and that equals this where the pins hold."""
        weights, terms = dict(direction), list(direction)
        for step, pin in zip(self.recession.steps, self.recession.pins, strict=False):
            terms += scaled(pin, -sum(weights.get(index, 0) * move for index, move in step))
        return make_terms(terms) if self.recession.steps else direction


def pivot_columns(matrix: Sequence[Sequence[Number]]) -> list[int]:
    """The first columns of an integer matrix that span all of them."""
    from flint import fmpz_mat

    if not matrix or not matrix[0]:
        return []
    echelon, _, rank = fmpz_mat([[int(entry) for entry in row] for row in matrix]).rref()
    return [next(j for j, entry in enumerate(row) if entry) for row in echelon.tolist()[:rank]]


def _pin(region: Region, lines: list[Point], stop: Stop) -> tuple[list[Terms], list[Terms]]:
    from colred.lattice.inverse import left_inverse
    from colred.lattice.matrix import transpose
    from colred.lattice.quick import split_dependent

    moving = [j for j in range(region.size) if any(line[j] for line in lines)]
    integers = [j for j in moving if region.integral[j]]
    order = integers + [j for j in moving if not region.integral[j]]
    pivots = [order[k] for k in pivot_columns([[line[j] for j in order] for line in lines])]
    pins: list[Terms] = [((j, 1),) for j in pivots if not region.integral[j]]
    if not integers:
        return pins, []
    # The integer vectors in the span of the lines are those orthogonal to all its normals.
    normals, _ = split_dependent([[int(line[j]) for line in lines] for j in integers], stop)
    size = len(integers)
    steps = split_dependent(transpose(normals or [[0] * size]), stop)[0]

    def sparse(vectors: list[list[int]]) -> list[Terms]:
        return [make_terms(zip(integers, vector, strict=True)) for vector in vectors]

    return sparse(left_inverse(transpose(steps), stop)) + pins, sparse(steps)
