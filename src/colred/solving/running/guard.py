"""Keeps signals from tearing the state that a checkpoint saves."""

import signal
from types import FrameType
from typing import Any


class Guard:
    """A context in which the books are changed. Once installed, it holds signals until the end.

    SIGTERM, which would end the process before it could save, acts like Ctrl-C.
    """

    def __init__(self) -> None:
        self.torn = False
        """A change failed half way, so the books must not be saved."""
        self._depth = 0
        self._held: int | None = None
        self._previous: dict[int, Any] = {}

    def install(self) -> None:
        for number in (signal.SIGINT, signal.SIGTERM):
            if signal.getsignal(number) not in (signal.SIG_IGN, None):
                try:
                    self._previous[number] = signal.signal(number, self._handle)
                except ValueError:  # not the main thread, which alone receives signals
                    return

    def uninstall(self) -> None:
        while self._previous:
            signal.signal(*self._previous.popitem())

    def __enter__(self) -> None:
        self._depth += 1

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        self.torn |= kind is not None
        self._depth -= 1
        if self._held is not None and not self._depth:
            number, self._held = self._held, None
            self._handle(number, None)

    def _handle(self, number: int, frame: FrameType | None) -> None:
        if self._depth:
            self._held = number
        elif callable(previous := self._previous.get(number)):
            previous(number, frame)
        else:
            raise KeyboardInterrupt
