"""Parses a well-formed `solve` or `subset-sum` line without Typer, which takes longer to load than
a small model takes to solve. Anything else, help and mistakes included, is left to Typer.
"""

from collections.abc import Mapping, Sequence
from typing import Any, get_args


def looks_like_flag(word: str) -> bool:
    return word.startswith("-") and word != "-"


def parse_plain_solve(arguments: Sequence[str]) -> dict[str, Any] | None:
    """The arguments for `run_solve`, or `None` if this is not such a line."""
    if list(arguments[:1]) != ["solve"]:
        return None
    from colred.cli.solving import SOLVE_FLAGS

    return _parse(arguments[1:], "model", SOLVE_FLAGS)


def parse_plain_subset_sum(arguments: Sequence[str]) -> dict[str, Any] | None:
    """The same for `run_subset_sum`."""
    if list(arguments[:1]) != ["subset-sum"]:
        return None
    from colred.cli.matches import SUBSET_SUM_FLAGS

    return _parse(arguments[1:], "table", SUBSET_SUM_FLAGS)


def _parse(given: Sequence[str], argument: str, flags: Mapping[str, Any]) -> dict[str, Any] | None:
    words, options = iter(given), dict[str, Any]()
    known = {word: (name, flag.kind) for name, flag in flags.items() for word in flag.spellings}
    for word in words:
        option, is_joined, text = word.partition("=") if word.startswith("--") else (word, "", "")
        if option not in known:
            if argument in options or (word != "-" and word.startswith("-")):
                return None
            options[argument] = word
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
    return options if argument in options else None
