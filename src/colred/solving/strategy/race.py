"""Shares time among ways to the same answer, in turns that grow."""

import math
import time
from collections.abc import Callable, Sequence
from typing import NamedTuple

FAVOURITE = 30.0
"""The share of an entrant that is all but sure to win, against a rival's share of 1."""

_OPENING_SECONDS = 0.1
_GROWTH = 1.5


class Entrant(NamedTuple):
    share: Callable[[], float]
    """Its claim on time, relative to the others. With 0 it is out of the race."""
    step: Callable[[float | None], bool | None]
    """Go on for about so many seconds; `None` is until it has the answer or must stop.

    Returning true waives the turn: it counts as used, and the next one will be longer.
    """


class Race:
    """The time spent stays in proportion to the shares, so no entrant is starved."""

    def __init__(self, entrants: Sequence[Entrant], is_over: Callable[[], bool]) -> None:
        self._entrants, self._is_over = entrants, is_over
        self._spent = [_OPENING_SECONDS] * len(entrants)

    def step(self, seconds: float | None) -> None:
        deadline = math.inf if seconds is None else time.monotonic() + seconds
        while not self._is_over():
            shares = [entrant.share() for entrant in self._entrants]
            if self._is_over():  # sizing up the problem may have settled it
                return
            queue = sorted((self._spent[k] / share, k) for k, share in enumerate(shares) if share)
            k, started = queue[0][1], time.monotonic()
            length = max(deadline - started, _OPENING_SECONDS / 10)
            if len(queue) > 1:
                length = min(length, _GROWTH * queue[1][0] * shares[k] - self._spent[k])
            waived = self._entrants[k].step(None if length == math.inf else length)
            self._spent[k] += length if waived else time.monotonic() - started
            if time.monotonic() >= deadline:
                return
