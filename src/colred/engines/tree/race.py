"""Rival trees and the heuristics take turns on one problem, which often settles it.

All trees work on the same pass. The first to finish it raises the bound for all, and leads.
"""

import math
from collections.abc import Generator
from dataclasses import dataclass
from fractions import Fraction

from colred.engines.tree.bases import NoIntegerPointError, Options
from colred.engines.tree.deepening import Deepening
from colred.engines.tree.domain import Domain
from colred.engines.tree.estimate import estimate
from colred.engines.tree.heuristics import Heuristics
from colred.engines.tree.incumbent import Incumbent, better
from colred.engines.tree.levels import Level, Node, shifted
from colred.engines.tree.rivals import Recipe, Rivals
from colred.engines.tree.tree import Tree
from colred.engines.tree.walk import Task, Walk
from colred.lattice.matrix import poll
from colred.model import Number, Problem, StoppedError, Terms
from colred.model.work import WorkMeter

# All in units of work.
_SHORTEST_TURN, _LONGEST_TURN = 4e-4, 0.02
_HEAD_START, _HEAD_NODES = 0.002, 8
"""For the first tree alone, and without a ceiling. Most problems end in it."""
_DIVE_PATIENCE = 20
"""In times the work of building that tree."""
_TELLING_PASS = 0.015
"""A tree that wins a pass of this size is taken to be the best."""
_STALLED_PASS = 0.08
"""Once every tree has spent this on a pass, estimates must choose."""
_LONGEST_BUILD = 2.0
"""The choice does not wait for a tree that takes more to build."""
_FREE_BUILDING = 0.02
"""Beyond this, building gets no more work than searching."""
_UNLIKELY_DELAY = 8
_UNREDUCED = ("own", "cuts")
_UNREDUCED_HANDICAP = 1.5
"""Such a tree grows faster with the gap, so it must win a small pass by this factor.

Once it has lost one, the factor is cubed.
"""
_OVERSHOOT = 30
"""A pass that takes this many times the last one gets a lower ceiling."""


@dataclass(slots=True)
class Entrant:
    tree: Tree
    stack: list[Node]
    spent: float = 0.0
    """On this pass."""
    earlier: float = 0.0
    """On this pass too, before its ceiling was last lowered."""


