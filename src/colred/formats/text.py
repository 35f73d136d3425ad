"""Turns a file, however it was packed and encoded, into text."""

import codecs
import io
import os
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from colred.files.atomic import FilePath
from colred.formats import limits
from colred.formats.packing import read_chunks
from colred.model.errors import ColredWarning, InputError

_CHUNK = 1 << 20
_BINARY = "this is a binary file, not text: it holds a zero byte"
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
        # Old DOS programs end a file with Ctrl-Z.
        text = text.lstrip("\ufeff").rstrip("\x1a")
        if "\r" in text:
            text = text.replace("\r\n", "\n").replace("\r", "\n")
        if "\0" in text:
            raise InputError(_BINARY, line=text.count("\n", 0, text.index("\0")) + 1)
        if "\x1b" in text:  # saved from a terminal, with its colours
            text = re.sub(r"\x1b\[[0-9;]*+m", "", text)
        if text.startswith("```"):  # copied from a page of Markdown
            return re.sub("(?m)^```.*", "", text)
        return text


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
        raise InputError(_BINARY, line=data.count(b"\n", 0, data.index(0)) + 1)
    try:
        text = _decode_legacy(data)
    except UnicodeDecodeError:
        cause = "the text is neither UTF-8 nor Windows-1252; save it as UTF-8"
        raise InputError(cause, line=line) from None
    note = f"{name}, line {line}: text that is not UTF-8 is read as Windows-1252"
    warnings.warn(note, ColredWarning, stacklevel=3)
    return text


def _decode_legacy(data: bytes) -> str:
    """Windows-1252, or UTF-8 into which a few of its bytes have strayed."""
    valid = data.decode("utf-8", "ignore")
    strays = len(data) - len(valid.encode())
    if strays > len(valid) - len(valid.encode("ascii", "ignore")):
        return data.decode("cp1252")
    return re.sub(
        "[\udc80-\udcff]+",
        lambda run: run[0].encode("utf-8", "surrogateescape").decode("cp1252"),
        data.decode("utf-8", "surrogateescape"),
    )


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
