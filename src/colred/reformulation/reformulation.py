"""A reformulated model, with the map back to the original."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from colred.files.atomic import FilePath
from colred.lattice.affine import AffineMap, combine, dense_matrix
from colred.model import CheckError, InputError, Number, Point, Problem, Terms
from colred.model.points import as_point
from colred.model.problem import dense, evaluate
from colred.reformulation.forms import Source
from colred.reformulation.map_file import (
    FileSense,
    StoredMap,
    from_record,
    load_map,
    save_map,
    to_record,
)
from colred.reformulation.substitute import contradiction, substitute

if TYPE_CHECKING:
    from colred.reformulation.for_solver import Prepared

_NAMES_SHOWN = 5


@dataclass(frozen=True, slots=True, repr=False)
class Reformulation:
    """`problem` is `original` in the variables y, where x = x0 + T y and y = T* (x - x0).

    The map is a bijection between the solutions of the two, and keeps the objective's value.
    """

    original: Problem
    problem: Problem
    reason: str = ""
    """Why the model is infeasible, if the reformulation alone proves that."""

    # The fields below serve the engines and are not public.
    map: AffineMap = field(kw_only=True)
    row_sources: tuple[Source, ...] = field(default=(), kw_only=True)
    bound_sources: tuple[Source | None, ...] = field(default=(), kw_only=True)
    eliminated: tuple[Source, ...] = field(default=(), kw_only=True)
    split: Terms = field(default=(), kw_only=True)
    """If infeasible: an integer direction that is a fixed fraction; empty if the LP is empty."""
    file_shift: Number = field(default=0, kw_only=True, compare=False)
    """The constant that the model file written with this map leaves out of the objective."""
    file_sense: FileSense = field(default="kept", kw_only=True, compare=False)

    def __repr__(self) -> str:
        if self.infeasible:
            return f"<Reformulation: infeasible, as {self.reason}>"
        sizes = len(self.original.variables), len(self.problem.variables)
        return "<Reformulation: {} variables to {}>".format(*sizes)

    @property
    def infeasible(self) -> bool:
        """Whether the reformulation alone proves infeasibility. `problem` is then 0 ≥ 1."""
        return bool(self.reason)

    @property
    def T(self) -> list[list[int]]:
        return dense_matrix(self.map.rows, range(self.map.size))

    @property
    def T_star(self) -> list[list[int]]:
        """An integer left inverse of T."""
        return dense_matrix(self.map.inverse_rows, range(len(self.map.rows)))

    @property
    def x0(self) -> list[int]:
        return list(self.map.x0)

    @property
    def priorities(self) -> list[int]:
        """A branching priority for each variable: highest for the last, 0 if it is continuous."""
        return [k * variable.integer for k, variable in enumerate(self.problem.variables, 1)]

    def to_original(self, y: Point | Mapping[str, Any]) -> list[Number]:
        """The point x0 + T y. Like the other maps, it takes values in order or by name."""
        return self.map.apply(as_point(self.problem.names, y))

    def to_reformulated(self, x: Point | Mapping[str, Any]) -> list[Number]:
        """The point T* (x - x0). Raises `CheckError` if x misses an eliminated equality."""
        point = as_point(self.original.names, x)
        moved = [value - at for value, at in zip(point, self.map.x0, strict=True)]
        y = [evaluate(row, moved) for row in self.map.inverse_rows]
        if self.infeasible or self.map.apply(y) != point:
            cause = self.reason or "it misses an equality that the reformulation eliminated"
            raise CheckError(f"the point has no image: {cause}")
        return y

    def direction_to_reformulated(self, c: Point | Mapping[str, Any]) -> list[Number]:
        """c T, in which the new model is as wide as the original is in c."""
        factors = enumerate(as_point(self.original.names, c))
        return dense(combine(factors, self.map.rows), self.map.size)

    def direction_to_original(self, d: Point | Mapping[str, Any]) -> list[Number]:
        """d T*, in which the original model is as wide as the new one is in d."""
        factors = enumerate(as_point(self.problem.names, d))
        return dense(combine(factors, self.map.inverse_rows), len(self.map.rows))

    def then(self, second: "Reformulation") -> "Reformulation":
        """This reformulation followed by `second`, a reformulation of `self.problem`."""
        if second.original != self.problem:
            raise InputError("the second reformulation is not one of the first one's problem")
        if self.infeasible:
            return self
        sources = {"row": self.row_sources, "bound": self.bound_sources}
        traced = (sources[kind][index] for kind, index, _ in second.eliminated)
        eliminated = [*self.eliminated, *(Source(*source[:2]) for source in traced if source)]
        if second.infeasible:
            return refuted(self.original, eliminated, combine(second.split, self.map.inverse_rows))
        return changed(self.original, self.map.then(second.map), second.problem.names, eliminated)

    def write(
        self,
        path: FilePath,
        *,
        map: FilePath | None = None,
        priorities: FilePath | None = None,
        tighten: bool = True,
        minimize: bool = False,
    ) -> None:
        """Write `problem` as LP or MPS, and if wanted the map and an ORD file of priorities.

        With `tighten`, the last few variables get the bounds that the LP relaxation implies, and
        the objective loses a constant so large that a solver's relative gap would hide a step.
        With `minimize`, a maximisation is written with its objective negated, as CBC and GLPK
        need in MPS. `postsolve` gives the true value either way.
        """
        write_files(self, path, map, priorities, tighten, minimize)

    def save(self, path: FilePath) -> None:
        """Write the map file, which is all that `postsolve` needs."""
        save_map(_stored(self), path)

    @staticmethod
    def load(path: FilePath) -> "Reformulation":
        """Read a map file."""
        return load_map(path, _rebuild)

    def to_record(self) -> dict[str, Any]:
        """The content of the map file."""
        return to_record(_stored(self))

    @staticmethod
    def from_record(record: Any) -> "Reformulation":
        return from_record(record, _rebuild)


def write_files(
    reformulation: Reformulation,
    path: FilePath,
    map_path: FilePath | None,
    priorities_path: FilePath | None,
    tighten: bool,
    minimize: bool = False,
) -> "Prepared":
    """`Reformulation.write`, for a caller that wants to know what was written."""
    from colred.reformulation.export import export

    order = None if priorities_path is None else (priorities_path, reformulation.priorities)
    problem, stored = reformulation.problem, _stored(reformulation)
    return export(problem, reformulation.reason, stored, path, map_path, order, tighten, minimize)


def _stored(r: Reformulation) -> StoredMap:
    change = None if r.infeasible else r.map
    return StoredMap(
        r.original, r.problem.names, change, r.eliminated, r.split, r.file_shift, r.file_sense
    )


def _rebuild(stored: StoredMap) -> Reformulation:
    original, change = stored.original, stored.change
    if change is None:
        return refuted(original, stored.eliminated, stored.split)
    if tuple(stored.names) == original.names and change == AffineMap.identity(len(change.x0)):
        return replace(unchanged(original), map=change, file_sense=stored.file_sense)
    result = changed(original, change, stored.names, stored.eliminated)
    if result.infeasible:
        raise ValueError("x0 and T do not fit the stored problem")
    return replace(result, file_shift=stored.file_shift, file_sense=stored.file_sense)


def unchanged(problem: Problem) -> Reformulation:
    return Reformulation(
        problem,
        problem,
        map=AffineMap.identity(len(problem.variables)),
        row_sources=tuple(Source("row", i) for i in range(len(problem.rows))),
        bound_sources=tuple(Source("bound", j) for j in range(len(problem.variables))),
    )


def changed(
    problem: Problem, change: AffineMap, names: Sequence[str], eliminated: Sequence[Source]
) -> Reformulation:
    result = substitute(problem, change, names)
    if result.violated:
        return refuted(problem, [result.violated, *eliminated], ())
    return Reformulation(
        problem,
        result.problem,
        map=change,
        row_sources=result.row_sources,
        bound_sources=result.bound_sources,
        eliminated=tuple(eliminated),
    )


def refuted(problem: Problem, sources: Sequence[Source], split: Terms) -> Reformulation:
    """The reformulation of a model whose `sources` together have no integer solution."""
    labels = [
        f"row {problem.rows[index].name}"
        if kind == "row"
        else f"the bounds of {problem.variables[index].name}"
        for kind, index, _ in sources[:_NAMES_SHOWN]
    ]
    more = f" and {len(sources) - _NAMES_SHOWN} more" if len(sources) > _NAMES_SHOWN else ""
    size = len(problem.variables)
    return Reformulation(
        problem,
        contradiction(problem),
        f"no {'integer ' if split else ''}point satisfies {', '.join(labels)}{more}",
        map=AffineMap.of_rows(((),) * size, (0,) * size, 0),
        eliminated=tuple(sources),
        split=split,
    )