class Race:
    def __init__(self, problem: Problem, options: Options, incumbent: Incumbent) -> None:
        self._problem, self.options, self.incumbent = problem, options, incumbent
        self._rivals, self._heuristics = Rivals(problem, options), Heuristics(options.seed)
        self._building: Generator[None, None, dict[str, Tree]] | None = None
        self.entrants: dict[str, Entrant] = {}
        self.cutoff: Number | None = None
        """An objective value to beat, besides the incumbent's."""
        self.floor: Level = -math.inf
        """Proven: no point has a lower cost."""
        self.ceiling: Number | None = None
        """On the cost, in this pass."""
        self.deepening: Deepening | None = None
        self.domain: Domain | None = None
        self.winner: Tree | None = None
        self.split: Terms = ()
        """Without a winner: a direction that is constant and fractional, if that ended the race."""
        self.nodes, self.work = 0, 0.0
        self._leader, self._won = "", 0.0
        self._walked = self._guessed = self._since_build = self._built = 0.0
        self._luck, self._patience = 1.0, _HEAD_START
        self._retired: str | None = None
        self._gaps: tuple[Number | None, Number | None] = (None, None)

    @property
    def is_over(self) -> bool:
        """Whether there is nothing left to find."""
        if not self._problem.objective and self.incumbent.point is not None:
            return True
        return self.domain is not None and self.domain.excludes(self.floor, self._value)

    @property
    def is_decided(self) -> bool:
        """Whether it is time to give one tree most of the work."""
        if not self.entrants or any(map(self._is_awaited, self._rivals.waiting)):
            return False
        scale = max(1, self._built / 0.1) ** 0.5
        return self.has_clear_leader or self._least_spent() >= _STALLED_PASS * scale

    def _is_awaited(self, recipe: Recipe) -> bool:
        return recipe.work <= _LONGEST_BUILD and (recipe.is_reduced or not self._reduction_leads)

    @property
    def _reduction_leads(self) -> bool:
        return self._leader not in _UNREDUCED and self._won >= _SHORTEST_TURN

    @property
    def has_clear_leader(self) -> bool:
        return self._won >= _TELLING_PASS

    @property
    def bound(self) -> Number | None:
        """The floor, as a value of the objective."""
        floor = self._exact_floor()
        if floor is None or self.domain is None or not self._problem.objective:
            return None
        return self.domain.region.objective_at(floor)

    @property
    def _value(self) -> Number | None:
        known = self.incumbent.value if self._problem.objective else None
        return better(self._problem, known, self.cutoff)

    def _least_spent(self) -> float:
        return min(self._turn_order(item)[1] for item in self.entrants.items())

    def step(self) -> None:
        """Do one small piece of work. After `StoppedError` the race can go on."""
        poll(self.options.stop)
        meter, waiting = WorkMeter(), self._rivals.waiting
        is_early = self._has_head_start()
        if self._reduction_leads and self._building is None:
            waiting.sort(key=lambda recipe: not recipe.is_reduced)
        # A tree that is unlikely to win waits until the others have had several times its cost.
        delay = 1 / 2 if waiting and self._is_awaited(waiting[0]) else _UNLIKELY_DELAY
        is_due = waiting and not is_early and self._since_build >= delay * waiting[0].work
        has_turn = self._built <= self._walked + self._guessed + _FREE_BUILDING
        if not self.entrants or (has_turn and (self._building or is_due)):
            self._build()
            self._built += meter.work
        elif not is_early and self._guessed < self._walked * self._luck:
            self._guess()
            self._guessed += meter.work
            self._since_build += meter.work
        else:
            self._walk(is_early)
            self._walked += meter.work
            self._since_build += meter.work
        self.work += meter.work

    @property
    def guessing_share(self) -> float:
        """The work that the heuristics deserve beside the chosen tree, as a share of its own.

        A pass under a ceiling meets no point, and the last pass shrinks fast with a better one.
        """
        return self._luck / 2 if self._problem.objective else 0.0

    def guess(self) -> None:
        """One try of the heuristics, outside their turns in the race."""
        poll(self.options.stop)
        meter = WorkMeter()
        self._guess()
        self.work += meter.work

    def _has_head_start(self) -> bool:
        """A tree whose nodes are in rationals needs longer for its first dive."""
        if len(self.entrants) > 1 or self._guessed:
            return False
        patience = _DIVE_PATIENCE if self.nodes < len(self._problem.variables) else 1
        return self.nodes < _HEAD_NODES or self._walked < _HEAD_START + patience * self._built

    def _build(self) -> None:
        rivals = self._rivals
        if self._building is None:
            rivals.cutoff, rivals.focus = self._value, self._focus()
            self._building = rivals.build_next()
        try:
            next(self._building)
            return
        except StopIteration as built:
            self.entrants |= {name: self._entrant(tree) for name, tree in built.value.items()}
            self.domain = self.domain or rivals.domain
        except NoIntegerPointError as found:
            assert rivals.domain is not None
            self._close(rivals.domain, rivals.domain.limit_for(None), None)
            self.split = found.split
        except StoppedError:
            self._building = None
            raise
        self._building, self._since_build = None, 0.0

    def _entrant(self, tree: Tree) -> Entrant:
        return Entrant(tree, [Node({}, shifted(self.floor, -tree.formulation.cost_shift))])

    def _guess(self) -> None:
        trees = {name: e.tree for name, e in self.entrants.items() if "order" not in name}
        before, meter = self._heuristics.nodes, WorkMeter()
        found = self.incumbent.offer(
            self._heuristics.step(trees, self.incumbent.point, self._exact_floor(), self.options)
        )
        self.nodes += self._heuristics.nodes - before
        # The share of the heuristics falls as the work since their last point grows.
        decay = 1 / (1 + 4 * meter.work / (self._guessed + meter.work + 0.01))
        self._luck = 1.0 if found else max(self._luck * decay, 0.25)
        if found:
            self._renew()

    def _walk(self, is_early: bool) -> None:
        if self.deepening is None and self._problem.objective and not is_early:
            self._deepen()
        name, entrant = min(self.entrants.items(), key=self._turn_order)
        tree, meter, options = entrant.tree, WorkMeter(), self.options
        tree.prepare(tree.formulation.limit_for(self._value, self.ceiling), options.stop)
        work = min(max(entrant.spent / 4, self._won / 4, _SHORTEST_TURN), _LONGEST_TURN)
        walk = Walk(tree, entrant.stack, most_nodes=options.nodes_left).run(work, options.pause)
        entrant.spent += meter.work
        self.nodes += walk.nodes
        if walk.points and self.incumbent.offer(walk.points[-1]):
            self._renew()
        if not entrant.stack:
            if self._retired is None:
                self._leader, self._won = name, entrant.spent
            self._close(
                tree.domain, shifted(tree.relaxation.limit, tree.formulation.cost_shift), tree
            )
            if self.deepening is not None and self.ceiling is not None:
                if self._retired is None:
                    self.deepening.record(self.ceiling, entrant.spent + entrant.earlier)
                self._begin_next_pass()
        elif self._overshoots() and self.deepening is not None and self.ceiling is not None:
            self._lower_ceiling(self.deepening.between(self._exact_floor(), self.ceiling))

    def _turn_order(self, item: tuple[str, Entrant]) -> tuple[bool, float, bool]:
        name, entrant = item
        handicap = (
            _UNREDUCED_HANDICAP ** (1 + 2 * self._reduction_leads) if name in _UNREDUCED else 1
        )
        return name == self._retired, handicap * entrant.spent, name != self._leader

    def _overshoots(self) -> bool:
        """Whether the pass is too large to tell the trees apart soon, or to be worth its bound."""
        allowed = min(_OVERSHOOT * self._won + self._patience, _STALLED_PASS / 2)
        return self._retired is None and self._least_spent() > max(allowed, 4 * self._won)

    def _close(self, domain: Domain, limit: Level, tree: Tree | None) -> None:
        """No point is within the limit."""
        self.floor = max(self.floor, shifted(limit, domain.region.integral[domain.region.cost]))
        self.domain, self.winner = domain, tree

    def _exact_floor(self) -> Number | None:
        return None if isinstance(self.floor, float) else self.floor

    def _limit(self) -> Number | None:
        assert self.domain is not None
        limit = self.domain.limit_for(self._value)
        return None if isinstance(limit, float) else limit

    def _deepen(self) -> None:
        tree = next(iter(self.entrants.values())).tree
        tree.prepare(tree.formulation.limit_for(None), self.options.stop)
        self.deepening = Deepening(tree.least_cost(), tree.domain.region)
        self._begin_next_pass()

    def _begin_next_pass(self) -> None:
        assert self.deepening is not None
        if not self.is_over:
            self.begin_pass(self.deepening.next_ceiling(self._exact_floor(), self._limit()))

    def begin_pass(self, ceiling: Number | None) -> None:
        if ceiling != self.ceiling:
            self.ceiling, self._patience = ceiling, _HEAD_START
            self.entrants = {name: self._entrant(e.tree) for name, e in self.entrants.items()}
            self._renew()

    def _lower_ceiling(self, ceiling: Number) -> None:
        """What the trees have done holds under a lower ceiling too."""
        if ceiling != self.ceiling:
            self.ceiling, self._patience = ceiling, 2 * self._patience
            for entrant in self.entrants.values():
                entrant.spent, entrant.earlier = 0.0, entrant.earlier + entrant.spent
            self._renew()

    def _focus(self) -> Number | None:
        """The cost up to which the search is expected to matter."""
        if self.deepening is None or self.ceiling is None:
            return None
        return math.ceil(self.ceiling + (self.ceiling - self.deepening.base) + 1)

    def _renew(self) -> None:
        """Ask for new trees if the gap, or the part of it that matters, has changed by much."""
        if not self._problem.objective:
            return
        base = self.deepening.base if self.deepening else None
        limit = self._limit()
        if base is None:
            self._rivals.renew(True)
            return
        ends = [end for end in (limit, self._focus()) if end is not None]
        gaps = (None if limit is None else limit - base, min(ends) - base if ends else None)
        whole = _differs(gaps[0], self._gaps[0], 4)
        near = _differs(gaps[1], self._gaps[1], Fraction(3, 2))
        if near or (whole and not all(e.tree.program for e in self.entrants.values())):
            self._rivals.renew(whole)
            self._gaps = (gaps[0] if whole else self._gaps[0], gaps[1])

    def choose(self) -> Generator[None, None, Entrant]:
        """A copy of the most promising entrant. Its rivals get all turns from now on."""
        name = self._leader
        if len(self.entrants) > 1 and (not name or _OVERSHOOT**2 * self._won < self._least_spent()):
            costs = {}
            for name, entrant in self.entrants.items():
                yield
                tree = entrant.tree
                tree.prepare(
                    tree.formulation.limit_for(self._value, self.ceiling), self.options.stop
                )
                left = estimate(
                    tree, entrant.stack, Task.FIND, _STALLED_PASS / 8, self.options.seed
                )
                # Dives underrate a tree of splits, whose long branches they seldom follow.
                costs[name] = (left.work + entrant.spent) * (
                    1 if tree.ordered and not tree.optimises else 30
                )
            name = min(costs, key=costs.__getitem__)
        name = name or next(iter(self.entrants))
        entrant, self._retired = self.entrants[name], name
        return Entrant(entrant.tree.copy(), list(entrant.stack))

    def follow(self, cutoff: Number | None, ceiling: Number | None) -> None:
        """Catch up with the chosen tree, which has a pass under this ceiling in hand."""
        self.cutoff = better(self._problem, cutoff, self.cutoff)
        if self.ceiling is not None and (ceiling is None or ceiling > self.ceiling):
            self.begin_pass(ceiling)


def _differs(gap: Number | None, other: Number | None, ratio: Number) -> bool:
    if gap is None or other is None:
        return gap is not other
    return max(gap, other) > ratio * min(gap, other)
