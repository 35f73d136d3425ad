import itertools
import random

import pytest

import colred
from colred import InputError


@pytest.mark.parametrize("seed", range(10))
def test_random_files_agree_with_brute_force(parse, seed):
    rng, scale = random.Random(seed), 10 ** (30 * (seed % 2))

    def literals():
        return [
            (rng.randint(-9, 9) * scale + 1, rng.random() < 0.4, rng.randrange(6)) for _ in "abcd"
        ]

    def text(terms):
        return " ".join(f"{a:+} {'~' * negated}x{j + 1}" for a, negated, j in terms)

    def value(terms, point):
        return sum(a * (point[j] != negated) for a, negated, j in terms)

    points = list(itertools.product((0, 1), repeat=7))
    costs, lines = literals(), ["* #variable= 7 #constraint= 3"]
    lines.append(f"min: {text(costs)};")
    for relation in (">=", "<=", "="):
        terms = literals()
        side = value(terms, rng.choice(points))
        lines.append(f"{text(terms)} {relation} {side} ;")
        points = [
            p
            for p in points
            if eval(f"{value(terms, p)} {relation.replace('=', '==', relation == '=')} {side}")
        ]
    problem = parse("\n".join(lines))
    assert problem.names == tuple(f"x{k}" for k in range(1, 8))
    assert colred.solve(problem).objective == min(value(costs, p) for p in points)
    with pytest.warns(colred.ColredWarning, match="objective"):
        assert colred.solve(problem, count=True).count == len(points)


def test_the_content_is_enough_to_recognise_it(parse):
    assert parse("min: +2 x2 -1 x1;\n* note\n+1 x1 +1 ~x2 >= 1;\n").objective == ((0, -1), (1, 2))
    assert parse("max: 3*a + 2 b;\n@pick a + b = 1; * note", "m.opb").rows[0].name == "pick"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("+1 x1 x2 >= 1;", "products"),
        ("+1 x1 ~x2 >= 1;", "products"),
        ("soft: 5;", "soft"),
        ("+1 x1 >= 1", "cut off"),
        ("+1 x1 > 1;", "expected a term, or >="),
        ("+1,000 x1 >= 1;", "expected a term"),
        ("+1 x1 >= 1;", "promises 2 constraints"),
        ("min: +1 x1; min: +1 x2;", "several objectives"),
    ],
)
def test_errors_name_the_cause_and_line(parse, text, cause):
    with pytest.raises(InputError, match=cause) as caught:
        parse(f"* #variable= 2 #constraint= 2\n{text}\n")
    assert caught.value.line == 2


def test_a_file_of_the_competition(instances):
    problem = colred.read(instances.parent / "field/general/market-split-4-30-2.opb")
    assert (len(problem.variables), len(problem.rows)) == (94, 8)


def test_an_exponent_is_no_variable(save):
    with pytest.raises(InputError, match="line 1: write '1e3' in full"):
        colred.read(save("+1e3 x1 >= 1;\n", "m.opb"))
