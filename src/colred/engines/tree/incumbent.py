"""The best point that is known, shared by all that search one problem."""

import threading

from colred.model import Number, Point, Problem


def beats(problem: Problem, value: Number, other: Number | None) -> bool:
    return other is None or (value > other if problem.maximize else value < other)


def better(problem: Problem, one: Number | None, other: Number | None) -> Number | None:
    """Of two objective values, where `None` is the worst."""
    return one if one is not None and beats(problem, one, other) else other


class Incumbent:
    def __init__(self, problem: Problem, point: Point | None = None) -> None:
        self._problem, self._lock = problem, threading.Lock()
        self.point = point

    @property
    def value(self) -> Number | None:
        return None if (point := self.point) is None else self._problem.objective_value(point)

    def offer(self, point: Point | None) -> bool:
        """Keep a solution if it is better. True if it was."""
        with self._lock:
            if point is None or not beats(
                self._problem, self._problem.objective_value(point), self.value
            ):
                return False
            self.point = point
            return True
