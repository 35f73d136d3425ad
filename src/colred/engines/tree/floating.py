"""A formulation in doubles, for the native node loop, which proves each bound that it uses."""

import math
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from colred.engines.tree.formulation import Formulation
from colred.engines.tree.levels import (
    Bounds,
    Level,
    Node,
    Row,
    Sides,
    float_above,
    float_below,
    magnitude,
    shifted,
)
from colred.lattice.matrix import poll
from colred.model import Number
from colred.model.stop import Stop
from colred.model.work import charge

Range: TypeAlias = tuple[int, float, float]

_PLAIN = 2**53
"""A double holds every integer up to this."""
_LARGEST = 2**500
_WIDEST_SPREAD = 10**9
"""The ratio within a form past which floating point would overlook its small coefficients."""
_LARGEST_IN_WHOLE = 2**16
"""A variable with larger coefficients is scaled like a row, and its range is never narrowed."""
_FAR = 10**6
"""A region this many times as far from the origin as it is wide wastes too many digits."""


class Hint(NamedTuple):
    basis: dict[int, int]
    """Active forms and their sides; too few if floating point lost its way."""
    conflicting: int = -1
    """Unless negative: a form that the active ones seem to keep out of its bounds."""


def sound_columns(rows: Iterable[Row], size: int) -> int:
    """How many of the first columns doubles can handle together."""
    for row in rows:
        sizes = [abs(weight.numerator) for weight in row.values()]
        if sizes and max(sizes) > _WIDEST_SPREAD * min(sizes):
            least, most = max(sizes), 0
            for column in sorted(row):
                weight = abs(int(row[column]))
                least, most = min(least, weight), max(most, weight)
                if most > _WIDEST_SPREAD * least:
                    size = min(size, column)
    return size


