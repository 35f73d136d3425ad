"""JSON whose integers may be longer than Python converts by default."""

import json
from typing import Any

from colred.model.errors import InputError
from colred.model.numbers import format_number, parse_number


def dumps(data: Any, *, indent: int | None = None) -> str:
    """JSON text for `data`. Text with an integer too long for `json` is not indented."""
    try:
        return json.dumps(data, indent=indent)
    except ValueError:
        return _dumps_long(data)


def loads(text: str, path: str | None = None) -> Any:
    """The data in JSON text. Malformed text raises `InputError` with its line."""
    try:
        return json.loads(text, parse_int=_parse_integer)
    except json.JSONDecodeError as error:
        raise InputError(f"not valid JSON: {error.msg}", path, error.lineno) from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply", path) from None


def _parse_integer(text: str) -> Any:
    return int(text) if len(text) < 100 else parse_number(text)


def _dumps_long(data: Any) -> str:
    if isinstance(data, dict):
        pairs = (f"{json.dumps(key)}: {_dumps_long(value)}" for key, value in data.items())
        return "{" + ", ".join(pairs) + "}"
    if isinstance(data, list | tuple):
        return "[" + ", ".join(map(_dumps_long, data)) + "]"
    return format_number(data) if type(data) is int else json.dumps(data)
