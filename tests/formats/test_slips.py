"""What people type, and what other tools write, is never silently read as another model."""

import warnings
from fractions import Fraction

import pytest

from colred.formats import read
from colred.model import ColredWarning, InputError, Row, Variable

GUROBI = "\\ LP format - for model browsing. Use MPS format to capture full model detail.\n"


def model(row="x + y <= 50", rest=""):
    return f"Maximize\n x + y\nSubject To\n c: {row}\n{rest}\nEnd\n"


@pytest.mark.parametrize(
    ("row", "terms"),
    [
        ("x/2 + y <= 5", {0: Fraction(1, 2), 1: 1}),
        ("3 x÷2 + x - y×4 <= 5", {0: Fraction(5, 2), 1: -4}),
        ("x/0.5 <= 5", {0: 2}),
        ("x/.5 + y/1e3 <= 5", {0: 2, 1: Fraction(1, 1000)}),
    ],
)
def test_a_multiple_of_a_variable_gets_the_meant_reading(parse, row, terms):
    with pytest.warns(ColredWarning, match="line 4: .* is read as"):
        problem = parse(model(row))
    assert (problem.names, problem.rows) == (("x", "y"), (Row("c", terms, None, 5),))


@pytest.mark.parametrize("row", ["2×x <= 5", "2 · x <= 5", "2⋅x <= 5"])
def test_signs_of_multiplication(parse, row):
    assert parse(model(row)).rows == (Row("c", {0: 2}, None, 5),)


@pytest.mark.parametrize("bound", ["0 <= x,y <= 3", "0 <= x, y <= 3", "x, y <= 3", "x;y<=3"])
def test_a_list_in_bounds(parse, bound):
    problem = parse(model(rest=f"Bounds\n {bound}\nGeneral\n x,y"))
    assert problem.variables == (Variable("x", 0, 3), Variable("y", 0, 3))


@pytest.mark.parametrize(
    "name",
    [
        *("x,y", "x/y", "z/2", "abs(x)", "|x|", "x;", "50%x", "½x", "x—y", "x\u200b", "z²"),
        *("abs(x - y)", "x/(2)", "２x", "x + … + y"),
    ],
)
def test_arithmetic_that_makes_a_name_gets_a_warning(parse, name):
    with pytest.warns(ColredWarning, match="line 4: .* one new variable"):
        parse(model(f"{name} <= 5"))


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (model(rest="Bounds\n Y <= 3"), "line 6: 'Y' is declared, but used nowhere"),
        (model(rest="Bounds\n x,z <= 3"), "line 6: 'z' is declared"),
        (model("x + Y <= 5\n y <= 9"), "line 4: 'Y' stands only here"),
        (model("x + buy-a <= 5"), "line 4: 'buy-a' is read as a difference"),
        (model("\u0445 + y <= 5\n x <= 9"), "line 4: '\u0445' stands only here"),
        (model("x1 + x_1 <= 5\n x1 <= 9"), "line 4: 'x_1' stands only here"),
        ("\\* plan *\\\n" + model("x/2 <= 5"), "line 5: 'x/2' .* one new variable"),
        (model("xy <= 5", "General\n x y"), "line 4: .* not the product of 'x' and 'y'"),
        *[
            (model(f"{slip} + chairs <= 5", "General\n chairs"), f"'{slip}' .* variable 'chairs'")
            for slip in ("chair", "chiars", "chaairs", "cheirs")
        ],
        (model(rest="Bounds\n x <= 3\n x <= 7"), "line 7: this replaces an earlier bound of 'x'"),
        (model("1.23456789012e+13 x <= 5"), "line 4: .* may be a rounded integer"),
        (model("x + 1.2345678901234568e+17 y <= 5"), "line 4: .* may be a rounded integer"),
        ("1,2\n1.23457E+11,5,7\n", "line 2: .* a spreadsheet's rounding"),
        ("a,b,total\n1,2,1\n4,5,9\n", "line 2: this line is read as `m n`"),
        ("id,amount\n1,1\n2,5\n", "line 2: this line is read as `m n`"),
    ],
    ids=lambda text: str(len(text)),
)
def test_misspelt_names_get_one_warning(parse, text, warning):
    with pytest.warns(ColredWarning, match=warning) as caught:
        parse(text)
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        *[(f"x{sign}5", "not equal") for sign in ("!=", " != ", "≠", " <> ")],
        *[(f"{term} <= 5", "quadratic") for term in ("x² + y", "x×y", "x · y", "2x³")],
        ("x / 2 <= 5", "before its variable"),
        ("x**2 <= 5", "quadratic"),
        ("x <= 10^3", "cannot have a power"),
        ("2 (x + y) <= 5", "brackets cannot group"),
        ("x <= 5 # cap", "starts with a backslash"),
    ],
)
def test_what_is_not_linear_is_an_error(parse, row, cause):
    with pytest.raises(InputError, match=cause) as caught:
        parse(model(row))
    assert caught.value.line == 4


