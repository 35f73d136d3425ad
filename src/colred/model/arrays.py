"""Turns lists, NumPy arrays and SciPy sparse matrices into the parts of a `Problem`."""

from collections.abc import Iterable, KeysView, Mapping, Sequence, Set
from typing import Any, TypeAlias

from colred.model.errors import InputError
from colred.model.numbers import Number, exact

Pairs: TypeAlias = list[tuple[int, Number]]


def variables_and_rows(
    matrix: Any,
    row_bounds: tuple[Any, Any],
    bounds: tuple[Any, Any],
    integer: Any,
    objective: Any,
    names: Sequence[str] | None,
    row_names: Sequence[str] | None,
) -> tuple[Iterable[Any], Iterable[Any], Pairs]:
    """The arguments of each `Variable` and each `Row`, and the objective's terms."""
    forms, width = _matrix_rows(matrix)
    if width is None:
        parts: tuple[Any, ...] = (objective, names, *bounds, integer)
        width = next((len(part) for part in parts if _is_vector(part)), 0)
    height = len(forms)
    variables = zip(
        _names(names, "x", width, "names"),
        _spread(bounds[0], width, "lower"),
        _spread(bounds[1], width, "upper"),
        _spread(integer, width, "integer"),
        strict=True,
    )
    rows = zip(
        _names(row_names, "c", height, "row_names"),
        forms,
        _spread(row_bounds[0], height, "row_lower"),
        _spread(row_bounds[1], height, "row_upper"),
        strict=True,
    )
    costs = [] if objective is None else _spread(objective, width, "objective")
    return variables, rows, _terms(enumerate(costs), "objective")


def _matrix_rows(matrix: Any) -> tuple[list[Pairs], int | None]:
    """The rows as terms, and the number of columns if the matrix tells it."""
    shape = getattr(matrix, "shape", None)
    if shape is not None and len(shape) != 2:
        raise InputError(f"matrix must have two dimensions, but its shape is {shape}")
    if hasattr(matrix, "tocoo"):
        entries = matrix.tocoo()
        pairs: list[list[tuple[int, Any]]] = [[] for _ in range(entries.shape[0])]
        for i, j, value in zip(entries.row, entries.col, entries.data, strict=True):
            pairs[i].append((int(j), value))
        return [_terms(row, f"matrix[{i}]") for i, row in enumerate(pairs)], entries.shape[1]
    rows = getattr(matrix, "A", matrix)  # the rows of a numpy.matrix stay two-dimensional
    if not _is_vector(rows) or not all(map(_is_vector, rows)):
        raise InputError("matrix must be a list of rows, such as [[1, 2], [3, 4]]")
    width = shape[1] if shape else len(rows[0]) if rows else None
    for i, row in enumerate(rows):
        if len(row) != width:
            raise InputError(f"matrix[{i}] has {len(row)} entries, but matrix[0] has {width}")
    return [_terms(enumerate(row), f"matrix[{i}]") for i, row in enumerate(rows)], width


def _terms(pairs: Iterable[tuple[int, Any]], label: str) -> Pairs:
    converted: Pairs = []
    for index, value in pairs:
        try:
            converted.append((index, exact(value)))
        except InputError as error:
            raise InputError(f"{label}[{index}]: {error.cause}") from None
    return converted


def _is_vector(value: Any) -> bool:
    # A mapping or a set has a length too, but would give its keys, or any order.
    if isinstance(value, str | bytes | Mapping | Set) or getattr(value, "shape", None) == ():
        return False
    return hasattr(value, "__len__")


def _spread(value: Any, size: int, label: str) -> list[Any]:
    if isinstance(value, Mapping | Set):
        raise InputError(f"{label} must be a list in order, not a {type(value).__name__}")
    if not _is_vector(value):
        return [value] * size
    if len(value) != size:
        raise InputError(f"{label} has {len(value)} entries, but {size} are needed")
    return list(value)


def _names(given: Sequence[str] | None, prefix: str, size: int, label: str) -> list[str]:
    if given is None:
        return [f"{prefix}{number}" for number in range(1, size + 1)]
    if isinstance(given, str):
        raise InputError(f"{label} must be a list of names, not one text")
    return [
        str(name)
        for name in _spread(list(given) if isinstance(given, KeysView) else given, size, label)
    ]
