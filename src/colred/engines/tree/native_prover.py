"""Lets the native loop write a proof, and supplies the lines that take exact arithmetic.

The native sums cancel in the coordinates y. So each bound is first restated with y replaced by its
directions, which gives sums that cancel in the model's own variables too.
"""

import math
from fractions import Fraction

from colred.engines.tree.floating import FloatProgram, Range
from colred.engines.tree.levels import Node, magnitude
from colred.engines.tree.prover import Prover
from colred.engines.tree.region import scaled
from colred.engines.tree.tree import Tree
from colred.engines.tree.walk import Task, Walk, rule_for, set_limit
from colred.lattice.affine import combine
from colred.model import Number, Status, Terms
from colred.model.numbers import normal
from colred.model.problem import evaluate, make_terms
from colred.proof.writer import CertificateWriter, Line, sparse_text


def prove_natively(tree: Tree, prover: Prover, writer: CertificateWriter) -> Line | None:
    """The conclusion of the whole tree; `None` where the exact prover is needed."""
    formulation, limit, stop = tree.formulation, tree.domain.cost_limit, tree.relaxation.stop
    program = tree.program
    # A pin is no line of a proof, so it must have been solved away.
    pins = range(
        formulation.cost + 1, formulation.cost + 1 + len(tree.domain.confinement.recession.pins)
    )
    if program is None or any(formulation.rows[form] for form in pins):
        return None
    # The exact prover neither propagates nor learns how to branch, so its tree may be far larger.
    if _is_small(tree) and (line := prover.prove_within(_open_sides(tree) + 1)):
        return line
    if tree.domain.confinement.recession.steps and formulation.rank < tree.lattice.size:
        return None  # a continuous coordinate may move with a step, and has no direction then
    if formulation.is_strict and limit is not None:
        # Nor is a strict limit, so the box must hold without it.
        program = FloatProgram(
            formulation, {formulation.cost: (-math.inf, math.inf)}, program.centre, stop
        )
    if (
        not program.native.enclosed
        or tree.relaxation.solve({}, formulation.cost, 0).status is Status.INFEASIBLE
    ):
        return None
    target = _Target(tree, program, prover, writer)
    if not target.fits():
        return None
    walker = tree.walker(program)
    walker.start(rule_for(tree, Task.PROVE), Task.PROVE, 0)
    set_limit(walker, program, tree)
    claim = target.cost_claim()
    index, is_absurd = walker.prove(target, writer.statement(claim) if claim else "", stop)
    prover.nodes += walker.take_totals()[0]
    if is_absurd or claim is None or limit is None:
        return writer.adopt(Line((), 1, 1, "lin"), index)
    return target.cost_bound(writer.adopt(claim, index))


def _open_sides(tree: Tree) -> int:
    """Each side of the box that the model does not state takes an exact program."""
    formulation = tree.formulation
    return sum(isinstance(s, float) for f in formulation.coordinates for s in formulation.base[f])


def _is_small(tree: Tree) -> bool:
    """Whether closing each leaf by an exact program takes fewer of those than the box does."""
    formulation, open_sides = tree.formulation, _open_sides(tree)
    stack, nodes = [Node({})], 0
    while stack and 3 * nodes <= open_sides:
        walk = Walk(tree, stack).run(0)
        if walk.points or not walk.nodes:
            tree.prepare(formulation.limit_for(None), tree.relaxation.stop)
            return not walk.points
        nodes += walk.nodes
    return not stack