class FloatProgram:
    """The part of a formulation within `bounds`, with its coordinates counted from `centre`.

    Directions that the bounds fix are substituted. A native level is a level, less the form's
    offset, times its factor. Threads share the program.
    """

    def __init__(
        self, formulation: Formulation, bounds: Bounds, centre: Mapping[int, int], stop: Stop
    ) -> None:
        from colred._native.tree import Program

        self._formulation, self.bounds = formulation, bounds
        self._fixed = {
            column: int(sides[0])
            for column, form in enumerate(formulation.directions)
            if (sides := bounds.get(form)) and sides[0] == sides[1]
        }
        self.centre = {**centre, **self._fixed}
        self.columns = [k for k in range(formulation.lattice.size) if k not in self._fixed]
        self.offsets: list[Number] = [
            sum(row[k] * y for k, y in self.centre.items() if k in row) for row in formulation.rows
        ]
        self.forms = [formulation.coordinates[column] for column in self.columns]
        """The form behind each native one."""
        self.factors: dict[int, Number] = {}
        self._constant: set[int] = set()
        rows, whole, exact = self._add_rows(stop)
        self.places = {form: place for place, form in enumerate(self.forms)}
        ends = [self._floats(form, formulation.sides(bounds, form)) for form in self.forms]
        lower, upper = [low for low, _ in ends], [high for _, high in ends]
        size, rank = len(self.columns), formulation.rank - len(self._fixed)
        charge(1e-4 + 5e-6 * len(self.forms) + 4e-7 * formulation.entries)
        self.native = Program(size, rank, rows, lower, upper, whole, exact, self._links(), stop)

    def _add_rows(self, stop: Stop) -> tuple[list[list[tuple[int, float]]], list[int], bool]:
        """The rows after the coordinates, those that are whole, and whether none is rounded."""
        formulation, cost = self._formulation, self._formulation.cost
        places, taken = {k: place for place, k in enumerate(self.columns)}, {*self.forms, cost}
        rows, whole, exact = [], [], True
        for form in [*(f for f in range(len(formulation.rows)) if f not in taken), cost]:
            poll(stop)
            terms = sorted(
                [(places[k], a) for k, a in formulation.rows[form].items() if k in places]
            )
            low, high = formulation.sides(self.bounds, form)
            if form != cost and not terms and low <= self.offsets[form] <= high:
                self._constant.add(form)
            elif form == cost or low != -math.inf or high != math.inf:
                # A form with fractional bounds is multiplied out. A vast one is shrunk.
                sides = [
                    side for side in (low, high) if not isinstance(side, float) and form != cost
                ]
                factor: Number = math.lcm(*(side.denominator for side in sides))
                largest = factor * max([magnitude(weight) for _, weight in terms], default=1)
                exact = exact and largest <= _PLAIN
                if form in formulation.whole and largest <= _LARGEST_IN_WHOLE:
                    whole.append(len(self.forms))
                factor = factor if largest <= _LARGEST else Fraction(factor * _PLAIN, largest)
                if factor != 1:
                    self.factors[form] = factor
                self.forms.append(form)
                rows.append([(k, float(factor * weight)) for k, weight in terms])
        return rows, whole, exact

    def _links(self) -> list[tuple[int, list[tuple[int, float]]]]:
        """The model's rows in terms of its variables, where doubles hold them."""
        region, places, links = self._formulation.region, self.places, []
        for form in range(region.size, len(region.forms)):
            terms = [term for term in region.forms[form] if term[0] not in self._constant]
            factor = self.factors.get(form, 1)
            if form in places and all(
                j in places and j not in self.factors and 1 <= magnitude(factor * a) <= _LARGEST
                for j, a in terms
            ):
                links.append((places[form], [(places[j], float(factor * a)) for j, a in terms]))
        return links

    @property
    def is_centred(self) -> bool:
        """Whether the region is enclosed, and near enough to the origin or proven to be empty."""
        if not self.native.enclosed:
            return False
        box = self.native.box
        return any(low > high for low, high in box) or all(
            abs(low) < _FAR * (high - low + 1) for low, high in box
        )

    def native_level(self, form: int, level: Level) -> Level:
        if isinstance(level, float):
            return level
        return (level - self.offsets[form]) * self.factors.get(form, 1)

    def _floats(self, form: int, sides: Sides) -> tuple[float, float]:
        low, high = sides
        if type(low) is int and type(high) is int and form not in self.factors:
            first, last = low - self.offsets[form], high - self.offsets[form]
            if -_PLAIN < first <= last < _PLAIN:
                return float(first), float(last)
        return float_below(self.native_level(form, low)), float_above(self.native_level(form, high))

    def covers(self, bounds: Bounds) -> bool:
        """Whether a node lies in this program, and every bound of it can be given to that."""
        sides, offsets = self._formulation.sides, self.offsets
        for form, (low, high) in self.bounds.items():
            if not low <= sides(bounds, form)[0] <= sides(bounds, form)[1] <= high:
                return False
        return all(
            form in self.places or (form in self._constant and low <= offsets[form] <= high)
            for form, (low, high) in bounds.items()
        )

    def ranges(self, bounds: Bounds) -> list[Range]:
        places = self.places
        return [(places[f], *self._floats(f, sides)) for f, sides in bounds.items() if f in places]

    def float_limit(self, limit: Level) -> float:
        return float_above(self.native_level(self._formulation.cost, limit))

    def node(self, origin: Node, branches: Sequence[Range], dual_bound: float) -> Node:
        """The node that native branches lead to."""
        bounds, base, cost = dict(origin.bounds), self._formulation.base, self._formulation.cost
        for place, first, last in branches:
            form = self.forms[place]
            (low, high), offset = bounds.get(form) or base[form], self.offsets[form]
            bounds[form] = (
                low if first == -math.inf else int(first) + offset,
                high if last == math.inf else int(last) + offset,
            )
        level: Level = dual_bound
        if math.isfinite(dual_bound) and (self.offsets[cost] or cost in self.factors):
            level = shifted(Fraction(dual_bound) / self.factors.get(cost, 1), self.offsets[cost])
        return Node(bounds, max(origin.dual_bound, level))

    def coordinates(self, native: Sequence[float]) -> list[int]:
        """The integer coordinates of the formulation, from those of the program."""
        levels = [self.centre.get(column, 0) for column in range(self._formulation.rank)]
        for column, level in zip(self.columns, native, strict=False):
            if column < len(levels):
                levels[column] += round(level)
        return levels

    def hint(self, bounds: Bounds, form: int, sign: int, stop: Stop) -> Hint:
        """Where the exact method should start, to minimise `sign` times a form."""
        place = self.places.get(form)
        basis, conflicting = self.native.hint(
            self.ranges(bounds), place or 0, 0 if place is None else sign, stop
        )
        active = {self._formulation.directions[column]: -1 for column in self._fixed}
        active |= {self.forms[place]: side for place, side in basis}
        return Hint(active, self.forms[conflicting] if conflicting >= 0 else -1)
