"""The simplex method in exact arithmetic, from any starting basis."""

from dataclasses import dataclass, field

from flint import fmpq

from colred.lp.system import ONE, ZERO, Basis, Factor, Form, System, value_at
from colred.model import Status, StoppedError
from colred.model.stop import Stop, never
from colred.model.work import charge

# After this many pivots without progress, Bland's rule takes over, which cannot cycle.
_PATIENCE = 12


@dataclass(frozen=True, slots=True)
class Solution:
    status: Status
    value: fmpq = field(default_factory=fmpq)
    point: list[fmpq] = field(default_factory=list)
    weights: dict[int, fmpq] = field(default_factory=dict)
    """By form: positive on a lower bound, negative on an upper one.

    The forms add up to the cost and the bounds to `value`; or, if infeasible, the forms to nothing
    and the bounds to a positive number. Empty if the two bounds of one form cross.
    """
    ray: list[fmpq] = field(default_factory=list)


class ExactSimplex:
    """Minimises over a system whose bounds may change between calls."""

    def __init__(self, system: System) -> None:
        self.system = system
        self.basis: Basis = dict.fromkeys(range(system.size), 0)
        self.pivots = 0
        self._entries = sum(map(len, system.forms))

    def minimise(self, cost: Form, stop: Stop = never) -> Solution:
        """Start from `self.basis`, and leave the last basis there."""
        self._stop, self._stalls = stop, 0
        sides = list(enumerate(zip(self.system.lower, self.system.upper, strict=True)))
        if any(low is not None and high is not None and low > high for _, (low, high) in sides):
            return Solution(Status.INFEASIBLE)
        self._bounded = [form for form, (low, high) in sides if not (low is high is None)]
        try:
            self._start()
        except ZeroDivisionError:
            self.basis = dict.fromkeys(range(self.system.size), 0)
            self._start()
        return self._run_dual(cost) or self._run_primal(cost)

    def refute(self, form: int) -> Solution | None:
        """Prove in one solve that the active forms keep `form` out of its bounds, if they do."""
        system = self.system
        try:
            row = Factor(system, self.basis).weights(system.forms[form])
        except ZeroDivisionError:
            return None
        for side in () if form in self.basis else (1, -1):
            if system.bound(form, side) is not None:
                weights = {form: -ONE, **row} if side > 0 else {form: ONE, **_negated(row)}
                if self._is_contradiction(weights):
                    return Solution(Status.INFEASIBLE, weights=weights)
        return None

    def _is_contradiction(self, weights: dict[int, fmpq]) -> bool:
        """Whether the bounds that these weights take add up to a positive number."""
        lower, upper, total = self.system.lower, self.system.upper, ZERO
        for form, weight in weights.items():
            if (bound := (lower if weight > ZERO else upper)[form]) is None:
                return False
            total += weight * bound
        return bool(total > 0)

    def _start(self) -> None:
        for form, side in self.basis.items():
            choices = (side or -1, -side or 1)
            usable = (choice for choice in choices if self.system.bound(form, choice) is not None)
            self.basis[form] = next(usable, 0)
        self._factor = Factor(self.system, self.basis)
        self._locate()

    def _locate(self) -> None:
        if self._stop():
            raise StoppedError("stopped while solving a linear program")
        bound = self.system.bound
        levels = {form: bound(form, side) or ZERO for form, side in self.basis.items()}
        self._point = self._factor.point(levels)
        rows = sum(form >= self.system.size for form in self.basis)
        bits = sum(value.q.bit_length() for value in self._point) / max(self.system.size, 1)
        charge(2e-4 + (3e-7 * self._entries + 5e-9 * rows**3) * (1 + bits / 100))

    def _exchange(self, released: int, held: int, side: int, progress: bool) -> None:
        self.pivots += 1
        del self.basis[released]
        self.basis[held] = side
        self._stalls = 0 if progress else self._stalls + 1
        if held != released:
            self._factor = Factor(self.system, self.basis)
        self._locate()

    def _can_move(self, form: int, direction: fmpq) -> bool:
        side = self.basis[form]
        fixed = side and self.system.lower[form] == self.system.upper[form]
        return not fixed and side * direction <= 0

    def _violation(self) -> tuple[int, int] | None:
        """A form outside its bounds, and the side that it is past."""
        found: list[tuple[fmpq, int, int]] = []
        for form in self._bounded:
            if form not in self.basis:
                value = value_at(self.system.forms[form], self._point)
                low, high = self.system.lower[form], self.system.upper[form]
                if low is not None and value < low:
                    found.append((low - value, form, -1))
                elif high is not None and value > high:
                    found.append((value - high, form, 1))
        if not found:
            return None
        return (found[0] if self._stalls > _PATIENCE else max(found))[1:]

    def _run_dual(self, cost: Form) -> Solution | None:
        """Reach a feasible basis, or prove that there is none."""
        costs: dict[int, fmpq] | None = None
        while violation := self._violation():
            form, side = violation
            row = self._factor.weights(self.system.forms[form])
            movable = [active for active in row if self._can_move(active, -side * row[active])]
            if not movable:
                weights = {active: side * weight for active, weight in row.items()}
                return Solution(Status.INFEASIBLE, weights=weights | {form: -side * ONE})
            costs = self._dual_feasible(cost) if costs is None else costs
            _, released = min((abs(costs[active] / row[active]), active) for active in movable)
            step = costs[released] / row[released]
            for active, weight in row.items():
                costs[active] -= step * weight
            costs[form] = step
            self._exchange(released, form, side, progress=bool(step))
        return None

    def _dual_feasible(self, cost: Form) -> dict[int, fmpq]:
        """Reduced costs of a nearby objective, for which the basis is strictly dual feasible."""
        costs = self._factor.weights(cost)
        small = min(map(abs, costs.values()), default=ONE) / 1024
        return {
            form: costs[form]
            if side * costs.get(form, ZERO) < 0
            else -side * small * (7 + form % 7)
            for form, side in self.basis.items()
        }

    def _run_primal(self, cost: Form) -> Solution:
        self._stalls = 0
        while True:
            costs = self._factor.weights(cost)
            gains = [form for form, weight in costs.items() if self._can_move(form, -weight)]
            if not gains:
                return Solution(Status.OPTIMAL, value_at(cost, self._point), self._point, costs)
            stalled = self._stalls > _PATIENCE
            released = min(gains) if stalled else max(gains, key=lambda form: abs(costs[form]))
            ray = self._factor.point({released: ONE if costs[released] < 0 else -ONE})
            blocks = self._blocks(released, ray)
            if not blocks:
                return Solution(Status.UNBOUNDED, point=self._point, ray=ray)
            step, held, side = min(blocks)
            self._exchange(released, held, side, progress=bool(step))

    def _blocks(self, released: int, ray: list[fmpq]) -> list[tuple[fmpq, int, int]]:
        """The step along the ray at which each form meets a bound, the form, and the side."""
        blocks = []
        for form in self._bounded:
            if form == released or form not in self.basis:
                terms = self.system.forms[form]
                rate = value_at(terms, ray)
                if rate and (bound := self.system.bound(form, rate)) is not None:
                    step = (bound - value_at(terms, self._point)) / rate
                    blocks.append((step, form, 1 if rate > 0 else -1))
        return blocks


def _negated(weights: dict[int, fmpq]) -> dict[int, fmpq]:
    return {form: -weight for form, weight in weights.items()}
