"""Bound propagation: what one row implies for each variable in it. `None` is an infinite end."""

from collections.abc import Iterable, Iterator, Mapping, MutableMapping, Sequence
from typing import TypeAlias, TypeVar

from colred.model import Number

IntegerTerms: TypeAlias = Sequence[tuple[int, int]]
Limits: TypeAlias = tuple[int | None, int | None]

N = TypeVar("N", int, Number)

_FINEST_GAIN = 2**20


def is_negligible(gain: Number, lower: Number | None, upper: Number | None) -> bool:
    """Rounding lets the bounds of a wide range creep, which costs rounds and tells nothing."""
    return lower is not None and upper is not None and gain * _FINEST_GAIN < upper - lower


def implied_limits(least: Mapping[int, N | None], side: N) -> Iterator[tuple[int, N]]:
    """For a sum that is at most `side`, of terms that are at least `least`: the most of each."""
    unlimited = [j for j, low in least.items() if low is None]
    if len(unlimited) <= 1:
        room = side - sum([low for low in least.values() if low is not None])
        for j in unlimited or least:
            yield j, room + (least[j] or 0)


def activity(terms: IntegerTerms, box: Mapping[int, Limits]) -> Limits:
    """The least and the greatest value of an integer form on a box."""

    def extreme(greatest: bool) -> int | None:
        total = 0
        for j, a in terms:
            if (end := box[j][(a > 0) == greatest]) is None:
                return None
            total += a * end
        return total

    return extreme(False), extreme(True)


def propagate(
    rows: Iterable[tuple[IntegerTerms, Limits]], box: MutableMapping[int, Limits], rounds: int
) -> bool:
    """Tighten a box of integers by integer rows. False if a row holds nowhere; it is skipped."""
    sides: list[tuple[dict[int, int], int]] = []
    for terms, (lower, upper) in rows:
        if upper is not None:
            sides.append((dict(terms), upper))
        if lower is not None:
            sides.append(({j: -a for j, a in terms}, -lower))
    holds = True
    for _ in range(rounds):
        before = dict(box)
        for coefficients, side in sides:
            holds &= _tighten(box, coefficients, side)
        if box == before:
            break
    return holds


def _tighten(box: MutableMapping[int, Limits], coefficients: dict[int, int], side: int) -> bool:
    least = {
        j: None if (end := box[j][a < 0]) is None else a * end for j, a in coefficients.items()
    }
    if None not in least.values() and sum(filter(None, least.values())) > side:
        return False
    for j, most in implied_limits(least, side):
        a, (lower, upper) = coefficients[j], box[j]
        limit = most // abs(a)
        old = upper if a > 0 else lower and -lower
        if old is None or (limit < old and not is_negligible(old - limit, lower, upper)):
            box[j] = (lower, limit) if a > 0 else (-limit, upper)
    return True
