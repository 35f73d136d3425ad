"""`colred.Model`: variables, constraints and an objective, stated as Python expressions."""

import math
from collections.abc import Generator, Iterable, Mapping
from contextlib import closing
from dataclasses import fields, replace
from typing import Any

from colred.model import InputError, Problem, Result, Variable
from colred.model.arguments import whole
from colred.model.builder import Builder
from colred.model.helpers import is_binary, is_helper
from colred.model.sums import constant_sum
from colred.modeling.expression import Constraint, Expression
from colred.modeling.operands import as_number
from colred.modeling.solution import ModelResult, Solution


class Model:
    """A linear model in exact numbers of any size.

    Expressions take `+`, `-`, products and quotients with numbers, `% m`, `// m`, `sum` and `@`.
    A variable is nonnegative unless told otherwise, and `None` is an infinite bound.
    """

    def __init__(self, name: str = "") -> None:
        self._name, self._builder = name, Builder()
        self._names: set[str] = set()

    def integer(self, lower: Any = 0, upper: Any = None, *, name: str | None = None) -> Expression:
        """An integer variable from `lower` to `upper`, both included."""
        return self._variable(name, lower, upper, True)

    def binary(self, name: str | None = None) -> Expression:
        """A variable that is 0 or 1."""
        return self._variable(name, 0, 1, True)

    def continuous(
        self, lower: Any = 0, upper: Any = None, *, name: str | None = None
    ) -> Expression:
        """A variable that may take any rational value from `lower` to `upper`."""
        return self._variable(name, lower, upper, False)

    def integers(
        self, n: Any, lower: Any = 0, upper: Any = None, *, name: str | None = None
    ) -> Any:
        """A NumPy array of integer variables, named `name[0]`, `name[1]` and so on.

        `n` is its length or its shape. A bound is one number for all, or an array.
        """
        import numpy as np

        shape = [whole("n", size, 0) for size in (n if isinstance(n, Iterable) else [n])]
        try:
            lows, highs = (
                np.broadcast_to(b if hasattr(b, "dtype") else np.array(b, dtype=object), shape)
                for b in (lower, upper)
            )
        except ValueError:
            raise InputError(f"the bounds do not fit the shape {tuple(shape)}") from None
        array = np.empty(shape, dtype=object)
        for place in np.ndindex(*shape):
            label = name and f"{name}[{','.join(map(str, place))}]"
            array[place] = self.integer(lows[place], highs[place], name=label)
        return self.array(array)

    @staticmethod
    def array(expressions: Any) -> Any:
        """Expressions as a NumPy array that `@` and comparisons work on."""
        from colred.modeling.arrays import ExpressionArray, objects

        return objects(expressions).view(ExpressionArray)

    def add(self, *constraints: Any, name: str | None = None, when: Any = None) -> None:
        """Add constraints, or arrays or lists of them.

        With `when`, they need hold only if a binary variable `b` is 1; `when=1 - b` is if it is 0.
        """
        switch = None if when is None else self._switch(when)
        listed = list(_flattened(constraints))
        for constraint in listed:
            if isinstance(constraint, Constraint):
                self._own(constraint.difference)
                if switch and constraint.relation == "!=":
                    raise InputError("!= cannot be combined with `when`")
        for k, constraint in enumerate(listed):
            label = f"{name}[{k}]" if name and len(listed) > 1 else name
            if isinstance(constraint, Constraint):
                self._builder.add(constraint.difference.sum, constraint.relation, label, switch)
            elif not constraint:  # as from `sum([]) >= 1`
                self._builder.add(constant_sum(1), "<=", label, switch)

    def minimize(self, objective: Any) -> None:
        """Set the objective, in place of any earlier one."""
        self._builder.objective, self._builder.maximize = self._own(objective).sum, False

    def maximize(self, objective: Any) -> None:
        """Set the objective, in place of any earlier one."""
        self._builder.objective, self._builder.maximize = self._own(objective).sum, True

    @property
    def problem(self) -> Problem:
        """The model as it is now. The functions of `colred` take this, or the model itself."""
        return self._builder.problem(self._name)

    __colred_problem__ = problem

    def solve(self, **options: Any) -> ModelResult:
        """Solve, with the options of `colred.solve`. `result[expression]` is an exact value."""
        from colred.solving import solve
        from colred.solving.interrupts import carry, result_of

        if callable(on_solution := options.get("on_solution")):
            options["on_solution"] = lambda values: on_solution(Solution(self._builder, values))
        try:
            return self._result(solve(self.problem, **options))
        except KeyboardInterrupt as interrupt:
            if (so_far := result_of(interrupt)) is not None:
                carry(interrupt, self._result(so_far))
            raise

    def solutions(self, **options: Any) -> Generator[Solution, None, None]:
        """Each feasible assignment of the integer variables, whatever the objective.

        The search goes on only as solutions are taken, and leaving the loop ends it. A limit
        raises `StoppedError`. Later changes to the model have no effect on the iterator.
        """
        return self._stream(replace(self.problem, objective=(), offset=0), options)

    def __repr__(self) -> str:
        return f"<Model with {len(self._builder.variables)} variables>"

    def _stream(self, problem: Problem, options: dict[str, Any]) -> Generator[Solution, None, None]:
        from colred.modeling.stream import stream_solutions

        with closing(stream_solutions(problem, options)) as stream:
            for values in stream:
                yield Solution(self._builder, values)

    def _result(self, result: Result) -> ModelResult:
        values = None if result.solution is None else Solution(self._builder, result.solution)
        return ModelResult(
            **{f.name: getattr(result, f.name) for f in fields(Result)}, values=values
        )

    def _variable(self, name: str | None, lower: Any, upper: Any, integer: bool) -> Expression:
        if name is None:
            name = f"x{len(self._names) + 1}"
            while name in self._names:
                name += "_"
        bounds = (
            as_number(b) if isinstance(b, float) and math.isfinite(b) else b for b in (lower, upper)
        )
        variable = Variable(name, next(bounds), next(bounds), integer)
        if variable.name in self._names:
            raise InputError(f"two variables are named {name!r}")
        if is_helper(variable.name):
            raise InputError(f"the name {name!r} is reserved")
        self._names.add(variable.name)
        return Expression(self._builder, self._builder.variable(variable))

    def _own(self, value: Any) -> Expression:
        if isinstance(value, Expression):
            if value.builder is not self._builder:
                raise InputError("the expression belongs to another model")
            return value
        if (number := as_number(value)) is None:
            raise InputError(f"expected one expression, found {type(value).__name__}")
        return Expression(self._builder, constant_sum(number))

    def _switch(self, when: Any) -> tuple[int, int]:
        if isinstance(when, Expression):
            for value, literal in ((1, self._own(when)), (0, 1 - when)):
                if (j := literal.index) is not None and is_binary(self._builder.variables[j]):
                    return j, value
        raise InputError("`when` must be a binary variable b, or 1 - b")


def _flattened(items: Iterable[Any]) -> Iterable[Any]:
    for item in items:
        if isinstance(item, Constraint) or type(item).__name__ in ("bool", "bool_"):
            yield item
        elif isinstance(item, Iterable) and not isinstance(item, str | bytes | Mapping):
            yield from _flattened(item)
        else:
            raise InputError(f"expected a constraint such as x <= 3, found {type(item).__name__}")
