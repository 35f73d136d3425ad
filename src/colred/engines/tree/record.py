"""A `Plan` as plain data, without its open nodes, which the units carry."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from colred.engines.tree.coordinates import (
    coordinates,
)
from colred.engines.tree.domain import Domain
from colred.engines.tree.plan import Plan
from colred.engines.tree.unbounded import Recession
from colred.engines.tree.walk import Tree
from colred.lattice.affine import Direction, combine
from colred.model import InputError, Point, Problem, Terms
from colred.model.record import number_from_record, number_to_record
from colred.proof.writer import Line

VERSION = 1


def plan_to_record(plan: Plan) -> dict[str, Any]:
    return {
        "version": VERSION,
        "point": _write_point(plan.point),
        "ray": _write_point(plan.ray),
        "nodes": plan.nodes,
        "tree": _write_tree(plan.tree) if plan.tree and plan.stack else None,
    }


def plan_from_record(problem: Problem, record: Mapping[str, Any]) -> Plan:
    """A malformed record raises `KeyError`, `TypeError` or `ValueError`."""
    if record["version"] != VERSION:
        raise InputError("it was written by another version of colred")
    size = len(problem.variables)
    tree = None if record["tree"] is None else _read_tree(problem, record["tree"])
    point, ray = (_read_point(record[key], size) for key in ("point", "ray"))
    if tree and tree.brancher.optimise and point is not None:
        tree.brancher.require_better(problem.objective_value(point))
    return Plan(tree=tree, point=point, ray=ray, nodes=int(number_from_record(record["nodes"])))


def _write_tree(tree: Tree) -> dict[str, Any]:
    lattice, recession, cutoff = tree.lattice, tree.domain.confinement.recession, tree.domain.cutoff
    return {
        "ordered": tree.brancher.ordered,
        "optimise": tree.brancher.optimise,
        "cutoff": None if cutoff is None else number_to_record(cutoff),
        "origin": _write_point(lattice.x0),
        "columns": _write_forms(lattice.columns[: tree.relaxation.rank]),
        "directions": _write_forms(lattice.inverse_rows[: tree.relaxation.rank]),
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
