"""Writes VIPR certificates. It shares nothing with the checker, and checks nothing itself."""

import os
import re
from array import array
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from typing import IO, Literal, TypeAlias

from colred.files.atomic import FilePath, atomic_writer, is_stream, writing
from colred.model import Number, Point, Problem, StoppedError, Terms
from colred.model.numbers import format_number
from colred.model.problem import evaluate
from colred.model.stop import Stop, never

Premises: TypeAlias = Sequence[tuple["Line", Number]]

_CHUNK = 1 << 18
_SENSES = {-1: "L", 0: "E", 1: "G"}
_PLAIN_NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_.()\[\],#-]{0,254}")


@dataclass(frozen=True, slots=True, eq=False)
class Line:
    """`terms . x` is at least (`sense` 1), at most (-1) or equal to (0) `side`, and why.

    Premises are computed only if the line is written, which it is only if a proof uses it.
    """

    terms: Terms
    sense: int
    side: Number
    rule: Literal["model", "asm", "lin", "rnd", "uns"] = "model"
    premises: Callable[[], Premises] = tuple
    """For `uns`: a case's conclusion, its assumption, and the same for the other case."""


def stated_lines(terms: Terms, lower: Number | None, upper: Number | None) -> list[Line]:
    """A bound or row of the model, as the certificate states it."""
    if lower is not None and lower == upper:
        return [Line(terms, 0, lower)]
    sides = ((1, lower), (-1, upper))
    return [Line(terms, sense, side) for sense, side in sides if side is not None]


