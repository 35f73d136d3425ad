"""Checks a solution from any solver, or a certificate, against a model."""

import io
import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from colred.files.atomic import FilePath
from colred.formats import parse_solution
from colred.formats.packing import read_chunks, read_lines
from colred.formats.source import as_problem
from colred.formats.text import display_name, numbered_lines, read_text, reading
from colred.model import CheckError, InputError, Number, Point, Problem, Status
from colred.model.check import Violation, violations
from colred.model.points import as_point
from colred.proof import Proven, check_certificate
from colred.proof.tokens import Tokens


@dataclass(frozen=True, slots=True, kw_only=True)
class Verification:
    """What a solution or a certificate establishes. It is true only if the check passed."""

    kind: Literal["solution", "certificate"]
    fault: str | None = None
    """Why the check failed: the step of a certificate, or the first violation of a solution."""
    violations: tuple[Violation, ...] = ()
    """Each row, bound and integrality requirement that a solution misses, with its `amount`."""
    status: Status | None = None
    """`infeasible`, `optimal` or `feasible` as in a `Result`; `None` if a gap is left."""
    objective: Number | None = None
    """The value of the solution, or of the best one in the certificate."""
    bound: Number | None = None
    """The certificate proves that no solution is better than this."""
    steps: int = 0

    def __bool__(self) -> bool:
        return self.fault is None


def verify(
    model: Problem | FilePath, evidence: FilePath | Point | Mapping[str, Any]
) -> Verification:
    """Check a solution or a VIPR certificate in exact arithmetic, with no tolerance.

    `evidence` is a file of either kind, or a solution's values, in order or by name; a variable
    that is left out is 0. A failed check gives a false `Verification`; a file that cannot be read
    raises `InputError`.
    """
    if isinstance(evidence, str) and model == "-" == evidence:
        raise InputError("the model and the file to check cannot both be standard input")
    problem = as_problem(model)
    if not isinstance(evidence, str | os.PathLike):
        return _check_point(problem, as_point(problem.names, evidence))
    try:
        return _check_file(problem, evidence)
    except CheckError as error:
        return Verification(kind="certificate", fault=str(error))


def _check_file(problem: Problem, path: FilePath) -> Verification:
    name = display_name(path)
    with reading(path):
        # A certificate streams from disk, free of the limit on size. A pipe is read only once.
        if path != "-" and os.path.isfile(path):
            head = next(read_chunks(path), b"")
            if _is_certificate(problem, io.BytesIO(head)):
                return _from_proof(check_certificate(_certified(problem), read_lines(path), name))
        text = read_text(path)
    if _is_certificate(problem, _lines(text)):
        return _from_proof(check_certificate(_certified(problem), _lines(text), name))
    return _check_point(problem, parse_solution(text, problem, path))


def _certified(problem: Problem) -> Problem:
    """The linear problem that a certificate is about."""
    from colred.presolve.switches import as_linear

    return as_linear(problem, "a certificate")


def _lines(text: str) -> Iterator[bytes]:
    return (line.encode() for _, line in numbered_lines(text))


def _is_certificate(problem: Problem, lines: Iterable[bytes]) -> bool:
    tokens = Tokens(lines, "")
    if not tokens.skip("VER"):
        return False
    # A solution may start with a variable of that name.
    return "VER" not in problem.names or (
        (tokens.skip("1.0") or tokens.skip("1.1")) and tokens.skip("VAR")
    )


def _from_proof(proven: Proven) -> Verification:
    return Verification(
        kind="certificate",
        status=None if proven.status is Status.LIMIT else proven.status,
        objective=proven.objective,
        bound=proven.bound,
        steps=proven.steps,
    )


def _check_point(problem: Problem, point: Point) -> Verification:
    if found := violations(problem, point):
        return Verification(kind="solution", fault=str(found[0]), violations=tuple(found))
    status = None if problem.objective else Status.FEASIBLE
    return Verification(kind="solution", status=status, objective=problem.objective_value(point))
