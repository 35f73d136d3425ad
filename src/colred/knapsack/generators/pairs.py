"""The vectors p and r: the caller's, or drawn as in the paper's study."""

import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from colred.model.arguments import Vector, backbone_vectors, whole
from colred.model.errors import InputError

MOST_VARIABLES = 100_000
CHOICES = [(p, r) for p in range(1, 11) for r in range(-10, 11)]
"""The values that one (p_i, r_i) may take."""

_DRAWS = 1000


@dataclass(frozen=True, slots=True)
class PairSource:
    """The arguments of `generate` that determine p and r."""

    seed: int = 0
    n: int | None = None
    p: Sequence[int] | None = None
    r: Sequence[int] | None = None

    def pair(
        self,
        default_n: int = 50,
        *,
        distinct: bool = False,
        suits: Callable[[Vector, Vector], bool] = lambda p, r: True,
    ) -> tuple[Vector, Vector]:
        """The given vectors, or the first draw that is not parallel and `suits`."""
        if self.p is not None or self.r is not None:
            return self._given()
        most = len(CHOICES) if distinct else MOST_VARIABLES
        n = default_n if self.n is None else whole("n", self.n, 2, most)
        rng = random.Random(self.seed)
        for _ in range(_DRAWS):
            drawn = sorted(rng.sample(CHOICES, n)) if distinct else rng.choices(CHOICES, k=n)
            p, r = zip(*drawn, strict=True)
            if any(size * r[0] != rest * p[0] for size, rest in drawn) and suits(p, r):
                break
        return p, r

    def _given(self) -> tuple[Vector, Vector]:
        if self.p is None or self.r is None:
            raise InputError("give both p and r, or neither to draw them from the seed")
        p, r = backbone_vectors(self.p, self.r)
        if self.n is not None and whole("n", self.n) != len(p):
            raise InputError(f"n disagrees with p, which has {len(p)} entries")
        return p, r
