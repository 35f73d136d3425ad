"""Ctrl-C keeps what was found: the `KeyboardInterrupt` carries it as `result`."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from colred.model import Result


def result_of(interrupt: KeyboardInterrupt) -> Result | None:
    return getattr(interrupt, "result", None)


def carry(interrupt: KeyboardInterrupt, result: Result) -> None:
    # A subclass would do too, but then Python would not end as a shell expects after Ctrl-C.
    interrupt.result = result  # type: ignore[attr-defined]


@contextmanager
def keeping(so_far: Callable[[], Result]) -> Iterator[None]:
    try:
        yield
    except KeyboardInterrupt as interrupt:
        carry(interrupt, so_far())
        raise
