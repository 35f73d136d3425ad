"""Parses a well-formed `colred solve` line without Typer, which takes longer to load than a small
model takes to solve. Anything else, help and mistakes included, is left to Typer.
"""

from collections.abc import Callable, Sequence
from typing import Any

FLAGS = {
    "--json": "json",
    "--count": "count",
    "--all": "list_all",
    "--quiet": "quiet",
    "-q": "quiet",
}
VALUES: dict[str, tuple[str, Callable[[str], object]]] = {
    "-o": ("output", str),
    "--output": ("output", str),
    "--time-limit": ("time_limit", float),
    "--threads": ("threads", int),
    "--seed": ("seed", int),
    "--engine": ("engine", str),
    "--method": ("method", str),
    "--reduction": ("reduction", str),
    "--certificate": ("certificate", str),
    "--checkpoint": ("checkpoint", str),
    "--cluster": ("cluster", str),
}


def parse_plain_solve(arguments: Sequence[str]) -> dict[str, Any] | None:
    """The arguments for `run_solve`, or `None` if this is not such a line."""
    words, options = iter(arguments), dict[str, Any]()
    if next(words, None) != "solve":
        return None
    for word in words:
        option, is_joined, text = word.partition("=") if word.startswith("--") else (word, "", "")
        if word in FLAGS:
            options[FLAGS[word]] = True
        elif option in VALUES:
            name, convert = VALUES[option]
            try:
                options[name] = convert(text if is_joined else next(words))
            except (StopIteration, ValueError):
                return None
        elif "model" not in options and (word == "-" or not word.startswith("-")):
            options["model"] = word
        else:
            return None
    return options if "model" in options else None
