"""Writes a reformulation's files: the model, the map and the branching priorities."""

import math
from collections.abc import Sequence
from dataclasses import replace

from colred.files.atomic import FilePath, atomic_writer
from colred.files.paths import require_outputs
from colred.formats import model_format, write, write_priorities
from colred.model import Problem
from colred.model.decimals import format_decimal
from colred.reformulation.for_solver import Prepared, prepare
from colred.reformulation.map_file import FileSense, StoredMap, map_text, to_record


def export(
    problem: Problem,
    infeasibility: str,
    stored: StoredMap,
    path: FilePath,
    map_path: FilePath | None,
    priorities: tuple[FilePath, Sequence[int]] | None,
    tighten: bool,
    minimize: bool,
) -> Prepared:
    kind = model_format(path)
    priorities_path = priorities[0] if priorities else None
    require_outputs({"the model": path, "the map": map_path, "the priorities": priorities_path})
    changed = problem != stored.original
    prepared = prepare(problem, tighten=tighten and changed)
    written = _with_whole_bounds(prepared.problem)
    sense: FileSense = "kept"
    if written.maximize and minimize:
        costs = tuple((k, -cost) for k, cost in written.objective)
        written = replace(written, objective=costs, offset=-written.offset, maximize=False)
        sense = "negated"
    elif written.maximize and kind == "mps":
        sense = "objsense"
    comment = _comment(infeasibility, prepared, sense)
    if map_path is None:
        names = write(written, path, comment=comment)
    else:
        # The map is the last to be replaced, and only if the model was written.
        with atomic_writer(map_path) as stream:
            stored = replace(stored, file_shift=prepared.shift, file_sense=sense)
            stream.write(map_text(to_record(stored)))
            stream.flush()
            names = write(written, path, comment=comment)
    if priorities is not None:
        write_priorities(priorities[0], names, priorities[1])
    return prepared


def _with_whole_bounds(problem: Problem) -> Problem:
    """GLPK refuses to branch on an integer variable with a fractional bound."""
    variables = [
        replace(v, lower=v.lower and math.ceil(v.lower), upper=v.upper and math.floor(v.upper))
        if v.integer
        else v
        for v in problem.variables
    ]
    return replace(problem, variables=tuple(variables))


def _comment(infeasibility: str, prepared: Prepared, sense: FileSense) -> str:
    if infeasibility:
        return f"This stands for an infeasible model: {infeasibility}."
    lines = ["A reformulation. `colred postsolve MAP SOLUTION` maps a solution back."]
    if sense == "negated":
        lines.append("The model is a maximisation, so negate the objective of this file.")
    if prepared.shift:
        add = "Then add" if sense == "negated" else "Add"
        lines.append(f"{add} {format_decimal(prepared.shift)} to the objective for its true value.")
    return "\n".join(lines)
