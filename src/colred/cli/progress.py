"""Shows progress on standard error: live on a terminal, and as sparse lines in a log."""

import math
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from decimal import Context, Decimal
from typing import TYPE_CHECKING

from colred.cli.output import counted, note, printable

if TYPE_CHECKING:
    from rich.live import Live

    from colred.model import Number
    from colred.solving.running import Progress

SILENT_SECONDS = 1.5
_LONGEST_LOG_GAP = 600
_TIME_UNITS = (("years", 365.25 * 86400), ("days", 86400), ("h", 3600), ("min", 60))


@contextmanager
def show_progress(
    quiet: bool = False, *, live: bool = True
) -> Iterator["Callable[[Progress], None] | None"]:
    """The `progress` callback for a solve. Pass `live=False` if the terminal gets other output."""
    if quiet or sys.stderr is None:
        yield None
    elif live and sys.stderr.isatty() and os.environ.get("TERM") not in ("dumb", "unknown"):
        display = _Display()
        try:
            yield display.show
        finally:
            display.close()
    else:
        yield _Log().show


def describe(progress: "Progress") -> str:
    facts = []
    if progress.workers != 1:
        facts.append(counted(progress.workers, "worker"))
    if progress.nodes_per_second is not None:
        facts.append(f"{_amount(progress.nodes_per_second)} nodes/s")
    if progress.count is not None:
        facts.append(counted(progress.count, "solution"))
    if progress.estimated_count is not None:
        facts.append(f"of about {_amount(progress.estimated_count)}")
    if progress.best is not None:
        facts.append(f"best {_value(progress.best)}")
    if progress.bound is not None:
        facts.append(f"bound {_value(progress.bound)}")
    if progress.trials is not None:
        facts.append(counted(progress.trials, "trial"))
    if progress.seconds_to_solution is not None:
        facts.append(f"a solution expected in {_duration(progress.seconds_to_solution)}")
    # A complete search that is far behind the trials says nothing about when the run ends.
    if (progress.seconds_left or 0) <= 100 * (progress.seconds_to_solution or math.inf):
        facts += _extent(progress)
    heading = f"[{_duration(progress.seconds)}] {progress.phase}"
    return printable(f"{heading}: {', '.join(facts)}" if facts else heading)


def _extent(progress: "Progress") -> Iterator[str]:
    """Only a count needs the whole search: any other run may end sooner, on a solution."""
    is_count = progress.count is not None
    if progress.share_done is not None:
        percent = math.floor(min(progress.share_done, 0.999) * 1000) / 10
        yield f"{percent}% done" if is_count else f"{percent}% ruled out"
    if progress.seconds_left is not None:
        left = f"about {_duration(progress.seconds_left)} left"
        yield left if is_count else f"{left} if there is no solution"


class _Log:
    """A line whenever the time has doubled, and then one every ten minutes."""

    def __init__(self) -> None:
        self._due = SILENT_SECONDS

    def show(self, progress: "Progress") -> None:
        if progress.seconds >= self._due:
            self._due = progress.seconds + min(progress.seconds, _LONGEST_LOG_GAP)
            note(describe(progress))


class _Display:
    """Starts late, so that a short solve neither flickers nor pays for importing Rich."""

    def __init__(self) -> None:
        self._live: Live | None = None

    def show(self, progress: "Progress") -> None:
        if progress.seconds < SILENT_SECONDS:
            return
        from rich.console import Console, Group
        from rich.live import Live
        from rich.progress_bar import ProgressBar
        from rich.text import Text

        with suppress(OSError):  # a terminal that has gone must not end the run
            if self._live is None:
                console = Console(file=sys.stderr, markup=False, highlight=False, emoji=False)
                self._live = Live(
                    console=console, auto_refresh=False, transient=True, redirect_stdout=False
                )
                self._live.start()
                console.show_cursor(True)  # a kill would leave it hidden
            share = progress.share_done
            bar = [] if share is None else [ProgressBar(1.0, share, width=60)]
            self._live.update(Group(Text(describe(progress)), *bar), refresh=True)

    def close(self) -> None:
        if self._live is not None:
            with suppress(OSError):
                self._live.stop()


def _duration(seconds: float) -> str:
    for unit, size in _TIME_UNITS:
        if seconds >= 2 * size:
            return f"{_amount(seconds / size)} {unit}"
    return f"{seconds:.0f} s" if seconds >= 10 else f"{seconds:.1f} s"


def _amount(value: float) -> str:
    if value >= 1e12:
        return f"{value:.0e}"
    for word, size in (("billion", 1e9), ("million", 1e6)):
        if value >= size:
            return f"{_amount(value / size)} {word}"
    return f"{value:,.0f}" if value >= 10 else f"{value:.1f}"


def _value(value: "Number") -> str:
    """The value to twelve digits, marked with ~ if that rounds it."""
    shown = Context(prec=12).divide(Decimal(value.numerator), Decimal(value.denominator))
    return f"{'' if shown == value else '~'}{shown:g}"
