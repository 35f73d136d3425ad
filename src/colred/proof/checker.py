"""Checks a VIPR 1.0 or 1.1 certificate against a model, in exact arithmetic."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from colred.files.atomic import FilePath
from colred.model import CheckError, InputError, Number, Status, violations
from colred.model.numbers import format_number, normal
from colred.model.problem import Problem, dense, evaluate
from colred.proof.rules import ABSURD, GREATER, LESS, Constraint, RuleError
from colred.proof.statement import Statement
from colred.proof.steps import Derivation
from colred.proof.tokens import Tokens


@dataclass(frozen=True, slots=True)
class Proven:
    """What a certificate proves. The values include the model's offset."""

    status: Status
    """`INFEASIBLE`, `OPTIMAL` or `FEASIBLE` as in a `Result`; `LIMIT` if a gap is left."""
    objective: Number | None
    """The value of the certificate's best solution."""
    bound: Number | None
    """No solution is better than this."""
    steps: int


def verify_certificate(problem: Problem, path: FilePath) -> Proven:
    """Check every step of the file at `path`, and that it is about `problem`.

    Raises `CheckError` where the proof fails, and `InputError` where the file is malformed.
    """
    try:
        with open(path, "rb") as lines:
            return check_certificate(problem, lines, os.fspath(path))
    except OSError as error:
        raise InputError(f"cannot read: {error.strerror or error}", os.fspath(path)) from error


def check_certificate(problem: Problem, lines: Iterable[bytes], path: str) -> Proven:
    """`verify_certificate` for lines from any source; `path` only names it in errors."""
    tokens = Tokens(lines, path)
    with _failing_as(tokens, "the certificate is about another model"):
        statement = Statement(tokens, problem)
    problem = statement.problem
    claim = _read_claim(tokens)
    best = _check_solutions(tokens, statement)
    with _failing_as(tokens, "the claim (RTP) fails"):
        goal = _goal(problem, claim, best)
    steps = _check_derivation(tokens, statement, best, goal)
    if claim is None:
        return Proven(Status.INFEASIBLE, None, None, steps)
    bound = claim[problem.maximize]
    if best is not None and not problem.objective:
        status, bound = Status.FEASIBLE, best
    else:
        status = Status.OPTIMAL if best == bound else Status.LIMIT
    best, bound = (None if x is None else normal(x + problem.offset) for x in (best, bound))
    return Proven(status, best, bound, steps)


@contextmanager
def _failing_as(tokens: Tokens, verdict: str) -> Iterator[None]:
    try:
        yield
    except RuleError as error:
        raise CheckError(f"{tokens.path}, line {tokens.line}: {verdict}: {error}") from None


def _read_claim(tokens: Tokens) -> tuple[Number | None, Number | None] | None:
    """The range that is said to hold the optimum, or `None` for infeasibility."""
    tokens.choice("RTP")
    if tokens.choice("infeas", "range") == "infeas":
        return None
    lower = None if tokens.skip("-inf") else tokens.number()
    return lower, None if tokens.skip("inf") else tokens.number()


def _check_solutions(tokens: Tokens, statement: Statement) -> Number | None:
    """The best objective value among the solutions, all of which must be feasible."""
    problem, values = statement.problem, []
    tokens.choice("SOL")
    for _ in range(tokens.index("a count")):
        with _failing_as(tokens, f"solution {tokens.word('a solution')} fails"):
            point = dense(statement.read_terms(), len(problem.variables))
            if found := violations(problem, point):
                raise RuleError(str(found[0]))
        values.append(evaluate(problem.objective, point))
    return (max if problem.maximize else min)(values, default=None)


def _goal(
    problem: Problem, claim: tuple[Number | None, Number | None] | None, best: Number | None
) -> Constraint | None:
    """Hold the claim against the best solution, and return what is left for the steps to show."""
    if claim is None:
        if best is not None:
            raise RuleError("it says infeasible, but lists a solution")
        return ABSURD
    sense = LESS if problem.maximize else GREATER
    bound, attained = claim[::sense]
    if attained is not None and (best is None or sense * (best - attained) > 0):
        raise RuleError(f"no solution in it attains {format_number(attained)}")
    if bound is not None and best is not None and sense * (best - bound) < 0:
        raise RuleError(f"a solution in it beats the bound {format_number(bound)}")
    if best is not None and not problem.objective:
        return None
    if bound is None and attained is None:
        raise RuleError("the range from -inf to inf claims nothing")
    return None if bound is None else Constraint(problem.objective, sense, bound)


def _check_derivation(
    tokens: Tokens, statement: Statement, best: Number | None, goal: Constraint | None
) -> int:
    derivation = Derivation(tokens, statement, best)
    step, closing, assumptions = "the model", statement.constraints, frozenset[int]()
    tokens.choice("DER")
    count = tokens.index("a count")
    for number in range(1, count + 1):
        name = tokens.word(f"step {number} of {count}")
        step = f"step {name} (constraint {derivation.next_index})"
        with _failing_as(tokens, f"{step} does not follow"):
            constraint, assumptions = derivation.check_step()
        closing = [constraint]
    if goal is not None and (assumptions or not any(last.implies(goal) for last in closing)):
        with _failing_as(tokens, f"the proof ends with {step} and has not reached its claim"):
            if assumptions:
                raise RuleError(f"it still rests on the assumption {min(assumptions)}")
            raise RuleError("it is no contradiction" if goal is ABSURD else "it is not that bound")
    if tokens.peek() is not None:
        raise tokens.error(f"there is more after the {count} steps that DER announces")
    return count
