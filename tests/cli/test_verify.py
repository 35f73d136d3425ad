import gzip
import io
import json
import sys
from fractions import Fraction

import pytest

from colred.cli.app import run
from colred.formats import write
from colred.model import InputError, Problem, Status
from colred.solving.verify import verify
from tests.proof.test_checker import COVER, COVER_PROOF, THIN, THIN_PROOF


@pytest.fixture
def command(tmp_path, capsys):
    """Runs `colred verify` on a problem and the content of a file."""

    def call(problem, content, *options):
        model, file = tmp_path / "model.lp", tmp_path / "evidence"
        write(problem, model)
        file.write_bytes(content.encode() if isinstance(content, str) else content)
        return run(["verify", str(model), str(file), *options]), *capsys.readouterr()

    return call


def test_a_solution_is_verified_but_not_called_optimal(command):
    code, out, _ = command(COVER, "x 5\n")
    assert code == 0
    assert "Its objective is 15. Only a certificate" in out


def test_every_violation_is_listed_with_its_amount(command):
    code, out, _ = command(COVER, "x -1\ny 0.25\n")
    assert code == 1
    assert out.splitlines() == [
        "Rejected: this is not a solution. It has 3 violations:",
        "  row c1 is -1.5, below its lower bound 3 by 4.5",
        "  variable x is -1, below its lower bound 0 by 1",
        "  variable y is 0.25, which is 0.25 from an integer",
    ]
    report = json.loads(command(COVER, "x -1\ny 0.25\n", "--json")[1])
    assert (report["valid"], report["objective"]) == (False, None)
    assert [(item["kind"], item["amount"]) for item in report["violations"]] == [
        ("row", "9/2"),
        ("bound", 1),
        ("integrality", "1/4"),
    ]


def test_there_is_no_tolerance(command):
    code, out, _ = command(COVER, "x 1.9999999999\n")
    assert code == 1
    assert "a floating-point solver may accept" in out


@pytest.mark.parametrize(
    "pack",
    [
        str.encode,
        lambda text: gzip.compress(text.encode()),
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: text.encode("utf-8-sig"),
        lambda text: ("% a long preface\n" * 70_000 + text).encode(),
        lambda text: text.replace("DER", "%" + "-" * 3_000_000 + "\nDER").rstrip().encode(),
    ],
)
def test_a_certificate_is_recognised_however_it_is_stored(command, pack):
    code, out, _ = command(THIN, pack(THIN_PROOF))
    assert (code, out.splitlines()[0]) == (0, "Verified: the model has no solution.")


def test_says_exactly_what_a_certificate_proves(command):
    assert "Verified: the optimum is 12." in command(COVER, COVER_PROOF)[1]
    gap = COVER_PROOF.replace("range 2 2", "range -10 2")
    out = command(COVER, gap)[1]
    assert "a solution has the objective 12, and no solution is better than 0." in out
    assert "neither an optimum nor infeasibility" in out
    report = json.loads(command(COVER, gap, "--json")[1])
    assert [report[key] for key in ("valid", "status", "objective", "bound")] == [True, None, 12, 0]


def test_exit_codes_of_bad_certificates(command):
    code, out, _ = command(THIN, THIN_PROOF.replace("6 -41", "6 -42"))
    assert (code, "step down_fails" in out) == (1, True)
    code, out, _ = command(COVER, THIN_PROOF)
    assert (code, "about another model" in out) == (1, True)
    code, _, err = command(THIN, THIN_PROOF.partition("up G")[0])
    assert (code, "the file ends" in err) == (2, True)


def test_reads_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(THIN_PROOF.encode())))
    assert verify(THIN, "-").status == Status.INFEASIBLE
    with pytest.raises(InputError, match="cannot both"):
        verify("-", "-")


def test_a_variable_named_like_the_header(command):
    assert command(Problem.from_arrays([[1]], 1, 1, names=["VER"]), "VER 1.0\n")[0] == 0


def test_a_mapping_is_a_solution():
    assert verify(COVER, {"y": 2.0}).objective == 12
    rejected = verify(COVER, {"x": 1.4})
    assert not rejected
    assert [item.amount for item in rejected.violations] == [Fraction(1, 5), Fraction(2, 5)]
    with pytest.raises(InputError, match="no variable named 'z'"):
        verify(COVER, {"z": 1})
