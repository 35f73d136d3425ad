"""Reduces the columns of a block's weighted rows, and then its right-hand side."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from colred.lattice.affine import AffineMap
from colred.lattice.matrix import Matrix, dot, multiply, polled, subtract
from colred.lattice.nearest import nearest_plane
from colred.lattice.quick import quick_lll, split_dependent
from colred.model.numbers import primitive_scale
from colred.model.stop import Stop
from colred.reformulation.metric import WeightedRow
from colred.reformulation.settings import Settings
from colred.reformulation.strength import reducing_transform

# The lightest bound keeps this many bits when the matrix is rounded to small integers.
_KEPT_BITS = 7


@dataclass(frozen=True, slots=True)
class ReducedBlock:
    x0: list[int]
    basis: Matrix
    lengths: list[float]
    """log2 of the longest weighted vector so far: a longer one means a thinner direction."""


class _RowMatrix:
    """Lines as an integer matrix, with one row for each variable of the block."""

    def __init__(self, variables: Sequence[int], lines: Sequence[WeightedRow], stop: Stop) -> None:
        self.scale = primitive_scale(line.weight for line in lines)
        self.weights = [int(line.weight * self.scale) for line in lines]
        rows = {j: [0] * len(lines) for j in variables}
        own: dict[int, int] = {}
        for i, (line, weight) in enumerate(zip(polled(lines, stop), self.weights, strict=True)):
            for j, a in line.direction:
                rows[j][i] = a * weight
            if len(line.direction) == 1:
                own[line.direction[0][0]] = weight
        self.matrix = list(rows.values())
        self._independent = len(own) == len(rows)
        # Rounding is harmless while every variable keeps an exact and heavier line of its own.
        common = math.gcd(*own.values()) if self._independent else 1
        self._divisor = 1 << max((common & -common).bit_length() - 1 - _KEPT_BITS, 0)

    def split(self, basis: Matrix, stop: Stop) -> tuple[Matrix, Matrix]:
        """A new basis in two parts: vectors that no line sees, and the others."""
        if self._independent or not basis:
            return [], basis
        unseen, seen = split_dependent(multiply(basis, self.matrix, stop), stop)
        return multiply(unseen, basis, stop), multiply(seen, basis, stop)

    def rounded_images(self, basis: Matrix, stop: Stop) -> Matrix:
        images, divisor = multiply(basis, self.matrix, stop), self._divisor
        if divisor == 1:
            return images
        return [
            [(entry + divisor // 2) // divisor for entry in image] for image in polled(images, stop)
        ]


def reduce_block(
    variables: Sequence[int], lattice: AffineMap, lines: Sequence[WeightedRow], settings: Settings
) -> ReducedBlock:
    rows, stop = _RowMatrix(variables, lines, settings.stop), settings.stop
    unseen, seen = rows.split(lattice.basis, stop)
    step = reducing_transform(rows.rounded_images(seen, stop), settings.reduction, stop)
    seen = list(map(_leading_positive, multiply(step, seen, stop)))
    x0 = list(lattice.x0)
    if settings.reduce_rhs and lattice.basis and not _stays_binary(x0, seen, lines):
        x0 = _shifted(x0, unseen, seen, variables, lines, stop)
    unit = math.log2(rows.scale.numerator) - math.log2(rows.scale.denominator)
    lengths = [math.log2(dot(v, v)) / 2 - unit for v in multiply(seen, rows.matrix, stop)]
    return ReducedBlock(x0, unseen + seen, [-math.inf] * len(unseen) + [*accumulate(lengths, max)])


def _stays_binary(x0: list[int], seen: Matrix, lines: Sequence[WeightedRow]) -> bool:
    """Whether the block is of 0/1 variables that the reduction at most put in another order."""
    binary = {line.direction for line in lines if len(line.direction) == 1 == line.twice_target}
    return len(binary) == len(x0) == len(seen) and all(dot(v, v) == 1 for v in seen)


def _shifted(
    x0: list[int],
    unseen: Matrix,
    seen: Matrix,
    variables: Sequence[int],
    lines: Sequence[WeightedRow],
    stop: Stop,
) -> list[int]:
    """Move x0 within the lattice so that each line is near its target, by Babai's algorithm."""
    aimed = [line for line in lines if line.twice_target is not None]
    rows = _RowMatrix(variables, aimed, stop)
    if len(aimed) < len(lines):  # the basis was reduced with the objective, which has no target
        unseen, seen = rows.split(unseen + seen, stop)
        seen = multiply(quick_lll(rows.rounded_images(seen, stop), stop), seen, stop)
        seen = list(map(_leading_positive, seen))
    if seen:
        targets = [
            w * (line.twice_target or 0) for w, line in zip(rows.weights, aimed, strict=True)
        ]
        missing = subtract(targets, 2, multiply([x0], rows.matrix)[0])
        steps = nearest_plane(multiply(seen, rows.matrix, stop), missing, stop, divisor=2)
        x0 = subtract(x0, -1, multiply([steps], seen, stop)[0])
    if unseen:
        x0 = subtract(x0, 1, multiply([nearest_plane(unseen, x0, stop)], unseen)[0])
    return x0


def _leading_positive(vector: list[int]) -> list[int]:
    """So that a variable which the reduction leaves alone keeps its sign."""
    return vector if next(filter(None, vector)) > 0 else [-entry for entry in vector]
