"""Solves the equalities of a block over the integers."""

from collections.abc import Collection
from dataclasses import dataclass

from colred.lattice.affine import AffineMap
from colred.lattice.embedding import solve_by_embedding
from colred.lattice.equalities import Obstruction, solve_equalities
from colred.lattice.matrix import Matrix, identity, polled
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


@dataclass(frozen=True, slots=True)
class SolvedBlock:
    lattice: AffineMap
    """The solutions of A x = b, in the block's variables."""
    eliminated: tuple[Source, ...]
    A: Matrix
    b: list[int]


def solve_block(
    block: Block, among: Collection[int] | None, settings: Settings
) -> SolvedBlock | NoSolution:
    """Solve the rows `among`, or else all equalities; none if the method is rangespace."""
    size = len(block.variables)
    A, b, sources = _equations(block, among, settings)
    solve = solve_by_embedding if settings.method == "ahl" else solve_equalities
    answer = (
        solve(A, b, size, settings.stop) if A else AffineMap.of_basis(identity(size), [0] * size)
    )
    if not isinstance(answer, Obstruction):
        eliminated = tuple(Source(*source[:2]) for group in sources for source in group)
        return SolvedBlock(answer, eliminated, A, b)
    used = [(factor, i) for i, factor in enumerate(answer.multipliers) if factor]
    split = make_terms(
        (j, factor * a) for factor, i in used for j, a in zip(block.variables, A[i], strict=True)
    )
    return NoSolution(split, tuple(Source(*source[:2]) for _, i in used for source in sources[i]))


def _equations(
    block: Block, among: Collection[int] | None, settings: Settings
) -> tuple[Matrix, list[int], list[list[Source]]]:
    A, b, sources = [], [], []
    for form in polled([] if settings.method == "rangespace" else block.forms, settings.stop):
        if held := form.equality(among):
            value, coefficients = held[0], dict(form.direction)
            A.append([coefficients.get(j, 0) * value.denominator for j in block.variables])
            b.append(value.numerator)
            sources.append(held[1])
    return A, b, sources
