"""Checks the derivation of a certificate, one step at a time."""

import heapq
from functools import lru_cache
from typing import NamedTuple

from colred.model import Number
from colred.proof import rules
from colred.proof.rules import Constraint, RuleError
from colred.proof.statement import Statement
from colred.proof.tokens import Tokens


class Fact(NamedTuple):
    constraint: Constraint
    assumptions: frozenset[int] = frozenset()
    """The indices of the assumptions under which it holds."""


class Derivation:
    """The facts so far. One is forgotten after the step that it names as its last use."""

    def __init__(self, tokens: Tokens, statement: Statement, best: Number | None) -> None:
        self._tokens, self._statement, self._best = tokens, statement, best
        self._problem = statement.problem
        self._facts = dict(enumerate(map(Fact, statement.constraints)))
        self._last_uses: list[tuple[int, int]] = []
        # A tree splits on few directions many times, so equal forms share their memory.
        self._shared = lru_cache(maxsize=4096)(lambda terms: terms)
        self.next_index = len(self._facts)

    def check_step(self) -> Fact:
        """Read the step whose name was just read, and return what it establishes."""
        tokens, index = self._tokens, self.next_index
        terms, sense, side = self._statement.read_constraint()
        stated = Constraint(self._shared(terms), sense, side)
        tokens.choice("{")
        fact = self._facts[index] = Fact(stated, self._check_reason(stated))
        tokens.choice("}")
        if not tokens.skip("-1"):
            heapq.heappush(self._last_uses, (tokens.index("the index of the last use"), index))
        tokens.skip_on_line("global")  # a hint that SCIP leaves for viprcomp
        while self._last_uses and self._last_uses[0][0] <= index:
            del self._facts[heapq.heappop(self._last_uses)[1]]
        self.next_index += 1
        return fact

    def _check_reason(self, stated: Constraint) -> frozenset[int]:
        rule = self._tokens.choice("asm", "lin", "rnd", "uns", "sol")
        if rule == "asm":
            return frozenset([self.next_index])
        if rule == "uns":
            return self._check_unsplit(stated)
        if rule == "sol":
            cutoff = rules.cutoff(self._problem, self._best)
            rules.require_implied(cutoff, stated, "the best solution", self._problem)
            return frozenset()
        return self._check_combination(stated, rounded=rule == "rnd")

    def _check_combination(self, stated: Constraint, *, rounded: bool) -> frozenset[int]:
        if self._tokens.peek() in (b"weak", b"incomplete"):
            raise self._tokens.error("this step is incomplete: complete it with VIPR's viprcomp")
        multipliers = self._tokens.pairs("a constraint index")
        premises = [(weight, self._fact(index)) for index, weight in multipliers.items()]
        found = rules.combine([(weight, fact.constraint) for weight, fact in premises])
        if rounded:
            found = rules.round_side(found, self._problem)
        rules.require_implied(found, stated, "its combination", self._problem)
        return frozenset().union(*(fact.assumptions for _, fact in premises))

    def _check_unsplit(self, stated: Constraint) -> frozenset[int]:
        one, one_case, other, other_case = (
            self._tokens.index("a constraint index") for _ in range(4)
        )
        cases = self._fact(one_case).constraint, self._fact(other_case).constraint
        rules.require_split(*cases, self._problem)
        for index in (one, other):
            found = self._fact(index).constraint
            rules.require_implied(found, stated, f"constraint {index}", self._problem)
        return (self._fact(one).assumptions - {one_case}) | (
            self._fact(other).assumptions - {other_case}
        )

    def _fact(self, index: int) -> Fact:
        if index >= self.next_index:
            raise RuleError(f"it uses constraint {index}, which does not come before it")
        if index not in self._facts:
            raise RuleError(f"it uses constraint {index} after that one's stated last use")
        return self._facts[index]
