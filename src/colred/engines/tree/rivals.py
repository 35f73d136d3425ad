"""Builds the rival trees for a problem, cheap ones first, and again when the region has shrunk."""

from collections.abc import Callable, Generator
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from colred.engines.tree.bases import (
    NoIntegerPointError,
    Options,
    enclosed_own_tree,
    own_tree,
    reduction_work,
    shaped_lattice,
    stated_tree,
)
from colred.engines.tree.domain import Domain
from colred.engines.tree.tree import Tree
from colred.model import Number, Problem, Row, Terms

Building: TypeAlias = Generator[None, None, dict[str, Tree | None]]
"""Yields wherever it can be left, and returns trees by name."""

_QUICK_REDUCTION = 0.05
"""Up to this much work, a reduced tree comes before the model's own variables."""
_EXACT_WORK = 50
"""How many times longer a tree takes to build, if it needs a program in rationals."""
_PARALLEL = 1 - Fraction(1, 10**6)
"""The square of a cosine."""


class Recipe(NamedTuple):
    work: float
    """About what building takes."""
    build: Callable[[], Building]
    is_reduced: bool = True


def _is_slab(row: Row, objective: Terms) -> bool:
    """Whether it has two sides, if only with the limit on a cost that is all but parallel."""
    if None not in (row.lower, row.upper):
        return True
    costs = dict(objective)
    product = sum(weight * costs.get(j, 0) for j, weight in row.terms)
    norms = sum(a * a for _, a in row.terms) * sum(a * a for _, a in objective)
    return product * product > _PARALLEL * norms


def _cutting_work(problem: Problem) -> float:
    """For two rounds of cuts, whose fractions are as long as a determinant of the rows."""
    lengths = [a.numerator.bit_length() for row in problem.rows for _, a in row.terms]
    rows = min(len(problem.rows), len(problem.variables))
    return min(rows, 40) * 8e-7 * (len(lengths) + rows * sum(lengths) / 100)


class Rivals:
    def __init__(self, problem: Problem, options: Options) -> None:
        self._problem, self._options = problem, options
        self.trees: dict[str, Tree] = {}
        self.cutoff: Number | None = None
        """The objective value that the next trees need only beat."""
        self.focus: Number | None = None
        """The cost below which the next shaped trees should be round."""
        self.domain: Domain | None = None
        """Of the last tree that was begun."""
        reduces, keeps_own = options.method != "none", options.method in ("auto", "none")
        work, entries = reduction_work(problem), sum(len(row.terms) for row in problem.rows)
        own = Recipe(3e-4 + 3e-5 * len(problem.variables) + 3e-6 * entries, self._own, False)
        self._stated = [Recipe(2 * work + own.work, self._by_stated_widths)] * reduces
        self._shaped = [Recipe(work + own.work, self._by_shape)] * reduces
        self._unreduced = [own] * keeps_own
        # A slab may be thinner than doubles see, and must be reduced before a shape is measured.
        self._has_slabs = any(_is_slab(row, problem.objective) for row in problem.rows)
        if keeps_own and not self._has_slabs:
            self.waiting = self._unreduced + self._shaped + self._stated
        else:
            first = self._stated + self._unreduced
            self.waiting = (first if work <= _QUICK_REDUCTION else first[::-1]) + self._shaped
        if keeps_own and problem.objective:
            cuts = Recipe(max(10 * own.work, _cutting_work(problem)), self._with_cuts, False)
            dearer = (
                place
                for place, recipe in enumerate(self.waiting)
                if place and recipe.work > cuts.work
            )
            self.waiting.insert(next(dearer, len(self.waiting)), cuts)
        if reduces and not problem.objective:
            self.waiting.append(Recipe(4 * work + own.work, self._plain))

    def renew(self, region_changed: bool) -> None:
        """Build the shaped trees again; and if the region changed, the others that are cheap."""
        first = (
            self._unreduced
            if self._is_shaped and self._unreduced
            else self._stated + self._unreduced
        )
        again = first * region_changed + self._shaped
        self.waiting += [recipe for recipe in again if recipe not in self.waiting]

    @property
    def _is_shaped(self) -> bool:
        return "shaped" in self.trees and self.trees["shaped"].program is not None

    def build_next(self) -> Generator[None, None, dict[str, Tree]]:
        """The new trees. May raise `NoIntegerPointError`, about `domain`."""
        built = yield from self.waiting[0].build()
        del self.waiting[0]
        trees = {name: tree for name, tree in built.items() if tree is not None}
        self.trees |= trees
        if not self.trees and not self.waiting:
            self.waiting = self._unreduced
        return trees

    def _domain(self) -> Domain:
        if self.domain is None or self.domain.cutoff != self.cutoff:
            self.domain = Domain(self._problem, self.cutoff, self._options.stop)
        if self.domain.region.conflict:
            raise NoIntegerPointError(())
        return self.domain

    def _own(self) -> Building:
        domain = self._domain()
        yield
        if not any(recipe in self.waiting for recipe in self._stated) or self.trees:
            return {"own": own_tree(domain, self._options)}
        # A region that doubles cannot enclose is too skewed, and every node would be in rationals.
        if (tree := enclosed_own_tree(domain, self._options)) is None:
            self.waiting.append(self.waiting[0]._replace(work=_EXACT_WORK * self.waiting[0].work))
        return {"own": tree}

    def _by_stated_widths(self) -> Building:
        if self._is_shaped and self._problem.objective and not self._has_slabs:
            return {}  # no row states a width, and the true ones have been measured
        domain = self._domain()
        yield
        return {"stated": stated_tree(domain, self._options)}

    def _plain(self) -> Building:
        domain = self._domain()
        yield
        tree = stated_tree(domain, self._options, "plain")
        is_new = tree and all(tree.lattice != other.lattice for other in self.trees.values())
        # Unscaled rows that are too long for doubles have drowned the others.
        is_fit = tree and (tree.program or not any(other.program for other in self.trees.values()))
        return {"plain": tree if is_new and is_fit else None}

    def _with_cuts(self) -> Building:
        domain = self._domain()
        cut = yield from domain.with_cuts(self._options.stop)
        return {"cuts": None if cut is domain else own_tree(cut, self._options)}

    def _by_shape(self) -> Building:
        domain, stop = self._domain(), self._options.stop
        bases = [self.trees[name] for name in ("shaped", "stated", "own") if name in self.trees]
        known = next((tree for tree in bases if tree.program), self.trees.get("stated"))
        if self._stated[0] in self.waiting and known is None:
            self.waiting += self._shaped
        if known is None or not known.formulation.rank:
            return {}
        if known.domain.confinement.recession != domain.confinement.recession:
            known = stated_tree(domain, self._options) or own_tree(domain, self._options)
        formulation = known.formulation
        limit = formulation.limit_for(self.cutoff)
        if self.focus is not None:
            limit = min(limit, self.focus - formulation.shifts[formulation.cost])
        yield
        self.domain = known.domain  # which a refutation would be about
        lattice = shaped_lattice(known, limit, self._options)
        self.domain = domain
        if lattice is None:
            return {}
        yield
        tree = Tree(domain, lattice, True, stop)
        return {"shaped": tree, "shaped, any order": tree.unordered()}
