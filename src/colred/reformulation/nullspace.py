"""Solves the equalities of a block over the integers."""

from collections.abc import Collection
from dataclasses import dataclass

from colred.lattice.affine import AffineMap
from colred.lattice.embedding import solve_by_embedding
from colred.lattice.equalities import Obstruction, solve_equalities
from colred.lattice.matrix import identity
from colred.model import Terms
from colred.model.problem import make_terms
from colred.reformulation.blocks import Block
from colred.reformulation.forms import Source
from colred.reformulation.settings import Settings


@dataclass(frozen=True, slots=True)
class NoSolution:
    split: Terms
    """An integer direction that the equalities hold at a fraction; empty if they contradict."""
    sources: tuple[Source, ...]


def solve_block(
    block: Block, among: Collection[int] | None, settings: Settings
) -> tuple[AffineMap, tuple[Source, ...]] | NoSolution:
    """Solve the rows `among`, or else all equalities; none if the method is rangespace.

    Gives the lattice in the block's variables, and what it has eliminated.
    """
    size = len(block.variables)
    forms = [] if settings.method == "rangespace" else block.forms
    equalities = [(form.direction, *held) for form in forms if (held := form.equality(among))]
    if not equalities:
        return AffineMap.of_basis(identity(size), [0] * size), ()
    equalities.sort(key=lambda equality: len(equality[0]))  # sparse rows cost least
    A = []
    for direction, value, _ in equalities:
        coefficients = dict(direction)
        A.append([coefficients.get(j, 0) * value.denominator for j in block.variables])
    solve = solve_by_embedding if settings.method == "ahl" else solve_equalities
    answer = solve(A, [value.numerator for _, value, _ in equalities], size, settings.stop)
    sources = [sources for _, _, sources in equalities]
    if not isinstance(answer, Obstruction):
        eliminated = tuple(Source(*source[:2]) for group in sources for source in group)
        return answer, eliminated
    used = [(factor, i) for i, factor in enumerate(answer.multipliers) if factor]
    split = make_terms(
        (j, factor * a) for factor, i in used for j, a in zip(block.variables, A[i], strict=True)
    )
    return NoSolution(split, tuple(Source(*source[:2]) for _, i in used for source in sources[i]))
