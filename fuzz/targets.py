"""What is fuzzed. Any input must be read, or be refused with one of colred's own errors."""

import gzip
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

import colred
from colred import CheckError, ColredWarning, InputError, Problem
from fuzz import seeds

_OPTIMISATION = Problem.from_arrays(
    [[12, 7, -5], [2, 3, 4]], [9, None], [9, 23], upper=5, objective=[3, -1, 2]
)
_INFEASIBLE = Problem.from_arrays([[21, 19]], 106, 113, upper=6)
_INDIVISIBLE = Problem.from_arrays([[2, 4]], 3, 3)


class Target(NamedTuple):
    path: Path
    read: Callable[[Path], object]
    seeds: list[bytes]


def feed(target: Target, data: bytes) -> None:
    target.path.unlink(missing_ok=True)  # rewriting a file in place makes some disks flush it
    target.path.write_bytes(data)
    with warnings.catch_warnings(), suppress(InputError, CheckError):
        warnings.simplefilter("ignore", ColredWarning)
        target.read(target.path)


def _model(samples: tuple[bytes, ...], folder: Path) -> Target:
    def read(path: Path) -> None:
        problem = colred.read(path)
        for copy in (folder / "copy.lp", folder / "copy.mps"):
            colred.write(problem, copy)
            try:
                assert len(colred.read(copy).variables) == len(problem.variables)
            except InputError as error:
                if "digits" not in error.cause:  # written in full, a number may be too long
                    raise AssertionError("a written file cannot be read back") from error

    packed = [gzip.compress(samples[-1], mtime=0), samples[-1].decode().encode("utf-16")]
    return Target(folder / "model", read, [*samples, *packed])


def _smt(folder: Path) -> Target:
    def read(path: Path) -> None:
        problem = colred.read(path)
        colred.verify(problem, [1] * len(problem.variables))

    return Target(folder / "model.smt2", read, [*seeds.SMT])


def _opb(folder: Path) -> Target:
    return Target(folder / "model.opb", colred.read, [*seeds.OPB])


def _table(folder: Path) -> Target:
    def read(path: Path) -> None:
        found = colred.subset_sum(path, 3, time_limit=1)
        assert found.status != "feasible" or sum(row.amount for row in found.rows) == 3

    return Target(folder / "table", read, [*seeds.TABLES])


def _solution(folder: Path) -> Target:
    (folder / "model").write_bytes(seeds.LP)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ColredWarning)
        problem = colred.read(folder / "model")
    return Target(
        folder / "solution", lambda path: colred.read_solution(path, problem), [*seeds.SOLUTIONS]
    )


def _map(folder: Path) -> Target:
    def read(path: Path) -> None:
        loaded = colred.Reformulation.load(path)
        loaded.to_original([1] * len(loaded.problem.variables))

    path, maps = folder / "map", []
    for problem in (_OPTIMISATION, _INFEASIBLE, _INDIVISIBLE):
        colred.reformulate(problem).save(path)
        maps.append(path.read_bytes())
    return Target(path, read, maps)


def _checkpoint(folder: Path) -> Target:
    def read(path: Path) -> None:
        resumed = colred.solve(_OPTIMISATION, checkpoint=path, threads=1)
        assert (resumed.status, resumed.objective) == (fresh.status, fresh.objective)

    path = folder / "checkpoint"
    fresh = colred.solve(_OPTIMISATION, checkpoint=path, threads=1)
    return Target(path, read, [path.read_bytes()])


def _certificate(folder: Path) -> Target:
    def read(path: Path) -> None:
        for problem, truth in truths:
            with suppress(InputError):
                verdict = colred.verify(problem, path)
                if verdict.kind == "certificate" and verdict.status is not None:
                    assert (verdict.status, verdict.objective) == (truth.status, truth.objective)

    path, truths, certificates = folder / "certificate", [], []
    for problem in (_OPTIMISATION, _INFEASIBLE):
        truths.append((problem, colred.solve(problem, certificate=path, threads=1)))
        certificates.append(path.read_bytes())
    return Target(path, read, certificates)


TARGETS: dict[str, Callable[[Path], Target]] = {
    "lp": partial(_model, seeds.LP_FILES),
    "mps": partial(_model, seeds.MPS_FILES),
    "matrix": partial(_model, seeds.MATRIX_FILES),
    "smt": _smt,
    "opb": _opb,
    "table": _table,
    "solution": _solution,
    "map": _map,
    "checkpoint": _checkpoint,
    "certificate": _certificate,
}
"""Each makes its target in a scratch folder."""
