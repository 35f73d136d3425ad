"""What a `Problem` may hold beside linear rows: quotients, and conditions that are not convex.

They are stated in the user's variables, so a solution has no helper variables to hide. Only the
linear problem that the engines get has those: see `helpers.py`.
"""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from colred.model.decimals import format_decimal
from colred.model.numbers import Number, normal

_Terms: TypeAlias = tuple[tuple[int, Number], ...]


class Miss(NamedTuple):
    """How a point misses a condition. `limit` is the allowed value nearest to `value`."""

    value: Number
    limit: Number
    text: str


class Quotient(NamedTuple):
    """floor((terms . x + constant) / divisor), in integers, with a positive divisor.

    Quotient k of a problem with n variables has the index n + k in rows, in the objective, in
    conditions and in later quotients.
    """

    terms: tuple[tuple[int, int], ...]
    constant: int
    divisor: int


class Indicator(NamedTuple):
    """If the binary variable `switch` has `value`, then `lower <= terms . x <= upper`."""

    name: str
    switch: int
    value: int
    terms: _Terms
    lower: Number | None
    upper: Number | None

    def miss(self, point: Sequence[Number]) -> Miss | None:
        value = limit = _value(self.terms, point)
        if self.lower is not None and value < self.lower:
            limit = self.lower
        elif self.upper is not None and value > self.upper:
            limit = self.upper
        if point[self.switch] != self.value or limit == value:
            return None
        text = f"is switched on and is {format_decimal(value)}, past {format_decimal(limit)}"
        return Miss(value, limit, f"indicator row {self.name} {text}")


class Sos(NamedTuple):
    """A special ordered set: all members are 0, but for `order` (1 or 2) adjacent ones."""

    name: str
    order: int
    members: tuple[int, ...]

    def miss(self, point: Sequence[Number]) -> Miss | None:
        sizes = [max(point[j], -point[j]) for j in self.members]
        kept = max((sum(sizes[k : k + self.order]) for k in range(len(sizes))), default=0)
        if not (rest := normal(sum(sizes) - kept)):
            return None
        allowed = "one" if self.order == 1 else "two adjacent ones"
        text = f"has {sum(map(bool, sizes))} nonzero members, and may have {allowed}"
        return Miss(rest, 0, f"SOS{self.order} {self.name} {text}")


class Gap(NamedTuple):
    """`terms . x <= below` or `terms . x >= above`: a semi-continuous variable, or `!=`."""

    name: str
    terms: _Terms
    below: Number
    above: Number

    def miss(self, point: Sequence[Number]) -> Miss | None:
        value = _value(self.terms, point)
        if not self.below < value < self.above:
            return None
        limit = self.below if 2 * value < self.below + self.above else self.above
        ends = f"{format_decimal(self.below)} and {format_decimal(self.above)}"
        text = f"{self.name} is {format_decimal(value)}, and may not lie between {ends}"
        return Miss(value, limit, text)


class Strict(NamedTuple):
    """`terms . x < upper`, where a continuous variable leaves no next value below `upper`."""

    name: str
    terms: _Terms
    upper: Number

    def miss(self, point: Sequence[Number]) -> Miss | None:
        if (value := _value(self.terms, point)) < self.upper:
            return None
        text = f"is {format_decimal(value)}, and must be less than {format_decimal(self.upper)}"
        return Miss(value, self.upper, f"row {self.name} {text}")


Disjunction: TypeAlias = Indicator | Sos | Gap
Condition: TypeAlias = Disjunction | Strict


def with_quotients(quotients: Sequence[Quotient], point: Sequence[Number]) -> Sequence[Number]:
    """The values of the variables, followed by those of the quotients."""
    if not quotients:
        return point
    values = list(point)
    for quotient in quotients:
        values.append((_value(quotient.terms, values) + quotient.constant) // quotient.divisor)
    return values


def _value(terms: _Terms, point: Sequence[Number]) -> Number:
    return normal(sum([a * point[j] for j, a in terms]))
