"""The Frobenius number, by the method that suits the weights."""

import itertools
import math
import time
from collections.abc import Callable, Iterable
from contextlib import suppress

from colred.knapsack.semigroup.direct import of_three, of_two
from colred.knapsack.semigroup.table import MOST_CLASSES, by_table
from colred.model.arguments import brief, seconds, vector
from colred.model.errors import InputError, StoppedError

_QUICK_TABLE = 5 * 10**6
"""Up to this smallest weight, a table takes less time than loading the lattice method."""
_FEW, _MOST_LATTICE_WEIGHTS = 8, 12
_LONG_TRY, _SHORT_TRY = 20_000_000, 500_000
"""Steps of the lattice method, each a few microseconds. Past `_FEW` weights it finishes only on
weights with structure, and then soon."""


class _OutOfStepsError(Exception):
    pass


def frobenius(weights: Iterable[int], *, time_limit: float | None = None) -> int:
    """The largest integer that is not a sum of copies of the weights; -1 if a weight is 1.

    Raises `InputError` if the weights have a common divisor or are out of reach, and
    `StoppedError` at the time limit. With a time limit, the lattice method may use all of it.
    """
    given = vector("the weights", weights, least=1)
    if (common := math.gcd(*given)) > 1:
        raise InputError(
            f"the gcd of the weights is {brief(common)}, not 1, so there is no Frobenius number: "
            "every sum is a multiple of the gcd"
        )
    check = _deadline(time_limit)
    # Brauer and Shockley: if d divides all weights but w, F = d F(others / d, w) + (d - 1) w.
    scale, shift, rest = 1, 0, _least_in_each_class(given)
    while len(rest) > 3 and (found := _nearly_common_divisor(rest)):
        check()
        divisor, spared = found
        scale, shift = scale * divisor, shift + scale * (divisor - 1) * spared
        rest = _least_in_each_class(w if w == spared else w // divisor for w in rest)
    return scale * _of_irreducible(rest, check, patient=time_limit is not None) + shift


def _of_irreducible(weights: list[int], check: Callable[[], None], *, patient: bool) -> int:
    if weights == [1]:
        return -1
    if len(weights) <= 3:
        return of_two(*weights) if len(weights) == 2 else of_three(*weights)
    if _QUICK_TABLE < weights[0] <= MOST_CLASSES and len(weights) < _FEW:
        with suppress(_OutOfStepsError):
            return _by_lattice(weights, check, _SHORT_TRY)
    if (number := by_table(weights, check)) is not None:
        return number
    if len(weights) <= _MOST_LATTICE_WEIGHTS:
        steps = math.inf if patient else _LONG_TRY if len(weights) <= _FEW else _SHORT_TRY
        with suppress(_OutOfStepsError):
            return _by_lattice(weights, check, steps)
    raise InputError(_refusal(weights))


def _by_lattice(weights: list[int], check: Callable[[], None], steps: float) -> int:
    from colred.knapsack.semigroup.staircase import by_lattice

    step_cost = 1 + weights[-1].bit_length() / 400

    def spend(count: int) -> None:
        nonlocal steps
        check()
        steps -= count * step_cost
        if steps < 0:
            raise _OutOfStepsError

    return by_lattice(weights, spend)


def _refusal(weights: list[int]) -> str:
    table = (
        f"the smallest, {brief(weights[0])}, is past the residue table's limit of 10^8"
        if weights[0] > MOST_CLASSES
        else "their sums are too large for the residue table"
    )
    lattice = (
        f"the lattice method takes {_MOST_LATTICE_WEIGHTS} at most"
        if len(weights) > _MOST_LATTICE_WEIGHTS
        else "the lattice method did not finish soon (give a time limit to let it run that long)"
    )
    return f"these {len(weights)} weights are out of reach: {table}, and {lattice}"


def _deadline(time_limit: float | None) -> Callable[[], None]:
    end = math.inf if time_limit is None else time.monotonic() + seconds(time_limit)

    def check() -> None:
        if time.monotonic() > end:
            raise StoppedError("the time limit came before the Frobenius number was found")

    return check


def _least_in_each_class(weights: Iterable[int]) -> list[int]:
    """In increasing order, without any that is another plus copies of the smallest."""
    falling = sorted(weights, reverse=True)
    return sorted({weight % falling[-1]: weight for weight in falling}.values())


def _nearly_common_divisor(weights: list[int]) -> tuple[int, int] | None:
    """A divisor of all weights but one, and that one."""
    before = [0, *itertools.accumulate(weights, math.gcd)]
    after = [0, *itertools.accumulate(reversed(weights), math.gcd)]
    for index, weight in enumerate(weights):
        if (divisor := math.gcd(before[index], after[len(weights) - 1 - index])) > 1:
            return divisor, weight
    return None
