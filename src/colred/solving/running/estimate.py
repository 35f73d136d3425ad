"""Measures the pace of one job, and estimates what is left of it."""

import time

from colred.engines.search import Unit
from colred.solving.running.job import Job
from colred.solving.running.statistics import CONVINCING_HITS

_BUDGET = 0.01
"""The share of one thread's time that estimates may take."""
_SAMPLE = 48


class TimeEstimate:
    """Rates count only this process's work, since a resumed run may have other workers."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self._first = job.totals
        self._sizes: dict[Unit, float] = {}
        self._total_nodes: float | None = None
        self._due = 0.0

    def refresh(self) -> None:
        """Estimate the open units anew, if the budget allows."""
        began = time.monotonic()
        if began < self._due or self.job.done:
            return
        cpu = time.thread_time()
        left = self._estimate(self.job.open_units())
        self._total_nodes = None if left is None else self.job.totals.nodes + left
        self._due = began + (time.thread_time() - cpu) / _BUDGET

    def nodes_per_second(self) -> float | None:
        return self._rate(self.job.totals.nodes - self._first.nodes)

    def share_done(self) -> float | None:
        return min(1.0, self.job.totals.nodes / self._total_nodes) if self._total_nodes else None

    def seconds_left(self) -> float | None:
        rate = self.nodes_per_second()
        if rate is None or self._total_nodes is None:
            return None
        return max(0.0, self._total_nodes - self.job.totals.nodes) / rate

    def seconds_to_solution(self) -> float | None:
        """Trials are independent, so the wait does not shrink with those that failed."""
        if self.job.totals.expected_hits >= CONVINCING_HITS:
            return None
        rate = self._rate(self.job.totals.expected_hits - self._first.expected_hits)
        return None if rate is None else 1 / rate

    def _rate(self, amount: float) -> float | None:
        seconds = self.job.totals.seconds - self._first.seconds
        return amount / seconds if amount > 0 and seconds > 0 else None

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
