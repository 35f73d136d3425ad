"""Turns a Pyomo model into a `Problem`."""

from typing import Any

from pyomo.common.collections import ComponentMap
from pyomo.core import Block, Constraint, LogicalConstraint, Objective, SOSConstraint, maximize
from pyomo.core.kernel.block import IBlock
from pyomo.core.kernel.constraint import IConstraint
from pyomo.core.kernel.objective import IObjective
from pyomo.core.kernel.sos import ISOS
from pyomo.gdp import Disjunct, Disjunction
from pyomo.mpec import Complementarity
from pyomo.repn import generate_standard_repn

from colred.model import InputError, Number, Problem, Row, Terms, Variable
from colred.model.floats import is_undoing_noise, meant_side
from colred.model.numbers import exact

_UNSUPPORTED = (SOSConstraint, LogicalConstraint, Disjunction, Disjunct, Complementarity)
_KERNEL_TYPES = {Constraint: IConstraint, Objective: IObjective, SOSConstraint: ISOS}


def translate(model: Any) -> tuple[Problem, list[Any]]:
    """The active part of a model, and the Pyomo variables in the problem's order."""
    if not is_kernel(model) and not model.is_constructed():
        raise InputError("the model is abstract; call create_instance() first")
    for kind in _UNSUPPORTED:
        for component in _active(model, kind):
            raise InputError(f"{component.name}: a {kind.__name__} is not supported")
    objectives = active_objectives(model)
    if len(objectives) > 1:
        raise InputError(f"the model has {len(objectives)} active objectives; keep one")
    index = ComponentMap()
    costs, offset = _linear(objectives[0], objectives[0].expr, index) if objectives else ((), 0)
    rows = tuple(_row(constraint, index) for constraint in _active(model, Constraint))
    sense = bool(objectives) and objectives[0].sense == maximize
    return Problem(tuple(map(_variable, index)), rows, costs, offset, sense), list(index)


def is_kernel(model: Any) -> bool:
    """Whether the model is of `pyomo.kernel`, which has component types of its own."""
    return isinstance(model, IBlock)


def active_objectives(model: Any) -> list[Any]:
    return list(_active(model, Objective))


def _active(model: Any, kind: Any) -> Any:
    if is_kernel(model):
        return model.components(_KERNEL_TYPES[kind], active=True) if kind in _KERNEL_TYPES else ()
    return model.component_data_objects(kind, active=True, descend_into=Block)


def _row(constraint: Any, index: Any) -> Row:
    terms, constant = _linear(constraint, constraint.body, index)
    row = Row(constraint.name, terms, constraint.lb, constraint.ub)
    if not constant:
        return row
    lower, upper = (None if side is None else side - constant for side in (row.lower, row.upper))
    if is_undoing_noise():  # the constant may be a total that was summed in floats
        lower, upper = (side and meant_side(side, [a for _, a in terms]) for side in (lower, upper))
    return Row(row.name, row.terms, lower, upper)


def _linear(owner: Any, expression: Any, index: Any) -> tuple[Terms, Number]:
    """The terms and the constant, with fixed variables and parameters put in."""
    form = generate_standard_repn(expression, quadratic=False)
    if not form.is_linear():
        raise InputError(f"{owner.name} is not linear")
    try:
        pairs = zip(form.linear_vars, map(exact, form.linear_coefs), strict=True)
        return tuple((index.setdefault(v, len(index)), a) for v, a in pairs), exact(form.constant)
    except InputError as error:
        raise InputError(f"{owner.name}: {error.cause}") from None


def _variable(variable: Any) -> Variable:
    if not (variable.is_integer() or variable.is_continuous()):
        raise InputError(f"{variable.name}: its domain must be an interval of reals or integers")
    return Variable(variable.name, variable.lb, variable.ub, variable.is_integer())
