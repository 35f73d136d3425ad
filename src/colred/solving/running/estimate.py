"""Measures the pace of one job, and estimates what is left of it."""

import time
from collections import deque

from colred.engines.search import Goal, Unit
from colred.solving.running.job import Job
from colred.solving.running.statistics import CONVINCING_HITS

_BUDGET = 0.01
"""The share of one thread's time that estimates may take."""
_SAMPLE = 48
_GROWTH = 1.5
"""An estimate of the total that grows by this while the nodes double is not one."""


class TimeEstimate:
    """Rates count only this process's work, since a resumed run may have other workers."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self._first = job.totals
        self._sizes: dict[Unit, float] = {}
        self._total_nodes: float | None = None
        self._total_points: float | None = None
        self._past: deque[tuple[int, float]] = deque()
        """The nodes done at each estimate and the total that it gave, back to half the nodes."""
        self._began, self._due = time.monotonic(), 0.0

    def refresh(self) -> None:
        """Estimate the open units anew, if the budget allows."""
        began, job = time.monotonic(), self.job
        # A better solution can end an optimisation at any moment, so its tree has no known size.
        if began < self._due or job.done or job.goal is Goal.BEST:
            return
        cpu, units, nodes = time.thread_time(), job.open_units(), job.totals.nodes
        left = self._estimate(units)
        self._total_nodes = None if left is None else nodes + left
        if self._total_nodes is not None:
            self._past.append((nodes, self._total_nodes))
        while len(self._past) > 1 and 2 * self._past[1][0] <= nodes:
            self._past.popleft()
        if job.goal is Goal.ALL:
            self._total_points = self._points(units)
        self._due = began + (time.thread_time() - cpu) / _BUDGET

    def nodes_per_second(self) -> float | None:
        totals, first = self.job.totals, self._first
        nodes, seconds = totals.nodes - first.nodes, totals.seconds - first.seconds
        return nodes / seconds if nodes > 0 and seconds > 0 else None

    def share_done(self) -> float | None:
        """Withheld while the search has outgrown an earlier estimate, as a lopsided tree does."""
        nodes, total = self.job.totals.nodes, self._total_nodes
        if not total or nodes > total or total > _GROWTH * self._past[0][1]:
            return None
        return nodes / total

    def seconds_left(self) -> float | None:
        rate = self._rate(self.job.totals.nodes - self._first.nodes)
        if rate is None or self._total_nodes is None or self.share_done() is None:
            return None
        return (self._total_nodes - self.job.totals.nodes) / rate

    def total_count(self) -> float | None:
        return self._total_points

    def seconds_to_solution(self) -> float | None:
        """Trials are independent, so the wait does not shrink with those that failed."""
        if self.job.totals.expected_hits >= CONVINCING_HITS:
            return None
        rate = self._rate(self.job.totals.expected_hits - self._first.expected_hits)
        return None if rate is None else 1 / rate

    def _rate(self, amount: float) -> float | None:
        """For each second of the run, in which the job may have had to share the cores."""
        seconds = time.monotonic() - self._began
        return amount / seconds if amount > 0 and seconds > 0 else None

    def _points(self, units: list[Unit]) -> float | None:
        """By sampling if the search can, and otherwise in proportion to the nodes."""
        count, share = self.job.totals.count, self.share_done()
        if estimate := getattr(self.job.search, "estimate_points", None):
            sample = [estimate(unit) for unit in units[:: 1 + len(units) // _SAMPLE]]
            if sample and None not in sample:
                return float(count + sum(sample) / len(sample) * len(units))
        return count / share if count and share else None

    def _estimate(self, units: list[Unit]) -> float | None:
        """Sum the sizes that are known. Of many new units, an even sample stands for all."""
        sizes = self._sizes = {unit: self._sizes[unit] for unit in units if unit in self._sizes}
        new = [unit for unit in units if unit not in sizes]
        sample = new[:: 1 + len(new) // _SAMPLE]
        sampled = 0.0
        for unit in sample:
            if (size := self.job.search.estimate_nodes(unit)) is None:
                return None
            sizes[unit] = size
            sampled += size
        unsampled = sampled / len(sample) * (len(new) - len(sample)) if sample else 0.0
        return sum(sizes.values()) + unsampled
