"""Parses a well-formed `colred solve` line without Typer, which takes longer to load than a small
model takes to solve. Anything else, help and mistakes included, is left to Typer.
"""

from collections.abc import Sequence
from typing import Any, get_args


def looks_like_flag(word: str) -> bool:
    return word.startswith("-") and word != "-"


def parse_plain_solve(arguments: Sequence[str]) -> dict[str, Any] | None:
    """The arguments for `run_solve`, or `None` if this is not such a line."""
    words, options = iter(arguments), dict[str, Any]()
    if next(words, None) != "solve":
        return None
    from colred.cli.solving import SOLVE_FLAGS

    known = {
        word: (name, flag.kind) for name, flag in SOLVE_FLAGS.items() for word in flag.spellings
    }
    for word in words:
        option, is_joined, text = word.partition("=") if word.startswith("--") else (word, "", "")
        if option not in known:
            if "model" in options or (word != "-" and word.startswith("-")):
                return None
            options["model"] = word
            continue
        name, kind = known[option]
        if kind is bool and is_joined:
            return None
        try:
            convert = str if get_args(kind) else kind
            if kind is not bool and not is_joined and looks_like_flag(text := next(words)):
                return None
            options[name] = kind is bool or convert(text)
        except (StopIteration, ValueError):
            return None
    return options if "model" in options else None
