"""Reads the record of an enumeration back."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from colred.engines.enumerate.box import Box
from colred.engines.enumerate.coset import coset_from_record
from colred.engines.enumerate.slabs import NotEnumerableError, find_slabs
from colred.model import InputError, Problem
from colred.model.stop import never


def restore_box(problem: Problem, record: Mapping[str, Any] | None) -> Box | None:
    """The problem's box in a stored coset; `None` if it has no point."""
    slabs = None if record is None else find_slabs(problem, never)
    if record is None or slabs is None:
        return None
    return Box.of(slabs, coset_from_record(record, len(problem.variables)), never)


@contextmanager
def reading(what: str) -> Iterator[None]:
    """Turn whatever malformed data raises into an `InputError`."""
    try:
        yield
    except InputError:
        raise
    except (LookupError, TypeError, ValueError, OverflowError, NotEnumerableError) as error:
        raise InputError(f"{what} is malformed: {error}") from None
