"""A search over the integers of a range, simple enough to be plainly right."""

import threading
import time

from colred.engines.search import Goal, Outcome
from colred.model import Problem, Proof


def multiples(step, limit, **objective):
    """x = step * y with 0 <= x < limit."""
    return Problem.from_arrays([[1, -step]], 0, 0, upper=[limit - 1, None], **objective)


class Toy:
    """Tries each x in turn, at most `stride` of them in a turn."""

    kind = "toy"
    proof = Proof.EXACT
    releases_gil = True

    def __init__(self, problem, stride=7, pause=0.0):
        self.problem, self.stride, self.pause = problem, stride, pause
        self.step = -problem.rows[0].terms[1][1]
        self.visited, self.threads, self.cutoffs = [], set(), []

    def root(self):
        return [f"{self.problem.variables[0].lower} {self.problem.variables[0].upper + 1}"]

    def run(self, unit, turn):
        low, high = map(int, unit.split())
        end = min(high, low + self.stride)
        self.threads.add(threading.get_ident())
        self.cutoffs.append(turn.cutoff)
        self.visited.extend(range(low, end))
        time.sleep(self.pause)
        points = [(x, x // self.step) for x in range(low, end) if x % self.step == 0]
        rest = [f"{end} {high}"] if end < high else []
        return Outcome(rest, points[:1] if turn.goal is Goal.FIRST else points, end - low)

    def split(self, unit):
        low, high = map(int, unit.split())
        middle = (low + high) // 2
        return [f"{low} {middle}", f"{middle} {high}"] if low < middle else [unit]

    def estimate_nodes(self, unit):
        low, high = map(int, unit.split())
        return float(high - low)

    def bound(self, unit):
        low, high = map(int, unit.split())
        ends = [self.problem.objective_value((x, 0)) for x in (low, high - 1)]
        return max(ends) if self.problem.maximize else min(ends)

    def to_record(self):
        return {"stride": self.stride, "pause": self.pause}

    @classmethod
    def from_record(cls, problem, record):
        return cls(problem, **record)


class ToyTrials(Toy):
    """Trial number `lucky` finds x = 0. A unit is a first trial and a step."""

    kind = "toy trials"
    proof = None
    lucky = None

    def root(self):
        return ["0 1"]

    def run(self, unit, turn):
        number, step = map(int, unit.split())
        end = time.monotonic() + self.pause
        while number != self.lucky and time.monotonic() < end:
            if turn.stop():
                return Outcome([unit])
            time.sleep(0.001)
        self.visited.append(number)
        points = [(0, 0)] if number == self.lucky else []
        return Outcome([f"{number + step} {step}"], points, trials=1, expected_hits=0.01)

    def split(self, unit):
        number, step = map(int, unit.split())
        return [f"{number} {2 * step}", f"{number + step} {2 * step}"]

    def estimate_nodes(self, unit):
        return None
