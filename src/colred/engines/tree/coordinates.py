"""The coordinates y that a tree branches in, as a map to the problem's variables.

The integer coordinates come first, and the rows of T* are their directions. Then each continuous
variable has a column of its own.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from colred.lattice.affine import AffineMap, Direction
from colred.model import Problem

if TYPE_CHECKING:
    from colred.reformulation import Reformulation


def coordinates(
    problem: Problem,
    origin: Sequence[int],
    lattice: Sequence[Direction],
    directions: Sequence[Direction] | None = None,
) -> AffineMap:
    continuous = [((j, 1),) for j, v in enumerate(problem.variables) if not v.integer]
    inverse = None if directions is None else (*directions, *continuous)
    return AffineMap.of_columns((*lattice, *continuous), origin, inverse)


def own_coordinates(problem: Problem) -> AffineMap:
    """The user's own variables, counted from their bounds nearest to zero."""
    units = [((j, 1),) for j, variable in enumerate(problem.variables) if variable.integer]
    origin = [int(max(v.lower or 0, 0) + min(v.upper or 0, 0)) for v in problem.variables]
    return coordinates(problem, origin, units, units)


def reduced_coordinates(reformulation: "Reformulation") -> AffineMap:
    pairs = zip(reformulation.map.columns, reformulation.problem.variables, strict=True)
    lattice = [column for column, variable in pairs if variable.integer]
    return coordinates(reformulation.original, reformulation.x0, lattice)


def integer_rank(problem: Problem, change: AffineMap) -> int:
    """The number of integer coordinates."""
    return change.size - sum(not variable.integer for variable in problem.variables)
