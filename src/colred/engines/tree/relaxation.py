"""Proven bounds over the linear relaxation at a node.

Floating point works in the reduced coordinates, where the program is well conditioned. Exact
arithmetic works in the user's variables, where most active forms are bounds and a basis is small.
A form means the same in both, so a basis carries over.
"""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from colred._native.simplex import Program
from colred.engines.tree.frame import Frame
from colred.engines.tree.region import Region
from colred.model import Number, Point, Status, StoppedError, Terms
from colred.model.numbers import normal
from colred.model.problem import dense, evaluate
from colred.model.stop import Stop, never

if TYPE_CHECKING:
    from colred.lp.simplex import ExactSimplex, Solution

Level: TypeAlias = Number | float
"""A form's value, less its value at the frame's origin. A bound is an integer or an infinity."""

Bounds: TypeAlias = Mapping[int, tuple[Level, Level]]

_OPTIMAL, _OUT_OF_PIVOTS = 0, 3
_WIDEST_SPREAD = 10**9
"""The ratio within a form past which floating point would overlook its small coefficients."""
_LARGEST_LEVEL = 10**14
_PLAIN = 2**53
"""A double holds every integer below this."""
_EXACT_WORK = 12
"""About how many floating-point programs cost as much as an exact one."""


class Minimum(NamedTuple):
    estimate: Level
    bound: Level
    """Proven: no point is lower."""


