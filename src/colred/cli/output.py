"""What commands print. A user's text stays text: no markup, no escape codes."""

import re
import sys
from contextlib import suppress
from enum import IntEnum
from typing import TextIO

# Controls other than tab and newline, line separators, direction overrides, lone surrogates.
_UNSAFE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


class ExitCode(IntEnum):
    ANSWER = 0
    FAILED_CHECK = 1
    BAD_INPUT = 2
    LIMIT = 3
    INTERRUPTED = 130
    CLOSED_PIPE = 141


def printable(text: str) -> str:
    """Replace whatever a terminal would act on by its backslash escape."""
    return _UNSAFE.sub(lambda match: ascii(match[0])[1:-1], text)


def say(text: str = "") -> None:
    """Print a result to standard output."""
    _write(sys.stdout, text)


def note(text: str) -> None:
    """Print to standard error, whose failure never ends a run."""
    with suppress(OSError):
        _write(sys.stderr, text)


def warn(text: str) -> None:
    note(f"warning: {text}")


def print_json(data: object) -> None:
    """Print one line of JSON, with integers of any length."""
    from colred.files.json_text import dumps

    say(dumps(data))


def counted(number: int, noun: str) -> str:
    """`1 row`, `1,200 rows`."""
    from colred.model.numbers import format_number

    digits = f"{number:,}" if number < 10**30 else format_number(number)
    return f"{digits} {noun}{'' if number == 1 else 's'}"


def _write(stream: TextIO | None, text: str) -> None:
    if stream is None:  # the process was started with this stream closed
        return
    encoding = stream.encoding or "utf-8"
    stream.write(printable(text).encode(encoding, "backslashreplace").decode(encoding) + "\n")
    stream.flush()
