"""A node's linear program in doubles. The native module proves each bound that it gives."""

import math
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from colred._native.simplex import Program
from colred.model import Number, StoppedError
from colred.model.stop import Stop
from colred.model.work import charge

Level: TypeAlias = Number | float
"""A form's value, less its value at the origin. A bound is exact, or an infinity."""

Sides: TypeAlias = tuple[Level, Level]
Row: TypeAlias = Mapping[int, Number]

_OPTIMAL, _OUT_OF_PIVOTS = 0, 3
_PLAIN = 2**53
"""A double holds every integer up to this."""
_WIDEST_SPREAD = 10**9
"""The ratio within a form past which floating point would overlook its small coefficients."""
_FAR = 10**14
"""A bound beyond this is relaxed, as the simplex method would lose the units next to it."""


class Minimum(NamedTuple):
    estimate: Level
    bound: Level
    """Proven: no point is lower. Infinity if there is no point."""


class Hint(NamedTuple):
    basis: dict[int, int]
    """Active forms and their sides; too few if floating point lost its way."""
    conflicting: int = -1
    """Unless negative: a form that the active ones seem to keep out of its bounds."""


def sound_columns(rows: Sequence[Row], size: int) -> int:
    """How many of the first columns doubles can handle together."""
    for row in rows:
        sizes = [abs(weight.numerator) for weight in row.values()]
        if sizes and max(sizes) > min(_WIDEST_SPREAD * min(sizes), _PLAIN):
            least, most = _PLAIN, 0
            for column in sorted(row):
                weight = abs(int(row[column]))
                least, most = min(least, weight), max(most, weight)
                if most > min(_WIDEST_SPREAD * least, _PLAIN):
                    size = min(size, column)
    return size


class FloatProgram:
    """The forms over the first `size` columns, counted from `centre`. Later ones stay at it."""

    def __init__(
        self, rows: Sequence[Row], base: Sequence[Sides], size: int, centre: Row, cost: int
    ) -> None:
        self._size = size
        self._offsets = [sum(row.get(j, 0) * y for j, y in centre.items()) for row in rows]
        self._factors: list[Number] = []
        forms = [[(column, 1.0)] for column in range(size)]
        exact = [True] * size
        for form, row in enumerate(rows):
            # A form with fractional bounds is multiplied out. One too large for a double is shrunk.
            terms = sorted(term for term in row.items() if term[0] < size)
            sides = [side for side in base[form] if not isinstance(side, float) and form != cost]
            factor: Number = math.lcm(*(side.denominator for side in sides))
            largest = factor * max([abs(weight.numerator) for _, weight in terms], default=1)
            exact.append(largest <= _PLAIN)
            self._factors.append(factor := factor if exact[-1] else Fraction(factor, largest))
            forms.append([(j, float(factor * weight)) for j, weight in terms])
        self._is_plain = [
            f == 1 and not o for f, o in zip(self._factors, self._offsets, strict=True)
        ]
        bounds = [(-math.inf, math.inf)] * size + [self._floats(*pair) for pair in enumerate(base)]
        lower, upper = [low for low, _ in bounds], [high for _, high in bounds]
        self._program = Program(size, forms, exact, lower, upper)
        self._work = 6e-5 + 1e-8 * size * len(rows)
        charge(size * self._work)
        self._is_exact = all(exact)
        self.is_far = _FAR in lower or -_FAR in upper

    def enclose(self, stop: Stop) -> bool:
        """Prove the box that bounds rest on, before any is narrowed; false if that fails."""
        if self._is_exact and not self.is_far and self._program.enclose(stop):
            return True
        if stop():
            raise StoppedError("stopped while solving a linear program")
        return False

    def _floats(self, form: int, sides: Sides) -> tuple[float, float]:
        offset, factor = self._offsets[form], self._factors[form]
        return _relaxed(sides[0], offset, factor), -_relaxed(-sides[1], -offset, factor)

    def set_bounds(self, changes: Iterable[tuple[int, Sides]]) -> None:
        size, set_bounds = self._size, self._program.set_bounds
        for form, (low, high) in changes:
            if (
                type(low) is type(high) is int
                and -_FAR < low <= high < _FAR
                and self._is_plain[form]
            ):
                set_bounds(size + form, low, high)
            else:
                set_bounds(size + form, *self._floats(form, (low, high)))

    def minimise(self, form: int, sign: int, stop: Stop) -> Minimum | None:
        """Minimise `sign` times the cost or a direction; `None` if doubles cannot decide."""
        for attempt in range(50):
            charge(self._work)
            ending, estimate, bound = self._program.minimise(self._size + form, sign)
            if bound == math.inf:
                return Minimum(bound, bound)
            if ending == _OPTIMAL and (not sign or estimate - bound < 1e-4 + 1e-11 * abs(estimate)):
                if offset := sign * self._offsets[form]:
                    return Minimum(Fraction(estimate) + offset, Fraction(bound) + offset)
                return Minimum(estimate, bound)
            if stop():
                raise StoppedError("stopped while solving a linear program")
            if attempt and ending != _OUT_OF_PIVOTS:
                break
            self._program.refresh()
        return None

    def guess(self, form: int, sign: int) -> float:
        """The minimum, only to steer by; infinity if there seems to be no point."""
        charge(self._work)
        value = self._program.guess(self._size + form, sign) / max(self._factors[form], 1e-300)
        return value + sign * as_float(self._offsets[form])

    def hint(self, form: int, sign: int) -> Hint:
        """Where the exact method should start, to minimise `sign` times a form."""
        size, program = self._size, self._program
        seems_empty = program.guess(size + form, sign) == math.inf
        basis = {active - size: side for active, side in program.basis() if active >= size}
        return Hint(basis, program.conflicting() - size if seems_empty else -1)

    def levels(self, forms: Sequence[int]) -> list[Level]:
        """The levels of directions at the point that the last program found."""
        values = self._program.values([self._size + form for form in forms])
        return [self._level(form, value) for form, value in zip(forms, values, strict=True)]

    def fractional(self, forms: Sequence[int]) -> dict[int, Level]:
        return {form: self._level(form, value) for form, value in self._program.fractional(forms)}

    def _level(self, form: int, value: float) -> Level:
        return Fraction(value) + offset if (offset := self._offsets[form]) else value

    def implied_ranges(self, form: int, sign: int, limit: Level) -> list[tuple[int, Sides]]:
        """After minimising `sign` times a form: the whole levels that keep it within `limit`."""
        size, plain = self._size, self._is_plain
        ceiling = -_relaxed(-limit, -sign * self._offsets[form], 1)
        return [
            (other - size, (int(low), int(high)))
            for other, low, high in self._program.implied_ranges(sign, ceiling)
            if plain[other - size]
        ]


def as_float(level: Level) -> float:
    return float(max(-1e100, min(1e100, level)))


def float_below(value: Level) -> float:
    """The largest double that is at most `value`, or a smaller one if `value` is vast."""
    if isinstance(value, float):
        return value
    if not -(10**300) < value < 10**300:
        return -math.inf if value < 0 else 1e299
    nearest = float(value)
    return nearest if nearest <= value else math.nextafter(nearest, -math.inf)


def _relaxed(lower: Level, offset: Number, factor: Number) -> float:
    if isinstance(lower, float):
        return lower
    lower = (lower - offset) * factor
    return -math.inf if lower < -_FAR else float_below(min(lower, _FAR))
