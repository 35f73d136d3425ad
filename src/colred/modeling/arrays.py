"""NumPy arrays of expressions. No number in them passes through a double or a 64-bit sum."""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np

from colred.model import InputError
from colred.modeling.operands import Symbolic, as_number

_COMPARISONS: dict[Any, Callable[[Any, Any], Any]] = {
    np.less_equal: operator.le,
    np.greater_equal: operator.ge,
    np.less: operator.lt,
    np.greater: operator.gt,
    np.equal: operator.eq,
    np.not_equal: operator.ne,
}
_PRODUCTS = (np.dot, np.inner, np.outer, np.tensordot, np.kron)


class ExpressionArray(np.ndarray[Any, Any]):
    """An array of objects whose comparisons give arrays of constraints."""

    __array_priority__ = 20

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        return apply(ufunc, method, inputs, options)

    def __array_function__(self, function: Any, types: Any, arguments: Any, options: Any) -> Any:
        if function in _PRODUCTS:
            return _wrapped(function(*map(objects, arguments[:2]), *arguments[2:], **options))
        return _wrapped(super().__array_function__(function, types, arguments, options))

    def dot(self, other: Any) -> Any:  # type: ignore[override]
        return np.dot(self, other)

    def __bool__(self) -> bool:
        return all(map(bool, self.flat))


def apply(ufunc: Any, method: str, inputs: tuple[Any, ...], options: dict[str, Any]) -> Any:
    operands = [objects(value) for value in inputs]
    if "out" in options:
        options["out"] = tuple(np.asarray(target) for target in options["out"])
    function = np.frompyfunc(_COMPARISONS[ufunc], 2, 1) if ufunc in _COMPARISONS else ufunc
    return _wrapped(getattr(function, method)(*operands, **options))


def objects(value: Any) -> Any:
    """A plain array of exact numbers and expressions."""
    if hasattr(value, "toarray"):  # a SciPy sparse matrix
        value = value.toarray()
    # NumPy would make doubles of a list that holds 2**63 and -1.
    array = np.asarray(value, dtype=None if hasattr(value, "dtype") else object)
    if array.dtype.kind in "iu":
        return array.astype(object)
    exact = np.empty(array.size, dtype=object)
    exact[:] = [_entry(entry) for entry in array.flat]
    return exact.reshape(array.shape)


def _entry(value: Any) -> Any:
    if isinstance(value, Symbolic):
        return value
    if (number := as_number(value)) is None:
        raise InputError(f"expected a number or an expression, found {type(value).__name__}")
    return number


def _wrapped(result: Any) -> Any:
    is_symbolic = isinstance(result, np.ndarray) and result.dtype == object
    return result.view(ExpressionArray) if is_symbolic else result
