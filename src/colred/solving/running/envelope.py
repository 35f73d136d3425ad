"""The checkpoint as a file: JSON with a format version and a checksum around the state."""

import hashlib
import os
import re
from typing import Any

from colred.files.atomic import atomic_writer
from colred.files.json_text import dumps, loads
from colred.model import InputError

VERSION = 1
_OPENING = '{"format": "colred checkpoint"'


def write_state(path: str, state: dict[str, Any]) -> None:
    text = dumps(state)
    with atomic_writer(path) as stream:
        stream.write(f"{_header(text)}\n{text}\n}}\n")


def read_state(path: str) -> dict[str, Any] | None:
    """The state, or `None` if there is no such file. Any other file raises `InputError`."""
    if not os.path.exists(path):
        return None
    header, _, rest = _read(path).partition("\n")
    if (found := re.search(r'"version": ([0-9]{1,9}),', header)) and found[1] != str(VERSION):
        cause = f"the checkpoint has format version {found[1]}, but this colred reads {VERSION}"
        raise InputError(cause, path)
    text, _, closing = rest.partition("\n")
    if header != _header(text) or closing.strip() != "}":
        raise InputError("the checkpoint is damaged; remove it to start afresh", path)
    state: dict[str, Any] = loads(text, path)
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


def _header(text: str) -> str:
    digest = hashlib.sha256(text.encode()).hexdigest()
    return f'{_OPENING}, "version": {VERSION}, "sha256": "{digest}", "state":'
