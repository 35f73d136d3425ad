"""The tree as a `Search`."""

import math
import threading
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from typing import Any, ClassVar, Self

from colred.engines.search import Goal, Outcome, Turn, Unit
from colred.engines.tree.estimate import Estimate, estimate
from colred.engines.tree.incumbent import beats, better
from colred.engines.tree.levels import Node, shifted
from colred.engines.tree.plan import Plan
from colred.engines.tree.record import plan_from_record, plan_to_record
from colred.engines.tree.tree import Tree
from colred.engines.tree.units import Piece, read_unit, write_unit
from colred.engines.tree.walk import Task, Walk
from colred.model import InputError, Number, Point, Problem, Proof, StoppedError
from colred.model.stop import never
from colred.model.work import WorkMeter

_ESTIMATE_WORK = 0.003
_RIVAL_SHARE, _BEATEN_RIVAL_SHARE = 1 / 4, 1 / 24
"""The work for the rivals and heuristics, as a share of the tree's: if it was chosen on an
estimate, and if it had won."""


class TreeSearch:
    kind: ClassVar[str] = "tree"
    proof: ClassVar[Proof | None] = Proof.EXACT
    releases_gil: ClassVar[bool] = True

    def __init__(self, problem: Problem, goal: Goal, plan: Plan, root: Sequence[Unit] = ()) -> None:
        self._problem, self._goal, self._plan = problem, goal, plan
        self._widest = plan.tree.formulation.whole if plan.tree else None
        self._root = root or [
            *map(write_unit, self._with_later(Piece(plan.stack, True, plan.ceiling)))
        ]
        self._idle: dict[bool, list[Tree]] = {False: [], True: []}
        self._lock, self._race_lock = threading.Lock(), threading.Lock()
        self._task = Task.LIST if goal is Goal.ALL else Task.FIND
        """Of the last turn."""
        self._owed = self._owed_guesses = 0.0
        self._bound = lru_cache(maxsize=32)(self._find_bound)

    def root(self) -> Sequence[Unit]:
        return self._root

    def run(self, unit: Unit, turn: Turn) -> Outcome:
        if turn.goal is not self._goal:
            raise ValueError(f"this search was prepared for the goal {self._goal}")
        meter, plan, piece = WorkMeter(), self._plan, read_unit(unit, self._widest)
        outcome = Outcome(rest=[write_unit(replace(piece, opening=False))] if piece.stack else [])
        if piece.stack and not turn.stop():
            outcome = (
                self._count(piece, turn) if self._goal is Goal.ALL else self._find(piece, turn)
            )
        outcome = replace(
            outcome, nodes=outcome.nodes + plan.nodes * piece.opening, work=meter.work
        )
        # The best point goes with every outcome that was pruned by it, as any other may get lost.
        if (point := plan.incumbent.point) is None:
            return outcome
        if plan.ray is not None:
            return replace(
                outcome, rest=[], points=[self._past(point, plan.ray, turn)], ray=plan.ray
            )
        if self._goal is Goal.FIRST or not self._problem.objective:
            outcome = replace(outcome, rest=[])
        value = self._problem.objective_value(point)
        is_wanted = self._goal is Goal.FIRST or beats(self._problem, value, turn.cutoff)
        return replace(outcome, points=[point] if is_wanted else [])

    @contextmanager
    def _tree(self, for_estimate: bool = False) -> Iterator[Tree]:
        """A tree for this thread. Estimates have their own, so that they change no search."""
        assert self._plan.tree is not None
        with self._lock:
            idle = self._idle[for_estimate]
            tree = idle.pop() if idle else self._plan.tree.copy()
        yield tree
        idle.append(tree)

    def _walk(self, tree: Tree, stack: list[Node], task: Task, turn: Turn) -> Walk:
        end = time.monotonic() + turn.seconds
        walk = Walk(tree, stack, task, most_nodes=turn.nodes)
        return walk.run(min(turn.work, 4 * turn.seconds), lambda: time.monotonic() > end)

    def _count(self, piece: Piece, turn: Turn) -> Outcome:
        with self._tree() as tree:
            tree.prepare(math.inf, turn.stop)
            repeats = tree.domain.confinement.repeats_points
            task = self._task = Task.LIST if turn.lists else Task.COUNT
            walk = self._walk(tree, piece.stack, task, turn)
        if walk.points and repeats:
            raise InputError("there are infinitely many solutions, so they cannot be counted")
        rest = [write_unit(Piece(piece.stack))] if piece.stack else []
        return Outcome(rest, walk.points, walk.nodes, unlisted=walk.unlisted)

    def _find(self, piece: Piece, turn: Turn) -> Outcome:
        plan, meter = self._plan, WorkMeter()
        with self._tree() as tree:
            cutoff = (
                better(self._problem, turn.cutoff, plan.incumbent.value) if tree.optimises else None
            )
            piece, *later = self._begin_pass(piece, cutoff)
            limit = tree.formulation.limit_for(cutoff, piece.ceiling)
            floor = shifted(
                plan.race.floor if plan.race else -math.inf, -tree.formulation.cost_shift
            )
            tree.prepare(limit, turn.stop)
            stack = [] if tree.formulation.is_past(floor, limit) else piece.stack
            walk = self._walk(tree, stack, Task.FIND, turn)
        plan.incumbent.offer(walk.points[-1] if walk.points else None)
        if plan.deepening is not None and piece.ceiling is not None:
            with self._lock:
                plan.deepening.record(piece.ceiling, meter.work)
        terms = replace(turn, cutoff=cutoff, nodes=turn.nodes - walk.nodes)
        nodes = walk.nodes + self._let_rivals_run(meter.work, piece.ceiling, terms)
        rest = Piece(stack, ceiling=piece.ceiling)
        # A spare half keeps a second worker in this pass: the next one may be needless.
        parts = rest.halves() if piece.ceiling is not None and meter.work > 0.01 else [rest]
        return Outcome([write_unit(part) for part in (*parts, *later) if part.stack], nodes=nodes)

    def _begin_pass(self, piece: Piece, cutoff: Number | None) -> list[Piece]:
        """Give a ceiling to a piece that waits for one. The costs above it follow."""
        plan = self._plan
        if not piece.deepens or plan.deepening is None or plan.tree is None:
            return [piece]
        floor = shifted(piece.stack[0].dual_bound, plan.tree.formulation.cost_shift)
        limit = plan.tree.domain.limit_for(cutoff)
        if isinstance(floor, float):
            return [piece]
        with self._lock:
            ceiling = plan.deepening.next_ceiling(
                floor, None if isinstance(limit, float) else limit
            )
        return self._with_later(Piece(piece.stack, ceiling=ceiling))

    def _with_later(self, piece: Piece) -> list[Piece]:
        tree = self._plan.tree
        if piece.ceiling is None or tree is None:
            return [piece]
        floor = piece.ceiling + (not tree.formulation.is_strict) - tree.formulation.cost_shift
        return [piece, Piece([Node({}, floor)], deepens=True)]

    def _let_rivals_run(self, work: float, ceiling: Number | None, turn: Turn) -> int:
        """The choice of the tree may have been wrong. A rival that finishes voids the units."""
        race = self._plan.race
        if race is None:
            return 0
        self._owed += work * (_BEATEN_RIVAL_SHARE if race.has_clear_leader else _RIVAL_SHARE)
        self._owed_guesses += work * race.guessing_share
        if max(self._owed, self._owed_guesses) <= 0 or not self._race_lock.acquire(blocking=False):
            return 0
        before = race.nodes
        try:
            with race.options.under(turn.stop), suppress(StoppedError):
                race.follow(turn.cutoff, ceiling)
                while max(self._owed, self._owed_guesses) > 0 and not race.is_over:
                    race.options.nodes_left = turn.nodes - (race.nodes - before)
                    if race.options.nodes_left <= 0:
                        break
                    meter = WorkMeter()
                    if self._owed > 0:
                        race.step()
                        self._owed -= meter.work
                    else:
                        race.guess()
                        self._owed_guesses -= meter.work
            return race.nodes - before
        finally:
            self._race_lock.release()

    def _past(self, point: Point, ray: Point, turn: Turn) -> Point:
        """A point far enough along an improving ray to beat the cutoff."""
        value = self._problem.objective_value
        if turn.cutoff is None or beats(self._problem, value(point), turn.cutoff):
            return point
        steps = (turn.cutoff - value(point)) // (value(ray) - self._problem.offset) + 1
        return tuple(start + steps * move for start, move in zip(point, ray, strict=True))

    def split(self, unit: Unit) -> Sequence[Unit]:
        halves = read_unit(unit, self._widest).halves()
        return [*map(write_unit, halves)] if len(halves) > 1 else [unit]

    def estimate_nodes(self, unit: Unit) -> float | None:
        return self._estimate(unit, self._task).nodes

    def estimate_points(self, unit: Unit) -> float | None:
        """For `Goal.ALL`: about how many points the unit holds, found in milliseconds."""
        return self._estimate(unit, Task.COUNT).points if self._goal is Goal.ALL else None

    def _estimate(self, unit: Unit, task: Task) -> Estimate:
        piece = read_unit(unit, self._widest)
        if not piece.stack:
            return Estimate()
        with self._tree(for_estimate=True) as tree:
            limit = tree.formulation.limit_for(self._plan.incumbent.value, piece.ceiling)
            tree.prepare(limit, never)
            return estimate(tree, piece.stack, task, _ESTIMATE_WORK)

    def bound(self, unit: Unit) -> Number | None:
        return self._bound(unit)

    def _find_bound(self, unit: Unit) -> Number | None:
        plan, piece = self._plan, read_unit(unit, self._widest)
        if self._goal is not Goal.BEST or plan.ray is not None:
            return None
        if not self._problem.objective:
            return self._problem.offset
        known = plan.incumbent.value if piece.opening else None
        if not piece.stack or plan.tree is None:
            return known
        dual_bound, formulation = (
            min(node.dual_bound for node in piece.stack),
            plan.tree.formulation,
        )
        if dual_bound == -math.inf or not plan.tree.optimises:
            return None
        level = Fraction(dual_bound) if formulation.is_strict else math.ceil(dual_bound)
        return better(
            self._problem, known, formulation.region.objective_at(level + formulation.cost_shift)
        )

    def to_record(self) -> dict[str, Any]:
        with self._lock:
            record = plan_to_record(self._plan)
        return record | {"goal": self._goal.value, "root": self._root[0], "later": self._root[1:]}

    @classmethod
    def from_record(cls, problem: Problem, record: Mapping[str, Any]) -> Self:
        try:
            plan, root = (
                plan_from_record(problem, record),
                [record["root"], *record.get("later", ())],
            )
            search = cls(problem, Goal(record["goal"]), plan, root)
            for unit in root:
                read_unit(unit, search._widest)
        except KeyError as error:
            raise InputError(f"the stored tree search lacks the key {error}") from None
        except (TypeError, ValueError) as error:
            raise InputError(f"the stored tree search is malformed: {error}") from None
        return search
