"""Gathers the state of a solve into `Progress` snapshots."""

import time
from collections.abc import Callable
from dataclasses import replace
from threading import get_ident

from colred.engines.search import Goal
from colred.model import Number, Problem
from colred.solving.running.estimate import TimeEstimate
from colred.solving.running.job import Job
from colred.solving.running.progress import Progress

INTERVAL = 0.25


class ProgressReporter:
    """Calls back a few times a second, and only on the thread that began the solve."""

    def __init__(self, problem: Problem, callback: Callable[[Progress], object] | None) -> None:
        self.phase: str | None = None
        """The driver's own word for what it is doing."""
        self.activity = "preparing"
        self.best: Number | None = None
        self.bound: Number | None = None
        self.workers = 1
        self.stopped = False
        self.error: Exception | None = None
        """What the callback raised, kept until it can pass without crossing an engine."""
        self._problem, self._callback, self._thread = problem, callback, get_ident()
        self._began = time.monotonic()
        self._due = self._began + INTERVAL
        self._estimates: dict[Job, TimeEstimate] = {}
        self._current: TimeEstimate | None = None

    def watch(self, job: Job, is_whole: bool) -> None:
        """Follow a job. Only one whose end is the run's end gives a share done or a time left."""
        self._estimates = {other: e for other, e in self._estimates.items() if not other.done}
        if self._current is None or self._current.job is not job:
            self._current = self._estimates.get(job) or TimeEstimate(job)
        if is_whole:
            self._estimates[job] = self._current
        self.activity = "searching" if job.totals.proof else "running trials"

    def due(self) -> bool:
        if self._callback is None or self.stopped:
            return False
        return time.monotonic() >= self._due and get_ident() == self._thread

    def refresh(self) -> None:
        is_shown = self._current is not None and self._current.job in self._estimates
        if (
            self._callback
            and self._current
            and is_shown
            and time.monotonic() >= self._began + INTERVAL
        ):
            self._current.refresh()

    def emit(self, nodes: int) -> None:
        assert self._callback is not None
        try:
            self.stopped = bool(self._callback(self._snapshot(nodes)))
        except Exception as error:
            self.stopped, self.error = True, error
        self._due = time.monotonic() + INTERVAL

    def _snapshot(self, nodes: int) -> Progress:
        shown = Progress(
            phase=f"{self.phase}, {self.activity}" if self.phase else self.activity,
            seconds=time.monotonic() - self._began,
            workers=self.workers,
            nodes=nodes,
            nodes_per_second=self._current.nodes_per_second() if self._current else None,
            best=self.best,
            bound=self.bound,
        )
        for job, estimate in self._estimates.items():
            if job.goal is Goal.ALL and job.totals.count >= (shown.count or 0):
                shown = replace(shown, count=job.totals.count)
            if job.goal is Goal.BEST and job.problem is self._problem:
                shown = self._with_values(shown, job)
            if job.done:
                continue
            if not job.totals.proof:
                wait = estimate.seconds_to_solution()
                shown = replace(shown, trials=job.totals.trials, seconds_to_solution=wait)
                continue
            if (total := estimate.total_count()) is not None and (
                shown.estimated_count is None or job.totals.count == shown.count
            ):
                shown = replace(shown, estimated_count=total)
            left = estimate.seconds_left()
            if left is not None and (shown.seconds_left is None or left < shown.seconds_left):
                shown = replace(shown, share_done=estimate.share_done(), seconds_left=left)
        return shown

    def _with_values(self, shown: Progress, job: Job) -> Progress:
        statistics = job.statistics()
        value = None if statistics.point is None else job.problem.objective_value(statistics.point)
        better, tighter = (max, min) if job.problem.maximize else (min, max)
        return replace(
            shown,
            best=better((v for v in (shown.best, value) if v is not None), default=None),
            bound=tighter(
                (v for v in (shown.bound, statistics.bound) if v is not None), default=None
            ),
        )
