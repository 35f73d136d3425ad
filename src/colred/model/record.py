"""A `Problem` as plain data, for maps, checkpoints and cluster workers."""

from typing import Any

from colred.model.errors import InputError
from colred.model.numbers import Number, format_number, parse_number
from colred.model.problem import Problem, Row, Terms, Variable

# Other programs read JSON numbers as doubles, and Python's reader refuses very long ones.
_LARGEST_PLAIN = 2**53


def number_to_record(value: Number) -> int | str:
    """A small integer as it is; any other number as text."""
    if isinstance(value, int) and abs(value) <= _LARGEST_PLAIN:
        return value
    return format_number(value)


def number_from_record(record: object) -> Number:
    if type(record) is int:
        return record
    if isinstance(record, str):
        return parse_number(record)
    raise InputError(f"expected an exact number, found {type(record).__name__}")


def problem_to_record(problem: Problem) -> dict[str, Any]:
    return {
        "name": problem.name,
        "maximize": problem.maximize,
        "objective": _terms_to_record(problem.objective),
        "offset": number_to_record(problem.offset),
        "variables": [
            {"name": variable.name, **_bounds_to_record(variable), "integer": variable.integer}
            for variable in problem.variables
        ],
        "rows": [
            {"name": row.name, **_bounds_to_record(row), "terms": _terms_to_record(row.terms)}
            for row in problem.rows
        ],
    }


def problem_from_record(record: Any) -> Problem:
    """The inverse of `problem_to_record`. Anything else raises `InputError`."""
    try:
        return Problem(
            tuple(
                Variable(_typed(item["name"], str), *_bounds(item), _typed(item["integer"], bool))
                for item in record["variables"]
            ),
            tuple(
                Row(_typed(item["name"], str), _terms(item["terms"]), *_bounds(item))
                for item in record["rows"]
            ),
            _terms(record["objective"]),
            number_from_record(record["offset"]),
            _typed(record["maximize"], bool),
            _typed(record["name"], str),
        )
    except InputError:
        raise
    except KeyError as error:
        raise InputError(f"the stored problem lacks the key {error}") from None
    except (TypeError, ValueError) as error:
        raise InputError(f"the stored problem is malformed: {error}") from None


def fingerprint(problem: Problem) -> str:
    """A SHA-256 digest of everything in the problem but its title."""
    import hashlib
    import json

    text = json.dumps(problem_to_record(problem) | {"name": ""}, separators=(",", ":"))
    return hashlib.sha256(text.encode()).hexdigest()


def _terms_to_record(terms: Terms) -> list[list[int | str]]:
    return [[index, number_to_record(value)] for index, value in terms]


def _bounds_to_record(owner: Variable | Row) -> dict[str, int | str | None]:
    sides = {"lower": owner.lower, "upper": owner.upper}
    return {key: None if side is None else number_to_record(side) for key, side in sides.items()}


def _terms(record: Any) -> Terms:
    return tuple((_typed(index, int), number_from_record(value)) for index, value in record)


def _bounds(item: Any) -> tuple[Number | None, Number | None]:
    lower, upper = (
        None if item[key] is None else number_from_record(item[key]) for key in ("lower", "upper")
    )
    return lower, upper


def _typed(value: Any, kind: type) -> Any:
    if type(value) is not kind:
        raise TypeError(f"expected {kind.__name__}, found {type(value).__name__}")
    return value
