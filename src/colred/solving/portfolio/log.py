"""What `-v` prints to standard error."""

import sys
import time
from collections.abc import Callable
from contextlib import suppress
from typing import TypeAlias

Log: TypeAlias = Callable[[str], None]


def make_log(verbose: bool) -> Log:
    started = time.monotonic()

    def log(text: str) -> None:
        if verbose and sys.stderr is not None:
            with suppress(OSError):  # a log that has gone must not end the run
                print(f"{time.monotonic() - started:8.2f} s  {text}", file=sys.stderr, flush=True)

    return log
