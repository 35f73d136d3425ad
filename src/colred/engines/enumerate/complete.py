"""The complete enumeration, as a search made of work units."""

import math
from binascii import a2b_base64, b2a_base64
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, ClassVar, Self

from colred._native import lattice as native
from colred.engines.enumerate.beams import BeamSearch
from colred.engines.enumerate.box import Box
from colred.engines.enumerate.coset import (
    check_work,
    coset_to_record,
    equality_coset,
    points_within,
    require_whole_coset,
    solutions,
    whole_coset,
)
from colred.engines.enumerate.slabs import NotEnumerableError, find_slabs
from colred.engines.enumerate.stored import reading, restore_box
from colred.engines.enumerate.trials import TrialSearch
from colred.engines.search import Goal, Outcome, Turn, Unit
from colred.lattice.quick import PrecisionError
from colred.model import Point, Problem, Proof, StoppedError, violations
from colred.model.stop import Stop, never

_ONLY_POINT = "origin"
"""The unit of a search whose equalities leave a single point."""
_MOST_VALUES = 1 << 19
"""In the points of one outcome, which bounds the memory."""
_MOST_DIMENSIONS = 2000
_SAMPLES = 1000
_CALL_WORK = 5e-5


def prepare_enumeration(
    problem: Problem,
    *,
    method: str = "auto",
    reduction: str = "auto",
    seed: int = 0,
    effort: float | None = None,
    any_point: bool = False,
    stop: Stop = never,
) -> "EnumerationSearch":
    """Reformulate a bounded integer problem for enumeration. The objective is ignored.

    BKZ takes about `effort` seconds at most, and less if the search would not repay them. With
    `any_point`, reduction ends as soon as the `nearest_point` of a basis is a solution. Once `stop`
    is true, this raises `StoppedError`.
    """
    if len(problem.variables) > _MOST_DIMENSIONS:
        raise NotEnumerableError(f"the model has more than {_MOST_DIMENSIONS:,} variables")
    slabs = find_slabs(problem, stop)
    if slabs is None:
        return EnumerationSearch(problem, None)
    with _within_doubles():
        solves = method in ("auto", "nullspace")
        coset = equality_coset(slabs, stop) if solves else whole_coset(slabs)
    if coset is None:
        return EnumerationSearch(problem, None)
    if (box := Box.of(slabs, coset, stop)) is None:
        require_whole_coset(coset, slabs, stop)
    strength = "none" if method == "none" else "bkz" if reduction == "auto" else reduction
    return _reduced_search(problem, box, strength, effort, seed, any_point, stop)


@contextmanager
def _within_doubles() -> Iterator[None]:
    try:
        yield
    except (OverflowError, PrecisionError) as error:
        raise NotEnumerableError(f"floating point cannot search it safely: {error}") from None


def _reduced_search(
    problem: Problem,
    box: Box | None,
    strength: str,
    effort: float | None,
    seed: int,
    any_point: bool,
    stop: Stop,
) -> "EnumerationSearch":
    with _within_doubles():
        if box and box.dimension:
            box = box.reduced(
                strength, math.inf if effort is None else effort, seed, stop, any_point=any_point
            )
        return EnumerationSearch(problem, box, stop, any_point=any_point)


