"""Gomory's mixed-integer cuts at the root, derived exactly and each with its proof."""

import math
from collections.abc import Callable, Generator, Iterator

from flint import fmpq

from colred.engines.tree.region import Region
from colred.lp.guide import Guide
from colred.lp.simplex import ExactSimplex
from colred.lp.system import ZERO, Basis, Factor, System, number, rational, value_at
from colred.model import Status, StoppedError, Terms
from colred.model.problem import make_terms
from colred.model.stop import Stop
from colred.model.work import charge
from colred.proof.writer import Line, Premises

_ROUNDS = 12
_MOST_TRIED, _MOST_ADDED = 40, 25
_LARGEST_COEFFICIENT = 2**20
_LEAST_GAIN = fmpq(1, 50)
"""A round must add this share to what the cuts have gained, or it is the last."""


def find_cuts(
    region: Region, unpinned: Callable[[Terms], Terms], stop: Stop
) -> Generator[None, None, list[Line]]:
    """Inequalities that hold at every point of a bounded region, and raise its least cost."""
    cuts: list[Line] = []
    costs: list[fmpq] = []
    directions = [unpinned(((j, 1),)) for j in range(region.size) if region.integral[j]]
    for left in reversed(range(_ROUNDS)):
        vertex = _Vertex(region, cuts, stop)
        if vertex.cost is None:
            return cuts
        costs.append(vertex.cost)
        cuts = vertex.binding_cuts()
        if (
            not left
            or _closes_little(region, costs)
            or (costs[2:] and costs[-1] - costs[-3] <= _LEAST_GAIN * (costs[-1] - costs[0]))
        ):
            break
        yield
        cuts += vertex.best_cuts(directions)
        yield
    return cuts if costs[-1] > costs[0] else []


def _closes_little(region: Region, costs: list[fmpq]) -> bool:
    """Whether the rounds so far have closed too little of the gap to the limit on the cost."""
    limit = region.upper[region.cost]
    if limit is None or len(costs) < 2:
        return False
    return bool(
        costs[-1] - costs[0] < _LEAST_GAIN * (len(costs) - 1) * (rational(limit.side) - costs[0])
    )


