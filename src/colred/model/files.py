"""Atomic file output."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TextIO, TypeAlias

from colred.model.errors import InputError

FilePath: TypeAlias = str | os.PathLike[str]


@contextmanager
def atomic_writer(path: FilePath) -> Iterator[TextIO]:
    """Open a UTF-8 text file that replaces `path` only if the block ends without an error."""
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            # A pipe or a device cannot be replaced, and must not be.
            with open(path, "w", encoding="utf-8", newline="\n") as stream:
                yield stream
        else:
            with _replacing(os.path.realpath(path)) as stream:
                yield stream
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write: {error.strerror or error}", os.fspath(path)) from error


@contextmanager
def _replacing(target: str) -> Iterator[TextIO]:
    scratch = os.path.join(os.path.dirname(target), f".colred-{os.urandom(6).hex()}.tmp")
    try:
        with open(scratch, "x", encoding="utf-8", newline="\n") as stream:
            with suppress(FileNotFoundError):
                os.chmod(scratch, os.stat(target).st_mode)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(scratch, target)
    finally:
        with suppress(OSError):
            os.unlink(scratch)
