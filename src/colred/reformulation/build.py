"""`reformulate`: from a model to its reformulation, block by block."""

from collections.abc import Sequence

from colred.files.atomic import FilePath
from colred.formats.source import as_problem
from colred.lattice.affine import AffineMap
from colred.lattice.equalities import require_all_solutions
from colred.lattice.matrix import poll
from colred.lattice.quick import PrecisionError
from colred.model import InputError, Problem
from colred.model.record import fingerprint
from colred.model.stop import Stop, never
from colred.presolve.switches import as_linear
from colred.reformulation.blocks import Block, TooLargeError, separate
from colred.reformulation.forms import Source, collect_forms
from colred.reformulation.metric import given_rows, plain_weights, width_rows
from colred.reformulation.nullspace import NoSolution, SolvedBlock, solve_block
from colred.reformulation.rangespace import ReducedBlock, reduce_block
from colred.reformulation.reformulation import Reformulation, changed, refuted, unchanged
from colred.reformulation.selection import Names, select
from colred.reformulation.settings import Method, Metric, Reduction, Settings, Weights


def reformulate(
    problem: Problem | FilePath,
    *,
    method: Method = "auto",
    reduction: Reduction = "auto",
    metric: Metric | Weights = "auto",
    reduce_rhs: bool = True,
    rows: Names = None,
    variables: Names = None,
    equalities: Names = None,
    stop: Stop = never,
) -> Reformulation:
    """Change the integer variables to y, where x = x0 + T y, so that the columns are reduced.

    `method`: `rangespace` keeps the equalities; `nullspace` (which `auto` is) solves them first;
    `ahl` does that by the embedding of Aardal, Hurkens and Lenstra; `none` changes nothing.
    `metric`: `auto` weighs each row by its width; `plain` takes the rows as they are written.
    `rows` and `variables` name the part to treat, and `equalities` the rows to solve. A name may
    hold `*` and `?`. Once `stop()` is true, the work ends with a `ColredError`.
    """
    problem = as_linear(as_problem(problem), "reformulate")
    settings = Settings(method, reduction, metric, reduce_rhs, stop)
    if equalities is not None and method in ("rangespace", "none"):
        raise InputError(f"the method {method} eliminates no equalities; use nullspace or ahl")
    selection = select(problem, variables, rows, equalities)
    if method == "none":
        return unchanged(problem)
    weights = plain_weights(problem) if metric == "plain" else metric
    blocks = separate(problem, collect_forms(problem, selection), keep_loose=metric != "auto")
    reduced: list[ReducedBlock] = []
    eliminated: list[Source] = []
    for block in blocks:
        poll(stop)
        try:
            solved = solve_block(block, selection.equalities, settings)
            if isinstance(solved, NoSolution):
                return refuted(problem, solved.sources, solved.split)
            reduced.append(_reduced(block, solved, weights, settings))
        except PrecisionError as error:
            raise TooLargeError(str(error)) from None
        eliminated += solved.eliminated
    kept = [j for j in range(len(problem.variables)) if j not in selection.variables]
    change = _assemble(kept, blocks, reduced)
    return changed(problem, change, _names(problem, kept, change), eliminated)


def _reduced(
    block: Block, solved: SolvedBlock, metric: Metric | Weights, settings: Settings
) -> ReducedBlock:
    if isinstance(metric, Weights):
        lines = given_rows(block.forms, block.objective, metric)
    else:
        lines = width_rows(block.forms, block.objective, settings.stop)
    reduced = reduce_block(block.variables, solved.lattice, lines, settings)
    if len(block.variables) > 1:
        lattice = AffineMap.of_basis(reduced.basis, reduced.x0)
        require_all_solutions(solved.A, solved.b, lattice, settings.stop)
    return reduced


def _assemble(
    kept: Sequence[int], blocks: Sequence[Block], reduced: Sequence[ReducedBlock]
) -> AffineMap:
    """The kept variables come first; then the blocks' vectors, merged so that the thin end last."""
    total = len(kept) + sum(len(block.variables) for block in blocks)
    rows: list[list[tuple[int, int]]] = [[] for _ in range(total)]
    x0 = [0] * total
    for k, j in enumerate(kept):
        rows[j].append((k, 1))
    columns = []
    for block, result in zip(blocks, reduced, strict=True):
        for j, value in zip(block.variables, result.x0, strict=True):
            x0[j] = value
        for length, vector in zip(result.lengths, result.basis, strict=True):
            columns.append((length, block.variables, vector))
    columns.sort(key=lambda column: column[0])
    for k, (_, variables, vector) in enumerate(columns, len(kept)):
        for j, entry in zip(variables, vector, strict=True):
            if entry:
                rows[j].append((k, entry))
    return AffineMap.of_rows([*map(tuple, rows)], x0, len(kept) + len(columns))


def _names(problem: Problem, kept: Sequence[int], change: AffineMap) -> list[str]:
    """New names end in a digest of the model and the map, which tells solutions apart."""
    import hashlib

    entries = ";".join(" ".join(f"{k}:{a:x}" for k, a in row) for row in change.rows)
    text = fingerprint(problem) + entries + " ".join(map(hex, change.x0))
    tag = hashlib.sha256(text.encode()).hexdigest()[:6]
    new = [f"y{number}_{tag}" for number in range(1, change.size - len(kept) + 1)]
    return [problem.variables[j].name for j in kept] + new
