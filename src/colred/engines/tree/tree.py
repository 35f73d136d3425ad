"""A tree, and the programs in doubles that serve its nodes."""

import copy
from fractions import Fraction
from typing import TYPE_CHECKING, Self

from colred.engines.tree.branching import Brancher
from colred.engines.tree.domain import Domain
from colred.engines.tree.floating import FloatProgram, sound_columns
from colred.engines.tree.formulation import Formulation
from colred.engines.tree.levels import Bounds, Level
from colred.engines.tree.relaxation import Relaxation
from colred.lattice.affine import AffineMap
from colred.lattice.matrix import polled
from colred.model import Number
from colred.model.stop import Stop, never

if TYPE_CHECKING:
    from colred._native.tree import Walker

_LARGEST_TABLEAU = 4 * 10**6
"""Entries past which HiGHS suggests the bases, and every program is solved in rationals."""


class NoBoxError(Exception):
    """Doubles could not enclose the region of a tree that was to have a box."""


class Tree:
    """A domain, the coordinates to branch in, and whether the last of them is fixed first.

    It is for one thread at a time. Another takes a `copy`.
    """

    def __init__(
        self,
        domain: Domain,
        lattice: AffineMap,
        ordered: bool,
        stop: Stop = never,
        needs_box: bool = False,
    ) -> None:
        self.domain, self.lattice, self.ordered = domain, lattice, ordered
        self.optimises = bool(domain.region.problem.objective)
        formulation = self.formulation = Formulation(domain, lattice, stop)
        self.program: FloatProgram | None = None
        """Of the whole tree, unless doubles cannot hold that."""
        self._guide: FloatProgram | None = None
        self._begin()
        size = lattice.size
        self._is_large = size * (len(formulation.rows) - size) > _LARGEST_TABLEAU
        # Often only the last few columns are too long for doubles. Once fixed, they are constants.
        sound = sound_columns(polled(formulation.rows, stop), size)
        few = size == formulation.rank and size - sound <= 1 + size // 4
        self._long = formulation.directions[sound:] if few and ordered else []
        if not self._is_large:
            self.relaxation.stop = stop
            self._guide = self.relaxation.guide = FloatProgram(formulation, {}, {}, stop)
            if needs_box and not self._guide.native.enclosed:
                raise NoBoxError
            self.program = None if self._long else self._centred(self._guide)
            self._guide = self.relaxation.guide = self.program or self._guide

    def _begin(self) -> None:
        self.relaxation = Relaxation(self.formulation)
        self.relaxation.guide = self._guide
        self.brancher = Brancher(self.relaxation, self.ordered)
        self._local: FloatProgram | None = None
        self._walker: tuple[FloatProgram, Walker] | None = None
        self._failures = self._wait = 0

    def copy(self) -> Self:
        """The same tree with a state of its own, which starts from what this one has learnt."""
        twin = copy.copy(self)
        twin._begin()
        if self.program is not None:
            twin.walker(self.program).learn_from(self.walker(self.program))
        return twin

    def unordered(self) -> Self:
        twin = self.copy()
        twin.ordered = False
        twin._begin()
        return twin

    def least_cost(self) -> Number:
        """About the least cost of the relaxation, as the region counts it."""
        formulation, cost = self.formulation, self.formulation.cost
        if self.program is not None and (vertex := self.program.native.root_point):
            terms = formulation.rows[cost].items()
            level = self.program.offsets[cost] + sum(a * Fraction(vertex[k]) for k, a in terms)
            return Fraction(round(level * 2**20), 2**20) + formulation.cost_shift
        return (self.relaxation.levels({}, cost, 1, [cost]) or [0])[0] + formulation.cost_shift

    def walker(self, program: FloatProgram) -> "Walker":
        from colred._native.tree import Walker

        if self._walker is None or self._walker[0] is not program:
            self._walker = program, Walker(program.native)
        return self._walker[1]

    def program_for(self, bounds: Bounds) -> FloatProgram | None:
        """A program that covers a node. Deep nodes may have one where the whole tree has none."""
        for program in (self.program, self._local):
            if program is not None and program.covers(bounds):
                return program
        sides = [self.formulation.sides(bounds, form) for form in self._long]
        if self.program or self._is_large or not bounds or any(low != high for low, high in sides):
            return None
        self._wait -= 1
        if self._wait >= 0:
            return None
        local = self._centred(FloatProgram(self.formulation, bounds, {}, self.relaxation.stop))
        self._failures = 0 if local else self._failures + 1
        self._wait = self._failures // 2
        self._local = local or self._local
        return local

    def _centred(self, program: FloatProgram) -> FloatProgram | None:
        """The program, or the same one around a point of its region, if that can be enclosed."""
        if program.is_centred:
            return program
        formulation, relaxation = self.formulation, self.relaxation
        levels = relaxation.levels(program.bounds, formulation.cost, 1, formulation.coordinates)
        if levels is None:
            return None
        centre = dict(enumerate(map(round, levels)))
        program = FloatProgram(formulation, program.bounds, centre, relaxation.stop)
        return program if program.native.enclosed else None

    def prepare(self, limit: Level, stop: Stop) -> None:
        """Set the terms of the next walk: the limit on the level of the cost, and when to stop."""
        self.relaxation.limit, self.relaxation.stop = limit, stop
