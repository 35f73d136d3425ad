"""The slabs in the coordinates of a coset, l <= G y <= u, and their reduction."""

import math
from dataclasses import dataclass

from colred._native import lattice as native
from colred.engines.enumerate.coset import values_on
from colred.engines.enumerate.slabs import Slabs
from colred.lattice.affine import AffineMap
from colred.lattice.matrix import Matrix, multiply
from colred.model.stop import Stop

# An equality that stays a row gets a sliver around its one value: 1 / _SLIVER wide.
_SLIVER = 32
# Doubles reduce a basis well if its entries span less than this.
_COMFORTABLE = 2**32
# No entry of the scaled matrix may underflow, since the kernel takes a zero as exact.
_WIDEST = 10**200


@dataclass(frozen=True, slots=True)
class Box:
    """The points of `coset` whose y has lower <= G y <= upper. No two rows are parallel."""

    coset: AffineMap
    G: Matrix
    lower: list[int]
    upper: list[int]

    @staticmethod
    def of(slabs: Slabs, coset: AffineMap) -> "Box | None":
        """`None` if some slab holds no point of the coset."""
        every = slabs.bounds + slabs.rows
        sides: dict[tuple[int, ...], tuple[int, int]] = {}
        for slab, (*form, at_origin) in zip(every, values_on(coset, every), strict=True):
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

    def rounded(self) -> "native.Box":
        """Scaled to the cube [-1, 1]. Dividing Python integers rounds correctly."""
        widths = self._widths()
        if max(widths) > _WIDEST:
            raise OverflowError("a range is too wide")
        scaled = [
            [2 * _SLIVER * entry / width for entry in row]
            for row, width in zip(self.G, widths, strict=True)
        ]
        sides = list(zip(self.lower, self.upper, widths, strict=True))
        return native.Box(
            list(zip(*scaled, strict=True)),
            [_SLIVER * (lower + upper) / width for lower, upper, width in sides],
            [float(upper - lower + 1) for lower, upper, _ in sides],
        )

    def reduced(self, strength: str, effort: float, seed: int, stop: Stop) -> "Box":
        """The same box in a reduced basis, with the origin near its centre.

        Raises `OverflowError` if doubles cannot hold it even then.
        """
        box = self
        if strength != "none" and self._is_badly_scaled():
            box = self._exactly_reduced(stop)
        # A pass removes about 50 bits from the origin, and its choice of basis is only as good as
        # the numbers that it saw.
        for _ in range(30):
            transform, origin = native.reduce_box(
                box.rounded(), native.Strength[strength], effort, seed, stop
            )
            box = box._moved(transform, [int(value) for value in origin])
            if max(map(abs, origin)) < _COMFORTABLE / 1000 or stop():
                break
        return box

    def _widths(self) -> list[int]:
        pairs = zip(self.lower, self.upper, strict=True)
        return [_SLIVER * (upper - lower) or 1 for lower, upper in pairs]

    def _is_badly_scaled(self) -> bool:
        widths = self._widths()
        widest = max(widths)
        rows = zip(self.G, widths, strict=True)
        return any(max(map(abs, row)) * widest > _COMFORTABLE * width for row, width in rows)

    def _exactly_reduced(self, stop: Stop) -> "Box":
        from colred.lattice.quick import quick_lll

        widths = self._widths()
        unit = 16 * max(widths)
        weighted = [
            [entry * (unit // width) for entry in row]
            for row, width in zip(self.G, widths, strict=True)
        ]
        vectors = [list(column) for column in zip(*weighted, strict=True)]
        return self._moved(quick_lll(vectors, stop), [0] * self.dimension)

    def _moved(self, transform: Matrix, shift: list[int]) -> "Box":
        G = multiply(self.G, list(zip(*transform, strict=True)))
        offsets = [row[0] for row in multiply(G, [[value] for value in shift])]
        return Box(
            self.coset.moved(transform, shift),
            G,
            [side - offset for side, offset in zip(self.lower, offsets, strict=True)],
            [side - offset for side, offset in zip(self.upper, offsets, strict=True)],
        )
