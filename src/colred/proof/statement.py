"""Reads the model that a certificate states, and holds it against the user's."""

from dataclasses import replace

from colred.model import Number, Problem, Terms
from colred.proof.rules import EQUAL, GREATER, LESS, Constraint, RuleError
from colred.proof.tokens import Tokens

_SENSES = {"L": LESS, "E": EQUAL, "G": GREATER}


class Statement:
    """The sections from VER to CON. Any difference from the model raises `RuleError`."""

    def __init__(self, tokens: Tokens, problem: Problem) -> None:
        self._tokens = tokens
        self.problem = problem
        tokens.choice("VER")
        tokens.choice("1.0", "1.1")
        self._columns = self._read_variables()
        self._read_integers()
        self._read_objective()
        self.constraints = self._read_constraints()

    def read_terms(self) -> Terms:
        """A linear form or a point, by the indices of the model."""
        pairs = self._tokens.pairs("a variable index")
        return tuple(sorted((self._column(index), value) for index, value in pairs.items()))

    def read_constraint(self) -> Constraint:
        sense = _SENSES[self._tokens.choice(*_SENSES)]
        side = self._tokens.number()
        terms = self.problem.objective if self._tokens.skip("OBJ") else self.read_terms()
        return Constraint(terms, sense, side)

    def _column(self, index: int) -> int:
        if index >= len(self._columns):
            raise RuleError(f"there is no variable with index {index}")
        return self._columns[index]

    def _read_variables(self) -> list[int]:
        """Match by name where the names are the model's, and otherwise by position."""
        self._tokens.choice("VAR")
        count, size = self._tokens.index("a count"), len(self.problem.variables)
        if count != size:
            raise RuleError(f"it has {count} variables, and the model has {size}")
        names = [self._tokens.word("a variable name", comments=False) for _ in range(count)]
        positions = {name: index for index, name in enumerate(self.problem.names)}
        if set(names) == set(positions):
            return [positions[name] for name in names]
        return list(range(count))

    def _read_integers(self) -> None:
        self._tokens.choice("INT")
        count = self._tokens.index("a count")
        integers = {self._column(self._tokens.index("a variable index")) for _ in range(count)}
        for index, variable in enumerate(self.problem.variables):
            if variable.integer != (index in integers):
                where = "the model" if variable.integer else "the certificate"
                raise RuleError(f"{variable.name} is an integer variable only in {where}")

    def _read_objective(self) -> None:
        self._tokens.choice("OBJ")
        maximize = self._tokens.choice("min", "max") == "max"
        if self.read_terms() != self.problem.objective:
            raise RuleError("its objective is not the model's")
        if maximize != self.problem.maximize:
            if self.problem.objective:
                raise RuleError("one minimises and the other maximises")
            self.problem = replace(self.problem, maximize=maximize)

    def _read_constraints(self) -> list[Constraint]:
        self._tokens.choice("CON")
        count = self._tokens.index("a count")
        self._tokens.index("the number of bounds")
        sides = _model_sides(self.problem)
        unseen = {side for side in sides if side.terms or side.is_absurd}
        constraints = []
        for _ in range(count):
            name = self._tokens.word("a constraint")
            constraints.append(constraint := self.read_constraint())
            for sense in (constraint.sense,) if constraint.sense else (LESS, GREATER):
                if (side := constraint._replace(sense=sense)) not in sides:
                    raise RuleError(f"its constraint {name} is no row or bound of the model")
                unseen.discard(side)
        for side, description in sides.items():
            if side in unseen:
                raise RuleError(f"it lacks {description}")
        return constraints


def _model_sides(problem: Problem) -> dict[Constraint, str]:
    """Every finite bound and side as an inequality, with its description."""
    ranges: list[tuple[Terms, Number | None, Number | None, str]] = [
        *((((j, 1),), x.lower, x.upper, x.name) for j, x in enumerate(problem.variables)),
        *((row.terms, row.lower, row.upper, f"row {row.name}") for row in problem.rows),
    ]
    return {
        Constraint(terms, sense, side): f"the {end} bound of {owner}"
        for terms, lower, upper, owner in ranges
        for sense, side, end in ((GREATER, lower, "lower"), (LESS, upper, "upper"))
        if side is not None
    }
