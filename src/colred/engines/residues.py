"""Visits the solutions of a system of congruences, where the residues decide every variable.

Lights-out on an 11 by 11 board has 242 variables, and 64 solutions modulo 2. All is exact.
"""

import time
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, Self

from colred.engines.search import Goal, Outcome, Turn, Unit
from colred.model import InputError, Number, Point, Problem, Proof
from colred.model.batch import PointBatch, exact_product, satisfied
from colred.model.problem import dense
from colred.presolve import congruences

_MOST_POINTS = 2**48
_LARGEST_VALUE = 2**31
_BATCH_VALUES = 1 << 19
_SECONDS_PER_VALUE, _SECONDS_PER_PRODUCT = 3e-8, 1e-10


def prepare_residues(problem: Problem) -> "ResidueSearch | None":
    """The search modulo the prime that leaves the fewest candidates, if any decides them all."""
    if not all(variable.integer for variable in problem.variables):
        return None
    found = [_modulo(problem, prime) for prime in congruences.prime_moduli(_equations(problem))]
    return min(filter(None, found), key=lambda search: search.size, default=None)


def _equations(problem: Problem) -> list[congruences.Equation]:
    rows = (congruences.as_equation(dict(r.terms), r.lower, r.upper) for r in problem.rows)
    return list(filter(None, rows))


def _modulo(problem: Problem, prime: int) -> "ResidueSearch | None":
    def count(j: int) -> float:
        ends = problem.variables[j].lower, problem.variables[j].upper
        if not all(isinstance(end, int) and abs(end) < _LARGEST_VALUE for end in ends):
            return float("inf")
        return int(ends[1] or 0) - int(ends[0] or 0) + 1

    equations, quotients = _equations(problem), {}
    for equation, own in zip(equations, congruences.quotients(equations), strict=True):
        if multiples := [j for j, a in own.items() if a % prime == 0]:
            quotients[max(multiples, key=count)] = equation
    narrow = [j for j in range(len(problem.variables)) if j not in quotients]
    if any(count(j) > prime for j in narrow) or not congruences.is_small(equations, narrow):
        return None
    echelon = congruences.eliminate(equations, narrow, prime)
    if echelon is not None and prime ** len(echelon.free) > _MOST_POINTS:
        return None
    return ResidueSearch(problem, prime, echelon, quotients)


class ResidueSearch:
    """Candidate number t has the digits of t in base p as its free residues. A unit is "a,b"."""

    kind: ClassVar[str] = "residues"
    proof: ClassVar[Proof | None] = Proof.EXACT
    releases_gil: ClassVar[bool] = False

    def __init__(
        self,
        problem: Problem,
        prime: int,
        echelon: congruences.Echelon | None,
        quotients: Mapping[int, congruences.Equation],
    ) -> None:
        self._problem, self._prime, self._echelon = problem, prime, echelon
        self._quotients, n = quotients, len(problem.variables)
        self.size = 0 if echelon is None else prime ** len(echelon.free)
        self._seconds_each = n * (_SECONDS_PER_VALUE + _SECONDS_PER_PRODUCT * len(problem.rows))
        self.estimated_seconds = self.size * self._seconds_each

    def root(self) -> Sequence[Unit]:
        return [f"0,{self.size}"] if self.size else []

    def run(self, unit: Unit, turn: Turn) -> Outcome:
        first, end = self._parse(unit)
        deadline, start = time.monotonic() + turn.seconds, first
        points: Sequence[Point] = ()
        while first < end and not len(points):
            last = min(end, first + _BATCH_VALUES // len(self._problem.variables) + 1)
            points, first = self._solutions(first, last), last
            if turn.goal is Goal.BEST:
                points = self._improving(points, turn.cutoff)
            is_spent = (first - start) * self._seconds_each >= turn.work
            if is_spent or time.monotonic() > deadline or turn.stop():
                break
        rest, nodes = [f"{first},{end}"] if first < end else [], first - start
        return Outcome(rest, points, nodes, work=nodes * self._seconds_each)

    def _solutions(self, first: int, last: int) -> PointBatch:
        import numpy as np

        assert self._echelon is not None
        (pivots, free), p, variables = self._echelon, self._prime, self._problem.variables
        digits = np.arange(first, last)[:, None] // p ** np.arange(len(free), dtype=np.int64) % p
        x = np.zeros((last - first, len(variables)), dtype=np.int64)
        x[:, free] = digits
        if pivots:
            forms = [[terms.get(f, 0) for f in free] for terms, _ in pivots.values()]
            x[:, [*pivots]] = [side for _, side in pivots.values()] - exact_product(digits, forms)
        narrow = [*free, *pivots]
        lower = np.array([variables[j].lower for j in narrow], dtype=np.int64)
        x[:, narrow] = lower + (x[:, narrow] - lower) % p
        if quotients := self._quotients:
            rows = [dense(tuple(terms.items()), len(variables)) for terms, _ in quotients.values()]
            sides = [side for _, side in quotients.values()]
            divisors = [terms[j] for j, (terms, _) in quotients.items()]
            activities = exact_product(x, rows)
            if activities.dtype == object or max(map(abs, sides + divisors)) > _LARGEST_VALUE:
                x, activities = x.astype(object), activities.astype(object)
            missing = np.array(sides, dtype=x.dtype) - activities
            x[:, [*quotients]] = missing // np.array(divisors, dtype=x.dtype)
        return PointBatch(x[satisfied(self._problem, x)])

    def _improving(self, points: Sequence[Point], cutoff: Number | None) -> list[Point]:
        problem, sign = self._problem, -1 if self._problem.maximize else 1
        best = min(points, key=lambda point: sign * problem.objective_value(point), default=None)
        if best is None or (
            cutoff is not None and sign * problem.objective_value(best) >= sign * cutoff
        ):
            return []
        return [best]

    def split(self, unit: Unit) -> Sequence[Unit]:
        first, end = self._parse(unit)
        middle = (first + end) // 2
        return [f"{first},{middle}", f"{middle},{end}"] if first < middle else [unit]

    def estimate_nodes(self, unit: Unit) -> float:
        first, end = self._parse(unit)
        return end - first

    def bound(self, unit: Unit) -> None:
        return None

    def to_record(self) -> dict[str, Any]:
        return {"prime": self._prime}

    @classmethod
    def from_record(cls, problem: Problem, record: Mapping[str, Any]) -> Self:
        prime = record.get("prime")
        if prime not in congruences.prime_moduli(_equations(problem)) or not isinstance(
            search := _modulo(problem, prime), cls
        ):
            raise InputError("the stored search of residues does not fit the model")
        return search

    def _parse(self, unit: Unit) -> tuple[int, int]:
        first, _, end = unit.partition(",")
        if not (first.isdecimal() and end.isdecimal() and int(first) <= int(end) <= self.size):
            raise InputError("a unit of the search of residues is malformed")
        return int(first), int(end)
