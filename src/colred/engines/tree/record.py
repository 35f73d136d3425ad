"""A `Plan` as plain data, without its open nodes, which the units carry."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from colred.engines.tree.coordinates import (
    coordinates,
)
from colred.engines.tree.deepening import Deepening
from colred.engines.tree.domain import Domain
from colred.engines.tree.incumbent import Incumbent
from colred.engines.tree.plan import Plan
from colred.engines.tree.tree import Tree
from colred.engines.tree.unbounded import Recession
from colred.lattice.affine import Direction, combine
from colred.model import InputError, Point, Problem, Terms
from colred.model.record import number_from_record, number_to_record
from colred.proof.writer import Line

VERSION = 2
"""Version 1 had no ceilings, and is otherwise the same."""


def plan_to_record(plan: Plan) -> dict[str, Any]:
    return {
        "version": VERSION,
        "point": _write_point(plan.incumbent.point),
        "ray": _write_point(plan.ray),
        "nodes": plan.nodes,
        "tree": _write_tree(plan.tree) if plan.tree and plan.stack else None,
        "passes": None if plan.deepening is None else _write_passes(plan.deepening),
    }


def plan_from_record(problem: Problem, record: Mapping[str, Any]) -> Plan:
    """A malformed record raises `KeyError`, `TypeError` or `ValueError`."""
    if record["version"] not in (1, VERSION):
        raise InputError("it was written by another version of colred")
    size = len(problem.variables)
    tree = None if record["tree"] is None else _read_tree(problem, record["tree"])
    point, ray = (_read_point(record[key], size) for key in ("point", "ray"))
    plan = Plan(Incumbent(problem, point), tree=tree, ray=ray, nodes=_whole(record["nodes"]))
    if tree is not None and record.get("passes") is not None:
        plan.deepening = _read_passes(record["passes"], tree)
    return plan


def _write_passes(deepening: Deepening) -> dict[str, Any]:
    return {
        "base": number_to_record(deepening.base),
        "work": [
            [number_to_record(ceiling), work] for ceiling, work in list(deepening.work.items())
        ],
    }


def _read_passes(record: Mapping[str, Any], tree: Tree) -> Deepening:
    deepening = Deepening(number_from_record(record["base"]), tree.domain.region)
    for ceiling, work in record["work"]:
        if not 0 <= work < math.inf:
            raise ValueError("the work of a pass is out of range")
        deepening.record(number_from_record(ceiling), work)
    return deepening


def _write_tree(tree: Tree) -> dict[str, Any]:
    lattice, recession, cutoff = tree.lattice, tree.domain.confinement.recession, tree.domain.cutoff
    return {
        "ordered": tree.ordered,
        "optimise": tree.optimises,
        "cutoff": None if cutoff is None else number_to_record(cutoff),
        "origin": _write_point(lattice.x0),
        "columns": _write_forms(lattice.columns[: tree.formulation.rank]),
        "directions": _write_forms(lattice.inverse_rows[: tree.formulation.rank]),
        "cuts": _write_forms([cut.terms for cut in tree.domain.cuts]),
        "cut_sides": _write_point([cut.side for cut in tree.domain.cuts]),
        **{key: _write_forms(getattr(recession, key)) for key in ("rays", "pins", "steps")},
    }


def _read_tree(problem: Problem, record: Mapping[str, Any]) -> Tree:
    size = len(problem.variables)
    columns, directions, *recession = (
        _read_forms(record[key], size) for key in ("columns", "directions", "rays", "pins", "steps")
    )
    if len(record["origin"]) != size:
        raise ValueError("its origin has the wrong length")
    lattice = coordinates(problem, [*map(_whole, record["origin"])], columns, directions)
    if [combine(terms, lattice.rows) for terms in directions] != [
        ((k, 1),) for k in range(len(columns))
    ]:
        raise ValueError("its directions do not invert its basis")
    if not record["optimise"]:
        problem = replace(problem, objective=())
    cutoff = None if record["cutoff"] is None else number_from_record(record["cutoff"])
    domain = Domain(problem, cutoff, recession=Recession(*recession))
    cuts = zip(_read_forms(record["cuts"], size), record["cut_sides"], strict=True)
    domain.add_cuts([Line(terms, 1, number_from_record(side)) for terms, side in cuts])
    return Tree(domain, lattice, bool(record["ordered"]))


def _write_point(point: Point | None) -> list[int | str] | None:
    return None if point is None else [number_to_record(value) for value in point]


def _read_point(record: Any, size: int) -> Point | None:
    if record is not None and len(record) != size:
        raise ValueError("a point has the wrong length")
    return None if record is None else tuple(map(number_from_record, record))


def _write_forms(forms: Sequence[Terms]) -> list[list[list[int | str]]]:
    return [[[index, number_to_record(weight)] for index, weight in terms] for terms in forms]


def _read_forms(record: Any, size: int) -> tuple[Direction, ...]:
    forms = tuple(tuple((_whole(j), _whole(weight)) for j, weight in terms) for terms in record)
    if not all(0 <= index < size for terms in forms for index, _ in terms):
        raise ValueError("a form uses an unknown variable")
    return forms


def _whole(record: object) -> int:
    value = number_from_record(record)
    if not isinstance(value, int):
        raise ValueError("expected an integer, found a fraction")
    return value
