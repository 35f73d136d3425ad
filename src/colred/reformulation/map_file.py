"""The map file: a reformulation as JSON. docs/map-format.md describes it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias, TypeVar, get_args

from colred.files.atomic import FilePath, atomic_writer
from colred.lattice.affine import AffineMap, Direction, combine, whole
from colred.model import InputError, Number, Problem, Terms
from colred.model.record import (
    number_from_record,
    number_to_record,
    problem_from_record,
    problem_to_record,
)
from colred.reformulation.forms import Source

FORMAT = "colred map"
VERSION = 1


FileSense: TypeAlias = Literal["kept", "negated", "objsense"]
"""How the model file states a maximisation: in LP, as a minimisation, or by MPS's OBJSENSE."""

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class StoredMap:
    """What the file holds. The reformulated problem follows from it."""

    original: Problem
    names: Sequence[str]
    change: AffineMap | None
    """`None` if the model is infeasible."""
    eliminated: Sequence[Source]
    split: Terms = ()
    file_shift: Number = 0
    file_sense: FileSense = "kept"


def to_record(stored: StoredMap) -> dict[str, Any]:
    change = stored.change or AffineMap.of_columns([], [0] * len(stored.original.variables))
    return {
        "format": FORMAT,
        "version": VERSION,
        "variables": list(stored.names),
        "infeasible": stored.change is None,
        "objective_shift": number_to_record(stored.file_shift),
        **({} if stored.file_sense == "kept" else {"objective_sense": stored.file_sense}),
        "split": _row_to_record(whole(stored.split)),
        "eliminated": [[kind, index] for kind, index, _ in stored.eliminated],
        "x0": list(map(number_to_record, change.x0)),
        "T": list(map(_row_to_record, change.rows)),
        "T_star": list(map(_row_to_record, change.inverse_rows)),
        "original": problem_to_record(stored.original),
    }


def from_record(record: Any, rebuild: Callable[[StoredMap], T]) -> T:
    """A `ValueError` from `rebuild` is damage to the map too."""
    if not isinstance(record, dict) or record.get("format") != FORMAT:
        raise InputError("this is not a map written by `colred reformulate`")
    version = record.get("version")
    if type(version) is int and version > VERSION:
        raise InputError(
            f"the map has a later format version than {VERSION}, which this colred reads; "
            "upgrade colred"
        )
    try:
        _require(type(version) is int and version == VERSION, "its version is unknown")
        return rebuild(_parse(record))
    except InputError:
        raise
    except KeyError as error:
        raise InputError(f"the map lacks the key {error}") from None
    except (TypeError, ValueError) as error:
        raise InputError(f"the map is damaged: {error}") from None


def map_text(record: dict[str, Any]) -> str:
    """JSON with one key on each line."""
    import json

    lines = (
        f'"{key}": {json.dumps(value, separators=(",", ":"))}' for key, value in record.items()
    )
    return "{\n" + ",\n".join(lines) + "\n}\n"


def save_map(stored: StoredMap, path: FilePath) -> None:
    text = map_text(to_record(stored))
    with atomic_writer(path) as stream:
        stream.write(text)


def load_map(path: FilePath, rebuild: Callable[[StoredMap], T]) -> T:
    import json

    from colred.formats.text import display_name, read_text

    text = read_text(path)
    try:
        return from_record(json.loads(text), rebuild)
    except InputError as error:
        raise InputError(error.cause, display_name(path)) from None
    except (ValueError, RecursionError) as error:
        ours = FORMAT in text[:100]
        cause = "the map is cut off or damaged" if ours else "this is not a map, or it is cut off"
        raise InputError(cause, display_name(path), getattr(error, "lineno", None)) from None


def _parse(record: dict[str, Any]) -> StoredMap:
    original = problem_from_record(record["original"])
    size, names = len(original.variables), record["variables"]
    _require(type(names) is list and all(type(name) is str for name in names), "bad variables")
    eliminated = [_source(original, *item) for item in record["eliminated"]]
    _require(type(record["infeasible"]) is bool, "infeasible is neither true nor false")
    if record["infeasible"]:
        return StoredMap(original, names, None, eliminated, _row(record["split"], size))
    change = AffineMap.of_rows(
        tuple(_row(row, len(names)) for row in record["T"]),
        tuple(map(_integer, record["x0"])),
        len(names),
        [_row(row, size) for row in record["T_star"]],
    )
    _require(len(change.rows) == len(change.x0) == size, "T or x0 has the wrong size")
    _require(_is_inverse(change.inverse_rows, change), "T_star is not a left inverse of T")
    shift = number_from_record(record["objective_shift"])
    sense = record.get("objective_sense", "kept")
    _require(sense in get_args(FileSense), "objective_sense is unknown")
    return StoredMap(original, names, change, eliminated, file_shift=shift, file_sense=sense)


def _is_inverse(rows: Sequence[Direction], change: AffineMap) -> bool:
    units = [((k, 1),) for k in range(change.size)]
    return [combine(row, change.rows) for row in rows] == units


def _row_to_record(row: Direction) -> list[list[int | str]]:
    return [[index, number_to_record(value)] for index, value in row]


def _row(record: Any, size: int) -> Direction:
    row = tuple((index, _integer(value)) for index, value in record)
    indices = [-1, *(index for index, _ in row), size]
    _require(all(type(index) is int for index in indices), "an index is not an integer")
    _require(indices == sorted(set(indices)), "an index is out of range or out of order")
    return row


def _integer(record: Any) -> int:
    if not isinstance(value := number_from_record(record), int):
        raise ValueError("an entry is not an integer")
    return value


def _source(problem: Problem, kind: Any, index: Any) -> Source:
    count = {"row": len(problem.rows), "bound": len(problem.variables)}.get(kind, 0)
    _require(type(index) is int and 0 <= index < count, "an eliminated row is unknown")
    return Source(kind, index)


def _require(condition: bool, fault: str) -> None:
    if not condition:
        raise ValueError(fault)
