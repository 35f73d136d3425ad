"""The study's finished runs, kept in a file so that it can resume."""

import json
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, Literal, TypeAlias, get_args

from colred.files.atomic import atomic_writer
from colred.knapsack.experiment.plan import TABLES, Cell, Design, columns_of
from colred.model.errors import InputError

_FORMAT, _VERSION = "colred-study", 1

Outcome: TypeAlias = Literal["solved", "limit", "wrong", "failed"]


@dataclass(frozen=True, slots=True)
class StudyRun:
    """One solve of the study."""

    table: int
    pair: int
    family: str
    column: str
    outcome: Outcome
    """`wrong` is an answer that the exact check refutes; `failed` is no answer, and no limit."""
    nodes: int
    seconds: float

    @property
    def cell(self) -> Cell:
        return Cell(self.table, self.pair, self.family, self.column)


def save(path: Path, design: Design, runs: Iterable[StudyRun]) -> None:
    record = {"format": _FORMAT, "version": _VERSION, "design": asdict(design)}
    with atomic_writer(path) as stream:
        stream.write(json.dumps(record | {"runs": [asdict(run) for run in runs]}) + "\n")


def load(path: Path, design: Design) -> list[StudyRun]:
    """The runs in `path`, which must be those of a study with this design."""
    try:
        record = json.loads(path.read_text(encoding="utf-8"))
        if record["format"] != _FORMAT or record["version"] != _VERSION:
            raise ValueError(f"its format is not {_FORMAT}, version {_VERSION}")
        stored = {name: record["design"][name] for name in asdict(design)}
        runs = [_run(item) for item in record["runs"]]
    except (OSError, ValueError, KeyError, TypeError, RecursionError) as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else error
        raise InputError(f"cannot resume the study: {cause}", str(path)) from None
    for name, value in asdict(design).items():
        if stored[name] != value:
            raise InputError(
                f"this study was started with {name.replace('_', ' ')} {stored[name]!r}, "
                f"not {value!r}: use the same settings to resume it, or another folder",
                str(path),
            )
    return runs


def _run(item: Any) -> StudyRun:
    run = StudyRun(**item)
    if not (
        run.table in TABLES
        and run.family in TABLES[run.table].families
        and run.column in columns_of(run.family)
        and run.outcome in get_args(Outcome)
        and all(type(count) is int and 0 <= count < 2**63 for count in (run.pair, run.nodes))
        and type(run.seconds) in (int, float)
    ):
        raise ValueError("a run is malformed")
    return run
