"""Atomic file output."""

import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Literal, TextIO, TypeAlias

from colred.model.errors import InputError

FilePath: TypeAlias = str | os.PathLike[str]


@contextmanager
def atomic_writer(path: FilePath) -> Iterator[TextIO]:
    """Open a UTF-8 text file that replaces `path` only if the block ends without an error.

    A stream (see `is_stream`) is written to as it is.
    """
    with writing(path):
        opened = _open_stream(path) if is_stream(path) else _replacing(os.path.realpath(path))
        with opened as stream:
            yield stream


@contextmanager
def writing(path: FilePath) -> Iterator[None]:
    """Report a system error in the block as a failure to write `path`."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write: {error.strerror or error}", os.fspath(path)) from error


def is_stream(path: FilePath) -> bool:
    """Whether `path` must never be replaced: a pipe, a device, or a file behind a redirection."""
    return os.path.exists(path) and (not os.path.isfile(path) or _descriptor(path) is not None)


def _descriptor(path: FilePath) -> int | None:
    """The open descriptor that `path` names, or the standard output that goes to its file."""
    if named := re.fullmatch(r"/dev/stdin|/(?:dev|proc/self)/fd/([0-9]+)", os.path.abspath(path)):
        return int(named[1] or 0)
    for descriptor in (1, 2):
        with suppress(OSError):
            if os.path.samestat(os.stat(path), os.fstat(descriptor)):
                return descriptor
    return None


def _open_stream(path: FilePath) -> TextIO:
    descriptor = _descriptor(path)
    if descriptor is None:
        return _open_text(path, "w")
    if earlier := {1: sys.stdout, 2: sys.stderr}.get(descriptor):
        earlier.flush()
    # Opening the path anew would empty the file, and write from another position.
    return _open_text(os.dup(descriptor), "w")


@contextmanager
def _replacing(target: str) -> Iterator[TextIO]:
    folder = os.path.dirname(target)
    scratch = os.path.join(folder, f".colred-{os.urandom(6).hex()}.tmp")
    unnamed = _open_unnamed(folder)
    try:
        with _open_text(scratch, "x") if unnamed is None else _open_text(unnamed, "w") as stream:
            with suppress(FileNotFoundError):
                os.chmod(scratch if unnamed is None else unnamed, os.stat(target).st_mode)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
            if unnamed is not None:
                _give_name(unnamed, scratch)
        os.replace(scratch, target)
    finally:
        with suppress(OSError):
            os.unlink(scratch)


def _open_unnamed(folder: str) -> int | None:
    """A file that vanishes with this process, even on a kill, if the system has such files."""
    if hasattr(os, "O_TMPFILE"):
        with suppress(OSError):
            return os.open(folder, os.O_TMPFILE | os.O_RDWR, 0o666)
    return None


def _give_name(unnamed: int, path: str) -> None:
    try:
        # The path is absolute, but only with a `src_dir_fd` does Python follow the link in /proc.
        os.link(f"/proc/self/fd/{unnamed}", path, src_dir_fd=unnamed, follow_symlinks=True)
    except OSError:  # no /proc, or a file system without hard links
        import shutil

        with open(unnamed, "rb", closefd=False) as source, open(path, "xb") as copy:
            os.chmod(path, os.fstat(unnamed).st_mode)
            source.seek(0)
            shutil.copyfileobj(source, copy)
            copy.flush()
            os.fsync(copy.fileno())


def _open_text(file: FilePath | int, mode: Literal["w", "x"]) -> TextIO:
    return open(file, mode, encoding="utf-8", newline="\n")