class EnumerationSearch:
    """Visits every integer point of a box. A unit is a frontier of subtrees, in Base64."""

    kind: ClassVar[str] = "enumerate"
    proof: ClassVar[Proof | None] = Proof.EXHAUSTIVE
    releases_gil: ClassVar[bool] = True

    def __init__(
        self, problem: Problem, box: Box | None, stop: Stop = never, *, any_point: bool = False
    ) -> None:
        """`box` is `None` if the problem is known to have no point."""
        self._problem, self._box = problem, box
        self._any_point, self._spans = any_point, False
        self._kernel = native.BoxSearch(box.rounded(stop), stop) if box and box.dimension else None
        self.estimated_seconds = 0.0
        """Of the whole search, on one core."""
        if kernel := self._kernel:
            nodes = kernel.estimate_nodes(kernel.root(), _SAMPLES, stop)
            self.estimated_seconds = nodes * kernel.seconds_per_node
        if not self.root():
            self._require_spanning(stop)

    @property
    def dimension(self) -> int:
        return self._box.dimension if self._box else 0

    @property
    def nearest_point(self) -> Point | None:
        """Babai's point in this basis, if it is a solution. The search finds it again."""
        if (
            self._box
            and self._box.holds_origin
            and not violations(self._problem, self._box.coset.x0)
        ):
            return self._box.coset.x0
        return None

    def improved(self, effort: float, seed: int, stop: Stop) -> "EnumerationSearch":
        """A new search of the same problem, after up to `effort` more seconds of BKZ."""
        return _reduced_search(self._problem, self._box, "bkz", effort, seed, self._any_point, stop)

    def trials(self, seed: int, stop: Stop = never) -> TrialSearch:
        """The pruned search of the same problem, which must have something to enumerate."""
        with _within_doubles():
            return TrialSearch(self._problem, self._open_box(), seed, stop)

    def beams(self, seed: int, stop: Stop = never) -> BeamSearch:
        """Its beam search, likewise."""
        with _within_doubles():
            return BeamSearch(self._problem, self._open_box(), seed, stop)

    def _open_box(self) -> Box:
        if not (self._box and self._kernel):
            raise NotEnumerableError("there is nothing to search")
        return self._box

    def root(self) -> Sequence[Unit]:
        if self._kernel:
            return _units(self._kernel.root())
        return [_ONLY_POINT] if self._box else []

    def run(self, unit: Unit, turn: Turn) -> Outcome:
        outcome = self._walk(unit, turn)
        # No proof comes about unless some unit ends, so the check waits for the first that does.
        if not outcome.rest and not (turn.goal is Goal.FIRST and outcome.points):
            try:
                self._require_spanning(turn.stop)
            except StoppedError:
                return Outcome([unit], nodes=outcome.nodes, work=outcome.work)
        return outcome

    def _require_spanning(self, stop: Stop) -> None:
        if self._box and not self._spans and (slabs := find_slabs(self._problem, stop)):
            require_whole_coset(self._box.coset, slabs, stop)
        self._spans = True

    def _walk(self, unit: Unit, turn: Turn) -> Outcome:
        if not (self._box and self._kernel):
            return Outcome(
                points=[tuple(self._box.coset.x0)] if self._box else [], nodes=1, work=_CALL_WORK
            )
        most = 1 if turn.goal is Goal.FIRST else _MOST_VALUES // len(self._problem.variables) + 1
        node_work = self._kernel.seconds_per_node
        most_nodes = max(0.0, turn.work) / node_work
        per_point = (
            most_nodes / points_within(self._problem, turn.work) if 0 < turn.work < math.inf else 0
        )
        with reading("a work unit"):
            rest, packed, nodes = self._kernel.run(
                _frontier(unit), turn.seconds, most, most_nodes, per_point, turn.stop
            )
        checked = len(packed) // (8 * self._box.dimension)
        # Reading and writing the frontier is most of a turn that ends at its first near miss.
        work = (
            _CALL_WORK * (1 + len(unit) / 1000)
            + nodes * node_work
            + check_work(self._problem, checked)
        )
        points = solutions(self._box.coset, self._problem, packed)
        return Outcome(_units(rest), points, nodes, work=work)

    def split(self, unit: Unit) -> Sequence[Unit]:
        if not self._kernel:
            return [unit]
        with reading("a work unit"):
            return _units(*self._kernel.split(_frontier(unit)))

    def estimate_nodes(self, unit: Unit) -> float | None:
        with reading("a work unit"):
            return (
                self._kernel.estimate_nodes(_frontier(unit), _SAMPLES, never) if self._kernel else 1
            )

    def bound(self, unit: Unit) -> None:
        return None

    def to_record(self) -> dict[str, Any]:
        coset = coset_to_record(self._box.coset) if self._box else None
        return {"coset": coset, "estimated_seconds": self.estimated_seconds}

    @classmethod
    def from_record(cls, problem: Problem, record: Mapping[str, Any]) -> Self:
        with reading("the stored enumeration"):
            search = cls(problem, restore_box(problem, record["coset"]))
            # Decisions rest on the estimate, so a resumed run must not draw a new one.
            search.estimated_seconds = float(record["estimated_seconds"])
        return search


def _frontier(unit: Unit) -> bytes:
    return a2b_base64(unit, strict_mode=True)


def _units(*frontiers: bytes) -> list[Unit]:
    return [b2a_base64(frontier, newline=False).decode() for frontier in frontiers if frontier]
