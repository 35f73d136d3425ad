"""Floating-point solvers that suggest a starting basis to the exact one."""

import math
import threading
from collections.abc import Sequence
from typing import Any

from flint import fmpq

from colred.lp.system import Basis, Form, System
from colred.model.stop import Stop

_LARGEST_DENSE = 400_000
"""Entries of a tableau, past which the sparse solver is worth importing."""
_POLL_SECONDS = 0.05


class Guide:
    """Suggests optimal bases of one system. Nothing depends on their being right."""

    def __init__(self, system: System) -> None:
        from colred._native.simplex import Program

        self._size = system.size
        scales = [
            max((abs(weight) for _, weight in form), default=fmpq(1)) for form in system.forms
        ]
        self._forms = [_floats(*pair) for pair in zip(system.forms, scales, strict=True)]
        self._lower = _bounds(system.lower, scales, -math.inf)
        self._upper = _bounds(system.upper, scales, math.inf)
        self._dense = None
        if system.size * (len(scales) - system.size) <= _LARGEST_DENSE:
            self._dense = Program(system.size, self._forms, self._lower, self._upper)

    def basis(self, form: int, sign: int, stop: Stop) -> Basis:
        """A basis that seems to minimise `sign` times a form, or to show that nothing does."""
        if self._dense is None:
            return self._sparse_basis(form, sign, stop)
        for _ in range(20):
            if self._dense.minimise(form, sign) or stop():
                break
        return dict(self._dense.basis())

    def _sparse_basis(self, form: int, sign: int, stop: Stop) -> Basis:
        import highspy

        size = self._size
        solver = highspy.Highs()  # type: ignore[no-untyped-call]
        solver.silent()
        solver.setOptionValue("threads", 1)
        solver.setOptionValue("presolve", "off")  # it can end without a basis
        for lower, upper in zip(self._lower[:size], self._upper[:size], strict=True):
            solver.addVar(lower, upper)
        for row, terms in enumerate(self._forms[size:], size):
            indices, weights = [index for index, _ in terms], [weight for _, weight in terms]
            solver.addRow(self._lower[row], self._upper[row], len(terms), indices, weights)
        for index, weight in self._forms[form]:
            solver.changeColCost(index, sign * weight)
        _run_apart(solver, stop)
        found, status = solver.getBasis(), highspy.HighsBasisStatus
        sides = {status.kLower: -1, status.kUpper: 1, status.kZero: 0}
        statuses = enumerate([*found.col_status, *found.row_status])
        return {active: sides[state] for active, state in statuses if state in sides}


def _run_apart(solver: Any, stop: Stop) -> None:
    """HiGHS keeps a thread pool for each calling thread, so it must not run on the user's."""
    is_abandoned = False

    def work() -> None:
        solver.run()
        solver.resetGlobalScheduler(False)

    solver.cbSimplexInterrupt.subscribe(lambda event: event.interrupt(is_abandoned or stop()))
    thread = threading.Thread(target=work, name="colred-guide")
    thread.start()
    try:
        while thread.is_alive() and not stop():
            thread.join(_POLL_SECONDS)
    finally:
        is_abandoned = True
        thread.join()


def _floats(form: Form, scale: fmpq) -> list[tuple[int, float]]:
    return [(index, float(weight / scale)) for index, weight in form]


def _bounds(bounds: Sequence[fmpq | None], scales: Sequence[fmpq], absent: float) -> list[float]:
    limit = fmpq(10**100)
    return [
        absent if bound is None else float(max(-limit, min(limit, bound / scale)))
        for bound, scale in zip(bounds, scales, strict=True)
    ]
