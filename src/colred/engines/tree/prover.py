"""Derives, line by line, that a tree holds no point that beats a given cost."""

import math
from collections.abc import Generator
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, TypeAlias

from flint import fmpq, fmpq_mat

from colred.engines.tree.branching import Verdict
from colred.engines.tree.levels import Bounds, Node
from colred.engines.tree.region import absurdity
from colred.engines.tree.tree import Tree
from colred.lp.simplex import ExactSimplex
from colred.lp.system import System, number, rational
from colred.model import Number, Point, Status, StoppedError, Terms
from colred.model.numbers import normal
from colred.proof.writer import CertificateWriter, Line


class BetterPointError(Exception):
    """What was to be proved is false."""

    def __init__(self, point: Point) -> None:
        self.point = point


class _TooLargeError(Exception):
    """The tree has more nodes than were allowed."""


class Conclusion(NamedTuple):
    line: Line
    assumptions: frozenset[Line]


Steps: TypeAlias = Generator["Steps", Conclusion, Conclusion]
"""A recursive procedure that yields its calls, so that the depth of a tree is no limit."""

_Piece: TypeAlias = tuple[int | None, Node | None]
"""Part of a direction's range: its first level, and its node unless a program refutes it."""


class Prover:
    """Each case ends in an absurdity or, if the cost is not integral, in `cost >= limit`."""

    def __init__(self, tree: Tree, writer: CertificateWriter) -> None:
        self._tree, self._writer = tree, writer
        self._relaxation, self._region = tree.relaxation, tree.domain.region
        self._formulation = tree.formulation
        limit = tree.domain.cost_limit
        self._limit = None if self._region.integral[self._region.cost] else limit
        self._assumed: dict[tuple[int, int], Line] = {}
        self.nodes, self._most_nodes = 0, math.inf

    def prove(self, split: int | None = None) -> Line:
        """Walk the tree; or only divide the form `split`, which is constant and fractional."""
        if split is None:
            return self.prove_node({}, {})
        if least := self._relaxation.levels({}, split, 1, [split]):
            return self._run(self._divide({}, Verdict(form=split, gap=math.floor(least[0]))))
        return self._refute({}).line

    def prove_within(self, nodes: int) -> Line | None:
        """Walk the tree, unless that takes more nodes. Nothing then rests on what was written."""
        self._most_nodes = self.nodes + nodes
        try:
            return self.prove()
        except _TooLargeError:
            return None
        finally:
            self._most_nodes = math.inf

    def prove_node(self, bounds: Bounds, assumed: dict[tuple[int, int], Line]) -> Line:
        """`assumed` has the line for each side of a form that the bounds narrow."""
        self._assumed = assumed
        return self._run(self._node(Node(bounds)))

    def bound_line(self, form: int, sense: int, side: Number) -> Line:
        """That a form is at least (`sense` 1) or at most (-1) `side`, from its exact extreme."""
        relaxation, limit = self._relaxation, self._relaxation.limit
        relaxation.limit = limit if self._limit is None else math.inf
        self._assumed, solution = {}, relaxation.solve({}, form, sense)
        relaxation.limit = limit
        premises = [(line, sense * weight) for line, weight in self._premises(solution.weights)]
        terms = self._formulation.in_variables[form][0]
        exact = Line(terms, sense, sense * number(solution.value), "lin", lambda: premises)
        if sense * (exact.side - side) >= 0:
            return exact
        return Line(terms, sense, side, "rnd", lambda: [(exact, 1)])

    def constant_bound(self, terms: Terms, sense: int) -> list[tuple[Line, Number]]:
        """Lines that hold a form, which the lattice keeps constant, to its value from one side."""
        if not terms:
            return []
        cost = [(index, rational(sense * weight)) for index, weight in terms]
        self._assumed, solution = {}, self._equations.minimise(cost, self._relaxation.stop)
        return [(line, sense * weight) for line, weight in self._premises(solution.weights)]

    @cached_property
    def _equations(self) -> ExactSimplex:
        """The region with only those bounds that the lattice has made constant."""
        region = self._region
        system = System(region.size, region.forms[region.size : region.cost])
        for form in range(region.cost):
            if not self._formulation.rows[form]:
                system.set_bounds(form, *region.bounds(form))
        return ExactSimplex(system)

    def _run(self, steps: Steps) -> Line:
        calls: list[Steps] = [steps]
        result: Conclusion | None = None
        while calls:
            try:
                calls.append(next(calls[-1]) if result is None else calls[-1].send(result))
                result = None
            except StopIteration as returned:
                calls.pop()
                result = returned.value
        assert result is not None
        return result.line

    def _node(self, node: Node) -> Steps:
        if self._relaxation.stop():
            raise StoppedError("stopped while writing a certificate")
        if self.nodes >= self._most_nodes:
            raise _TooLargeError
        self.nodes += 1
        verdict = self._tree.brancher.examine(Node(node.bounds))
        if verdict.point is not None:
            raise BetterPointError(self._tree.domain.confinement.lift(verdict.point))
        if verdict.form is None:
            return self._refute(node.bounds)
        return (yield self._divide(node.bounds, verdict))

    def _divide(self, bounds: Bounds, verdict: Verdict) -> Steps:
        form = verdict.form
        assert form is not None
        low, high = bounds.get(form) or self._formulation.base[form]
        pieces: list[_Piece] = []
        if verdict.gap is not None:
            pieces = [(None, None)]
            pieces += [(verdict.gap + 1, None)] if low <= verdict.gap < high else []
        children = sorted(verdict.children, key=lambda child: child.bounds[form][0])
        if children:
            (first, _), (_, last) = children[0].bounds[form], children[-1].bounds[form]
            pieces = [(None, None)] if first > low else []
            pieces += [(int(first) if pieces else None, children[0])]
            pieces += [(int(child.bounds[form][0]), child) for child in children[1:]]
            pieces += [(int(last) + 1, None)] if last < high else []
        return self._cases(bounds, form, pieces)

    def _cases(self, bounds: Bounds, form: int, pieces: list[_Piece]) -> Steps:
        """Prove each piece, splitting off the first from the rest."""
        if len(pieces) == 1:
            node = pieces[0][1]
            return self._refute(bounds) if node is None else (yield self._node(node))
        (low, high), cut = bounds.get(form) or self._formulation.base[form], pieces[1][0]
        assert cut is not None
        terms, shift = self._formulation.in_variables[form]
        cases: list[tuple[Conclusion, Line]] = []
        for sense, side, sides, part in (
            (-1, cut - 1, (low, cut - 1), pieces[:1]),
            (1, cut, (cut, high), pieces[1:]),
        ):
            outer = self._assumed.copy()
            assumption = self._assumed[form, sense] = Line(terms, sense, side + shift, "asm")
            conclusion = yield self._cases({**bounds, form: sides}, form, part)
            self._assumed = outer
            if assumption not in conclusion.assumptions:
                self._writer.forget(*(line for case, used in cases for line in (case.line, used)))
                return conclusion
            cases.append((conclusion, assumption))
        return self._join(cases)

    def _join(self, cases: list[tuple[Conclusion, Line]]) -> Conclusion:
        lines = [line for conclusion, assumed in cases for line in (conclusion.line, assumed)]
        weakest = next((line for line in lines[::2] if line.terms), Line((), 1, 1))
        # The lines are emptied once written, so that a finished subtree can be freed.
        joined = Line(weakest.terms, 1, weakest.side, "uns", lambda: [(part, 1) for part in lines])
        self._writer.write(joined)
        self._writer.forget(*lines)
        lines.clear()
        left = (conclusion.assumptions - {assumed} for conclusion, assumed in cases)
        return Conclusion(joined, frozenset().union(*left))

    def _refute(self, bounds: Bounds) -> Conclusion:
        """Close a case with the multipliers of one exact linear program."""
        solution = self._relaxation.solve(bounds, self._region.cost, int(self._limit is not None))
        limit, feasible = self._limit, solution.status is not Status.INFEASIBLE
        # A contradiction may be scaled, and integers are far quicker to add, write and check.
        weights = solution.weights if feasible else _whole(solution.weights)
        premises = self._premises(weights)
        assumptions = frozenset(line for line, _ in premises if line.rule == "asm")
        if feasible and (limit is None or number(solution.value) < limit.side):
            raise AssertionError("the search pruned a node that holds a better point")
        divisor: Number = 1 if feasible else -sum(w for line, w in premises if line is limit)
        if limit is None or not divisor:
            return Conclusion(absurdity(premises), assumptions)
        # Without the limit on the cost, the same multipliers bound the cost by that limit.
        rest = [(line, normal(Fraction(w) / divisor)) for line, w in premises if line is not limit]
        return Conclusion(Line(limit.terms, 1, limit.side, "lin", lambda: rest), assumptions)

    def _premises(self, weights: dict[int, fmpq]) -> list[tuple[Line, Number]]:
        return [(self._line(form, 1 if w > 0 else -1), number(w)) for form, w in weights.items()]

    def _line(self, form: int, sense: int) -> Line:
        line = self._assumed.get((form, sense))
        line = line or (self._region.lower if sense > 0 else self._region.upper)[form]
        assert line is not None
        return line


def _whole(weights: dict[int, fmpq]) -> dict[int, fmpq]:
    """The weights times their common denominator."""
    _, scale = fmpq_mat(1, len(weights), [*weights.values()]).numer_denom()
    return {form: weight * scale for form, weight in weights.items()}