class _Vertex:
    """The cheapest vertex of the region with some cuts."""

    def __init__(self, region: Region, cuts: list[Line], stop: Stop) -> None:
        self._region, self._cuts, self._stop = region, cuts, stop
        self._lines = {1: region.lower + list(cuts), -1: region.upper + [None] * len(cuts)}
        system = self._system = System.of(region.as_problem(), [cut.terms for cut in cuts])
        for form, cut in enumerate(cuts, len(region.forms)):
            system.set_bounds(form, cut.side, None)
        self._integral = [all(region.integral[j] for j, _ in terms) for terms in system.forms]
        simplex = ExactSimplex(system)
        simplex.basis = Guide(system).basis(region.cost, 1, stop)
        solution = simplex.minimise(system.forms[region.cost], stop)
        self.cost = solution.value if solution.status is Status.OPTIMAL else None
        self._point = solution.point
        self._basis: Basis = simplex.basis

    def binding_cuts(self) -> list[Line]:
        return [c for f, c in enumerate(self._cuts, len(self._region.forms)) if f in self._basis]

    def best_cuts(self, directions: list[Terms]) -> list[Line]:
        """The deepest cuts, without any that is nearly parallel to a deeper one."""
        chosen: list[tuple[Line, dict[int, float]]] = []
        for _, cut, normal in sorted(self._scored_cuts(directions), key=lambda item: -item[0]):
            cosines = (sum(a * other.get(j, 0) for j, a in normal.items()) for _, other in chosen)
            if len(chosen) < _MOST_ADDED and all(cosine < 0.999 for cosine in cosines):
                chosen.append((cut, normal))
        return [cut for cut, _ in chosen]

    def _scored_cuts(
        self, directions: list[Terms]
    ) -> Iterator[tuple[float, Line, dict[int, float]]]:
        forms = [[(j, rational(weight)) for j, weight in terms] for terms in directions]
        parts = [_fraction(value_at(form, self._point)) for form in forms]
        order = sorted(range(len(forms)), key=lambda k: abs(2 * parts[k] - 1))
        factor = Factor(self._system, self._basis)
        entries = sum(len(self._system.forms[form]) + 20 for form in self._basis)
        for k in order[:_MOST_TRIED]:
            if self._stop():
                raise StoppedError("stopped while cutting")
            charge(2e-4 + 4e-7 * entries * (1 + parts[k].q.bit_length() / 100))
            if 1 < 200 * parts[k] < 199 and (cut := self._cut(factor.weights(forms[k]), parts[k])):
                terms = [(j, rational(weight)) for j, weight in cut.terms]
                norm = math.hypot(*(weight for _, weight in cut.terms))
                depth = min(rational(cut.side) - value_at(terms, self._point), fmpq(10**100))
                if depth > 0:
                    yield float(depth) / norm, cut, {j: a / norm for j, a in cut.terms}

    def _cut(self, weights: dict[int, fmpq], part: fmpq) -> Line | None:
        """The cut from the split of a direction, given as a sum of the active forms.

        Whole multiples of integral forms are first taken off, where that strengthens the cut.
        """
        split: dict[int, fmpq] = {}
        cut: dict[int, fmpq] = {}
        for form, weight in weights.items():
            sense = -self._basis[form]
            if not sense or (form == self._region.cost and not self._integral[form]):
                return None
            rate = sense * weight
            if self._integral[form]:
                rate = _fraction(rate) - int(_fraction(rate) > 1 - part)
            split[form] = sense * rate
            if self._system.lower[form] != self._system.upper[form]:
                cut[form] = sense * max(-rate / part, rate / (1 - part))
        terms = self._sum(cut)
        side = value_at(terms, self._point) + 1
        return self._simplified(terms, side, lambda: self._proof(split, cut, side, part))

    def _sum(self, weights: dict[int, fmpq]) -> list[tuple[int, fmpq]]:
        total = [ZERO] * self._system.size
        for form, weight in weights.items():
            for index, coefficient in self._system.forms[form] if weight else ():
                total[index] += weight * coefficient
        return [term for term in enumerate(total) if term[1]]

    def _premises(self, weights: dict[int, fmpq]) -> Premises:
        lines = [(self._lines[1 if w > 0 else -1][form], w) for form, w in weights.items() if w]
        return [(line, number(weight)) for line, weight in lines if line]

    def _proof(self, split: dict[int, fmpq], cut: dict[int, fmpq], side: fmpq, part: fmpq) -> Line:
        """On each side of the split, the cut is a sum of that side and the active bounds."""
        direction, terms = self._sum(split), _terms(self._sum(cut))
        below = int(value_at(direction, self._point).floor())
        cases: list[tuple[Line, int]] = []
        for sense, level, weight in ((-1, below, -1 / part), (1, below + 1, 1 / (1 - part))):
            assumed = Line(_terms(direction), sense, level, "asm")
            rest = {form: cut.get(form, ZERO) - weight * rate for form, rate in split.items()}
            premises = [(assumed, number(weight)), *self._premises(rest)]
            cases += [(Line(terms, 1, number(side), "lin", premises.copy), 1), (assumed, 1)]
        return Line(terms, 1, number(side), "uns", cases.copy)

    def _simplified(
        self, terms: list[tuple[int, fmpq]], side: fmpq, proof: Callable[[], Line]
    ) -> Line | None:
        """The cut in small coprime integers, weakened by bounds on variables if it has to be."""
        if not terms:
            return None
        scale = fmpq(math.lcm(*(int(weight.q) for _, weight in terms)))
        scale = min(scale, _LARGEST_COEFFICIENT / max(abs(weight) for _, weight in terms))
        whole, extra, side = [], {}, scale * side
        for index, weight in terms:
            exact = scale * weight
            upwards = self._is_nearer_lower(index)
            whole.append((index, int(exact.ceil() if upwards else exact.floor())))
            if change := whole[-1][1] - exact:
                if (bound := self._system.bound(index, -change)) is None:
                    return None
                extra[index], side = change, side + change * bound
        divisor = math.gcd(*(weight for _, weight in whole))
        final = make_terms((index, weight // divisor) for index, weight in whole)

        def premises() -> Premises:
            bounds = self._premises({index: change / divisor for index, change in extra.items()})
            return [(proof(), number(scale / divisor)), *bounds]

        if all(self._region.integral[index] for index, _ in final):
            return Line(final, 1, int((side / divisor).ceil()), "rnd", premises)
        fine = number(fmpq((side / divisor * 1024).floor(), 1024))
        return Line(final, 1, fine, "lin", premises)

    def _is_nearer_lower(self, index: int) -> bool:
        lower, upper = self._system.lower[index], self._system.upper[index]
        return upper is None or (lower is not None and 2 * self._point[index] <= lower + upper)


def _fraction(value: fmpq) -> fmpq:
    return value - value.floor()


def _terms(form: list[tuple[int, fmpq]]) -> Terms:
    return tuple((index, number(weight)) for index, weight in form)
