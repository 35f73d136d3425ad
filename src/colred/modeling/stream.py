"""Turns the callback of `solve` into an iterator, by running the search in a thread."""

import queue
import threading
import weakref
from collections.abc import Callable, Generator, Mapping
from contextlib import suppress
from typing import Any

from colred.model import Number, Problem, Result, Status, StoppedError
from colred.solving import solve

_AHEAD = 256
"""The solutions that the search may find before they are asked for."""


class _Producer:
    def __init__(self, problem: Problem, options: dict[str, Any]) -> None:
        self.items: queue.Queue[Mapping[str, Number] | Result | BaseException] = queue.Queue(_AHEAD)
        self._is_closed = False
        self._progress: Callable[[Any], object] | None = options.pop("progress", None)
        self._thread = threading.Thread(target=self._run, args=(problem, options), daemon=True)
        self._thread.start()

    def close(self) -> None:
        self._is_closed = True
        if threading.current_thread() is not self._thread:  # it may run the garbage collector
            with suppress(queue.Empty):
                while True:
                    self.items.get_nowait()
            self._thread.join()

    def _run(self, problem: Problem, options: dict[str, Any]) -> None:
        try:
            self.items.put(solve(problem, on_solution=self._put, progress=self._watch, **options))
        except BaseException as error:
            self.items.put(error)

    def _put(self, solution: Mapping[str, Number]) -> None:
        if self._is_closed:
            raise StoppedError
        self.items.put(solution)

    def _watch(self, progress: Any) -> bool:
        return self._is_closed or bool(self._progress and self._progress(progress))


def stream_solutions(
    problem: Problem, options: dict[str, Any]
) -> Generator[Mapping[str, Number], None, None]:
    producer = _Producer(problem, options)
    close = weakref.finalize(producer, producer.close)  # also at exit, for an abandoned iterator
    try:
        while not isinstance(item := producer.items.get(), Result):
            if isinstance(item, BaseException):
                raise item
            yield item
    finally:
        close()
    if item.status is Status.LIMIT:
        raise StoppedError("a limit came before the last solution; there may be more")
