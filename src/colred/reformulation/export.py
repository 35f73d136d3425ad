"""Writes a reformulation's files: the model, the map and the branching priorities."""

from dataclasses import replace

from colred.files.atomic import FilePath, atomic_writer
from colred.files.paths import require_outputs
from colred.formats import model_format, write, write_priorities
from colred.model.numbers import format_number
from colred.reformulation.for_solver import Prepared, prepare
from colred.reformulation.map_file import map_text, to_record
from colred.reformulation.reformulation import Reformulation


def export(
    reformulation: Reformulation,
    path: FilePath,
    map_path: FilePath | None,
    priorities_path: FilePath | None,
    tighten: bool,
) -> Prepared:
    model_format(path)
    require_outputs({"the model": path, "the map": map_path, "the priorities": priorities_path})
    changed = reformulation.problem != reformulation.original
    prepared = prepare(reformulation.problem, tighten=tighten and changed)
    comment = _comment(reformulation, prepared)
    if map_path is None:
        names = write(prepared.problem, path, comment=comment)
    else:
        # The map is the last to be replaced, and only if the model was written.
        with atomic_writer(map_path) as stream:
            stream.write(map_text(to_record(replace(reformulation, file_shift=prepared.shift))))
            stream.flush()
            names = write(prepared.problem, path, comment=comment)
    if priorities_path is not None:
        write_priorities(priorities_path, names, reformulation.priorities)
    return prepared


def _comment(reformulation: Reformulation, prepared: Prepared) -> str:
    if reformulation.infeasible:
        return f"This stands for an infeasible model: {reformulation.reason}."
    lines = ["A reformulation. `colred postsolve MAP SOLUTION` maps a solution back."]
    if prepared.shift:
        lines.append(f"Add {format_number(prepared.shift)} to the objective for its true value.")
    return "\n".join(lines)
