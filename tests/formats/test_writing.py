from dataclasses import replace
from fractions import Fraction

import pytest

from colred.formats import read, read_solution, write, write_priorities
from colred.formats.stand_ins import without_stand_ins
from colred.model import ColredWarning, InputError, Problem, Row, Variable
from tests.formats.samples import MIXED, random_model
from tests.formats.solvers import SOLVERS, load, meaning

AWKWARD_NAMES = [
    *["x[1]", "x_1_1", "a b", "2x", "e1", "E", "ee", "end", "ST", "free", "inf", "int", "bin"],
    *["RHS", "BND", "NAME", "obj", "Constant", "$a", "*a", "#a", "a/b", "x(1,2)", "é", "名", ""],
    *[
        "x + y >= 1\nEnd",
        "\x1b[31m",
        "a\\b",
        "v" * 300,
        "'MARKER'",
        "subject",
        "to",
        "S1",
        "inflow",
    ],
]


@pytest.fixture(params=["lp", "mps"])
def path(request, tmp_path):
    return tmp_path / f"out.{request.param}"


def as_read_by(solver, path):
    """A solver's model, with the column that carries the constant folded in."""
    return meaning(without_stand_ins(load(solver, path).problem(), None, ""))


def test_reads_back_unchanged(path):
    for problem in [replace(MIXED, name="a title"), Problem(()), *map(random_model, range(150))]:
        assert write(problem, path) == list(problem.names)
        assert read(path) == problem


@pytest.mark.parametrize("solver", SOLVERS)
def test_other_solvers_read_the_same_model(solver, path):
    empty = Problem((), [Row("never", (), 1, 1)], offset=2)
    for problem in [replace(MIXED, name="a title"), empty, *map(random_model, range(40))]:
        write(problem, path, comment="two\nlines " * 2 + "long " * 500)
        assert as_read_by(solver, path) == meaning(problem)


@pytest.mark.parametrize("solver", SOLVERS)
def test_any_name_is_written_as_text(solver, path):
    problem = Problem(
        [Variable(name, -j, j + 1) for j, name in enumerate(AWKWARD_NAMES)],
        [Row(name, [(j, j + 2)], -5, 5) for j, name in enumerate([*AWKWARD_NAMES[:-1], "obj"])],
        [(j, j + 1) for j in range(len(AWKWARD_NAMES))],
        offset=3,
        name="title\nMaximize",
    )
    names = write(problem, path, comment="SENSE:Maximize\nProblem name: other\r\nEnd")
    renamed = [replace(v, name=name) for v, name in zip(problem.variables, names, strict=True)]
    expected = meaning(replace(problem, variables=renamed))
    assert as_read_by(solver, path) == meaning(read(path)) == expected
    assert "x(1,2)" in names
    assert "\x1b" not in path.read_text()


def test_a_solution_under_replaced_names_finds_its_variables(path, save):
    problem = Problem([Variable(name) for name in AWKWARD_NAMES])
    lines = [f"{name} {j}\n" for j, name in enumerate(write(problem, path))]
    assert read_solution(save("".join(lines)), problem) == list(range(len(lines)))


def test_a_two_sided_row_is_two_rows_in_lp(tmp_path):
    write(Problem([Variable("x")], [Row("c", [(0, 2)], 2, 9)]), tmp_path / "a.lp")
    assert " c.lo: + 2 x >= 2\n c.hi: + 2 x <= 9\n" in (tmp_path / "a.lp").read_text()


def test_mps_has_explicit_bounds_lower_first_and_the_sense_on_two_lines(tmp_path):
    write(Problem([Variable("x", -3, 1), Variable("y")], maximize=True), tmp_path / "a.mps")
    text = (tmp_path / "a.mps").read_text()
    assert "OBJSENSE\n    MAX\n" in text
    bounds = text.split("BOUNDS\n")[1].splitlines()[:-1]
    assert [line.split()[0] for line in bounds] == ["LO", "UP", "LO", "PL"]


def test_fractions_without_a_decimal_form_are_scaled(path):
    third = Fraction(1, 3)
    variables = [Variable("n", third, 8 * third), Variable("t", third, 2, integer=False)]
    problem = Problem(variables, [Row("c", [(0, third), (1, 0.5)], None, 1)], [(0, third)], 1)
    with pytest.warns(ColredWarning, match="objective is multiplied by 3"):
        write(problem, path)
    assert read(path) == Problem(
        [Variable("n", 1, 2), Variable("t", None, 2, integer=False)],
        [Row("c", [(0, 2), (1, 3)], None, 6), Row("t.bound", [(1, 3)], 1, None)],
        [(0, 1)],
        3,
    )


@pytest.mark.parametrize("solver", SOLVERS)
def test_crossed_bounds_stay_infeasible(solver, path):
    write(Problem([Variable("x", 5, 3)], [Row("c", [(0, 2)], 9, 1)]), path)
    rows = [Row("c", [(0, 2)], 9, 1), Row("x.bound", [(0, 1)], None, 3)]
    assert read(path) == Problem([Variable("x", 5)], rows)
    assert as_read_by(solver, path) == meaning(read(path))


@pytest.mark.parametrize(
    ("coefficient", "side", "cause"),
    [
        (10**15, 1, "1e15 or more"),
        (Fraction(1, 10**12), 1, "1e-9 or less"),
        (1, 2**53 + 1, "a double cannot hold"),
        (1, 10**20, "1e20 or more"),
        (1, Fraction(10**30 + 1, 10**30), "a double cannot hold"),
        (10**5000 + 1, -(10**5000), "1e15 or more"),
    ],
    ids=range(6),
)
def test_numbers_beyond_doubles_are_kept_with_a_warning(path, coefficient, side, cause):
    problem = Problem([Variable("x")], [Row("c", [(0, coefficient)], side, side + 1)])
    with pytest.warns(ColredWarning, match=cause):
        write(problem, path)
    assert read(path) == problem


def test_a_cut_off_file_of_ours_is_always_refused(path, save):
    write(MIXED, path)
    text = path.read_text()
    for end in range(len(text) - 1):
        with pytest.raises(InputError):
            read(save(text[:end]))


def test_an_unknown_suffix_leaves_the_file_alone(save):
    path = save("precious", "out.txt")
    with pytest.raises(InputError, match=r"\.lp or \.mps"):
        write(MIXED, path)
    assert path.read_text() == "precious"


def test_gurobi_and_cplex_read_the_same_priorities(path, tmp_path):
    order = str(tmp_path / "out.ord")
    write_priorities(order, write(MIXED, path), [1, 2, 3, 0])
    gurobi, cplex = load("gurobi", path).model, load("cplex", path).model
    gurobi.read(order)
    gurobi.update()
    assert gurobi.getAttr("BranchPriority")[:4] == [1, 2, 3, 0]
    cplex.order.read(order)
    assert [entry[:2] for entry in cplex.order.get()] == [(0, 1), (1, 2), (2, 3)]


def test_columns_with_numbers_for_names_read_back_from_lp(tmp_path):
    problem = Problem((Variable("1001"), Variable("1002")), (Row("c", {0: 2, 1: 3}, 5, 5),))
    write(problem, path := tmp_path / "m.lp")
    assert read(path).rows == problem.rows
