"""Each rule, on small certificates that were written without the writer."""

import re
import tracemalloc
from dataclasses import replace
from fractions import Fraction

import pytest

from colred.model import CheckError, InputError, Problem, Row, Status, Variable
from colred.proof import Proven, check_certificate, verify_certificate
from tests.proof import viprchk

THIN = Problem.from_arrays([[41, 38]], 207, 217, upper=10, names=["x", "y"])
THIN_PROOF = """\
% One split on x + y.
VER 1.1
VAR 2 x y
INT 2 0 1
OBJ min 0
CON 6 4
x_low G 0 1 0 1
x_high L 10 1 0 1
y_low G 0 1 1 1
y_high L 10 1 1 1
low G 207 2 0 41 1 38
high L 217 2 0 41 1 38
RTP infeas
SOL 0
DER 5
down L 5 2 0 1 1 1 { asm } -1
down_fails G 1 0 { lin 3 4 1 6 -41 2 3 } 10
up G 6 2 0 1 1 1 { asm } -1
up_fails G 1 0 { lin 3 5 -1 8 38 0 3 } 10
done G 1 0 { uns 7 6 9 8 } -1
"""

COVER = Problem.from_arrays([[2, 2]], 3, None, objective=[1, 1], offset=10, names=["x", "y"])
COVER_PROOF = """\
VER 1.0
VAR 2 x y
INT 2 0 1
OBJ min 2 0 1 1 1
CON 3 2
x_low G 0 1 0 1
y_low G 0 1 1 1
cover G 3 2 0 2 1 2
RTP range 2 2
SOL 2
worse 2 0 2 1 1
best 1 1 2
DER 1
bound G 2 OBJ { rnd 1 2 1/2 } -1
"""
CUTOFF_PROOF = COVER_PROOF.partition("DER")[0] + (
    "DER 3\nbetter L 1 OBJ { sol } -1\nnone G 1 0 { lin 2 2 1 3 -2 } -1\n"
    "bound G 2 OBJ { lin 1 4 1 } -1 global\n"
)

PACK = Problem.from_arrays([[2, 2]], None, 5, objective=[3, 3], maximize=True, names=["x", "y"])
PACK_PROOF = """\
VER 1.1 VAR 2 x y INT 2 0 1 OBJ max 2 0 3 1 3
CON 3 2 x_low G 0 1 0 1 y_low G 0 1 1 1 pack L 5 2 0 2 1 2
RTP range 6 6 SOL 1 best 1 0 2
DER 2 better G 9 OBJ { sol } -1 none G 1 0 { lin 2 2 -3 3 2 } -1
"""


def check(problem, text):
    return check_certificate(problem, text.encode().splitlines(), "proof.vipr")


def edited(text, old, new):
    assert text.count(old) == 1
    return text.replace(old, new)


def continuous(problem):
    x, y = problem.variables
    return replace(problem, variables=(x, replace(y, integer=False)))


def test_says_what_is_proven():
    assert check(THIN, THIN_PROOF) == Proven(Status.INFEASIBLE, None, None, 5)
    assert check(COVER, COVER_PROOF) == Proven(Status.OPTIMAL, 12, 12, 1)
    assert check(COVER, CUTOFF_PROOF) == Proven(Status.OPTIMAL, 12, 12, 3)
    assert check(PACK, PACK_PROOF) == Proven(Status.OPTIMAL, 6, 6, 2)


@pytest.mark.parametrize(("claim", "bound"), [("1 2", 11), ("-inf 2", None), ("1.5 inf", 11.5)])
def test_a_gap_is_not_called_optimal(claim, bound):
    proof = edited(COVER_PROOF, "range 2 2", f"range {claim}")
    assert check(COVER, proof) == Proven(Status.LIMIT, 12, bound, 1)


def test_a_solution_settles_a_constant_objective():
    proof = edited(COVER_PROOF.partition("DER")[0], "min 2 0 1 1 1", "min 0") + "DER 0"
    proven = check(replace(COVER, objective=()), edited(proof, "range 2 2", "range 0 0"))
    assert (proven.status, proven.objective) == (Status.FEASIBLE, 10)