class CertificateWriter:
    """Streams derivations to a scratch file, because the header must give their number."""

    def __init__(self, problem: Problem, scratch: IO[bytes]) -> None:
        self._problem, self._scratch = problem, scratch
        self._bounds = [
            line
            for index, variable in enumerate(problem.variables)
            for line in stated_lines(((index, 1),), variable.lower, variable.upper)
        ]
        rows = (stated_lines(row.terms, row.lower, row.upper) for row in problem.rows)
        self._stated = self._bounds + [line for lines in rows for line in lines]
        self._stated_at = {(c.terms, c.sense, c.side): i for i, c in enumerate(self._stated)}
        self._written_at: dict[Line, int] = {}
        self._last_use = array("q", [-1] * len(self._stated))
        self._kept: set[int] = set()

    @property
    def next_index(self) -> int:
        return len(self._last_use)

    def index_of(self, line: Line, keep: bool = False) -> int:
        """Write a line if need be. One to `keep` may be used by any text that is appended later."""
        self.write(line)
        if keep:
            self._kept.add(self._index(line))
        return self._index(line)

    def append(self, text: bytes, count: int, last_uses: Sequence[int]) -> None:
        """Take `count` derivations as text. `last_uses` alternates a line and its last user."""
        self._scratch.write(text)
        self._last_use += array("q", [-1]) * count
        for used, user in zip(last_uses[::2], last_uses[1::2], strict=True):
            self._last_use[used] = user

    def adopt(self, line: Line, index: int) -> Line:
        """Know a line for one that was appended as text."""
        self._written_at[line] = index
        return line

    def statement(self, line: Line) -> str:
        """What a derivation says, without its reason."""
        is_objective = line.terms == self._problem.objective and (line.terms or not line.side)
        return f"{_relation(line)} {'OBJ' if is_objective else sparse_text(line.terms)}"

    def write(self, line: Line) -> None:
        """Write a line, after whatever it rests on that is not written yet."""
        pending: list[tuple[Line, Premises | None]] = [(line, None)]
        while pending:
            line, premises = pending.pop()
            if line.rule == "model" or line in self._written_at:
                continue
            if premises is None:
                premises = _premises(line)
                pending += [(line, premises), *((premise, None) for premise, _ in premises)]
            else:
                self._append(line, premises)

    def forget(self, *lines: Line) -> None:
        """Free the memory of lines that nothing more will rest on."""
        for line in lines:
            self._written_at.pop(line, None)

    def _index(self, line: Line) -> int:
        if line.rule == "model":
            return self._stated_at[line.terms, line.sense, line.side]
        return self._written_at[line]

    def _append(self, line: Line, premises: Premises) -> None:
        index = self._written_at[line] = len(self._last_use)
        self._last_use.append(-1)
        weights: dict[int, Number] = {}
        for premise, weight in premises:
            used = self._index(premise)
            weights[used] = weights.get(used, 0) + weight
            self._last_use[used] = index
        if line.rule == "uns":
            reason = " " + " ".join(str(self._index(premise)) for premise, _ in premises)
        else:
            reason = "" if line.rule == "asm" else " " + sparse_text(sorted(weights.items()))
        self._scratch.write(f"d{index} {self.statement(line)} {{ {line.rule}{reason} }}\n".encode())

    def finish(self, path: FilePath, point: Point | None, stop: Stop = never) -> None:
        """Claim that `point` is optimal, or that there is none, by the last line written."""
        for index in self._kept:
            self._last_use[index] = -1
        with atomic_writer(path) as stream:
            stream.writelines(line + "\n" for line in self._header(point))
            self._scratch.seek(0)
            last_uses = iter(self._last_use[len(self._stated) :])
            while lines := self._scratch.readlines(_CHUNK):
                if stop():
                    raise StoppedError("stopped while writing a certificate")
                ends = [b" %d\n" % use for use in islice(last_uses, len(lines))]
                stream.write(
                    b"".join(
                        [line[:-1] + end for line, end in zip(lines, ends, strict=True)]
                    ).decode()
                )

    def _header(self, point: Point | None) -> Iterator[str]:
        problem, names = self._problem, self._problem.names
        if not all(map(_PLAIN_NAME.fullmatch, names)):
            names = tuple(f"x{index}" for index in range(len(names)))
        integers = [str(j) for j, variable in enumerate(problem.variables) if variable.integer]
        yield from ("VER 1.0", f"VAR {len(names)}", " ".join(names))
        yield from (f"INT {len(integers)}", " ".join(integers))
        yield from ("OBJ max" if problem.maximize else "OBJ min", sparse_text(problem.objective))
        yield f"CON {len(self._stated)} {len(self._bounds)}"
        for index, line in enumerate(self._stated):
            yield f"c{index} {_relation(line)} {sparse_text(line.terms)}"
        if point is None:
            yield from ("RTP infeas", "SOL 0")
        else:
            value = format_number(evaluate(problem.objective, point))
            yield from (
                f"RTP range {value} {value}",
                "SOL 1",
                f"best {sparse_text([*enumerate(point)])}",
            )
        yield f"DER {len(self._last_use) - len(self._stated)}"


@contextmanager
def certificate_writer(problem: Problem, path: FilePath) -> Iterator[CertificateWriter]:
    """A writer whose scratch file lies beside `path`, as the usual folder for those may be RAM."""
    import tempfile

    folder = None if is_stream(path) else os.path.dirname(os.path.realpath(path))
    with (
        writing(path),
        tempfile.TemporaryFile(buffering=_CHUNK, dir=folder) as scratch,
    ):
        yield CertificateWriter(problem, scratch)


def _premises(line: Line) -> Premises:
    premises = line.premises()
    if line.rule != "rnd" or any(part.sense for part, weight in premises if weight):
        return premises
    # The format rounds inequalities only, so a sum of equations is first weakened to one.
    side = sum(weight * part.side for part, weight in premises)
    return [(Line(line.terms, line.sense, side, "lin", lambda: premises), 1)]


def _relation(line: Line) -> str:
    return f"{_SENSES[line.sense]} {format_number(line.side)}"


def sparse_text(terms: Sequence[tuple[int, Number]]) -> str:
    pairs = [f"{index} {format_number(value)}" for index, value in terms if value]
    return " ".join([str(len(pairs)), *pairs])
