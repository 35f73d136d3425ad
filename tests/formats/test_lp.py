from fractions import Fraction

import pytest

from colred.model import ColredWarning, InputError, Row, Variable
from tests.formats.samples import LP, MIXED


def model(rows="c: x >= 1", rest="", objective="x"):
    return f"Minimize\n {objective}\nSubject To\n {rows}\n{rest}\nEnd\n"


def test_reads_the_sample(parse):
    assert parse(LP) == MIXED


@pytest.mark.parametrize(
    ("text", "terms", "lower", "upper"),
    [
        ("0.1 x >= 1", {0: Fraction(1, 10)}, 1, None),
        (f"{10**40 + 1} x = {10**40}", {0: 10**40 + 1}, 10**40, 10**40),
        ("2 <= 2 x <= 9", {0: 2}, 2, 9),
        ("9 >= 2 x >= -2", {0: 2}, -2, 9),
        ("-inf <= x <= 9", {0: 1}, None, 9),
        ("2 <= 3 x", {0: 3}, 2, None),
        ("x + 2 y + 3 x - 2 y = 1", {0: 4}, 1, 1),
        ("2x+3y<4", {0: 2, 1: 3}, None, 4),
        ("x =< 4", {0: 1}, None, 4),
        ("x => 4", {0: 1}, 4, None),
        ("x > - 4", {0: 1}, -4, None),
        ("x == 4", {0: 1}, 4, 4),
        ("−x ≤ −4", {0: -1}, None, -4),
        ("2 * x + -3 y - - z <= 1", {0: 2, 1: -3, 2: 1}, None, 1),
        ("1/3 x <= 2/7", {0: Fraction(1, 3)}, None, Fraction(2, 7)),
        ("1D3 x + 1.5D+1 y + 2e1z >= 1D3", {0: 1000, 1: 15, 2: 20}, 1000, None),
        ("2d1 + 3e <= .5", {1: 2, 2: 3}, None, Fraction(1, 2)),
        ("\n 2\n x \\ note\n + y\n <=\n 3", {0: 2, 1: 1}, None, 3),
        (">= 3", {}, 3, None),
        ("0 >= 3", {}, 3, None),
        ("x <= 1e20", {0: 1}, None, None),
        ("x >= -1e+30", {0: 1}, None, None),
        ("x <= 1e19", {0: 1}, None, 10**19),
        ("1e30 x <= 100000000000000000000", {0: 10**30}, None, 10**20),
    ],
)
def test_rows(parse, text, terms, lower, upper):
    rows = parse(model(f"c: {text}\n x <= 7")).rows
    assert rows == (Row("c", terms, lower, upper), Row("c2", {0: 1}, None, 7))


@pytest.mark.parametrize(
    ("text", "lower", "upper"),
    [
        ("x FREE", None, None),
        ("x = 3", 3, 3),
        ("3 <= x", 3, None),
        ("5 >= x >= -1", -1, 5),
        ("x <= 1 x >= -3", -3, 1),
        ("-Infinity <= x <= +INF", None, None),
        ("-1e30 <= x <= 1E20", None, None),
        ("x <= 1.7976931348623157e308", 0, None),
        ("x <= 100000000000000000001", 0, 10**20 + 1),
    ],
)
def test_bounds(parse, text, lower, upper):
    assert parse(model(rest=f"Bounds\n {text}")).variables == (Variable("x", lower, upper, False),)


@pytest.mark.parametrize(
    "headings",
    [
        ("MAX", "st", "bound", "Gen", "Bin", "END"),
        ("maximise", "s.t.", "BOUNDS", "Integers", "binary", "end"),
        ("Maximum", "such  that", "Bounds", "general", "BINARIES", "End"),
        ("max:", "Subject to:", "Bounds:", "Generals:", "Binaries:", "End"),
    ],
)
def test_spellings_of_headings(parse, headings):
    text = LP
    standard = ("Maximize", "Subject To", "Bounds", "Generals", "Binaries", "End")
    for old, new in zip(standard, headings, strict=True):
        text = text.replace(f"\n{old}\n", f"\n{new}\n")
    assert parse(text) == MIXED


def test_layout_is_free(parse):
    body = LP.split("\n", 1)[1]
    assert parse(body.replace("\n", " ")) == MIXED
    assert parse(body.replace("\n ", "\n")) == MIXED
    assert parse(body.replace("\n", "\n\n\t").replace(" ", "\t")) == MIXED


@pytest.mark.parametrize("name", ["bin", "gen", "end", "st", "max", "free", "bound", "x[a-1,2]"])
@pytest.mark.parametrize("indent", ["", " "])
def test_variables_and_rows_named_like_headings(parse, name, indent):
    lines = f"obj: 2 {name} + y", f"{name}: {name} >= 1", f"{name} + y <= 5", f"{name} <= 9", name
    text = "Minimize\n{}\nSubject To\n{}\n{}\nBounds\n{}\nGenerals\n{}\ny\nEnd\n"
    problem = parse(text.format(*(indent + line for line in lines)))
    assert problem.variables == (Variable(name, 0, 9), Variable("y"))
    assert problem.rows == (Row(name, {0: 1}, 1), Row("c2", {0: 1, 1: 1}, None, 5))


@pytest.mark.parametrize("name", ["end", "gen", "st"])
def test_an_objective_that_starts_like_a_heading(parse, name):
    assert parse(model(objective=name)).names == (name, "x")


def test_constant_and_empty_objectives(parse):
    assert parse("minimize +1 \nsubject to\nC1: 2 x = 4\nGenerals\n x\n").offset == 1
    assert parse(model(objective="obj:")).objective == ()
    assert parse("Subject To\n x >= 1\nEnd\n").objective == ()


