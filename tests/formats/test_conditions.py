"""Indicator rows, SOS and semi-continuous variables in LP and MPS files."""

from dataclasses import replace
from fractions import Fraction

import pytest

import colred
from colred import InputError, Problem, Row, Variable
from colred.model.constructs import Gap, Indicator, Sos

ALL = Problem(
    (
        Variable("b", 0, 1),
        Variable("x", 0, 9, False),
        Variable("y", 0, 8),
        Variable("z", 0, None, False),
    ),
    (Row("r", ((1, 1), (2, 1), (3, 1)), Fraction(5, 2), 20),),
    ((0, 1), (1, 2), (2, 1), (3, 3)),
    conditions=(
        Indicator("off", 0, 0, ((1, 1), (3, 2)), 3, None),
        Indicator("on", 0, 1, ((1, 1), (3, 2)), 3, 3),
        Sos("s0", 1, (1, 3)),
        Sos("s1", 2, (2, 3, 1)),
        Gap("x", ((1, 1),), 0, 2),
        Gap("y", ((2, 1),), 0, 3),
    ),
)


@pytest.mark.parametrize(
    ("text", "best"),
    [
        ("Max\n x + y\nst\nBounds\n x <= 2\n y <= 3\nSOS\n s: S1 :: x : 1 y : 2", 3),
        ("Min\n x\nst\n r0: b = 1 -> x >= 5\n r1: b = 1\nGeneral\n x\nBinary\n b", 5),
        ("Min\n x + 3 y\nst\n x + y >= 2\nBounds\n 5 <= x <= 10\nSemi-continuous\n x", 5),
        ("Min\n x\nst\n x >= 0.1\nBounds\n x >= 2.5\nSemi-integer\n x", 3),
        ("Max\n x\nst\n x <= -1\nBounds\n -9 <= x <= -4\nsemis\n x", -4),
        ("Max\n x + y + 3 z\nst\nBounds\n x,y,z <= 1\nSOS\n sos2: S2:: x:2 y:1 z:-1\n S1::x:1", 4),
        ("Max\n x - b\nst\n b=0->x<=1\n b=1->2<=x<=7\nBin\n b", 6),
    ],
)
def test_small_files(parse, text, best):
    result = colred.solve(parse(text + "\nEnd\n"))
    assert (result.objective, result.proof) == (best, "exact")


@pytest.mark.parametrize("suffix", ["lp", "mps"])
def test_a_written_file_reads_back_and_means_the_same_to_others(tmp_path, suffix):
    import cplex
    import gurobipy

    ours, theirs = str(tmp_path / f"ours.{suffix}"), str(tmp_path / f"theirs.{suffix}")
    colred.write(ALL, ours)
    assert colred.read(ours) == ALL
    best = colred.solve(ALL).objective
    with gurobipy.Env(params={"OutputFlag": 0}) as env, gurobipy.read(ours, env) as model:
        model.optimize()
        assert model.ObjVal == pytest.approx(float(best))
        for writer in (model, cplex.Cplex(ours)):
            writer.write(theirs)
            assert colred.read(theirs).conditions == ALL.conditions


@pytest.mark.parametrize("suffix", ["lp", "mps"])
def test_indicator_rows_keep_their_place_among_stand_ins(tmp_path, suffix):
    model, path = colred.Model(), tmp_path / f"model.{suffix}"
    b, x = model.binary("b"), model.integer(0, 30, name="x")
    model.add(x % 7 == 3, when=b)
    model.add(x / 3 <= 1, when=1 - b)
    model.maximize(x + 5)
    colred.write(model, path)
    assert colred.solve(path).solution == {"x": 24, "b": 1}
    ranged = replace(ALL, conditions=(Indicator("r", 0, 1, ((2, 1),), 4, 5), *ALL.conditions))
    colred.write(ranged, path)
    assert [c.miss([1, 0, 6, 0]) is None for c in colred.read(path).conditions[:2]] == [True, False]
    model.add(x != 9)
    with pytest.raises(InputError, match="cannot hold the disjunction"):
        colred.write(model, path)


MPS = "NAME\nROWS\n N o\nCOLUMNS\n{} x o -1\n y o -2\n z o -4\n{}"
MPS += "BOUNDS\n UP B x 3\n UP B y 1\n {}\n{}ENDATA\n"


@pytest.mark.parametrize(
    ("parts", "best"),
    [
        (("", "", "UP B z 1", "SOS\n S2 SOS s 1\n s x 1\n s y 2\n s z 3\n"), -6),
        (("", "", "UP B z 1", "SOS\n S2 s\n y:1\n x:2\n z:3\n"), -7),
        ((" S1 s 'MARKER' 'SOSORG'\n", " e 'MARKER' 'SOSEND'\n", "UP B z 1", ""), -4),
        (("", "", "SI B z 2.5", ""), -13),
    ],
)
def test_dialects_of_mps(parse, parts, best):
    assert colred.solve(parse(MPS.format(*parts))).objective == best


@pytest.mark.parametrize(
    ("rest", "line", "cause"),
    [
        (" b = 2 -> x >= 1", 4, "0 or 1"),
        (" b = 1 <-> x >= 1", 4, "has the form"),
        ("SOS\n s: S2 :: x : 1 y : 1", 5, "equal weights"),
        ("SOS\n s: S1 :: x : 1 x : 2", 5, "twice"),
        ("SOS\n s: S1 :: x y", 5, "expected a set"),
    ],
)
def test_errors_name_the_line(parse, rest, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        parse(f"Min\n x + y\nst\n{rest}\nEnd\n")
    assert caught.value.line == line


def test_the_sets_section_of_xpress(parse):
    head, columns = "NAME\nROWS\n N o\n", "COLUMNS\n x o 1\n y o 1\n z o 1\n"
    sets = "SETS\n S2 a\n S1 b\n a x 3 y 1\n a z 2\n b x 1\n b z 2\n"
    problem = parse(f"{head}{columns}{sets}ENDATA\n")
    assert problem.conditions == (Sos("a", 2, (1, 2, 0)), Sos("b", 1, (0, 2)))
    with pytest.raises(InputError, match="line 5: SETS must come after COLUMNS"):
        parse(f"{head}{sets}{columns}ENDATA\n")
