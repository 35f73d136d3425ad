"""Linear expressions that are cheap to build: a sum holds its parts, and is expanded on demand.

Adding takes constant time, and expanding takes time in proportion to the distinct parts, however
deeply they nest and however often they are shared.
"""

from typing import TypeAlias

from colred.model.numbers import Number, normal

Expanded: TypeAlias = tuple[dict[int, Number], Number]
"""The nonzero coefficient of each key, and the constant."""


class Sum:
    """A weighted sum of other sums, or an expanded form. The caller gives the keys a meaning."""

    __slots__ = ("_expanded", "_parts")

    def __init__(
        self, expanded: Expanded | None, parts: "tuple[tuple[Number, Sum], ...]" = ()
    ) -> None:
        """Give an expanded form, or else `parts`: pairs of a factor and a sum."""
        self._expanded, self._parts = expanded, parts

    def expanded(self) -> Expanded:
        """Kept for later calls, so it must not be changed."""
        if self._expanded is None:
            self._expanded, self._parts = self._expand(), ()
        return self._expanded

    def _expand(self) -> Expanded:
        uses, stack = dict[Sum, int](), [self]
        while stack:
            for _, part in stack.pop()._parts:
                uses[part] = count = uses.get(part, 0) + 1
                if count == 1:
                    stack.append(part)
        # A part hands its weight on once all that use it have given theirs.
        weights: dict[Sum, Number] = {self: 1}
        terms: dict[int, Number] = {}
        constant: Number = 0
        ready = [self]
        while ready:
            weight = weights.pop(node := ready.pop())
            if node._expanded is not None:
                for key, a in node._expanded[0].items():
                    terms[key] = terms.get(key, 0) + weight * a
                constant += weight * node._expanded[1]
            for factor, part in node._parts:
                weights[part] = weights.get(part, 0) + weight * factor
                uses[part] -= 1
                if not uses[part]:
                    ready.append(part)
        return {key: normal(a) for key, a in terms.items() if a}, normal(constant)


def constant_sum(value: Number) -> Sum:
    return Sum(({}, value))


def combination(*parts: tuple[Number, Sum]) -> Sum:
    return Sum(None, parts)


ONE = constant_sum(1)