@pytest.mark.parametrize("proof", [THIN_PROOF, COVER_PROOF, CUTOFF_PROOF])
def test_the_outside_checker_accepts_these_proofs_too(proof, tmp_path):
    (tmp_path / "proof.vipr").write_text(proof)
    assert viprchk.accepts(tmp_path / "proof.vipr")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("6 -41", "6 -40", "line 17: step down_fails .constraint 7.*gives x the coefficient 1,"),
        ("6 -41", "6 41", "step down_fails.*add a <= inequality to a >="),
        ("down L 5", "down L 6", "step down_fails.*gives >= -39, which does not imply >= 1"),
        ("down L 5", "down L 4", "step done.*<= 4 and >= 6 are not at consecutive integers"),
        ("uns 7 6 9 8", "uns 7 8 9 6", "step done.*still rests on the assumption 6"),
        ("uns 7 6 9 8", "uns 7 6 7 8", "step done.*still rests on the assumption 6"),
        ("uns 7 6 9 8", "uns 7 6 9 6", "step done.*not opposite inequalities"),
        ("uns 7 6 9 8", "uns 7 0 9 1", "step done.*not at consecutive integers"),
        ("uns 7 6 9 8", "uns 6 6 9 8", "step done.*constraint 6 gives x the coefficient 1, not 0"),
        ("uns 7 6 9 8", "uns 10 6 9 8", "step done.*constraint 10, which does not come before"),
        ("uns 7 6 9 8", "asm", "step done.*still rests on the assumption 10"),
        ("uns 7 6 9 8", "lin 1 7 1", "step done.*still rests on the assumption 6"),
        ("uns 7 6 9 8", "sol", "step done.*the certificate has none"),
        ("done G 1 0", "done G 0 0", "step done.*it is no contradiction"),
        ("2 3 } 10", "2 3 } 9", "step done.*constraint 7 after that one's stated last use"),
        ("up G 6 2 0 1 1 1", "up G 6 2 0 1 2 1", "step up .*no variable with index 2"),
        ("RTP infeas", "RTP range -inf inf", "claims nothing"),
        ("RTP infeas", "RTP range 0 0", "no solution in it attains 0"),
    ],
)
def test_names_the_step_that_fails(old, new, message):
    with pytest.raises(CheckError, match=message):
        check(THIN, edited(THIN_PROOF, old, new))


@pytest.mark.parametrize(
    ("proof", "old", "new", "message"),
    [
        (COVER_PROOF, "bound G 2", "bound G 3", "gives >= 2, which does not imply >= 3"),
        (COVER_PROOF, "bound G 2", "bound E 2", "gives >= 2, which does not imply = 2"),
        (COVER_PROOF, "bound G 2", "bound G 1", "it is not that bound"),
        (COVER_PROOF, "rnd", "lin", "gives >= 3/2, which"),
        (COVER_PROOF, "2 1/2 }", "2 1/4 }", "needs integer coefficients, but x has 1/2"),
        (COVER_PROOF, "best 1 1 2", "best 1 1 1", "solution best fails: row c1 is 2"),
        (COVER_PROOF, "best 1 1 2", "best 1 1 1.5", "solution best fails: variable y is 1.5"),
        (COVER_PROOF, "best 1 1 2", "best 1 1 3", "no solution in it attains 2"),
        (COVER_PROOF, "range 2 2", "range -inf inf", "claims nothing"),
        (CUTOFF_PROOF, "lin 1 4 1", "asm", "step bound.*still rests on the assumption 5"),
        (CUTOFF_PROOF, "better L 1", "better L 0", "gives <= 1, which does not imply <= 0"),
        (CUTOFF_PROOF, "range 2 2", "range 3 inf", "a solution in it beats the bound 3"),
        (CUTOFF_PROOF, "range 2 2", "infeas", "says infeasible, but lists a solution"),
        (PACK_PROOF, "better G 9", "better G 10", "gives >= 9, which does not imply >= 10"),
        (PACK_PROOF, "better G 9", "better L 5", "gives >= 9, which does not imply <= 5"),
        (PACK_PROOF, "range 6 6", "range -inf 5", "a solution in it beats the bound 5"),
        (PACK_PROOF, "range 6 6", "range 7 7", "no solution in it attains 7"),
    ],
    ids=lambda value: value[:20],
)
def test_rejects_false_claims_about_the_objective(proof, old, new, message):
    with pytest.raises(CheckError, match=message):
        check(PACK if proof is PACK_PROOF else COVER, edited(proof, old, new))


@pytest.mark.parametrize(
    ("problem", "proof", "message"),
    [
        (THIN, THIN_PROOF, "step done.*y to be an integer"),
        (COVER, COVER_PROOF, "step bound.*y to be an integer"),
        (COVER, CUTOFF_PROOF, "step better.*gives <= 2, which does not imply <= 1"),
    ],
    ids=["uns", "rnd", "sol"],
)
def test_no_rule_rounds_a_continuous_variable(problem, proof, message):
    with pytest.raises(CheckError, match=message):
        check(continuous(problem), edited(proof, "INT 2 0 1", "INT 1 0"))


