"""The rules of inference. Each gives what follows from its premises, or raises `RuleError`."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from colred.model import Number, Problem, Terms
from colred.model.numbers import format_number, normal, primitive_scale

LESS, EQUAL, GREATER = -1, 0, 1
_SYMBOLS = {LESS: "<=", EQUAL: "=", GREATER: ">="}


class RuleError(Exception):
    """Why something does not follow. The checker adds the place."""


class Constraint(NamedTuple):
    terms: Terms
    sense: int
    side: Number

    @property
    def is_absurd(self) -> bool:
        if self.terms:
            return False
        return self.side != 0 if self.sense == EQUAL else self.sense * self.side > 0

    def implies(self, other: "Constraint") -> bool:
        """Domination, as the format defines it: no scaling is allowed for."""
        if self.is_absurd:
            return True
        if self.terms != other.terms or self.sense not in (EQUAL, other.sense):
            return False
        if other.sense == EQUAL:
            return self.side == other.side
        return other.sense * (self.side - other.side) >= 0


ABSURD = Constraint((), GREATER, 1)


def require_implied(found: Constraint, stated: Constraint, source: str, problem: Problem) -> None:
    if found.implies(stated):
        return
    if found.terms == stated.terms:
        gives, needs = (f"{_SYMBOLS[c.sense]} {format_number(c.side)}" for c in (found, stated))
        raise RuleError(f"{source} gives {gives}, which does not imply {needs}")
    ours, theirs = dict(found.terms), dict(stated.terms)
    index = min(j for j in ours | theirs if ours.get(j) != theirs.get(j))
    gives, needs = (format_number(terms.get(index, 0)) for terms in (ours, theirs))
    name = problem.variables[index].name
    raise RuleError(f"{source} gives {name} the coefficient {gives}, not {needs}")


def combine(weighted: Sequence[tuple[Number, Constraint]]) -> Constraint:
    """The sum of multiples of constraints, if all the inequalities then point the same way."""
    senses = {part.sense if weight > 0 else -part.sense for weight, part in weighted} - {EQUAL}
    if len(senses) > 1:
        raise RuleError("its multipliers add a <= inequality to a >= inequality")
    # With a common denominator the sums are mostly of integers, which is many times faster.
    scale = math.lcm(*(weight.denominator for weight, _ in weighted))
    sums: dict[int, Number] = {}
    side: Number = 0
    for weight, part in weighted:
        whole = weight.numerator * (scale // weight.denominator)
        side += whole * part.side
        for index, coefficient in part.terms:
            sums[index] = sums.get(index, 0) + whole * coefficient
    terms = tuple((j, normal(Fraction(sums[j], scale))) for j in sorted(sums) if sums[j])
    return Constraint(terms, senses.pop() if senses else EQUAL, normal(Fraction(side, scale)))


def round_side(constraint: Constraint, problem: Problem) -> Constraint:
    """The Chvátal-Gomory rounding of a constraint whose left-hand side is always an integer."""
    terms, sense, side = constraint
    _require_integral(terms, problem)
    if sense == EQUAL:
        return constraint if side.denominator == 1 else ABSURD
    return Constraint(terms, sense, math.floor(side) if sense == LESS else math.ceil(side))


def require_split(one: Constraint, other: Constraint, problem: Problem) -> None:
    """The two must be a x <= k and a x >= k + 1, so that every integer point is in one."""
    below, above = (one, other) if one.sense == LESS else (other, one)
    if (below.sense, above.sense) != (LESS, GREATER) or below.terms != above.terms:
        raise RuleError("its two cases are not opposite inequalities in the same direction")
    if below.side.denominator != 1 or above.side != below.side + 1:
        low, high = format_number(below.side), format_number(above.side)
        raise RuleError(f"its cases <= {low} and >= {high} are not at consecutive integers")
    _require_integral(below.terms, problem)


def cutoff(problem: Problem, best: Number | None) -> Constraint:
    """What every point that beats the objective value `best` satisfies.

    Steps that use it hold for such points only. That is enough, because the checker accepts no
    bound beyond `best`, and no claim of infeasibility beside a solution.
    """
    if best is None:
        raise RuleError("it cuts off by a solution, but the certificate has none")
    step: Number = 0
    if all(problem.variables[index].integer for index, _ in problem.objective):
        step = 1 / primitive_scale(cost for _, cost in problem.objective)
    if problem.maximize:
        return Constraint(problem.objective, GREATER, normal(best + step))
    return Constraint(problem.objective, LESS, normal(best - step))


def _require_integral(terms: Terms, problem: Problem) -> None:
    for index, coefficient in terms:
        variable = problem.variables[index]
        if not variable.integer:
            raise RuleError(f"it needs {variable.name} to be an integer, but it is continuous")
        if coefficient.denominator != 1:
            text = format_number(coefficient)
            raise RuleError(f"it needs integer coefficients, but {variable.name} has {text}")
