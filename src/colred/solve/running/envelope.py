"""The checkpoint as a file: JSON with a format version and a checksum around the state."""

import hashlib
import os
from typing import Any

from colred.model import InputError
from colred.model.files import atomic_writer
from colred.model.json_text import dumps, loads

VERSION = 1
_OPENING = '{"format": "colred checkpoint"'


def write_state(path: str, state: dict[str, Any]) -> None:
    text = dumps(state)
    with atomic_writer(path) as stream:
        stream.write(f'{_OPENING}, "version": {VERSION}, "sha256": "{_digest(text)}", "state":\n')
        stream.write(f"{text}\n}}\n")


def read_state(path: str) -> dict[str, Any] | None:
    """The state, or `None` if there is no such file. Any other file raises `InputError`."""
    if not os.path.exists(path):
        return None
    head, _, body = _read(path).partition("\n")
    text = body.rstrip().removesuffix("}").rstrip()
    damaged = InputError("the checkpoint is damaged; remove it to start afresh", path)
    try:
        header = loads(head + "null}")
    except (ValueError, RecursionError):
        raise damaged from None
    if type(version := header.get("version")) is int and version != VERSION:
        cause = f"the checkpoint has format version {version}, but this colred reads {VERSION}"
        raise InputError(cause, path)
    if version != VERSION or header.get("sha256") != _digest(text):
        raise damaged
    state: dict[str, Any] = loads(text)
    return state


def _read(path: str) -> str:
    if not os.path.isfile(path):
        raise InputError("a checkpoint must be a regular file", path)
    try:
        with open(path, encoding="utf-8", errors="replace") as stream:
            opening = stream.read(len(_OPENING))
            if not _OPENING.startswith(opening):
                raise InputError("this is not a colred checkpoint, and is left as it is", path)
            return opening + stream.read()
    except OSError as error:
        raise InputError(f"cannot read the checkpoint: {error.strerror}", path) from None


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
