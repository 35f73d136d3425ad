"""Linear expressions with exact coefficients, and the constraints that compare them."""

from typing import Any, NoReturn

from colred.model import InputError, Number
from colred.model.arguments import brief
from colred.model.builder import Builder, Relation
from colred.model.floats import meant_side
from colred.model.intervals import divide
from colred.model.sums import ONE, Sum
from colred.modeling.operands import Symbolic, as_number

_TERMS_SHOWN = 8


class Constraint(Symbolic):
    """A comparison of expressions, for `Model.add`."""

    __slots__ = ("difference", "relation")

    def __init__(self, difference: "Expression", relation: Relation) -> None:
        if relation in ("<", "!=") and not difference.builder.is_discrete(difference.sum):
            raise InputError(
                "<, > and != need integer variables; with continuous ones use <= or >="
            )
        self.difference, self.relation = difference, relation

    def __bool__(self) -> NoReturn:
        raise InputError(
            "a constraint has no truth value: pass it to model.add. Write the chained comparison "
            "`a <= x <= b` as two constraints, and use no `and`, `or`, `not`, `if`, `min` or `max` "
            "on them. To compare arrays, take the variables from model.integers or model.array"
        )

    def __repr__(self) -> str:
        return f"{self.difference!r} {self.relation} 0"


class Expression(Symbolic):
    """A linear expression in the variables of one `Model`. It never changes."""

    __slots__ = ("builder", "sum")

    def __init__(self, builder: Builder, sum: Sum) -> None:
        self.builder, self.sum = builder, sum

    @property
    def index(self) -> int | None:
        """The position of the variable, if the expression is just that."""
        terms, constant = self.sum.expanded()
        if len(terms) != 1 or constant:
            return None
        ((key, coefficient),) = terms.items()
        return key if key >= 0 and coefficient == 1 else None

    def __add__(self, other: Any) -> "Expression":
        return self._plus(1, 1, other)

    __radd__ = __add__

    def __sub__(self, other: Any) -> "Expression":
        return self._plus(1, -1, other)

    def __rsub__(self, other: Any) -> "Expression":
        return self._plus(-1, 1, other)

    def __neg__(self) -> "Expression":
        return self._times(-1)

    def __pos__(self) -> "Expression":
        return self

    def __mul__(self, other: Any) -> "Expression":
        if isinstance(other, Expression) and other.sum.expanded()[0]:
            return other._times(self._constant(self, "a product of variables"))
        factor = self._operand(other, "a product of variables")
        return NotImplemented if factor is None else self._times(factor)

    __rmul__ = __mul__

    def __truediv__(self, other: Any) -> "Expression":
        if (divisor := self._operand(other, "a division by a variable")) == 0:
            raise InputError("an expression is divided by 0")
        return NotImplemented if divisor is None else self._times(divide(1, divisor))

    def __mod__(self, other: Any) -> "Expression":
        return self._divided(other, self.builder.residue)

    def __floordiv__(self, other: Any) -> "Expression":
        return self._divided(other, self.builder.quotient)

    def __divmod__(self, other: Any) -> "tuple[Expression, Expression]":
        return self // other, self % other

    def __lshift__(self, bits: int) -> "Expression":
        return self * (1 << int(bits))

    def __rshift__(self, bits: int) -> "Expression":
        return self // (1 << int(bits))

    def __rtruediv__(self, other: Any) -> NoReturn:
        raise _not_linear("a division by a variable")

    __rmod__ = __rfloordiv__ = __rtruediv__

    def __pow__(self, other: Any) -> NoReturn:
        raise _not_linear("a power, like any product of variables,")

    __rpow__ = __pow__

    def __abs__(self) -> NoReturn:
        raise _not_linear("abs")

    def __le__(self, other: Any) -> Constraint:
        return self._compare(1, other, "<=")

    def __lt__(self, other: Any) -> Constraint:
        return self._compare(1, other, "<")

    def __ge__(self, other: Any) -> Constraint:
        return self._compare(-1, other, "<=")

    def __gt__(self, other: Any) -> Constraint:
        return self._compare(-1, other, "<")

    def __eq__(self, other: Any) -> Constraint:  # type: ignore[override]
        return self._compare(1, other, "==")

    def __ne__(self, other: Any) -> Constraint:  # type: ignore[override]
        return self._compare(1, other, "!=")

    __hash__ = object.__hash__

    def __bool__(self) -> NoReturn:
        raise InputError("an expression has no truth value; after solving, use result[expression]")

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        from colred.modeling.arrays import apply

        return apply(ufunc, method, inputs, options)

    def __repr__(self) -> str:
        terms, constant = self.sum.expanded()
        keys = sorted(terms, key=lambda j: (j < 0, abs(j)))
        words = [
            {1: "", -1: "-"}.get(terms[j], f"{brief(terms[j])} ")  # type: ignore[arg-type]
            + (self.builder.variables[j].name if j >= 0 else f"quotient{-j}")
            for j in keys[:_TERMS_SHOWN]
        ]
        words += ["..."] * (len(keys) > _TERMS_SHOWN) + [brief(constant)] * bool(
            constant or not keys
        )
        return " + ".join(words).replace("+ -", "- ")

    def _plus(self, own: int, sign: int, other: Any) -> "Expression":
        part: tuple[Number, Sum]
        if isinstance(other, Expression):
            if other.builder is not self.builder:
                raise InputError("an expression mixes the variables of two models")
            part = sign, other.sum
        elif isinstance(other, Constraint):
            raise InputError("a constraint is no number: pass it to model.add")
        elif (number := as_number(other)) is None:
            return NotImplemented  # type: ignore[no-any-return]
        else:
            part = sign * number, ONE
        return Expression(self.builder, Sum(None, ((own, self.sum), part)))

    def _compare(self, sign: int, other: Any, relation: Relation) -> Constraint:
        if isinstance(other, float):  # it may be a total that was summed in floats
            other = meant_side(as_number(other) or 0, list(self.sum.expanded()[0].values()))
        if (difference := self._plus(sign, -sign, other)) is NotImplemented:
            return NotImplemented  # type: ignore[no-any-return]
        return Constraint(difference, relation)

    def _times(self, factor: Number) -> "Expression":
        return Expression(self.builder, Sum(None, ((factor, self.sum),)))

    def _divided(self, other: Any, operation: Any) -> "Expression":
        if (divisor := self._operand(other, "a division by a variable")) is None:
            return NotImplemented  # type: ignore[no-any-return]
        if divisor <= 0:
            raise InputError(f"the divisor of % and // must be positive, not {brief(divisor)}")
        return Expression(self.builder, operation(self.sum, divisor))

    def _operand(self, other: Any, what: str) -> Number | None:
        return self._constant(other, what) if isinstance(other, Expression) else as_number(other)

    @staticmethod
    def _constant(expression: "Expression", what: str) -> Number:
        terms, constant = expression.sum.expanded()
        if terms:
            raise _not_linear(what)
        return constant


def _not_linear(what: str) -> InputError:
    return InputError(f"{what} is not linear, and colred solves linear models only")
