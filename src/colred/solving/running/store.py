"""Every search of a solve and every job on it, live or as a checkpoint stored them."""

from collections import OrderedDict
from collections.abc import Callable
from typing import Any

from colred.engines.registry import restore_search
from colred.engines.search import Goal, Search
from colred.model import Point, Problem, Proof
from colred.model.record import fingerprint, number_from_record, number_to_record
from colred.solving.running.job import Job
from colred.solving.running.statistics import Statistics

Record = dict[str, Any]

RECENT_PROBLEMS = 8
"""More than a solve has in play at once."""
_TOTALS = ("count", "nodes", "trials", "expected_hits", "seconds", "work_seconds", "kind")


class Entry:
    """One search and its jobs. What was stored comes to life when it is first asked for."""

    def __init__(self, stored: Record | None = None) -> None:
        self.search: Search | None = None
        self.jobs: dict[Goal, Job] = {}
        self._search_record: Record | None = stored["search"] if stored else None
        self._job_records: Record = stored["jobs"] if stored else {}

    @property
    def nodes(self) -> int:
        stored: int = sum(record["nodes"] for record in self._job_records.values())
        return stored + sum(job.totals.nodes for job in self.jobs.values())

    @property
    def has_search(self) -> bool:
        return self.search is not None or self._search_record is not None

    def prepared(self, problem: Problem, build: Callable[[], Search] | None) -> Search:
        if self.search is None and self._search_record is not None:
            stored = self._search_record
            self.search = restore_search(stored["kind"], problem, stored["record"])
        if self.search is None:
            assert build is not None  # an open job is always stored with its search
            self.search = build()
        return self.search

    def job(self, problem: Problem, goal: Goal) -> Job | None:
        if goal not in self.jobs and (record := self._job_records.get(goal)):
            search = None if record["done"] else self.prepared(problem, None)
            self.jobs[goal] = _job_from_record(problem, goal, search, record)
        self._job_records.pop(goal, None)
        return self.jobs.get(goal)

    def to_record(self, is_recent: bool) -> Record:
        """Leave out the search if no job needs it, and an old search for a first point.

        That one has lost a race or answers a past question, and to begin it again is sound.
        """
        jobs = self._job_records | {goal: _job_to_record(job) for goal, job in self.jobs.items()}
        if not is_recent and Goal.FIRST in jobs and not jobs[Goal.FIRST]["done"]:
            del jobs[Goal.FIRST]
        if (jobs or not is_recent) and all(record["done"] for record in jobs.values()):
            return {"search": None, "jobs": jobs}
        if self._search_record is None and self.search is not None:
            self._search_record = {"kind": self.search.kind, "record": self.search.to_record()}
        return {"search": self._search_record, "jobs": jobs}


class SearchStore:
    def __init__(self) -> None:
        self.notes: Record = {}
        self._entries: OrderedDict[str, Entry] = OrderedDict()
        self.other_nodes = 0
        """Those of outside solvers, and of the jobs that a checkpoint left out."""
        self._digests: dict[int, tuple[Problem, str]] = {}
        """By identity, since hashing a problem costs as much as its digest."""

    @property
    def nodes(self) -> int:
        return self.other_nodes + sum(entry.nodes for entry in self._entries.values())

    def key(self, problem: Problem, label: str) -> str:
        if id(problem) not in self._digests:
            if len(self._digests) > 4 * RECENT_PROBLEMS:
                self._digests.clear()
            self._digests[id(problem)] = problem, fingerprint(problem)
        return f"{self._digests[id(problem)][1]} {label}"

    def entry(self, key: str) -> Entry:
        entry = self._entries.setdefault(key, Entry())
        self._entries.move_to_end(key)
        return entry

    def to_record(self) -> Record:
        problems = dict.fromkeys(key.split()[0] for key in reversed(self._entries))
        recent = tuple(problems)[:RECENT_PROBLEMS]
        searches = {key: e.to_record(key.startswith(recent)) for key, e in self._entries.items()}
        kept = {key: record for key, record in searches.items() if any(record.values())}
        return {"notes": self.notes, "nodes": self.nodes, "searches": kept}

    def load(self, record: Record) -> None:
        self.notes.update(record["notes"])
        self._entries.update((key, Entry(stored)) for key, stored in record["searches"].items())
        self.other_nodes = record["nodes"] - self.nodes


def _job_to_record(job: Job) -> Record:
    totals = job.totals
    return {name: getattr(totals, name) for name in _TOTALS} | {
        "proof": totals.proof,
        "point": _point_to_record(totals.point),
        "ray": _point_to_record(totals.ray),
        "cutoff": None if job.cutoff is None else number_to_record(job.cutoff),
        "done": job.done,
        "finished": job.finished,
        "units": [] if job.done else job.open_units(),
    }


def _job_from_record(problem: Problem, goal: Goal, search: Search | None, record: Record) -> Job:
    totals = Statistics(
        **{name: record[name] for name in _TOTALS},
        proof=record["proof"] and Proof(record["proof"]),
        point=_point_from_record(record["point"]),
        ray=_point_from_record(record["ray"]),
    )
    job = Job(problem, goal, search, totals)
    job.check([] if totals.point is None else [totals.point], totals.ray)
    job.tighten(None if record["cutoff"] is None else number_from_record(record["cutoff"]))
    job.waiting.add(record["units"])
    job.units_dropped = record["done"] and not record["finished"]
    return job


def _point_to_record(point: Point | None) -> list[int | str] | None:
    return None if point is None else [number_to_record(value) for value in point]


def _point_from_record(record: list[object] | None) -> Point | None:
    return None if record is None else tuple(map(number_from_record, record))
