"""Predicts the efficiency of large clusters, by running colred's dispatcher on a virtual clock.

A simulated unit is a number of seconds. The whole search's time, the way in which units divide,
and what a task costs in Dask are measured on a real search and a real scheduler.
"""

import heapq
import itertools
import random
import statistics
import time
from collections.abc import Iterator
from dataclasses import dataclass

from colred.engines.enumerate import prepare_enumeration
from colred.engines.search import Goal, Outcome, Search, Turn, Unit
from colred.model import Problem, Proof
from colred.solving.running import Statistics
from colred.solving.running.cluster import Cluster, turn_range
from colred.solving.running.dispatch import Dispatcher
from colred.solving.running.job import Job
from colred.solving.running.pools import Reply, take_turn

WORKERS = (2, 16, 128, 512, 1024)
_REDUCTION_SECONDS = 20
_DESCENTS = 8
_PROBE_SECONDS = 0.01
_TURNS_PER_WORKER = 500


@dataclass
class Measured:
    total: float
    """The seconds of the whole search on one core."""
    shares: list[float]
    """What part of a unit went to the first of its two halves."""
    latency: float
    """How much longer than its turn a task takes."""
    service: float
    """The time that the coordinator and the scheduler spend on a task."""


def measure_units(search: Search, rng: random.Random) -> tuple[float, list[float], list[Unit]]:
    """Follow one half of each cut, chosen by estimated size, until a turn finishes the unit.

    The whole search takes its estimated nodes at the pace of those turns.
    """
    seconds, nodes, shares, units = 0.0, 0, [], []
    for _ in range(_DESCENTS):
        rest = search.root()
        while rest:
            parts = [part for unit in rest for part in search.split(unit)]
            sizes = [1 + search.estimate_nodes(part) for part in parts]
            unit = rng.choices(parts, sizes)[0]
            shares.append(sizes[0] / sum(sizes))
            reply = take_turn(search, unit, Turn(Goal.ALL, _PROBE_SECONDS))
            rest = reply.outcome.rest
            seconds, nodes = seconds + reply.seconds, nodes + reply.outcome.nodes
        units.append(unit)
    return sum(map(search.estimate_nodes, search.root())) * seconds / nodes, shares, units


def measure_overhead(job: Job, units: list[Unit], address: str) -> tuple[float, float]:
    """The latency of tasks sent one at a time, and the time for each of many sent at once."""
    pool = Cluster(address)

    def overhead(batch: list[Unit]) -> float:
        began, worked = time.perf_counter(), 0.0
        for unit in batch:
            job.search.split(unit)
            pool.start(job, unit, Turn(Goal.ALL, 0))
        for _ in batch:
            while (reply := pool.collect(1)) is None:
                pass
            worked += reply.seconds / min(len(batch), pool.threads)
        return (time.perf_counter() - began - worked) / len(batch)

    try:
        overhead(units)  # the workers learn the search
        return statistics.mean(overhead([unit]) for unit in units * 3), overhead(units * 12)
    finally:
        pool.close()


class Simulation:
    """Both the search and the pool. The coordinator serves one task at a time."""

    proof = Proof.EXHAUSTIVE

    def __init__(self, measured: Measured, workers: int) -> None:
        self.measured, self.workers, self.now = measured, workers, 0.0
        self._rng, self._serial = random.Random(workers), itertools.count()
        self._due: list[tuple[float, Reply]] = []

    def efficiency(self) -> float:
        job = Job(Problem(()), Goal.ALL, self, Statistics())
        job.waiting.add([self._unit(self.measured.total)])
        Dispatcher(job, clock=lambda: self.now).drive(self)
        return job.totals.work_seconds / self.workers / self.now

    def split(self, unit: Unit) -> list[Unit]:
        seconds, share = float(unit.split()[0]), self._rng.choice(self.measured.shares)
        if not unit.endswith("run") or share == 1:  # a real unit may allow more than one cut
            return [unit]
        return [self._unit(seconds * share), self._unit(seconds * (1 - share))]

    def slots(self, search: Search) -> int:
        return self.workers

    def turn_range(self) -> tuple[float, float]:
        return turn_range(self.workers)

    def start(self, job: Job, unit: Unit, turn: Turn) -> None:
        self.now += self.measured.service
        seconds = float(unit.split()[0])
        worked = min(seconds, turn.seconds)
        outcome = Outcome([f"{self._unit(seconds - worked)} run"] if worked < seconds else [])
        end = self.now + self.measured.latency + worked
        heapq.heappush(self._due, (end, Reply(unit, outcome, worked)))

    def collect(self, timeout: float) -> Reply:
        end, reply = heapq.heappop(self._due)
        self.now = max(self.now, end)
        return reply

    def hurry(self) -> None:
        """Nothing runs by then."""

    abandon = hurry

    def _unit(self, seconds: float) -> Unit:
        return f"{seconds!r} {next(self._serial)}"


def report(problem: Problem, address: str) -> Iterator[str]:
    began = time.perf_counter()
    search = prepare_enumeration(problem, effort=_REDUCTION_SECONDS)
    serial = time.perf_counter() - began
    total, shares, units = measure_units(search, random.Random(0))
    job = Job(problem, Goal.ALL, search, Statistics())
    measured = Measured(total, shares, *measure_overhead(job, units, address))
    yield (
        f"Measured: a reduction of {serial:.0f} s; {total:,.0f} s of search on one core, from "
        f"{len(shares)} sampled turns; a median cut of {_median_cut(shares):.0%} to the rest; "
        f"{measured.latency * 1e3:.1f} ms of latency and {measured.service * 1e3:.1f} ms of "
        "coordination for each task.\n"
    )
    yield "| workers | seconds | efficiency of the search | with the reduction |\n|---|---|---|---|"
    for workers in WORKERS:
        # A shorter search spares the simulation, and can only understate the efficiency.
        shortened = min(total, _TURNS_PER_WORKER * workers * turn_range(workers)[1])
        model = Measured(shortened, shares, measured.latency, measured.service)
        efficiency = Simulation(model, workers).efficiency()
        seconds = serial + total / workers / efficiency
        whole = (serial + total) / workers / seconds
        yield f"| {workers:,} | {seconds:,.0f} | {efficiency:.0%} | {whole:.0%} |"


def _median_cut(shares: list[float]) -> float:
    return statistics.median(min(share, 1 - share) for share in shares)
