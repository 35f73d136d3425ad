"""Writes a reformulation's files: the model, the map and the branching priorities."""

from collections.abc import Sequence
from dataclasses import replace

from colred.files.atomic import FilePath, atomic_writer
from colred.files.paths import require_outputs
from colred.formats import model_format, write, write_priorities
from colred.model import Problem
from colred.model.numbers import format_number
from colred.reformulation.for_solver import Prepared, prepare
from colred.reformulation.map_file import StoredMap, map_text, to_record


def export(
    problem: Problem,
    infeasibility: str,
    stored: StoredMap,
    path: FilePath,
    map_path: FilePath | None,
    priorities: tuple[FilePath, Sequence[int]] | None,
    tighten: bool,
) -> Prepared:
    model_format(path)
    priorities_path = priorities[0] if priorities else None
    require_outputs({"the model": path, "the map": map_path, "the priorities": priorities_path})
    changed = problem != stored.original
    prepared = prepare(problem, tighten=tighten and changed)
    comment = _comment(infeasibility, prepared)
    if map_path is None:
        names = write(prepared.problem, path, comment=comment)
    else:
        # The map is the last to be replaced, and only if the model was written.
        with atomic_writer(map_path) as stream:
            stream.write(map_text(to_record(replace(stored, file_shift=prepared.shift))))
            stream.flush()
            names = write(prepared.problem, path, comment=comment)
    if priorities is not None:
        write_priorities(priorities[0], names, priorities[1])
    return prepared


def _comment(infeasibility: str, prepared: Prepared) -> str:
    if infeasibility:
        return f"This stands for an infeasible model: {infeasibility}."
    lines = ["A reformulation. `colred postsolve MAP SOLUTION` maps a solution back."]
    if prepared.shift:
        lines.append(f"Add {format_number(prepared.shift)} to the objective for its true value.")
    return "\n".join(lines)