class _Target:
    """The certificate as the native prover sees it. Forms go by their native numbers."""

    def __init__(
        self, tree: Tree, program: FloatProgram, prover: Prover, writer: CertificateWriter
    ) -> None:
        self._tree, self._program, self._prover, self._writer = tree, program, prover, writer
        self._formulation = formulation = tree.formulation
        self._axes = [formulation.in_variables[form][0] for form in formulation.coordinates]
        self._origin = tree.lattice.apply(
            [program.centre.get(k, 0) for k in range(tree.lattice.size)]
        )
        self._box = program.native.box
        self.append = writer.append

    def fits(self) -> bool:
        """Whether the native prover can write the sides of its branches."""
        return all(
            magnitude(self._restated(place)[1]) < 2**62 for place in range(self._formulation.rank)
        )

    def _restated(self, place: int) -> tuple[Terms, Number]:
        """A native form in the model's variables, and its value where its native level is 0."""
        form = self._program.forms[place]
        terms = scaled(
            combine(self._formulation.rows[form].items(), self._axes),
            self._program.factors.get(form, 1),
        )
        return terms, evaluate(terms, self._origin)

    def next_line(self) -> int:
        return self._writer.next_index

    def describe(self, place: int) -> tuple[str, int]:
        terms, shift = self._restated(place)
        return sparse_text(terms), int(shift)

    def root_line(self, place: int, sense: int) -> int:
        form, region = self._program.forms[place], self._formulation.region
        stated = (
            (region.lower if sense > 0 else region.upper)[form]
            if form < len(region.forms)
            else None
        )
        if stated is None:
            side = self._box[place][sense < 0]
            level = math.floor(side) if sense > 0 else math.ceil(side)
            return self._keep(
                self._prover.bound_line(form, sense, level + self._restated(place)[1])
            )
        return self._keep(self._restate(stated, place, sense))

    def _keep(self, line: Line) -> int:
        return self._writer.index_of(line, keep=True)

    def _restate(self, line: Line, place: int, sense: int, backwards: bool = False) -> Line:
        """A bound on a form as one on its restatement, or `backwards`, through equations."""
        form, (restated, zero) = self._program.forms[place], self._restated(place)
        factor = self._program.factors.get(form, 1)
        own, shift = self._formulation.in_variables[form]
        shift += self._program.offsets[form]
        weight: Number
        side: Number
        if backwards:
            weight, terms = 1 / Fraction(factor), own
            side = (line.side - zero) * weight + shift
        else:
            weight, terms, side = factor, restated, (line.side - shift) * factor + zero
        if terms == line.terms:
            return line
        difference = make_terms([*terms, *scaled(line.terms, -weight)])
        premises = [(line, weight), *self._prover.constant_bound(difference, sense)]
        return Line(terms, sense, normal(side), "lin", lambda: premises)

    def cost_claim(self) -> Line | None:
        """For a strict limit: that the restated cost is at least that."""
        limit, place = self._tree.domain.cost_limit, len(self._program.forms) - 1
        if limit is None or not self._formulation.is_strict:
            return None
        upper = self._restate(limit, place, -1)
        return Line(upper.terms, 1, upper.side, "lin")

    def cost_bound(self, claim: Line) -> Line:
        return self._restate(claim, len(self._program.forms) - 1, 1, backwards=True)

    def refute(self, branches: list[Range], lines: list[int]) -> tuple[int, bool]:
        program, writer, assumed = self._program, self._writer, {}
        for (place, low, high), index in zip(branches, lines, strict=True):
            (terms, zero), sense = self._restated(place), 1 if high == math.inf else -1
            line = writer.adopt(
                Line(terms, sense, int(low if sense > 0 else high) + zero, "asm"), index
            )
            assumed[program.forms[place], sense] = self._restate(line, place, sense, backwards=True)
        bounds = program.node(Node({}), branches, -math.inf).bounds
        line = self._prover.prove_node(bounds, dict(assumed))
        # The native proof ends the life of this line, so it must be one of its own.
        conclusion = self._restate(line, len(program.forms) - 1, 1) if line.terms else line
        copy = Line(conclusion.terms, 1, conclusion.side, "lin", lambda: [(conclusion, 1)])
        index = writer.index_of(copy)
        writer.forget(copy, conclusion, line, *assumed.values())
        return index, not line.terms
