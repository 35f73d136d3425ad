"""The one door through which every search of a solve is run."""

import math
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from functools import partial
from typing import TYPE_CHECKING, Any, Self

from colred.engines.search import Goal, Search
from colred.files.atomic import FilePath
from colred.model import Number, Point, Problem, StoppedError
from colred.model.stop import Stop, never
from colred.solving.running.dispatch import Dispatcher
from colred.solving.running.guard import Guard
from colred.solving.running.job import Job
from colred.solving.running.pools import CallingThread, Pool, Threads, usable_cores
from colred.solving.running.progress import Progress
from colred.solving.running.reporter import ProgressReporter
from colred.solving.running.statistics import Statistics
from colred.solving.running.store import Entry, SearchStore

if TYPE_CHECKING:
    from colred.solving.running.checkpoint import Checkpoint
    from colred.solving.running.cluster import Cluster

OnPoints = Callable[[Sequence[Point]], object]


class Runner:
    """A context that holds the workers, the limits and the checkpoint of one solve.

    Ctrl-C, and SIGTERM if there is a checkpoint, raise `KeyboardInterrupt`. Leaving the context
    ends the workers and saves. All callbacks run on the calling thread.
    """

    def __init__(
        self,
        problem: Problem,
        *,
        task: str,
        threads: int | None = None,
        time_limit: float | None = None,
        checkpoint: FilePath | None = None,
        cluster: Any = None,
        progress: Callable[[Progress], object] | None = None,
    ) -> None:
        """`task` says in a few words what is asked; a checkpoint of another task is refused."""
        self._problem, self._task = problem, task
        self._path, self._address = checkpoint, cluster
        self._threads = threads or usable_cores()
        self._began = time.monotonic()
        self._deadline = math.inf if time_limit is None else self._began + time_limit
        self._store, self._guard, self._reporter = (
            SearchStore(),
            Guard(),
            ProgressReporter(problem, progress),
        )
        self._checkpoint: Checkpoint | None = None
        self._cluster: Cluster | None = None
        self._local: Threads | None = None
        self._met: set[Job] = set()
        self._cancelled = False
        self._exits = ExitStack()
        self.notes: dict[str, Any] = self._store.notes
        """JSON data of the driver's, which the checkpoint keeps. Change it in place."""

    def __enter__(self) -> Self:
        with ExitStack() as exits:
            if self._path is not None:
                from colred.solving.running.checkpoint import Checkpoint

                opened = Checkpoint(self._path, self._problem, self._task, self._store, self._guard)
                self._checkpoint = exits.enter_context(opened)
            if self._address is not None:
                from colred.solving.running.cluster import Cluster

                self._cluster = Cluster(self._address)
                exits.callback(self._cluster.close)
            self._exits = exits.pop_all()
        return self

    def __exit__(self, kind: Any, error: Any, traceback: Any) -> None:
        self.cancel()
        self._exits.__exit__(kind, error, traceback)
        if self._reporter.error is not None and (error is None or isinstance(error, StoppedError)):
            raise self._reporter.error

    @property
    def threads(self) -> int:
        """How many workers there are: local threads, or those of the cluster."""
        return max(1, self._cluster.threads) if self._cluster else self._threads

    @property
    def nodes(self) -> int:
        return self._store.nodes

    @property
    def has_searches(self) -> bool:
        return bool(self._store.to_record()["searches"])

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    def stop(self) -> bool:
        """The `Stop` of the whole solve. Polling it also keeps the progress callback fed."""
        if self._reporter.due():
            self._reporter.emit(self.nodes)
        return self._cancelled or self._reporter.stopped or time.monotonic() >= self._deadline

    def cancel(self) -> None:
        """Make `stop` true from now on."""
        self._cancelled = True

    def seconds_left(self) -> float | None:
        """The time until the limit, if there is one."""
        return None if self._deadline == math.inf else max(0.0, self._deadline - time.monotonic())

    def report(self, **facts: Any) -> None:
        """Tell the progress callback a `phase`, `activity`, `workers`, `best` or `bound`."""
        for name, value in facts.items():
            setattr(self._reporter, name, value)

    def add_nodes(self, nodes: int) -> None:
        """Count those of an outside solver."""
        self._store.other_nodes += nodes

    def search(
        self, problem: Problem, label: str, build: Callable[[], Search] | None = None
    ) -> Search:
        """The prepared search, built only if it is unknown. May raise `StoppedError`."""
        entry = self._store.entry(self._store.key(problem, label))
        search = entry.prepared(problem, build and partial(self._build, build))
        if self._checkpoint:  # a longer reduction may follow, in which nothing is saved
            self._checkpoint.save_if_due()
        return search

    def knows(self, problem: Problem, label: str, goal: Goal | None = None) -> bool:
        """Whether this search needs no building: it is at hand, or has reached `goal`."""
        entry = self._store.entry(self._store.key(problem, label))
        return entry.has_search or (goal is not None and entry.job(problem, goal) is not None)

    def peek(self, problem: Problem, label: str, goal: Goal) -> Statistics | None:
        """The statistics of a search that was run before, perhaps by an earlier process."""
        job = self._store.entry(self._store.key(problem, label)).job(problem, goal)
        return job.statistics() if job else None

    def run(
        self,
        problem: Problem,
        label: str,
        build: Callable[[], Search] | None,
        goal: Goal,
        *,
        seconds: float | None = None,
        work: float | None = None,
        nodes: int | None = None,
        threads: int | None = None,
        is_whole: bool = True,
        until: Callable[[Statistics], bool] | None = None,
        stop: Stop = never,
        cutoff: Number | None = None,
        on_points: OnPoints | None = None,
    ) -> Statistics:
        """Go on with a search until its goal is reached, a limit comes or `until` is true.

        `seconds` is wall time and leaves out `build`; `work` is counted instead, and `nodes` limits
        the search's total. `until` lets the running turns end, and `stop` does not. `is_whole` is
        whether the search's end is the run's. `on_points` first gets what a checkpoint holds: every
        point for `Goal.ALL`, otherwise the first or best.
        """
        key = self._store.key(problem, label)
        try:
            job = self._job(self._store.entry(key), problem, build, goal, cutoff)
        except StoppedError:
            return Statistics()
        if on_points is not None and job not in self._met:
            self._replay(key, job, on_points)
        self._met.add(job)
        job.lists = on_points is not None
        if job.done or (seconds is not None and seconds <= 0):
            return job.statistics()
        self._reporter.watch(job, is_whole)
        left = math.inf if seconds is None else seconds
        end = job.totals.seconds + left
        most_work = math.inf if work is None else job.totals.work + work
        most_nodes = math.inf if nodes is None else nodes

        def enough() -> bool:
            totals = job.totals
            is_spent = (
                totals.seconds >= end or totals.work >= most_work or totals.nodes >= most_nodes
            )
            return is_spent or bool(until and until(job.statistics()))

        dispatcher = Dispatcher(
            job,
            stop=lambda: stop() or self.stop(),
            enough=enough,
            deadline=min(self._deadline, time.monotonic() + left),
            work=None if work is None else most_work,
            nodes=most_nodes,
            most_slots=None if self._cluster else threads,
            tick=self._tick,
            guard=self._guard,
        )
        if on_points is not None:
            dispatcher.deliver = on_points
            if goal is Goal.ALL and (checkpoint := self._checkpoint):
                dispatcher.record = partial(checkpoint.journal.append, key)
        self._drive(dispatcher)
        return job.statistics()

    def _build(self, build: Callable[[], Search]) -> Search:
        self._reporter.activity = "reducing"
        if not self.stop():
            search = build()
            # A reduction that was cut short must not become the basis of a resumed run.
            if not (self.stop() and search.root()):
                return search
        raise StoppedError("a limit came before the search began")

    def _job(
        self,
        entry: Entry,
        problem: Problem,
        build: Callable[[], Search] | None,
        goal: Goal,
        cutoff: Number | None,
    ) -> Job:
        job = entry.job(problem, goal)
        if job is None or not job.serves(cutoff):
            search = entry.prepared(problem, build and partial(self._build, build))
            nodes = job.totals.nodes if job else 0
            job = Job(
                problem, goal, search, Statistics(kind=search.kind, proof=search.proof, nodes=nodes)
            )
            job.waiting.add(search.root())
            entry.jobs[goal] = job
        if goal is Goal.BEST:
            with self._guard:
                job.tighten(cutoff)
        return job

    def _replay(self, key: str, job: Job, on_points: OnPoints) -> None:
        if job.goal is Goal.ALL and self._checkpoint:
            for points in self._checkpoint.journal.replay(key, job.totals.count):
                job.check(points, None)
                on_points(points)
        elif job.totals.point is not None:
            on_points([job.totals.point])

    def _drive(self, dispatcher: Dispatcher) -> None:
        job, threads = dispatcher.job, dispatcher.most_slots or self._threads
        if not self._cluster and not (job.search.releases_gil and threads > 1):
            dispatcher.drive(CallingThread())
            return
        # Most searches end within their first turn. A trial may be long, and is not tried here.
        if job.search.proof and not job.totals.seconds:
            dispatcher.drive(CallingThread(), turns=1)
        if not job.done:
            self._reporter.workers = max(self._reporter.workers, threads)
            dispatcher.drive(self._workers())

    def _workers(self) -> Pool:
        if self._cluster:
            return self._cluster
        if self._local is None:
            self._local = Threads(self._threads)
            self._exits.callback(self._local.close)
        return self._local

    def _tick(self) -> None:
        if self._checkpoint:
            self._checkpoint.save_if_due()
        if self._cluster:
            self._reporter.workers = self._cluster.threads
        self._reporter.refresh()