def test_a_split_between_fractions_leaves_an_integer_out():
    proof = edited(edited(THIN_PROOF, "down L 5", "down L 9/2"), "up G 6", "up G 11/2")
    proof = edited(proof, "up_fails G 1 0 { lin 3 5 -1 8 38 0 3 }", "up_fails G 1 0 { asm }")
    with pytest.raises(CheckError, match="not at consecutive integers"):
        check(THIN, proof)


def test_an_equation_rounds_to_a_contradiction_only_with_a_fractional_side():
    proof = (
        "VER 1.1 VAR 1 x INT 1 0 OBJ min 0 CON 1 0 c E {} 1 0 2 RTP infeas SOL 0 "
        "DER 1 no G 1 0 {{ rnd 1 0 1/2 }} -1"
    )
    odd, even = (Problem.from_arrays([[2]], side, side, lower=None) for side in (3, 4))
    assert check(odd, proof.format(3)).status == Status.INFEASIBLE
    with pytest.raises(CheckError, match="step no"):
        check(even, proof.format(4))


@pytest.mark.parametrize(
    ("other", "message"),
    [
        (replace(COVER, variables=(*COVER.variables, Variable("z"))), "2 variables"),
        (continuous(COVER), "y is an integer variable only in the certificate"),
        (replace(COVER, objective=((0, 1), (1, 2))), "objective is not the model's"),
        (replace(COVER, maximize=True), "one minimises and the other maximises"),
        (replace(COVER, rows=()), "constraint cover is no row or bound"),
        (replace(COVER, rows=(replace(COVER.rows[0], lower=Fraction(5, 2)),)), "cover is no row"),
        (replace(COVER, rows=(*COVER.rows, Row("r", ((0, 1),), None, 7))), "upper bound of row r"),
    ],
)
def test_rejects_another_model(other, message):
    with pytest.raises(CheckError, match=f"about another model: .*{message}"):
        check(other, COVER_PROOF)


def test_an_inequality_of_the_model_is_not_an_equation():
    with pytest.raises(CheckError, match="cover is no row"):
        check(COVER, edited(COVER_PROOF, "cover G", "cover E"))


def test_variables_match_by_name_or_else_by_position():
    swapped = Problem.from_arrays([[38, 41]], 207, 217, upper=10, names=["y", "x"])
    assert check(swapped, THIN_PROOF).status == Status.INFEASIBLE
    assert check(THIN, edited(THIN_PROOF, "2 x y", "2 %a b")).status == Status.INFEASIBLE


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("VER 1.1", "VER 2.0", "line 2: expected 1.0 or 1.1, found '2.0'"),
        ("DER 5", "DER 999999999999", "line 20: the file ends where step 6 of"),
        ("DER 5", "DER " + "9" * 5000, "line 15: expected a count"),
        ("6 -41", "6 1/0", "line 17: '1/0' is not a number"),
        ("6 -41", "6 1e999999999", "line 17: .* has an exponent"),
        ("6 -41", "-1 -41", "line 17: expected a constraint index, found '-1'"),
        ("6 -41", "4 -41", "line 17: the index 4 appears twice"),
        ("lin 3 4", "lin weak { 0 } 3 4", "line 17: .*viprcomp"),
        ("9 8 } -1", "9 8 } -1 more", "line 20: there is more after the 5 steps"),
    ],
    ids=lambda value: value[:20],
)
def test_a_malformed_file_is_bad_input(old, new, message):
    with pytest.raises(InputError, match=f"proof.vipr, {message}"):
        check(THIN, edited(THIN_PROOF, old, new))


def test_a_file_cut_off_anywhere_is_not_accepted():
    for end in range(len(THIN_PROOF.rstrip())):
        with pytest.raises((InputError, CheckError)):
            check(THIN, THIN_PROOF[:end])


def test_numbers_of_thousands_of_digits():
    scale = "0" * 5000
    proof = re.sub(r"lin 3 4 1 .*? }", f"lin 3 4 1{scale} 6 -41{scale} 2 3{scale} }}", THIN_PROOF)
    assert check(THIN, proof).status == Status.INFEASIBLE


def test_memory_stays_flat_when_steps_name_their_last_use(tmp_path):
    steps = 5000
    chain = "".join(f"s G 2 OBJ {{ lin 1 {i} 1 }} {i + 2}\n" for i in range(3, steps + 2))
    path = tmp_path / "long.vipr"
    path.write_text(edited(COVER_PROOF, "DER 1", f"DER {steps}") + chain)
    tracemalloc.start()
    try:
        assert verify_certificate(COVER, path).steps == steps
        assert tracemalloc.get_traced_memory()[1] < 60 * steps
    finally:
        tracemalloc.stop()


def test_a_missing_file_is_bad_input(tmp_path):
    with pytest.raises(InputError, match="cannot read"):
        verify_certificate(THIN, tmp_path / "none.vipr")
