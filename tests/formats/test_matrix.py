from fractions import Fraction

import pytest

import colred
from colred.model import ColredWarning, InputError, Variable
from tests.formats.samples import MATRIX, SYSTEM

BODY = MATRIX.split("\n", 1)[1]


@pytest.mark.parametrize(
    "text",
    [
        MATRIX,
        MATRIX.replace("2 3\n", "2 3 1\n"),
        "% cutafter 2\n% stopafter 1\n% REERHS\n" + BODY,
        "2\n3\n3 0\n1200 1206 -1 4\n2 4\nBOUNDS\n3 2\n1 5\n",
        "2 3 1 3 0 1200 1206 -1 4 2 4\nbounds 3 2 1 5\n",
        MATRIX + "7 7 7\n",
        MATRIX.replace(
            "BOUNDS", "STABILIZER-ORDER-K-SETS\n1 1 2\nSELECTEDCOLUMNS\n2\n1 0 1\nBOUNDS"
        ),
        "Maximum load, run 12\n2024-01-02\n\n" + BODY,
        "Name of the system\n" + BODY,
        BODY.replace(" ", ","),
        BODY.replace(" ", ", "),
        "sep=;\n" + BODY.replace(" ", ";").replace("\n", ";;\n;;;;\n"),
        "".join('"' + '","'.join(line.split()) + '"\n' for line in BODY.splitlines()),
        BODY.replace(" ", "\u00a0").replace("-", "−"),
    ],
    ids=range(14),
)
def test_layouts(parse, text):
    assert parse(text) == SYSTEM


def test_headings_become_names_and_bounds_may_be_infinite(parse):
    problem = parse("1,2,\nsmall box,B,target\n3,5,19\nBOUNDS 2\ninf,4\n")
    assert problem.variables == (Variable("small box", 0, None), Variable("B", 0, 4))


def test_variables_are_binary_without_bounds_and_numbers_are_exact(parse):
    problem = parse("1 2\n0.1 1 1e30\n")
    assert problem.variables == (Variable("x1", 0, 1), Variable("x2", 0, 1))
    assert (problem.rows[0].terms[0][1], problem.rows[0].upper) == (Fraction(1, 10), 10**30)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (MATRIX + "WEIGHTS\n1 2 3\n", "line 7: the section 'WEIGHTS' is ignored"),
        (MATRIX.rstrip(), "line 6: the last line has no line break"),
        ("1 2\n1.200 3 4\n", "line 2: the dot in 1.200"),
        ("% FREERHS\n" + BODY, "line 1: FREERHS is ignored"),
        ("2 2 1\n1 1 1\n3 4 7\n", "line 1: this line is read as `m n`.* `3 2`"),
    ],
    ids=range(5),
)
def test_doubts_get_a_warning(parse, text, warning):
    with pytest.warns(ColredWarning, match=warning):
        parse(text)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("2,3,5,7,12\n1,1,1,1,2\n", 1, "`m n` line is missing.* write `2 4`"),
        ("1 2 3 5 8\n", 1, "write `1 4`"),
        ("2 2\n3 6\n1 2\n5 7\n", 1, "write `4 1`"),
        ("1\n5\n10\n20\n50\n100\n200\n500\n", 1, "list of amounts"),
        ("120.50\n75.25\n310.00\n", 1, "subset-sum"),
        ("Invoice,Amount\nINV-1,120.50\nINV-2,75.25\nTarget,262.59\n", 1, "subset-sum"),
        ("Invoice,Amount\n202401,12050\n202402,7525\n", 2, "^[^(]*`m n` line is missing"),
        ("1,3\n10%,20%,30%,50%\n", 2, "'10%' has a % sign"),
        ("1 2\ntotal a b\n3 1 2\n", 2, "the right-hand side comes last"),
        ("1 2\na b c d\n3 1 2\n", 2, "headings for the 2 columns"),
        ("1 2\na a b\n1 2 3\n", 2, "two columns have the heading 'a'"),
        ("2 3\n1 2 3 4\n1 2\n", 3, "make 8, but there are 6; is the file cut off"),
        ("2 3 1\n1 2 3 4\n1 2 3\n", 3, "cut off"),
        ("3 2\n1 2 3\n1 2\n1 2 3\n", 3, "there are 8"),
        ("1 2\n1 2 3\n4 5 6\n", 3, "there are 6"),
        ("1 2\n1 200 3 4\n", 2, "thousands separator"),
        ("1 2\n1,200 3 4\n", 2, "'1,200' has a decimal comma or a thousands separator"),
        ("1;2\n0,5;3;4\n", 2, "'0,5' has a decimal comma"),
        ('1,2\n"1,200",3,4\n', 2, "'1,200'"),
        ("1;2\n1.200;3;4\n", 2, "'1.200'"),
        ("1;2\n1\u202f200;3;4\n", 2, "thousands separator"),
        ("1 2\n1.200.000 3 4\n", 2, "thousands separator"),
        ("1 2\n1 x 3\n", 2, "'x' is not a number"),
        ("1 2\nNaN 2 3\n", 2, "'NaN' is not a number"),
        ("1,2\n1,#DIV/0!,3\n", 2, "'#DIV/0!' is not a number"),
        ("1,2\n1,,3\n", 2, "a cell empty"),
        ('1,2\n3,0,"1,200"\n', 2, "'1,200'"),
        ("1 2 0\n1 2 3\n", 1, "`m n 1`"),
        ("0 2\n", 1, "rows and columns"),
        ("1 2\n1 2 3\nBOUNDS 3\n1 1 1\n", 3, "BOUNDS 2"),
        ("1 2\n1 2 3\nBOUNDS 2\n1\n", 4, "expected 2 upper bounds, found 1"),
        ("1 2\n1 2 3\nBOUNDS 2\n1 1 1\n", 4, "found 3"),
        ("1 2\n1 2 3\nUpper bounds\n1 1\n", 3, "expected `BOUNDS n`"),
        ("1 2\n1 2 3\nBOU", 3, "expected `BOUNDS n`"),
    ],
)
def test_errors_name_the_line_and_the_cause(parse, text, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        parse(text)
    assert caught.value.line == line


def test_a_title_may_read_like_the_start_of_an_lp_file(tmp_path):
    (path := tmp_path / "titled.dat").write_text("Maximum load\nsubject to\n1 2\n3 5 8\n")
    (row,) = colred.read(path).rows
    assert (row.terms, row.lower, row.upper) == (((0, 3), (1, 5)), 8, 8)
