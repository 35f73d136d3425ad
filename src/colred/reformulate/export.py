"""Writes a reformulation's files: the model, the map and the branching priorities."""

import os
from collections.abc import Mapping
from dataclasses import replace

from colred.formats import model_format, write, write_priorities
from colred.model import InputError
from colred.model.files import FilePath, atomic_writer
from colred.model.numbers import format_number
from colred.reformulate.for_solver import Prepared, prepare
from colred.reformulate.map_file import map_text, to_record
from colred.reformulate.reformulation import Reformulation


def export(
    reformulation: Reformulation,
    path: FilePath,
    map_path: FilePath | None,
    priorities_path: FilePath | None,
    tighten: bool,
) -> Prepared:
    model_format(path)
    require_outputs({"model": path, "map": map_path, "priorities": priorities_path})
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


def require_outputs(
    outputs: Mapping[str, FilePath | None], inputs: Mapping[str, FilePath] | None = None
) -> None:
    """Refuse, before any is written, outputs that cannot be, or that would replace another file."""
    roles = {os.path.realpath(path): role for role, path in (inputs or {}).items() if path != "-"}
    for role, path in outputs.items():
        if path is None:
            continue
        target = os.path.realpath(path)
        if os.path.isdir(target):
            raise InputError("cannot write: it is a folder", os.fspath(path))
        if os.path.exists(path) and not os.path.isfile(path):
            continue  # a device or a pipe
        if not os.path.isdir(folder := os.path.dirname(target)):
            raise InputError("cannot write: no such folder", os.fspath(path))
        if not os.access(folder, os.W_OK):
            raise InputError("cannot write: the folder is read-only", os.fspath(path))
        if roles.setdefault(target, role) != role:
            raise InputError(f"the {role} would replace the {roles[target]}", os.fspath(path))


def _comment(reformulation: Reformulation, prepared: Prepared) -> str:
    if reformulation.infeasible:
        return f"This stands for an infeasible model: {reformulation.reason}."
    lines = ["A reformulation. `colred postsolve MAP SOLUTION` maps a solution back."]
    if prepared.shift:
        lines.append(f"Add {format_number(prepared.shift)} to the objective for its true value.")
    return "\n".join(lines)