@pytest.mark.parametrize(
    "text",
    [
        model("x/2 + x' + y.1 + f(x,y) + in/out <= 5", "Bounds\n x/2 <= 4"),
        model("x-y + X <= 5\n X + x <= 9"),
        "\\* plan *\\\n" + model("z/2 + x,y + Y <= 5", "Bounds\n v free\nGenerals\n w"),
        model("item1 + item2 + flowA + flowB + x_1_12 + x_11_2 <= 5", "General\n item1 flowA"),
        model("1.5e17 z + 123456789012345678 y + 1.234567890123456789e18 x <= 1e30"),
    ],
    ids=range(5),
)
def test_names_that_are_meant_stay_silent(parse, text):
    assert len(parse(text).variables) > 2


def test_names_with_operators(parse):
    problem = parse(GUROBI + "Maximize\n 2 buy-a\nSubject To\n cap<1>: buy-a - a+b <= 9\nEnd\n")
    assert problem.names == ("buy-a", "a+b")
    assert problem.rows == (Row("cap<1>", {0: 1, 1: -1}, None, 9),)


def test_the_constant_and_the_ranges_of_glpk(parse):
    problem = parse(
        "\\* Problem: g *\\\n\nMaximize\n o: + 3 x\n\\* constant term = 7 *\\\n\nSubject To\n"
        " r: + x - ~r_3 = 1\n\nBounds\n 0 <= ~r_3 <= 7\n\nEnd\n"
    )
    assert (problem.offset, problem.names, problem.rows) == (7, ("x",), (Row("r", {0: 1}, 1, 8),))


@pytest.mark.parametrize(
    ("head", "cost", "side", "maximize"),
    [
        ("*<meta origsense='MAX'>\nNAME\n", -3, -7, True),
        ("*<meta origsense='MAX'>\nNAME\nOBJSENSE\n MAX\n", 3, -7, True),
        ("*<meta origsense='MIN'>\nNAME\n", 3, 7, False),
    ],
)
def test_the_objective_of_lp_solve(parse, head, cost, side, maximize):
    warnings.filterwarnings("ignore", ".*origsense")
    body = f"ROWS\n N R0\nCOLUMNS\n x R0 {cost}\nRHS\n RHS R0 {side}\nENDATA\n"
    problem = parse("*<meta creator='lp_solve v5.5'>\n" + head + body)
    assert (problem.objective, problem.offset, problem.maximize) == (((0, 3),), 7, maximize)


def test_the_numbered_constant_of_pyomo(parse):
    problem = parse(
        "\\* Source Pyomo model name=unknown *\\\n\nmax \nx1:\n+7 x2\n+3 x3\n\ns.t.\n\nc_u_x4_:\n"
        "+2 x3\n<= 9\n\nbounds\n   1 <= x2 <= 1\n   0 <= x3 <= +inf\nend\n"
    )
    assert (problem.names, problem.offset) == (("x3",), 7)


@pytest.mark.parametrize("form", ["{!r}", "{:.17g}", "{:.18e}"])
def test_printed_floats_are_exact_unless_asked(save, form):
    row = " ".join(map(form.format, (19.99, 0.2, 33.33, 19.99 + 0.2 + 33.33)))
    path = save(f"1 3\n{row}\n")
    with pytest.warns(ColredWarning, match="line 2: .* --floats meant"):
        assert read(path).rows[0].upper == Fraction(row.split()[-1])
    assert read(path, floats="literal").rows[0].upper == Fraction(row.split()[-1])
    meant = read(path, floats="meant").rows[0]
    assert meant.upper == sum(a for _, a in meant.terms) == Fraction("53.52")