def test_binaries_keep_a_narrower_bound(parse):
    problem = parse(model(objective="x + y", rest="Bounds\n x = 1\n y free\nBinary\n x, y"))
    assert problem.variables == (Variable("x", 1, 1), Variable("y", 0, 1))


def test_lazy_constraints_are_rows_and_empty_sections_are_harmless(parse):
    assert len(parse(model(rest="Lazy Constraints\n x <= 3\nsemi\nSOS")).rows) == 2


def test_a_constant_on_the_left_moves_with_a_warning(parse):
    with pytest.warns(ColredWarning, match="line 4: the constant in row 'c'"):
        assert parse(model("c: x - 1 >= 2")).rows == (Row("c", {0: 1}, 3),)


@pytest.mark.parametrize(
    ("rest", "variable", "warning"),
    [
        ("Bounds\n x <= -1", Variable("x", 0, -1, False), "line 6: .* lower bound stays 0"),
        ("Bounds\n x <= 5\nBin\n x", Variable("x", 0, 1), "line 6: 'x' is binary"),
        ("Bounds\n x <= 1.25e21", Variable("x", 0, None, False), "line 6: .* counts as infinite"),
        (
            "Generals\n X",
            Variable("x", 0, None, False),
            "line 6: 'X' is declared, but used nowhere",
        ),
        ("End\nGenerals x", Variable("x", 0, None, False), "line 6: the text after End"),
    ],
)
def test_assumptions_get_a_warning(parse, rest, variable, warning):
    with pytest.warns(ColredWarning, match=warning):
        assert parse(model(rest=rest)).variables[0] == variable


def test_a_long_number_with_an_exponent_counts_as_infinite(parse):
    with pytest.warns(ColredWarning, match="counts as infinite"):
        assert parse(model(f"x <= 1.{'1' * 5000}e21")).rows[0].upper is None


def test_end_may_be_missing(parse):
    assert parse("min x\nst\n x >= 1\ngen\n x\n").variables == (Variable("x"),)
    with pytest.warns(ColredWarning, match="no End"):
        assert parse(LP.removesuffix("End\n")) == MIXED


def test_no_cut_goes_unnoticed(parse):
    for end in range(len(LP) - 1):
        with pytest.raises((InputError, ColredWarning)):
            parse(LP[:end])


@pytest.mark.parametrize(
    "ending", ["+ 0.5", "Subject To\n", "x + 2 y", "x - y >=", " -2 <= x <=", "Generals\n", "Binar"]
)
def test_a_cut_inside_a_statement_is_an_error(parse, ending):
    with pytest.raises(InputError, match="cut off"):
        parse(LP[: LP.index(ending) + len(ending)])


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (model(objective="x + [ x ^ 2 ] / 2"), 2, "quadratic"),
        (model(objective="[ x * y ]"), 2, "quadratic"),
        (model("x * y <= 1"), 4, "quadratic"),
        (model("x^2 <= 1"), 4, "quadratic"),
        (model("c: b = 1 -> x <= 1"), 4, "is not binary"),
        (model(rest="SOS\n s1: S1:: x:1 y:2"), 6, "no variable 'y'"),
        (model(rest="General Constraints\n g: y = MAX ( x , 1 )"), 6, "general constraints"),
        (model(rest="Maximize\n x"), 5, "several objectives"),
        ("Minimize multi-objectives\n a: Priority=1\n x\nEnd", 1, "several objectives"),
        ("max: 3 x + 2 y;\nc1: x <= 4;\n", 2, "lp_solve"),
        (model("1,5 x <= 3"), 4, "'1,5' has a decimal comma"),
        (model("x <= 1,000"), 4, "thousands separator"),
        (model("x <= 1 000"), 4, "thousands separator"),
        (model("1 000 x <= 1"), 4, "thousands separator"),
        (model("1'000 x <= 1"), 4, "thousands separator"),
        (model("x <= 1.000.000"), 4, "thousands separator"),
        (model("x y <= 3"), 4, "found 'y'"),
        (model("2 (x + y) <= 3"), 4, "brackets cannot group"),
        (model("x >= 2 + 3\n y <= 4"), 4, "one number goes on the right"),
        (model("x >= y"), 4, "variables belong on the left"),
        (model("1 <= x >= 0"), 4, "point the same way"),
        (model("x = 1e30"), 4, "write every digit"),
        (model(rest="Bounds\n x >= inf"), 6, "infinity"),
        (model(rest="Bounds\n 2 x <= 3"), 6, "expected a variable"),
        ("min bin + x\nst\nx >= 1\ngen\nx\nbin\nend\n", 6, "heading or the variable"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_errors_name_the_line_and_the_cause(parse, text, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        parse(text)
    assert caught.value.line == line
    assert caught.value.path.endswith("model")


def test_only_a_fixed_column_named_constant_is_the_constant(parse):
    fixed = parse(model(objective="x + 7 Constant", rest="Bounds\n Constant = 1"))
    assert (fixed.names, fixed.offset) == (("x",), 7)
    free = parse(model(objective="x + 7 Constant", rest="Bounds\n Constant <= 1"))
    assert (free.names, free.offset) == (("x", "Constant"), 0)


def test_a_double_in_17_digits_is_exact_unless_its_writer_is_known(parse):
    text = model("x >= 0.10000000000000001")
    with pytest.warns(ColredWarning, match="line 4: .* is read exactly"):
        assert parse(text).rows[0].lower == Fraction(10**16 + 1, 10**17)
    with pytest.warns(ColredWarning, match=r"line 5: .* is read as 0\.1,"):
        assert parse("\\ File written by HiGHS\n" + text).rows[0].lower == Fraction(1, 10)
