"""Turns a Pyomo model into a `Problem`."""

from typing import Any

from pyomo.common.collections import ComponentMap
from pyomo.core import (
    Block,
    Constraint,
    LogicalConstraint,
    Objective,
    SOSConstraint,
    maximize,
    value,
)
from pyomo.core.kernel.block import IBlock
from pyomo.core.kernel.constraint import IConstraint
from pyomo.core.kernel.objective import IObjective
from pyomo.core.kernel.sos import ISOS
from pyomo.gdp import Disjunct, Disjunction
from pyomo.mpec import Complementarity
from pyomo.repn import generate_standard_repn

from colred.model import InputError, Number, Problem, Row, Terms, Variable
from colred.model.conditions import ordered_set
from colred.model.constructs import Condition, Indicator, Sos
from colred.model.floats import is_undoing_noise, meant_side
from colred.model.numbers import exact

_UNSUPPORTED = (LogicalConstraint, Complementarity)
_UNSUPPORTED_IN_DISJUNCT = (*_UNSUPPORTED, SOSConstraint, Disjunction, Disjunct, Objective)
_KERNEL_TYPES = {Constraint: IConstraint, Objective: IObjective, SOSConstraint: ISOS}


def translate(model: Any) -> tuple[Problem, list[Any]]:
    """The active part of a model, and the Pyomo variables in the problem's order."""
    if not is_kernel(model) and not model.is_constructed():
        raise InputError("the model is abstract; call create_instance() first")
    _refuse(model, _UNSUPPORTED, "")
    objectives = active_objectives(model)
    if len(objectives) > 1:
        raise InputError(f"the model has {len(objectives)} active objectives; keep one")
    index = ComponentMap()
    costs, offset = _linear(objectives[0], objectives[0].expr, index) if objectives else ((), 0)
    rows = [_row(constraint, index) for constraint in _active(model, Constraint)]
    rows += [_choice(disjunction, index) for disjunction in _active(model, Disjunction)]
    conditions: list[Condition] = [_set(sos, index) for sos in _active(model, SOSConstraint)]
    for disjunct in _active(model, Disjunct):
        _refuse(disjunct, _UNSUPPORTED_IN_DISJUNCT, " inside a Disjunct")
        switch = index.setdefault(disjunct.binary_indicator_var, len(index))
        for row in (_row(constraint, index) for constraint in _active(disjunct, Constraint)):
            conditions.append(Indicator(row.name, switch, 1, row.terms, row.lower, row.upper))
    sense = bool(objectives) and objectives[0].sense == maximize
    variables = tuple(map(_variable, index))
    problem = Problem(variables, tuple(rows), costs, offset, sense, conditions=tuple(conditions))
    return problem, list(index)


def is_kernel(model: Any) -> bool:
    """Whether the model is of `pyomo.kernel`, which has component types of its own."""
    return isinstance(model, IBlock)


def active_objectives(model: Any) -> list[Any]:
    return list(_active(model, Objective))


def _active(model: Any, kind: Any) -> Any:
    if is_kernel(model):
        return model.components(_KERNEL_TYPES[kind], active=True) if kind in _KERNEL_TYPES else ()
    return model.component_data_objects(kind, active=True, descend_into=Block)


def _refuse(block: Any, kinds: tuple[Any, ...], where: str) -> None:
    for kind in kinds:
        for component in _active(block, kind):
            raise InputError(f"{component.name}: a {kind.__name__}{where} is not supported")


def _choice(disjunction: Any, index: Any) -> Row:
    """One of the disjuncts is switched on, or at least one."""
    switches = sum(disjunct.binary_indicator_var for disjunct in disjunction.disjuncts)
    terms, fixed = _linear(disjunction, switches, index)
    return Row(disjunction.name, terms, 1 - fixed, 1 - fixed if disjunction.xor else None)


def _set(sos: Any, index: Any) -> Sos:
    pairs = sos.items() if isinstance(sos, ISOS) else sos.get_items()
    members = [(index.setdefault(v, len(index)), exact(value(weight))) for v, weight in pairs]
    return ordered_set(sos.name, sos.level, members)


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
    bounds = (variable.value,) * 2 if variable.fixed else (variable.lb, variable.ub)
    return Variable(variable.name, *bounds, variable.is_integer())
