"""Changes every number and rule of real certificates, and compares with two other checkers."""

import math
import random
from fractions import Fraction

import pytest

from colred.engines.tree.certificate import certify
from colred.model import CheckError, InputError, Problem
from colred.proof import check_certificate
from tests.proof import viprchk

SENSES = {"L": -1, "E": 0, "G": 1}
OTHER_WORDS = {"L": "GE", "G": "LE", "E": "LG", "lin": ["rnd"], "rnd": ["lin"]}


def small_problem(seed):
    """Narrow ranges on two rows: some are infeasible, and most need a few splits."""
    rng = random.Random(seed)
    matrix = [[rng.randint(3, 30) for _ in range(4)] for _ in range(2)]
    lower = [sum(row) + rng.randint(0, 9) for row in matrix]
    return Problem.from_arrays(
        matrix,
        lower,
        [side + rng.choice([0, 2, 9]) for side in lower],
        upper=3,
        integer=[True, True, True, seed % 3 > 0],
        objective=[rng.randint(-9, 9) for _ in range(4)],
        maximize=seed % 2 == 1,
    )


def mutants(lines):
    """The certificate with one word of one step changed, in each way, and the step's line."""
    first = next(i for i, line in enumerate(lines) if line.startswith("DER")) + 1
    for at in range(first, len(lines)):
        words = lines[at].split()
        for place, word in enumerate(words[1:-1], 1):
            changes = list(OTHER_WORDS.get(word, []))
            if word[-1].isdigit():
                value = Fraction(word)
                changes = {value + 1, value - 1, -value, value + Fraction(1, 10**30)} - {value}
            for change in sorted(changes):
                changed = " ".join([*words[:place], str(change), *words[place + 1 :]])
                yield [*lines[:at], changed, *lines[at + 1 :]]


def take_pairs(words):
    return {int(words.pop(0)): Fraction(words.pop(0)) for _ in range(int(words.pop(0)))}


def take_constraint(words, problem):
    sense, side = SENSES[words.pop(0)], Fraction(words.pop(0))
    terms = dict(problem.objective) if words[0] == "OBJ" and words.pop(0) else take_pairs(words)
    return [terms.get(j, 0) for j in range(len(problem.variables))], sense, side


def dominates(strong, weak):
    """As sets of values of the left-hand side, which is always 0 for an empty one."""
    (low, high), (least, most) = (
        (-math.inf if sense < 0 else side, math.inf if sense > 0 else side)
        for _, sense, side in (strong, weak)
    )
    absurd = not any(strong[0]) and not low <= 0 <= high
    return absurd or (strong[0] == weak[0] and least <= low and high <= most)


def first_false_step(lines, problem):
    """A dense, naive reading of the rules: the name of the first step that does not follow."""
    known, n = [], len(problem.variables)

    def integral(form):
        pairs = zip(form, problem.variables, strict=True)
        return all(a == 0 or (x.integer and a % 1 == 0) for a, x in pairs)

    def follows(stated, rule, words):
        if rule == "uns":
            one, low, other, high = (known[int(word)] for word in words[:4])
            low, high = sorted([low, high], key=lambda case: case[1])
            split = (low[1], high) == (-1, (low[0], 1, low[2] + 1)) and low[2] % 1 == 0
            return (
                split and integral(low[0]) and dominates(one, stated) and dominates(other, stated)
            )
        parts = [(weight, *known[i]) for i, weight in take_pairs(words).items()]
        signs = [weight * sense for weight, _, sense, _ in parts]
        sense = any(sign > 0 for sign in signs) - any(sign < 0 for sign in signs)
        form = [sum(part[0] * part[1][j] for part in parts) for j in range(n)]
        side = sum(part[0] * part[3] for part in parts)
        if (sense == 0 and any(signs)) or (rule == "rnd" and not integral(form)):
            return False
        if rule == "rnd" and side % 1:
            if sense == 0:
                return True
            side = sense * math.ceil(sense * side)
        return dominates((form, sense, side), stated)

    start = next(i for i, line in enumerate(lines) if line.startswith("CON")) + 1
    for name, *words in map(str.split, lines[start:]):
        if name in ("RTP", "SOL", "DER") or words[0] not in SENSES:
            continue
        stated = take_constraint(words, problem)
        try:
            if words and words[1] != "asm" and not follows(stated, words[1], words[2:]):
                return name
        except IndexError:
            return name
        known.append(stated)
    return None


@pytest.fixture(scope="module")
def certificates(tmp_path_factory):
    """The problems and the lines of their certificates."""
    path, found = tmp_path_factory.mktemp("proofs") / "proof.vipr", []
    for seed in range(12):
        certify(problem := small_problem(seed), path)
        if len(lines := path.read_text().splitlines()) < 35:
            found.append((problem, lines))
    words = {word for _, lines in found for line in lines for word in line.split()}
    assert words >= {"asm", "lin", "uns", "infeas", "range", "min", "max"}
    return found


def verdict(problem, lines):
    try:
        check_certificate(problem, map(str.encode, lines), "proof.vipr")
    except (CheckError, InputError) as error:
        return error
    return None


def test_a_changed_step_is_rejected_and_named_unless_it_still_follows(certificates):
    named = 0
    for problem, lines in certificates:
        assert verdict(problem, lines) is None
        assert first_false_step(lines, problem) is None
        for mutant in mutants(lines):
            error = verdict(problem, mutant)
            if isinstance(error, InputError) or "with index" in str(error):
                continue  # a count or an index changed, and the step can no longer be read
            step = first_false_step(mutant, problem)
            if "last use" in str(error):
                continue  # the naive reading forgets nothing
            if step is None:
                assert error is None or "has not reached its claim" in str(error)
            else:
                assert f"step {step} " in str(error)
                named += 1
    assert named > 500


def test_a_certificate_without_one_of_its_steps_is_rejected(certificates):
    for problem, lines in certificates:
        header = next(i for i, line in enumerate(lines) if line.startswith("DER"))
        count = f"DER {len(lines) - header - 2}"
        for at in range(header + 1, len(lines) - 1):  # the last only restates the claim
            shorter = [*lines[:header], count, *lines[header + 1 : at], *lines[at + 1 :]]
            assert isinstance(verdict(problem, shorter), CheckError)


def test_the_outside_checker_agrees(certificates, tmp_path):
    path, rng = tmp_path / "proof.vipr", random.Random(0)
    for problem, lines in certificates:
        for mutant in [lines, *rng.sample(list(mutants(lines)), 30)]:
            error = verdict(problem, mutant)
            # viprchk stops at the first step that proves the claim, and so may skip the last.
            if mutant[-1] == lines[-1] and (error is None or "gives" in str(error)):
                path.write_text("\n".join(mutant) + "\n")
                assert viprchk.accepts(path) == (error is None), (error, mutant)
