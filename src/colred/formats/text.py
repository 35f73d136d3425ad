"""Turns a file, however it was packed and encoded, into text."""

import codecs
import io
import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from colred.formats import limits
from colred.formats.packing import read_chunks
from colred.model.errors import ColredWarning, InputError
from colred.model.files import FilePath

_CHUNK = 1 << 20
# UTF-32 comes first, since its little-endian mark starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "UTF-32",
    codecs.BOM_UTF32_BE: "UTF-32",
    codecs.BOM_UTF16_LE: "UTF-16",
    codecs.BOM_UTF16_BE: "UTF-16",
    codecs.BOM_UTF8: "UTF-8",
}


def read_text(path: FilePath) -> str:
    """The text of a file, or of standard input for `-`, with `\\n` between its lines."""
    with reading(path):
        text = _decode(_load(path), display_name(path))
        if "\0" in text:
            raise InputError("this is a binary file, not text")
        # Old DOS programs end a file with Ctrl-Z.
        return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def display_name(path: FilePath) -> str:
    return "standard input" if path == "-" else os.fspath(path)


@contextmanager
def reading(path: FilePath) -> Iterator[None]:
    """Name `path` in any `InputError` that the block raises."""
    try:
        yield
    except InputError as error:
        raise InputError(error.cause, error.path or display_name(path), error.line) from None
    except MemoryError:
        raise InputError("there is not enough memory to read it", display_name(path)) from None


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines of `text`, numbered from 1, without holding a list of them all."""
    start, count = 0, 0
    while start < len(text):
        end = text.find("\n", start + _CHUNK)
        end = len(text) if end < 0 else end
        lines = text[start:end].split("\n")
        yield from enumerate(lines, count + 1)
        start, count = end + 1, count + len(lines)


def quoted(text: str) -> str:
    """A piece of a file, short and harmless enough for a message."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


def _load(path: FilePath) -> bytes:
    data = io.BytesIO()
    for chunk in read_chunks(path):
        if data.tell() + len(chunk) > limits.MAX_BYTES:
            raise InputError(f"the file is past the limit of {limits.MAX_BYTES:,} bytes, unpacked")
        data.write(chunk)
    return data.getvalue()


def _decode(data: bytes, name: str) -> str:
    encoding = _evident_encoding(data)
    try:
        return data.decode(encoding or "UTF-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(f"the {encoding} text is cut off or damaged") from None
        line = data.count(b"\n", 0, error.start) + 1
    if b"\0" in data:
        raise InputError("this is a binary file, not text")
    try:
        text = data.decode("cp1252")
    except UnicodeDecodeError:
        cause = "the text is neither UTF-8 nor Windows-1252; save it as UTF-8"
        raise InputError(cause, line=line) from None
    note = f"{name}, line {line}: the text is not UTF-8, so it is read as Windows-1252"
    warnings.warn(note, ColredWarning, stacklevel=3)
    return text


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero halves of its ASCII characters.
    head = data[:1024]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) // 4 > 8 * min(even, odd):
        return "UTF-16-BE" if even > odd else "UTF-16-LE"
    return None
