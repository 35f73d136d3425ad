"""The solutions that a listing has found, kept so that a resumed run can list them all once.

The newest are stored in the checkpoint. When they grow many they move to the end of a file beside
it. The checkpoint says how much of that file counts, so what a killed run added is cut off.
"""

import itertools
import json
import os
import zlib
from collections.abc import Iterator, Sequence
from typing import Any

from colred.model import InputError, Point
from colred.model.record import number_from_record, number_to_record

TAIL_LIMIT = 1 << 18
_MAGIC = b"colred solutions\n"
_CHUNK = 1 << 20


class Journal:
    def __init__(self, checkpoint: str) -> None:
        self._checkpoint = checkpoint
        self._path = f"{os.path.realpath(checkpoint)}.solutions"
        self._size = self._crc = self._tail_size = 0
        self._tail: list[str] = []

    def append(self, key: str, points: Sequence[Point]) -> None:
        """Add one line: the key of a search, and a batch of its points."""
        rows = list(points)
        try:
            line = json.dumps([key, rows], separators=(",", ":"), default=number_to_record)
        except ValueError:  # an integer that is too long for `json`
            line = json.dumps([key, [list(map(number_to_record, row)) for row in rows]])
        self._tail.append(line)
        self._tail_size += len(line)

    @property
    def is_full(self) -> bool:
        return self._tail_size > TAIL_LIMIT

    def spill(self) -> None:
        """Move the newest solutions to the file. A failure changes nothing that counts."""
        data = (b"" if self._size else _MAGIC) + "\n".join([*self._tail, ""]).encode()
        try:
            with open(self._path, "a+b") as stream:
                stream.seek(0)
                if not _MAGIC.startswith(stream.read(len(_MAGIC))):
                    raise InputError("the checkpoint needs this name for its solutions", self._path)
                if stream.seek(0, os.SEEK_END) < self._size:
                    raise self._damaged()
                stream.truncate(self._size)
                stream.write(data)
        except OSError as error:
            raise InputError(f"cannot write: {error.strerror}", self._path) from None
        self._size, self._crc = self._size + len(data), zlib.crc32(data, self._crc)
        self._tail, self._tail_size = [], 0

    def replay(self, key: str, count: int) -> Iterator[list[Point]]:
        """The batches of one search, which has counted `count` points."""
        for line in itertools.chain(self._spilled_lines(), self._tail):
            owner, rows = json.loads(line)
            if owner == key:
                count -= len(rows)
                yield [tuple(map(number_from_record, row)) for row in rows]
        if count:
            raise InputError(
                "the checkpoint has counted solutions, not kept them", self._checkpoint
            )

    def sync(self) -> None:
        """Get the file onto the disk before a checkpoint that relies on it."""
        if self._size:
            with open(self._path, "r+b") as stream:
                os.fsync(stream.fileno())

    def to_record(self) -> dict[str, Any]:
        return {"size": self._size, "crc32": self._crc, "tail": self._tail}

    def load(self, record: dict[str, Any]) -> None:
        self._size, self._crc, self._tail = record["size"], record["crc32"], record["tail"]
        self._tail_size = sum(map(len, self._tail))
        if not self._size:
            return
        crc = 0
        try:
            with open(self._path, "rb") as stream:
                for start in range(0, self._size, _CHUNK):
                    crc = zlib.crc32(stream.read(min(_CHUNK, self._size - start)), crc)
        except OSError as error:
            cause = f"cannot read the checkpoint's solutions: {error.strerror}"
            raise InputError(cause, self._path) from None
        if crc != self._crc:
            raise self._damaged()

    def _spilled_lines(self) -> Iterator[str]:
        if self._size:
            with open(self._path, "rb") as stream:
                stream.seek(len(_MAGIC))
                while stream.tell() < self._size:
                    yield stream.readline().decode()

    def _damaged(self) -> InputError:
        return InputError("the checkpoint's solutions are damaged", self._path)
