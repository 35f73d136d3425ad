"""The fast paths for large files read what the general ones do."""

import random
import re
from fractions import Fraction
from types import SimpleNamespace

import pytest

from colred._native import scan
from colred.formats import write
from colred.formats.draft import Draft
from colred.formats.lp import runs
from colred.formats.mps import runs as mps_runs
from colred.formats.reading import parse_model
from colred.model import InputError
from tests.formats.samples import LP, MPS, random_model

WORDS = [
    *("x", "y", "end", "bin", "st", "inf", "free", "Bounds", "x[-1]", "x(1", "größe", "𝑥", "_100"),
    *("d1", "e1", "x!", "x/2", "c:", "Bounds:", "+", "-", "*", "<=", ">=", "=", "\n", "\n ", ""),
    *("1.5e+09", "1.23456789012e+13", "9.007199254740993e15", "RHS", "BND", "UP", "BV", "a", "b"),
    *("0", "-0.0", "1.", ".5", "2/3", "1e3", "1D3", "1e30", "-1e-30", "1e999", "1,5", "9" * 25),
    *(
        "0.10000000000000001",
        "0.3333333333333333",
        "0.7071067811865476",
        "4.210000000000000142e+01",
    ),
]


def outcome(text, floats):
    try:
        return parse_model(text, floats=floats)
    except InputError as error:
        return str(error)


SIDES = (
    "NAME\nROWS\n N o\n L a\n G b\n E c\n L d\nCOLUMNS\n x a 1 b 2\n y c 1 d 1\n z o 1\n"
    "RHS\n RHS a 1\n"
    " RHS b 2 o 3\n RHS c 4\nBOUNDS\n LO BND x 1\n UP BND x 2\n BV BND y\n UP BND z -1\nENDATA\n"
)
UNLABELLED = re.sub(r"(?m)^ \w+:", "", LP)


@pytest.mark.parametrize(
    "sample", [UNLABELLED, LP, "\\ File written by HiGHS\n" + LP, MPS, SIDES], ids=range(5)
)
def test_damaged_files_read_the_same_either_way(monkeypatch, sample):
    rng, cases = random.Random(0), []
    for _ in range(700):
        words = sample.replace("\n", " \n").split(" ")
        for _ in range(rng.randint(1, 3)):
            place = rng.choice([k for k, word in enumerate(words) if word])
            words[place] = rng.choice([words[place], "", ""]) + rng.choice(WORDS)
        cases.append((" ".join(words), rng.choice(["auto", "auto", "meant"])))
    for module in runs, mps_runs:
        monkeypatch.setattr(module, "LEAST_SIZE", 0)
    fast = [outcome(*case) for case in cases]
    assert sum(not isinstance(found, str) for found in fast) > 15
    for module in runs, mps_runs:
        monkeypatch.setattr(module, "LEAST_SIZE", 10**9)
    idle = SimpleNamespace(lp_terms=lambda at, *_: at, mps_columns=lambda at, *_: at)
    monkeypatch.setattr(Draft, "coefficients", lambda *_: idle)
    for case, found in zip(cases, fast, strict=True):
        assert outcome(*case) == found, case[0]


def test_native_numbers_equal_those_of_python(parse):
    rng = random.Random(0)
    texts = [
        f"{rng.randrange(1, 10 ** rng.randint(1, 14))}e{rng.randint(-40, 40)}" for _ in range(3000)
    ]
    texts += [repr(rng.random()) for _ in range(1000)]
    problem = parse(
        "min x\nst\nx" + "".join(f" - {t} x{j}" for j, t in enumerate(texts)) + " = 0\nend"
    )
    for (_, value), text in zip(problem.rows[0].terms[1:], texts, strict=True):
        assert (value, hash(value)) == (-Fraction(text), hash(-Fraction(text)))
        assert type(value) is (int if value.denominator == 1 else Fraction)


@pytest.mark.parametrize(("suffix", "count"), [("lp", scan.count_lp), ("mps", scan.count_mps)])
def test_the_quick_count_is_that_of_the_file(tmp_path, suffix, count):
    for seed in range(30):
        write(random_model(seed), path := tmp_path / f"{seed}.{suffix}")
        text = path.read_text()
        held = parse_model(text.split("\n", 1)[1].replace("Constant", "one")).problem
        rows, columns, nonzeros = count(text, (99, 0, 999))
        assert (rows, columns) == (len(held.rows), 1)  # it stops at one past the limit
        written = sum(len(row.terms) or suffix == "lp" for row in held.rows)
        assert nonzeros == written
        assert count(text, (99, len(held.variables), 999))[1] <= len(held.variables)
