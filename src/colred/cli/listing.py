"""The output of `colred solve --all`, written as the solutions arrive."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager

from colred.cli import answer
from colred.cli.answer import describe, one_line
from colred.cli.output import print_json, printable, say
from colred.files.atomic import atomic_writer
from colred.files.json_text import dumps
from colred.formats.reading import Reading
from colred.model import Number, Result
from colred.model.decimals import format_decimal
from colred.model.numbers import to_json

Solution = Mapping[str, Number]


class Listing:
    """A line of names and then a line of values for each solution, or one JSON object."""

    def __init__(self, names: Sequence[str], path: str | None, json: bool) -> None:
        self._heading = printable(" ".join(["#", *map(one_line, names)]))
        self._path, self._json = path, json
        self._has_begun = False

    @contextmanager
    def opened(self) -> Iterator[Callable[[Solution], object]]:
        """Gives the function that takes each solution."""
        if self._path is None:
            yield self._print_json if self._json else self._print_line
            return
        # A resumed run hears of the earlier solutions again, so the file is always written anew.
        with atomic_writer(self._path) as stream:
            stream.write(self._heading + "\n")
            yield lambda solution: stream.write(_line(solution) + "\n")

    def conclude(self, result: Result, model: Reading) -> None:
        if self._path is not None and self._json:
            print_json(answer.to_json(result, model))
        elif self._path is not None:
            say("\n".join([*describe(result, model), f"solutions: written to {self._path}"]))
        elif self._json:
            opening = "" if self._has_begun else '{"solutions": ['
            say(f"{opening}], {dumps(answer.to_json(result, model)).removeprefix('{')}")
        else:
            say("\n".join(f"# {line}" for line in describe(result, model)))

    def _print_line(self, solution: Solution) -> None:
        say(_line(solution) if self._has_begun else f"{self._heading}\n{_line(solution)}")
        self._has_begun = True

    def _print_json(self, solution: Solution) -> None:
        opening = "," if self._has_begun else '{"solutions": [\n '
        say(opening + dumps({name: to_json(value) for name, value in solution.items()}))
        self._has_begun = True


def _line(solution: Solution) -> str:
    return " ".join(map(format_decimal, solution.values()))
