"""What a `Model` gets back: values that can be asked for by expression."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from colred.model import InputError, Number, Result
from colred.model.builder import Builder
from colred.modeling.expression import Expression
from colred.modeling.operands import as_number


class Solution(Mapping[str, Number]):
    """A mapping from names to values. It also gives the value of an expression, or of several."""

    def __init__(self, builder: Builder, values: Mapping[str, Number]) -> None:
        self._builder, self._values = builder, values
        self._point = list(values.values())

    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, str):
            return self._values[key]
        if isinstance(key, Expression):
            if key.builder is not self._builder:
                raise InputError("the expression belongs to another model")
            try:
                return self._builder.value(key.sum, self._point)
            except IndexError:
                raise InputError("the expression has a variable that was made later") from None
        if isinstance(key, Mapping):
            return {name: self[item] for name, item in key.items()}
        if (number := as_number(key)) is not None:
            return number
        if not hasattr(key, "__iter__"):
            raise KeyError(key)
        return [self[item] for item in key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        return repr(self._values)


@dataclass(frozen=True, slots=True, kw_only=True)
class ModelResult(Result):
    """A `Result` in which `result[expression]` is the value at the solution."""

    values: Solution | None = field(default=None, repr=False, compare=False)

    def __getitem__(self, key: Any) -> Any:
        if self.values is None:
            raise InputError(
                f"there is no solution to take a value from: the status is {self.status}"
            )
        return self.values[key]

    __iter__ = None  # or Python would iterate by asking for result[0], result[1], ...
