"""Reads a command's model, with progress if that takes a while."""

import os
import sys
import time
from contextlib import suppress

from colred.cli.output import note
from colred.cli.progress import SILENT_SECONDS
from colred.formats.reading import Reading, read_model
from colred.model.floats import Floats

_TERMINAL_GAP = 0.2


def read_showing_progress(path: str, floats: Floats = "auto", quiet: bool = False) -> Reading:
    """On a terminal one line is rewritten; a log gets a line whenever the time has doubled."""
    if quiet or sys.stderr is None:
        return read_model(path, floats)
    is_live = sys.stderr.isatty() and os.environ.get("TERM") not in ("dumb", "unknown")
    started, due = time.monotonic(), SILENT_SECONDS

    def show(share: float) -> None:
        nonlocal due
        if (seconds := time.monotonic() - started) < due:
            return
        line = f"[{seconds:.1f} s] reading the model: {share:.0%}"
        if is_live:
            _rewrite_line(line)
        else:
            note(line)
        due = seconds + (_TERMINAL_GAP if is_live else seconds)

    try:
        return read_model(path, floats, show)
    finally:
        if is_live and due > SILENT_SECONDS:
            _rewrite_line("")


def _rewrite_line(text: str) -> None:
    # The cursor goes back to the start, so that a warning may take the line's place.
    with suppress(OSError):
        sys.stderr.write(f"\x1b[K{text}\r")
        sys.stderr.flush()
