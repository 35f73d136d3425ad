"""The slabs in the coordinates of a coset, l <= G y <= u, and their reduction."""

import math
from dataclasses import dataclass

from colred._native import lattice as native
from colred.engines.enumerate.coset import values_on
from colred.engines.enumerate.q_ary import reduced_without_residues
from colred.engines.enumerate.slabs import Slabs
from colred.lattice.affine import AffineMap
from colred.lattice.matrix import Matrix, multiply, polled, transpose
from colred.lattice.nearest import nearest_plane
from colred.lattice.quick import quick_lll
from colred.model.stop import Stop

# An equality that stays a row gets a sliver around its one value: 1 / _SLIVER wide.
_SLIVER = 32
# Doubles reduce a basis well in one go if its entries span less than this.
_WIDEST_SPAN = 2**14
_FARTHEST_ORIGIN = 2**22
# The kernel takes a zero as exact, so no entry may underflow. Its margins dwarf this error.
_SMALLEST = 1e-100
_MOST_VALUES = 2**60


@dataclass(frozen=True, slots=True)
class Box:
    """The points of `coset` whose y has lower <= G y <= upper. No two rows are parallel."""

    coset: AffineMap
    G: Matrix
    lower: list[int]
    upper: list[int]

    @staticmethod
    def of(slabs: Slabs, coset: AffineMap, stop: Stop) -> "Box | None":
        """`None` if some slab holds no point of the coset."""
        every = slabs.deciding()
        sides: dict[tuple[int, ...], tuple[int, int]] = {}
        for slab, (*form, at_origin) in zip(
            polled(every, stop), values_on(coset, every, stop), strict=True
        ):
            lower, upper = slab.lower - at_origin, slab.upper - at_origin
            if not (step := math.gcd(*form)):
                if not lower <= 0 <= upper:
                    return None
                continue
            if next(filter(None, form)) < 0:
                step, lower, upper = -step, upper, lower
            key = tuple(form) if step == 1 else tuple([entry // step for entry in form])
            lower, upper = -(-lower // step), upper // step
            known = sides.get(key, (lower, upper))
            sides[key] = max(lower, known[0]), min(upper, known[1])
        if any(lower > upper for lower, upper in sides.values()):
            return None
        lowers, uppers = ([pair[end] for pair in sides.values()] for end in (0, 1))
        return Box(coset, [list(key) for key in sides], lowers, uppers)

    @property
    def dimension(self) -> int:
        return len(self.coset.basis)

    @property
    def holds_origin(self) -> bool:
        return all(lower <= 0 <= upper for lower, upper in zip(self.lower, self.upper, strict=True))

    def rounded(self, stop: Stop) -> "native.Box":
        """Scaled to the cube [-1, 1]. Dividing Python integers rounds correctly."""
        widths = self._widths()
        scaled = []
        for row, width in zip(polled(self.G, stop), widths, strict=True):
            values = [entry and 2 * _SLIVER * entry / width for entry in row]
            if width > 1 / _SMALLEST:
                pairs = zip(row, values, strict=True)
                values = [
                    entry and math.copysign(max(abs(v), _SMALLEST), (entry > 0) - 0.5)
                    for entry, v in pairs
                ]
            scaled.append(values)
        sides = list(zip(self.lower, self.upper, widths, strict=True))
        return native.Box(
            list(zip(*scaled, strict=True)),
            [_SLIVER * (lower + upper) / width for lower, upper, width in sides],
            [float(min(upper - lower + 1, _MOST_VALUES)) for lower, upper, _ in sides],
        )

    def reduced(
        self, strength: str, effort: float, seed: int, stop: Stop, *, any_point: bool = False
    ) -> "Box":
        """The same box in a reduced basis, with the origin near its centre.

        With `any_point`, the first basis whose origin is in the box is good enough. Raises
        `OverflowError` if doubles cannot hold the box even then.
        """
        box = self
        if strength != "none" and self._is_badly_scaled(stop):
            box = self._exactly_reduced(stop)
        # A pass removes about 50 bits from the origin, and its choice of basis is only as good as
        # the numbers that it saw.
        for _ in range(30):
            transform, origin = native.reduce_box(
                box.rounded(stop), native.Strength[strength], effort, any_point, seed, stop
            )
            box = box._moved(transform, [int(value) for value in origin], stop)
            if max(map(abs, origin)) < _FARTHEST_ORIGIN:
                break
        return box

    def _widths(self) -> list[int]:
        pairs = zip(self.lower, self.upper, strict=True)
        return [_SLIVER * (upper - lower) or 1 for lower, upper in pairs]

    def _is_badly_scaled(self, stop: Stop) -> bool:
        widths = self._widths()
        widest = max(widths)
        rows = zip(polled(self.G, stop), widths, strict=True)
        return any(max(map(abs, row)) * widest > _WIDEST_SPAN * width for row, width in rows)

    def _exactly_reduced(self, stop: Stop) -> "Box":
        widths = self._widths()
        unit = 16 * max(widths)
        weights = [unit // width for width in widths]
        rows = zip(polled(self.G, stop), weights, strict=True)
        vectors = transpose([[entry * weight for entry in row] for row, weight in rows])
        spans = [upper - lower for lower, upper in zip(self.lower, self.upper, strict=True)]
        transform = reduced_without_residues(self.G, spans, vectors, stop) or quick_lll(
            vectors, stop
        )
        sides = zip(self.lower, self.upper, weights, strict=True)
        center = [(lower + upper) * weight // 2 for lower, upper, weight in sides]
        shift = nearest_plane(multiply(transform, vectors, stop), center, stop)
        return self._moved(transform, shift, stop)

    def _moved(self, transform: Matrix, shift: list[int], stop: Stop) -> "Box":
        G = multiply(self.G, transpose(transform), stop)
        offsets = [row[0] for row in multiply(G, [[value] for value in shift], stop)]
        return Box(
            self.coset.moved(transform, shift, stop),
            G,
            [side - offset for side, offset in zip(self.lower, offsets, strict=True)],
            [side - offset for side, offset in zip(self.upper, offsets, strict=True)],
        )
