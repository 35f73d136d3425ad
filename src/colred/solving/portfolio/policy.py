"""From what is known of a model and of a run, to shares of the time. Nothing here has a state."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from colred.solving.portfolio import params

_ENUMERATING = ("enumeration", "trials", "beams", "cores")


class Forecast(NamedTuple):
    left: float
    """The estimated core-seconds until the subsolver has answered its question."""
    overrun: float = 0.0
    """Those that it has used past the most that its estimate allowed."""
    misses: float = 0.0
    """The successes that its estimate predicted so far, none of which came."""


class History(NamedTuple):
    """What the policy is told of one subsolver."""

    kind: str
    """A key of `params.WEIGHTS`."""
    forecast: Forecast | None = None
    earlier: float = 0.0
    """Core-seconds that its like spent on earlier questions, which did not end the run."""
    is_part: bool = False
    """Whether its question is only a step towards the answer."""
    is_reserve: bool = False
    can_prove: bool = True
    has_won: bool = False
    """Whether its like answered the last question of this sort."""
    gap: float | None = None
    """From its own bound to the best solution, in parts of the gap that is proven."""
    is_thin: bool = False
    """Whether it enumerates a whole system of equations or congruences."""
    ahead: float = 0.0
    """Core-seconds of set-up that its next step begins with. They are charged in advance."""


def shares(is_knapsack_system: bool, histories: Sequence[History], elapsed: float) -> list[float]:
    """The part of the time that each deserves after `elapsed` core-seconds. None is ever 0."""
    least_gap = min([1.0, *(history.gap for history in histories if history.gap is not None)])
    weights = [
        _prior(is_knapsack_system, history)
        * _evidence(is_knapsack_system, history, elapsed)
        * _standing(history.gap, least_gap)
        for history in histories
    ]
    free, total = 1 - params.FLOOR * len(weights), sum(weights)
    return [params.FLOOR + free * weight / total for weight in weights]


def _prior(is_knapsack_system: bool, history: History) -> float:
    factors = (
        (history.is_part, params.PART_WEIGHT),
        (history.is_reserve, params.RESERVE_WEIGHT),
        (history.has_won, params.WINNER_WEIGHT),
        (history.kind == "outside" and not history.can_prove, params.HEURISTIC_WEIGHT),
        (is_knapsack_system and history.kind in _ENUMERATING, params.KNAPSACK_WEIGHT),
        (history.is_thin and not is_knapsack_system, params.THIN_WEIGHT),
    )
    return params.WEIGHTS[history.kind] * math.prod(factor for holds, factor in factors if holds)


def _evidence(is_knapsack_system: bool, history: History, elapsed: float) -> float:
    """An estimate counts for more as the rivals fail, and for less as it is overrun."""
    if history.forecast is None:
        return 1.0
    left, overrun, misses = history.forecast
    if left > params.OUT_OF_REACH * (elapsed + 1):
        return params.OUT_OF_REACH_WEIGHT
    if misses > params.MOST_MISSES:
        return max(params.MOST_MISSES / misses, params.OUT_OF_REACH_WEIGHT)
    trust = params.KNAPSACK_TRUST if is_knapsack_system else params.TRUST
    doubt = left / trust + params.OVERRUN_PENALTY * (overrun + history.earlier)
    age = elapsed + params.HEAD_START
    return max(1.0, age / max(doubt, age / params.MOST_BOOST))


def _standing(gap: float | None, least: float) -> float:
    if gap is None or gap <= least:
        return 1.0
    return max(params.LAG_WEIGHT, math.pow(least / gap, params.LAG_EXPONENT))


def proof_seconds(claim_seconds: float, run_seconds: float) -> float:
    """How long our engines try to prove a claim that took its solver `claim_seconds`."""
    wanted = params.PROOF_FACTOR * claim_seconds + params.PROOF_OFFSET - run_seconds
    most = params.MOST_PROOF + params.MOST_PROOF_SHARE * claim_seconds
    return min(max(wanted, params.LEAST_PROOF), most)


def forecast(estimate: float, used: float) -> Forecast:
    """For a complete search that was estimated at `estimate`, and has had `used`."""
    return Forecast(max(estimate - used, 0), max(used - params.COMPLETE_SLACK * estimate, 0))
