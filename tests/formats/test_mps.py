import re
from dataclasses import replace

import pytest

from colred.model import ColredWarning, InputError, Row, Variable
from tests.formats.samples import MIXED, MPS

MARKED = " M 'MARKER' 'INTORG'\n x obj 1 c 1\n y c 1\n M 'MARKER' 'INTEND'"


def model(rest="", columns=" x obj 1 c 1", kind="G", head=""):
    return f"{head}NAME\nROWS\n N obj\n {kind} c\nCOLUMNS\n{columns}\n{rest}\nENDATA\n"


def test_reads_fixed_and_free_layouts(parse):
    assert parse(MPS) == MIXED
    assert parse(re.sub(" +", "\t", MPS)) == MIXED
    assert parse(re.sub("(?m)^ +", "", MPS)) == MIXED
    assert parse(re.sub("(?m)^", "  ", MPS)) == MIXED
    assert parse(MPS.lower()) == MIXED


def test_set_names_are_optional(parse):
    assert parse(MPS.replace("    RHS ", "        ").replace("BND", "   ")) == MIXED


def test_fixed_layout_with_spaces_in_names(parse):
    problem = parse(MPS.replace("x  ", "x 1").replace("cap", "c p").replace("BND", "B D"))
    assert problem.variables == (replace(MIXED.variables[0], name="x 1"), *MIXED.variables[1:])
    assert problem.rows == (replace(MIXED.rows[0], name="c p"), *MIXED.rows[1:])


def test_marker_columns_without_bounds_are_binary_with_one_warning(parse):
    with pytest.warns(ColredWarning, match="binary") as caught:
        assert parse(model(columns=MARKED)).variables == (Variable("x", 0, 1), Variable("y", 0, 1))
    assert len(caught) == 1


def test_a_marker_column_with_only_a_lower_bound_has_no_upper(parse):
    problem = parse(model("BOUNDS\n LO B x 0\n MI B y", MARKED))
    assert problem.variables == (Variable("x", 0, None), Variable("y", None, None))


@pytest.mark.parametrize(
    ("lines", "lower", "upper", "integer"),
    [
        (" UP B x 1\n LO B x -3", -3, 1, False),
        (" UP B x -1\n LO B x -3", -3, -1, False),
        (" LO B x 0\n UP B x -1", 0, -1, False),
        (" UP B x 0", 0, 0, False),
        (" MI B x\n UP B x 4", None, 4, False),
        (" PL x", 0, None, False),
        (" FX B x 1D3", 1000, 1000, False),
        (" BV B x 1", 0, 1, True),
        (" LI B x 2\n UI B x 5", 2, 5, True),
        (" LO B x -1e20\n UP B x Infinity", None, None, False),
        (" UP B x 100000000000000000000", 0, 10**20, False),
    ],
)
def test_bounds(parse, lines, lower, upper, integer):
    assert parse(model(f"BOUNDS\n{lines}")).variables == (Variable("x", lower, upper, integer),)


def test_a_lone_negative_upper_bound_frees_the_lower_with_a_warning(parse):
    with pytest.warns(ColredWarning, match="line 8: 'x' has only a negative upper bound"):
        assert parse(model("BOUNDS\n UP B x -1")).variables == (Variable("x", None, -1, False),)


def test_the_objective_rhs_is_minus_the_constant(parse):
    assert parse(model("RHS\n R obj 5")).offset == -5


@pytest.mark.parametrize(
    ("kind", "width", "lower", "upper"),
    [
        *[("E", 3, 10, 13), ("E", -3, 7, 10), ("E", "-1e30", None, 10)],
        *[("L", 3, 7, 10), ("L", -3, 7, 10), ("G", 3, 10, 13), ("G", -3, 10, 13)],
    ],
)
def test_ranges(parse, kind, width, lower, upper):
    problem = parse(model(f"RHS\n R c 10\nRANGES\n R c {width}", kind=kind))
    assert problem.rows == (Row("c", {0: 1}, lower, upper),)


@pytest.mark.parametrize(
    ("head", "maximize"),
    [
        ("OBJSENSE MAXIMIZE\n", True),
        ("OBJSENSE\n MAXIMIZE\n", True),
        ("OBJSENSE\nMAX\n", True),
        ("*SENSE:Minimize\n", False),
        ("*SENSE:Maximize\nOBJSENSE\n MIN\n", False),
    ],
)
def test_sense(parse, head, maximize):
    assert parse(model(head=head)).maximize == maximize


def test_the_sense_comment_of_pulp_is_honoured_with_a_warning(parse):
    with pytest.warns(ColredWarning, match="line 1: maximising"):
        assert parse(model(head="*SENSE:Maximize\n")).maximize


def test_further_free_rows_are_dropped_unless_named_as_the_objective(parse):
    text = model(columns=" x obj 1 c 2 $ a comment", kind="N")
    assert (parse(text).rows, parse(text).objective) == ((), ((0, 1),))
    assert parse("OBJNAME\n c\n" + text).objective == ((0, 2),)


def test_every_cut_is_an_error(parse):
    for end in range(len(MPS) - 1):
        with pytest.raises(InputError):
            parse(MPS[:end])


@pytest.mark.parametrize(
    ("rest", "line", "cause"),
    [
        (" x c 2", 7, "'x' in row 'c' is given twice"),
        ("RHS\n R c 1\n R c 1", 9, "given twice"),
        ("RANGES\n R c 1 c 2", 8, "given twice"),
        ("BOUNDS\n UP B x 1\n UP B x 2", 9, "given twice"),
        ("ROWS\n L c", 8, "given twice"),
        ("RHS\n R c 1\n S obj 1", 9, "second set"),
        (" y d 1", 7, "'d' is not in ROWS"),
        (" y c", 7, "no value"),
        (" y c 1,5", 7, "decimal comma"),
        (" y c one", 7, "'one' is not a number"),
        ("BOUNDS\n UP B y 1", 8, "'y' is not in COLUMNS"),
        ("BOUNDS\n UP B x", 8, "no value"),
        ("BOUNDS\n XX B x 1", 8, "not a type of bound"),
        ("RHS\n R c 1e30", 8, "write every digit"),
        ("BOUNDZ", 7, "neither a section"),
        ("QUADOBJ\n x x 1", 8, "quadratic"),
        ("QCMATRIX c\n x x 1", 7, "quadratic"),
        ("SOS\n S3 s", 8, "SOS"),
        (" S1 set 'MARKER' 'SOSEND'", 7, "SOS"),
        ("INDICATORS\n IF c x 1", 8, "indicator"),
    ],
)
def test_errors_name_the_line_and_the_cause(parse, rest, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        parse(model(rest))
    assert caught.value.line == line
