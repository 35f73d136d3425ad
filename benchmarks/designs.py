"""Kramer-Mesner systems: t-designs with a prescribed group, as orbits of blocks to choose."""

from itertools import combinations
from math import comb

from colred import Problem

Permutation = list[int]


def affine_group(p: int, multiplier: int, *, projective: bool = False) -> list[Permutation]:
    """Generators x + 1 and multiplier * x modulo a prime; if `projective`, -1/x too."""
    maps = [[(x + 1) % p for x in range(p)], [multiplier * x % p for x in range(p)]]
    if projective:
        inversion = [p, *(-pow(x, -1, p) % p for x in range(1, p)), 0]
        return [*([*images, p] for images in maps), inversion]
    return maps


def design_system(group: list[Permutation], t: int, k: int, index: int) -> Problem:
    """Each t-subset of the points lies in `index` of the chosen k-subsets."""
    small, large = _orbits(group, t), _orbits(group, k)
    row_of = {subset: i for i, orbit in enumerate(small) for subset in orbit}
    matrix = [[0] * len(large) for _ in small]
    for j, orbit in enumerate(large):
        for subset in combinations(orbit[0], t):
            matrix[row_of[subset]][j] += len(orbit)
    matrix = [[a // len(orbit) for a in row] for row, orbit in zip(matrix, small, strict=True)]
    assert sum(matrix[0]) == comb(len(group[0]) - t, k - t)
    return Problem.from_arrays(matrix, [index] * len(small), [index] * len(small), upper=1)


def _orbits(group: list[Permutation], size: int) -> list[list[tuple[int, ...]]]:
    seen, orbits = set(), []
    for subset in combinations(range(len(group[0])), size):
        if subset not in seen:
            seen.add(subset)
            orbits.append(orbit := [subset])
            for member in orbit:
                for images in group:
                    if (image := tuple(sorted([images[x] for x in member]))) not in seen:
                        seen.add(image)
                        orbit.append(image)
    return orbits
