"""A `Result` as an SMT solver prints it."""

import re

from colred.model import Number, Problem, Proof, Result, Status
from colred.model.numbers import format_number

_SIMPLE = re.compile(r"(?!-[0-9])[A-Za-z~!@$%^&*_+=<>.?/-][A-Za-z0-9~!@$%^&*_+=<>.?/-]*")
_RESERVED = {"_", "!", "as", "let", "exists", "forall", "match", "par"}


def format_answer(problem: Problem, result: Result) -> str:
    """`sat` with the objective and the model, `unsat`, or `unknown` for what is not proven."""
    if result.status is Status.LIMIT or result.proof is Proof.FLOATING_POINT:
        return "unknown"
    if result.solution is None:
        return "unsat"
    lines = ["sat"]
    if problem.objective:
        endless = "oo" if problem.maximize else "(- oo)"
        value = endless if result.objective is None else _literal(result.objective, "")
        lines += ["(objectives", f" (objective {value})", ")"]
    lines.append("(")
    for variable in problem.variables:
        sort, ending = ("Int", "") if variable.integer else ("Real", ".0")
        value = _literal(result.solution[variable.name], ending)
        lines.append(f"  (define-fun {_symbol(variable.name)} () {sort} {value})")
    return "\n".join([*lines, ")"])


def _symbol(name: str) -> str:
    if _SIMPLE.fullmatch(name) and name not in _RESERVED:
        return name
    return "|" + name.replace("|", "_") + "|"  # no symbol can hold a bar


def _literal(value: Number, ending: str) -> str:
    text = format_number(abs(value.numerator)) + ending
    if value.denominator != 1:
        text = f"(/ {text} {format_number(value.denominator)}{ending})"
    return f"(- {text})" if value < 0 else text
