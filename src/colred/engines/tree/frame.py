"""The coordinates that a tree branches in."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from colred.model import Number, Point, Problem, Terms

if TYPE_CHECKING:
    from colred.reformulation.reformulation import Reformulation


@dataclass(frozen=True, slots=True)
class Frame:
    """x = origin + sum y_k columns[k], where y_k = directions[k] . (x - origin).

    The integer coordinates come first. Each continuous variable has a column, and no direction.
    """

    origin: tuple[int, ...]
    columns: tuple[Terms, ...]
    rank: int
    """The number of integer coordinates."""
    directions: Callable[[], Sequence[Terms]] = field(compare=False)
    """Computed on demand: they cost as much as the basis, and only exact programs need them."""

    @staticmethod
    def of(
        problem: Problem,
        origin: Sequence[int],
        lattice: Sequence[Terms],
        directions: Callable[[], Sequence[Terms]],
    ) -> "Frame":
        continuous = [((j, 1),) for j, v in enumerate(problem.variables) if not v.integer]
        return Frame(tuple(origin), (*lattice, *continuous), len(lattice), directions)

    @staticmethod
    def identity(problem: Problem) -> "Frame":
        """The user's own variables, counted from their bounds nearest to zero."""
        units = [((j, 1),) for j, variable in enumerate(problem.variables) if variable.integer]
        origin = [int(max(v.lower or 0, 0) + min(v.upper or 0, 0)) for v in problem.variables]
        return Frame.of(problem, origin, units, lambda: units)

    @staticmethod
    def reduced(reformulation: "Reformulation") -> "Frame":
        problem, rows = reformulation.original, reformulation.map.rows
        columns: dict[int, list[tuple[int, Number]]] = {
            k: [] for k, variable in enumerate(reformulation.problem.variables) if variable.integer
        }
        for index, variable in enumerate(problem.variables):
            for k, weight in rows[index] if variable.integer else ():
                columns[k].append((index, weight))
        origin = [int(value) for value in reformulation.x0]
        lattice, change = [*map(tuple, columns.values())], reformulation.map
        return Frame.of(problem, origin, lattice, lambda: [change.inverse_rows[k] for k in columns])

    def substitute(self, forms: Sequence[Terms]) -> list[dict[int, Number]]:
        """The nonzero coefficients of each form in y."""
        uses: list[list[tuple[int, Number]]] = [[] for _ in self.origin]
        for k, column in enumerate(self.columns):
            for index, weight in column:
                uses[index].append((k, weight))
        rows = []
        for terms in forms:
            row: dict[int, Number] = {}
            for index, coefficient in terms:
                for k, weight in uses[index]:
                    row[k] = row.get(k, 0) + coefficient * weight
            rows.append({k: weight for k, weight in row.items() if weight})
        return rows

    def point(self, coordinates: Sequence[int]) -> Point:
        point: list[Number] = list(self.origin)
        for y, column in zip(coordinates, self.columns, strict=True):
            for index, weight in column if y else ():
                point[index] += y * weight
        return tuple(point)
