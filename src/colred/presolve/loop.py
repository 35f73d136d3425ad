"""Applies the reductions until none changes anything."""

from colred.model import Problem, StoppedError
from colred.model.stop import Stop, never
from colred.presolve.columns import cap_costly, drop_fixed, drop_slacks, dual_fixing
from colred.presolve.congruences import fix_by_congruences
from colred.presolve.draft import ContradictionError, Draft
from colred.presolve.integrality import convert_determined, convert_unimodular
from colred.presolve.networks import cap_network
from colred.presolve.rows import merge_parallel_rows, simplify_row
from colred.presolve.steps import Presolved

# Two rows can push each other's bounds one unit at a time, practically for ever.
_MOST_ROUNDS = 20


def presolve(
    problem: Problem,
    *,
    counting: bool = False,
    bound_everything: bool = False,
    as_box: bool = False,
    cap: bool = False,
    congruences: bool = False,
    stop: Stop = never,
) -> Presolved | None:
    """Simplify `problem`; `None` proves that it has no solution.

    With `counting`, the feasible values of the integer variables correspond one to one.
    With `bound_everything`, variables get the bounds that the rows imply. With `as_box` they also
    become integers, wherever that is valid. With `cap` they get bounds that some optimum keeps.
    With `congruences`, the equations are solved modulo the primes of their quotient variables.
    """
    try:
        draft = Draft(problem)
        _reduce(draft, counting, as_box or bound_everything, stop)
        if congruences:
            fix_by_congruences(draft)
            if draft.touched:
                _reduce(draft, counting, as_box or bound_everything, stop)
        if cap and not counting:
            for bound in (cap_costly, cap_network):
                bound(draft)
                _reduce(draft, counting, as_box or bound_everything, stop)
        if as_box and not counting and not all(draft.integer[j] for j in draft.columns):
            convert_unimodular(draft)
            _reduce(draft, counting, as_box, stop)
    except ContradictionError:
        return None
    return draft.finish()


def _reduce(draft: Draft, counting: bool, bound_everything: bool, stop: Stop) -> None:
    for _ in range(_MOST_ROUNDS):
        size = len(draft.rows), len(draft.columns)
        drop_fixed(draft)
        for i in sorted(draft.touched):
            if stop():
                raise StoppedError
            draft.touched.discard(i)
            if i in draft.rows:
                simplify_row(draft, i, bound_everything=bound_everything)
        merge_parallel_rows(draft)
        drop_slacks(draft, counting=counting)
        dual_fixing(draft, counting=counting)
        convert_determined(draft)
        if not draft.touched and size == (len(draft.rows), len(draft.columns)):
            break
