"""Reads the commands of an SMT-LIB file."""

from colred.formats import limits
from colred.formats.draft import require_sizes, require_within
from colred.formats.smt.operators import Atom, Formula, Term, as_formula, as_term
from colred.formats.smt.syntax import Node, bare, commands, require_depth
from colred.formats.smt.terms import Evaluator, Function, of_sort
from colred.formats.text import quoted
from colred.model import InputError, Problem, Variable
from colred.model.builder import Builder

_QUERIES = ("model", "value", "objectives", "info", "option", "assignment", "assertions")
_IGNORED = {"set-logic", "set-info", "set-option", "echo", *(f"get-{what}" for what in _QUERIES)}
_IGNORED |= {"get-proof", "get-unsat-core", "eval"}


def read_smt(text: str) -> Problem:
    _refuse_oversized(text)
    reader = _Reader()
    for command in commands(text):
        if command.head == "exit":
            break
        try:
            reader.run(command)
        except InputError as error:
            raise InputError(error.cause, line=error.line or command.line) from None
    return reader.builder.problem()


def _refuse_oversized(text: str) -> None:
    """Count first where the text is long enough to pass a limit, as building takes far longer."""
    if text.count("(") > min(limits.MAX_DEPTH, limits.MAX_ROWS, limits.MAX_COLUMNS):
        code = bare(text)
        require_sizes(code.count("(assert"), code.count("(declare-"), 0)
        require_depth(code)


class _Reader:
    def __init__(self) -> None:
        self.builder = Builder()
        self._evaluator = Evaluator(self.builder)
        self._is_checked = self._has_objective = False
        self._asserted: dict[int, Formula] = {}  # by identity, as `let` may share them
        self._rows_of_line: dict[int, int] = {}

    def run(self, command: Node) -> None:
        head = command.head
        if self._is_checked and head in ("assert", "minimize", "maximize"):
            raise command.unsupported(f"{quoted(head)} after 'check-sat', a second problem,")
        match head:
            case "declare-const":
                self._declare(*command.arguments(2, 2))
            case "declare-fun":
                name, parameters, sort = command.arguments(3, 3)
                if parameters.word or parameters.items:
                    raise command.unsupported(f"the uninterpreted function {quoted(name.symbol)}")
                self._declare(name, sort)
            case "define-const":
                name, sort, body = command.arguments(3, 3)
                self._define(name, [], sort, body)
            case "define-fun":
                name, parameters, sort, body = command.arguments(4, 4)
                if parameters.word or any(len(p.items) != 2 for p in parameters.items):
                    raise command.error("'define-fun' takes a list of pairs (name sort)")
                self._define(name, parameters.items, sort, body)
            case "assert":
                (body,) = command.arguments(1, 1)
                self._assert(as_formula(self._evaluator.value(body), command))
            case "minimize" | "maximize":
                self._optimise(command)
            case "check-sat":
                command.arguments(0, 0)
                self._is_checked = True
            case _ if head not in _IGNORED:
                raise command.unsupported(f"the command {quoted(head)}")

    def _declare(self, name: Node, sort: Node) -> None:
        if (kind := _sort(sort)) == "Bool":
            raise name.unsupported(f"the Bool variable {quoted(name.symbol)}")
        require_within(len(self.builder.variables) + 1, limits.MAX_COLUMNS, "columns")
        variable = Variable(name.symbol, None, None, kind == "Int")
        self._evaluator.define(name, Term(self.builder.variable(variable), variable.integer))

    def _define(self, name: Node, parameters: list[Node], sort: Node, body: Node) -> None:
        if parameters:
            listed = [(p.items[0].symbol, _sort(p.items[1])) for p in parameters]
            self._evaluator.define(name, Function(listed, _sort(sort), body))
        else:
            self._evaluator.define(name, of_sort(self._evaluator.value(body), _sort(sort), name))

    def _assert(self, formula: Formula) -> None:
        stack = [formula]
        while stack:
            if id(part := stack.pop()) in self._asserted:
                continue
            self._asserted[id(part)] = part
            if isinstance(part, Atom):
                self._add(part)
            else:
                stack += reversed(part)

    def _add(self, atom: Atom) -> None:
        """A row is named for its line, so that a violation leads back to it."""
        require_within(self.builder.nonzeros, limits.MAX_NONZEROS, "nonzeros")
        count = self._rows_of_line[atom.line] = self._rows_of_line.get(atom.line, 0) + 1
        name = f"line{atom.line}" + f"_{count}" * (count > 1)
        self.builder.add(atom.difference, atom.relation, name)

    def _optimise(self, command: Node) -> None:
        body, *attributes = command.arguments(1)
        if self._has_objective:
            raise command.unsupported("a second objective")
        if attributes and (len(attributes) != 2 or attributes[0].word != ":id"):
            raise command.unsupported(f"the attribute {quoted(attributes[0].word)}")
        self.builder.objective = as_term(self._evaluator.value(body), command).sum
        self.builder.maximize, self._has_objective = command.head == "maximize", True


def _sort(node: Node) -> str:
    if node.word not in ("Int", "Real", "Bool"):
        name = node.word or " ".join(item.word for item in node.items[:2])
        raise node.unsupported(f"the sort {quoted(name)}")
    return node.word
