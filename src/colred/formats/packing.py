"""The bytes of a file, unpacked if its first bytes say that it is compressed."""

import io
import sys
from collections.abc import Iterator
from contextlib import nullcontext
from typing import IO, Any

from colred.files.atomic import FilePath
from colred.formats import limits
from colred.model.errors import InputError

_CHUNK = 1 << 20
_FOREIGN = {b"PK\x03\x04": "a zip archive or a workbook", b"\x28\xb5\x2f\xfd": "packed with zstd"}


def read_chunks(path: FilePath) -> Iterator[bytes]:
    """The content of a file, or of standard input for `-`, piece by piece and without a limit."""
    if path == "-" and sys.stdin is None:
        raise InputError("cannot read: it is closed")
    try:
        with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as source:
            head = source.read(6)
            stream, damage = _unpacker(head, io.BufferedReader(_Rewound(head, source)))
            try:
                while chunk := stream.read(_CHUNK):
                    yield chunk
            except EOFError:
                raise InputError("the compressed file is cut off") from None
            except damage as error:
                raise InputError(f"the compressed file is damaged: {error}") from None
    except OSError as error:
        raise InputError(f"cannot read: {error.strerror or error}") from None


def read_lines(path: FilePath) -> Iterator[bytes]:
    """The same content, line by line. Only the length of a line is limited."""
    line = bytearray()
    for chunk in read_chunks(path):
        for piece in io.BytesIO(chunk):
            line += piece
            if piece.endswith(b"\n"):
                yield bytes(line)
                line.clear()
        if len(line) > limits.MAX_BYTES:
            raise InputError(f"a line is past the limit of {limits.MAX_BYTES:,} bytes")
    if line:
        yield bytes(line)


class _Rewound(io.RawIOBase):
    """A stream with its first bytes put back, which a pipe does not allow."""

    def __init__(self, head: bytes, rest: IO[bytes]) -> None:
        self._head, self._rest = io.BytesIO(head), rest

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._head.read(len(buffer)) or self._rest.read(len(buffer))
        buffer[: len(data)] = data
        return len(data)


def _unpacker(head: bytes, raw: IO[bytes]) -> tuple[Any, tuple[type[Exception], ...]]:
    """The unpacked stream, and what it raises on damaged data."""
    if head.startswith(b"\x1f\x8b"):
        import gzip
        import zlib

        return gzip.open(raw), (gzip.BadGzipFile, zlib.error)
    if head.startswith(b"BZh") and head[3:4].isdigit():
        import bz2

        return bz2.open(raw), (OSError,)
    if head.startswith(b"\xfd7zXZ"):
        import lzma

        return lzma.open(raw), (lzma.LZMAError,)
    for magic, kind in _FOREIGN.items():
        if head.startswith(magic):
            raise InputError(f"the file is {kind}; use plain text, .gz, .bz2 or .xz")
    return raw, ()