class Relaxation:
    def __init__(self, region: Region, frame: Frame, directions: Sequence[Terms]) -> None:
        """`directions` are what to branch on: they agree with the frame's on the region."""
        self.region, self.frame = region, frame
        self.stop: Stop = never
        self.work = 0
        self.forms = list(region.forms)
        self.shifts = [evaluate(terms, frame.origin) for terms in self.forms]
        self._rows = frame.substitute(self.forms)
        self.directions = [self._add_direction(*pair) for pair in enumerate(directions)]
        self.base = [self._base_bounds(form) for form in range(len(self.forms))]
        self.float_limit = -_float_below(-self.base[region.cost][1], 1)
        """The limit on the cost's level, rounded up."""
        self._loaded: Bounds = {}
        self._loaded_exactly: Bounds = {}
        self._vertex: Solution | None = None
        self._offset = len(frame.columns)
        self.exact_only = self._is_delicate()
        self._program = self._build_program()
        self._native_directions = [self._offset + form for form in self.directions]
        self._enclosed = False

    def _add_direction(self, column: int, terms: Terms) -> int:
        own = self.frame.directions[column]
        if terms == own and len(own) == 1 and own[0][1] == 1:
            return own[0][0]
        self.forms.append(terms)
        self.shifts.append(evaluate(own, self.frame.origin))
        self._rows.append({column: 1})
        return len(self.forms) - 1

    def _base_bounds(self, form: int) -> tuple[Level, Level]:
        lower, upper = self.region.bounds(form) if form < len(self.region.forms) else (None, None)
        return (
            -math.inf if lower is None else lower - self.shifts[form],
            math.inf if upper is None else upper - self.shifts[form],
        )

    def _is_delicate(self) -> bool:
        for row, bounds in zip(self._rows, self.base, strict=True):
            sizes = [abs(weight) for weight in row.values()]
            if sizes and max(sizes) > min(_WIDEST_SPREAD * min(sizes), _PLAIN):
                return True
            if sizes and any(_LARGEST_LEVEL < abs(side) < math.inf for side in bounds):
                return True
        return False

    def _build_program(self) -> Program:
        # A form with fractional bounds is multiplied out. One too large for a double is shrunk.
        self._factors: list[Number] = []
        forms = [[(column, 1.0)] for column in range(self._offset)]
        exact = [True] * self._offset
        for form, row in enumerate(self._rows):
            sides = [side for side in self.base[form] if not isinstance(side, float)]
            factor = 1 if form == self.region.cost else math.lcm(*(s.denominator for s in sides))
            largest = factor * max(map(abs, row.values()), default=1)
            exact.append(largest <= _PLAIN)
            self._factors.append(factor if exact[-1] else Fraction(factor, largest))
            forms.append([(j, float(self._factors[-1] * row[j])) for j in sorted(row)])
        free = [(-math.inf, math.inf)] * self._offset
        sides_ = free + [self._floats(form, *bounds) for form, bounds in enumerate(self.base)]
        return Program(self._offset, forms, exact, [s[0] for s in sides_], [s[1] for s in sides_])

    def _floats(self, form: int, lower: Level, upper: Level) -> tuple[float, float]:
        factor = self._factors[form]
        return _float_below(lower, factor), -_float_below(-upper, factor)

    def limit_cost(self, limit: Level) -> None:
        """Leave out the points whose cost has a level above `limit`, at most the region's own."""
        self._enclose()
        cost = self.region.cost
        self.base[cost], self.float_limit = (-math.inf, limit), -_float_below(-limit, 1)
        self._program.set_bounds(self._offset + cost, *self._floats(cost, -math.inf, limit))

    def _enclose(self) -> None:
        """Prove the box that floating-point bounds rest on, while nothing is narrowed yet."""
        if not self._enclosed:
            if not (self.exact_only or self._program.enclose(self.stop)):
                if self.stop():
                    raise StoppedError("stopped while solving a linear program")
                self.exact_only = True
            self._enclosed = True

    def load(self, bounds: Bounds) -> None:
        """Move to the node with these bounds on directions, which lie within the base ones."""
        self._enclose()
        loaded, offset, set_bounds = self._loaded, self._offset, self._program.set_bounds
        changes = [(form, self.base[form]) for form in loaded if form not in bounds]
        changes += [item for item in bounds.items() if loaded.get(item[0]) is not item[1]]
        for form, (low, high) in changes:
            if -_PLAIN < low <= high < _PLAIN and self._factors[form] == 1:
                set_bounds(offset + form, low, high)  # type: ignore[arg-type]
            else:
                set_bounds(offset + form, *self._floats(form, low, high))
        self._loaded = bounds

    def minimise(self, form: int, sign: int) -> Minimum | None:
        """Minimise `sign` times a form, or with 0 find any point. `None` proves there is none."""
        self._vertex = None
        for attempt in range(0 if self.exact_only else 50):
            self.work += 1
            ending, estimate, bound = self._program.minimise(self._offset + form, sign)
            if bound == math.inf:
                return None
            if ending == _OPTIMAL and (not sign or estimate - bound < 1e-4 + 1e-11 * abs(estimate)):
                return Minimum(estimate, bound)
            if self.stop():
                raise StoppedError("stopped while solving a linear program")
            if attempt and ending != _OUT_OF_PIVOTS:
                break
            self._program.refresh()
        return self.minimise_exactly(form, sign)

    def minimise_exactly(self, form: int, sign: int) -> Minimum | None:
        from colred.lp.system import number

        solution = self.solve_exactly(form, sign)
        if solution.status is Status.INFEASIBLE:
            return None
        if solution.status is Status.UNBOUNDED:
            raise AssertionError("the region of a tree search must be bounded")
        level = number(solution.value) - sign * self.shifts[form]
        return Minimum(level, level)

    def solve_exactly(self, form: int, sign: int) -> "Solution":
        """The exact program in the user's variables, from the floating-point basis."""
        self.work += _EXACT_WORK
        simplex, offset = self._exact, self._offset
        for changed in {self.region.cost, *self._loaded, *self._loaded_exactly}:
            simplex.system.set_bounds(changed, *self._unshifted(changed))
        self._loaded_exactly = self._loaded
        self._program.guess(offset + form, sign)
        basis = {
            active - offset if active >= offset else self._coordinates[active]: side
            for active, side in self._program.basis()
        }
        simplex.basis = self._constants | basis
        cost = [(j, sign * weight) for j, weight in simplex.system.forms[form]] if sign else []
        self._vertex = simplex.minimise(cost, self.stop)
        return self._vertex

    def guess(self, form: int, sign: int) -> float:
        """The minimum in floating point, only to steer by; infinity if there seems to be none."""
        self.work += 1
        return self._program.guess(self._offset + form, sign) / max(self._factors[form], 1e-300)

    def width(self, form: int) -> Level | None:
        """About how far a form varies; `None` if the region seems to be empty."""
        if not self.exact_only:
            width = -self.guess(form, 1) - self.guess(form, -1)
            return max(width, 0) if math.isfinite(width) else None
        least, most = self.minimise_exactly(form, 1), self.minimise_exactly(form, -1)
        return None if least is None or most is None else -least.bound - most.bound

    def levels(self, forms: Sequence[int]) -> Sequence[Level]:
        """The levels of directions at the point that the last program found."""
        if self._vertex is None:
            return self._program.values([self._offset + form for form in forms])
        from colred.lp.system import number, value_at

        terms, point = self._exact.system.forms, self._vertex.point
        return [number(value_at(terms[form], point)) - self.shifts[form] for form in forms]

    def fractional(self) -> dict[int, Level]:
        """The directions whose levels are not whole at the point that the last program found."""
        if self._vertex is None:
            found = self._program.fractional(self._native_directions)
            return {form - self._offset: level for form, level in found}
        levels = zip(self.directions, self.levels(self.directions), strict=True)
        return {form: level for form, level in levels if level % 1}

    def excluded_steps(self) -> list[tuple[int, int]]:
        """Right after minimising the cost: proven distances from bounds that pass its limit."""
        if self._vertex is not None:
            return []
        steps = self._program.first_excluded_steps(self.float_limit)
        return [(form - self._offset, step) for form, step in steps]

    def point(self, coordinates: Sequence[int], cheapest: bool) -> Point | None:
        """The exact point of the region at these levels of the directions, if there is one."""
        if len(coordinates) == self._offset:
            point = self.frame.point(coordinates)
            return point if self.region.contains(point) else None
        from colred.lp.system import number

        node = self._loaded
        fixed = {form: (y, y) for form, y in zip(self.directions, coordinates, strict=True)}
        if not all(self.base[f][0] <= y <= self.base[f][1] for f, (y, _) in fixed.items()):
            return None
        self.load(fixed)
        solution = self.solve_exactly(self.region.cost, int(cheapest))
        self.load(node)
        return tuple(map(number, solution.point)) if solution.status is Status.OPTIMAL else None

    def _unshifted(self, form: int) -> tuple[Number | None, Number | None]:
        lower, upper = (
            None if isinstance(side, float) else normal(side + self.shifts[form])
            for side in self._loaded.get(form, self.base[form])
        )
        return lower, upper

    @cached_property
    def _exact(self) -> "ExactSimplex":
        from colred.lp.simplex import ExactSimplex
        from colred.lp.system import System

        system = System(self.region.size, self.forms[self.region.size :])
        for form in range(len(self.forms)):
            system.set_bounds(form, *self._unshifted(form))
        return ExactSimplex(system)

    @cached_property
    def _coordinates(self) -> list[int]:
        """The form of each column of the frame."""
        continuous = self.frame.columns[len(self.directions) :]
        return self.directions + [column[0][0] for column in continuous]

    @cached_property
    def _constants(self) -> dict[int, int]:
        """Equalities that the frame has solved: they complete its basis to one in x."""
        from colred.engines.tree.unbounded import pivot_columns

        constant = (f for f, row in enumerate(self._rows) if not row and f != self.region.cost)
        solved = [form for form in constant if 0 in self.base[form]]
        matrix = [dense(self.forms[form], self.region.size) for form in solved]
        chosen = [solved[k] for k in pivot_columns(list(zip(*matrix, strict=True)))]
        return {form: -1 if self.base[form][0] == 0 else 1 for form in chosen}


def _float_below(value: Level, factor: Number) -> float:
    """A double that is at most `value * factor`, and equal to it where one is."""
    if isinstance(value, float):
        return value
    value *= factor
    if abs(value) > 10**100:
        return -math.inf if value < 0 else 1e99
    nearest = float(value)
    return nearest if nearest <= value else math.nextafter(nearest, -math.inf)
