"""Loads a solve's store from a checkpoint, and saves it now and then and at the end."""

import os
import time
import warnings
from contextlib import ExitStack
from typing import Any, Self

from colred._version import __version__
from colred.files.atomic import FilePath
from colred.model import CheckError, ColredWarning, InputError, Problem
from colred.model.record import fingerprint
from colred.solving.running.envelope import read_state, write_state
from colred.solving.running.guard import Guard
from colred.solving.running.journal import Journal
from colred.solving.running.lock import locked
from colred.solving.running.store import SearchStore


def save_interval(elapsed: float, cost: float) -> float:
    """Seconds until the next save: more as the run gets old, or if a save is dear."""
    return max(min(max(0.5, elapsed / 200), 60.0), 50 * cost)


class Checkpoint:
    def __init__(
        self, path: FilePath, problem: Problem, task: str, store: SearchStore, guard: Guard
    ) -> None:
        self._path, self._store, self._guard = os.fspath(path), store, guard
        self._owner = {"model": fingerprint(problem), "task": task}
        self.journal = Journal(self._path)
        self._began = time.monotonic()
        self._due = self._began + save_interval(0, 0)
        self._cost = 0.0
        self._failed = False

    def __enter__(self) -> Self:
        with ExitStack() as exits:
            # Read once before locking, so that nothing is made beside a file that is refused.
            self._read()
            exits.enter_context(locked(self._path))
            if (state := self._read()) is not None:
                self.journal.load(state["solutions"])
                self._store.load(state)
            self._save()  # a folder that cannot be written is better found now than later
            self._guard.install()
            exits.callback(self._guard.uninstall)
            self._exits = exits.pop_all()
        return self

    def __exit__(self, kind: Any, error: BaseException | None, traceback: Any) -> None:
        with self._exits:
            if self._failed or self._guard.torn or isinstance(error, CheckError):
                return
            try:
                with self._guard:
                    self._save()
            except InputError as failure:  # the answer in hand is worth more than the save
                warnings.warn(str(failure), ColredWarning, stacklevel=1)

    def save_if_due(self) -> None:
        if self.journal.is_full:
            with self._guard:
                self.journal.spill()
        if (began := time.monotonic()) >= self._due:
            self._save()
            now = time.monotonic()
            # The lesser of two, so that one stall of the disk does not put off the next save.
            cost, self._cost = min(self._cost, now - began), now - began
            self._due = now + save_interval(now - self._began, cost)

    def _read(self) -> dict[str, Any] | None:
        state = read_state(self._path)
        if state is not None and state["model"] != self._owner["model"]:
            raise InputError("the checkpoint belongs to another model", self._path)
        if state is not None and state["task"] != (task := self._owner["task"]):
            cause = f"the checkpoint belongs to another task ({state['task']}), not this ({task})"
            raise InputError(cause, self._path)
        return state

    def _save(self) -> None:
        state = self._owner | {"colred": __version__, "solutions": self.journal.to_record()}
        try:
            self.journal.sync()
            write_state(self._path, state | self._store.to_record())
        except (InputError, OSError) as error:
            self._failed = True
            reason = getattr(error.__cause__ or error, "strerror", None) or error
            kept = "; the last good one is kept" if os.path.exists(self._path) else ""
            raise InputError(f"cannot write the checkpoint: {reason}{kept}", self._path) from None
