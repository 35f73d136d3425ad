"""Work that polls a `Stop`, made to pause at a poll and go on later with nothing lost."""

import math
import threading
import time
from collections.abc import Callable
from typing import Generic, TypeVar

from colred.model import StoppedError
from colred.model.stop import Stop

T = TypeVar("T")

_POLL_SECONDS = 0.01
_UNWIND_SECONDS = 0.1
_CANCELLED = "colred-cancelled"


class Task(Generic[T]):
    """Runs on a thread of its own, so the caller keeps a limit even between two distant polls."""

    def __init__(self, work: Callable[[Stop], T]) -> None:
        self._work, self._owner = work, threading.current_thread()
        self._may_run, self._has_ended = threading.Event(), threading.Event()
        self._is_cancelled = False
        self._error: BaseException | None = None
        self._thread: threading.Thread | None = None

    def run(self, seconds: float, stop: Stop) -> bool:
        """Let it go on until it has ended, which gives true, or until the time is up or `stop`."""
        end = time.monotonic() + seconds
        self._may_run.set()
        try:
            if self._thread is None:
                self._thread = threading.Thread(target=self._main, name="colred-task")
                self._thread.start()
            while not self._has_ended.wait(min(_POLL_SECONDS, max(end - time.monotonic(), 0))):
                if time.monotonic() >= end or stop():
                    return False
            return True
        finally:
            self._may_run.clear()

    def result(self) -> T:
        if self._error is not None:
            raise self._error
        return self._result

    def cancel(self) -> None:
        self._is_cancelled = True
        self._may_run.set()
        if self._thread is not None and not self._has_ended.is_set():
            self._thread.name = _CANCELLED

    def _main(self) -> None:
        try:
            self._result = self._work(self._stop)
        except BaseException as error:
            self._error = error
        self._has_ended.set()

    def _stop(self) -> bool:
        while not (self._is_cancelled or self._may_run.is_set() or self._may_run.wait(1)):
            self._is_cancelled |= not self._owner.is_alive()  # or Python could never exit
        return self._is_cancelled


def await_cancelled() -> None:
    """Give the cancelled tasks a moment to reach their next poll. Later ones end by themselves."""
    end = time.monotonic() + _UNWIND_SECONDS
    for thread in threading.enumerate():
        if thread.name == _CANCELLED and thread.is_alive():
            thread.join(max(end - time.monotonic(), 0))


def until_stopped(work: Callable[[Stop], T], stop: Stop) -> T:
    """The result of `work`, or `StoppedError` at once on `stop`."""
    task = Task(work)
    try:
        if stop() or not task.run(math.inf, stop):
            raise StoppedError
        return task.result()
    finally:
        task.cancel()
