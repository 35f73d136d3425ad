import json
import shutil
import subprocess
from dataclasses import replace
from fractions import Fraction

import pytest

from colred.cli.answer import describe, describe_values
from colred.formats import format_solution, read_solution, write, write_solution
from colred.model import InputError, Problem, Result, Row, Status, Variable
from tests.formats.samples import MIXED, MIXED_OPTIMUM, SOLUTION
from tests.formats.solvers import load

INFEASIBLE = Problem([Variable("x"), Variable("y")], [Row("c", {0: 2, 1: 2}, 3, 3)], {0: 1})
CONTINUOUS = Problem(
    [Variable(name, 0, 4, integer=False) for name in "xy"], [Row("c", {0: 1, 1: 2}, 3, 3)], {0: 1}
)
WRITERS = ["highs", "highs-pretty", "highs-sparse", "scip", "gurobi", "gurobi-json", "cplex"]


def solution_file(writer, problem, folder, suffix="lp"):
    model, path = folder / f"model.{suffix}", folder / "answer.sol"
    write(problem, model)
    solver, _, style = writer.partition("-")
    if solver == "cbc":
        if not shutil.which("cbc"):
            pytest.skip("cbc is not installed")
        options = ["printingOptions", style or "normal", "solve", "solution", path]
        subprocess.run(["cbc", model, *options], check=True, capture_output=True)
    elif solver == "highs":
        load(solver, model).solve_to(path, {"": 0, "pretty": 1, "sparse": 4}[style])
    else:
        path = path.with_suffix(".json") if style else path
        load(solver, model).solve_to(path)
    return path


@pytest.mark.parametrize("writer", [*WRITERS, "cbc", "cbc-all"])
def test_solutions_of_other_solvers(writer, tmp_path):
    zero = replace(CONTINUOUS, rows=[Row("c", {0: 1, 1: -1}, 0, 0)])
    for problem, optimum in [(MIXED, MIXED_OPTIMUM), (CONTINUOUS, [0, 1.5]), (zero, [0, 0])]:
        point = read_solution(solution_file(writer, problem, tmp_path), problem)
        assert point == pytest.approx(optimum, abs=1e-9)


@pytest.mark.parametrize("writer", [*WRITERS[:4], "gurobi-json", "cbc"])
def test_a_solver_that_found_no_solution(writer, tmp_path):
    with pytest.raises(InputError, match="the file holds no solution: it says"):
        read_solution(solution_file(writer, INFEASIBLE, tmp_path), INFEASIBLE)


@pytest.mark.parametrize("writer", [*WRITERS, "cbc"])
def test_the_solution_of_another_model(writer, tmp_path):
    with pytest.raises(InputError, match=r"no variable '[zw]'"):
        read_solution(solution_file(writer, MIXED, tmp_path), CONTINUOUS)


@pytest.mark.parametrize("writer", ["highs", "highs-pretty", "gurobi-json", "cplex"])
def test_a_cut_off_solution(writer, tmp_path, save):
    text = solution_file(writer, MIXED, tmp_path).read_text()
    with pytest.raises(InputError, match="cut off"):
        read_solution(save(text[: text.index("z")]), MIXED)


def test_our_own_files_keep_every_name_and_value(tmp_path):
    names = ["x", "a b", "#c", "é", "1", "\x1b[2J", "two\nlines", "", "objective", "y,", "Constant"]
    point = [-(10**5000), Fraction(1, 3), Fraction(-1, 8), *range(8)]
    for shift in range(len(names)):
        problem = Problem([Variable(name) for name in names[shift:] + names[:shift]])
        write_solution(tmp_path / "a.sol", problem, point)
        assert read_solution(tmp_path / "a.sol", problem) == point
        assert all(line.isprintable() for line in format_solution(problem, point).split("\n"))


def test_the_written_form():
    assert format_solution(MIXED, MIXED_OPTIMUM) == SOLUTION


def test_the_saved_output_of_solve(save):
    def saved(status, point):
        values = point and dict(zip(MIXED.names, point, strict=True))
        result = Result(status=status, objective=3, bound=4, solution=values)
        lines = describe(result) + describe_values("solution", values)
        return save("\n".join(lines + describe_values("ray", values)))

    for point in (MIXED_OPTIMUM, [0, Fraction(1, 3), 0, 0], [0] * 4):
        for status in (Status.OPTIMAL, Status.LIMIT, Status.UNBOUNDED):
            assert read_solution(saved(status, point), MIXED) == point
    with pytest.raises(InputError, match="it says 'status: infeasible'"):
        read_solution(saved(Status.INFEASIBLE, None), MIXED)


def test_the_json_of_solve(save):
    values = dict(zip(MIXED.names, MIXED_OPTIMUM, strict=True))
    solved = Result(status=Status.OPTIMAL, solution=values).to_json()
    assert read_solution(save(json.dumps(solved)), MIXED) == MIXED_OPTIMUM
    with pytest.raises(InputError, match="it says 'infeasible'"):
        read_solution(save(json.dumps(Result(status=Status.INFEASIBLE).to_json())), MIXED)


@pytest.mark.parametrize(
    "text",
    [
        "=obj= 21.75\n" + SOLUTION,
        "solution status: optimal solution found\nobjective value: 21.75\n" + SOLUTION,
        "My best run 2\nname\tvalue\n" + SOLUTION,
        "name,value\n" + SOLUTION.replace(" ", ","),
        '"x";"3";\n"y";"3";\n"z";"1";\n"w";"1.5";\n',
        SOLUTION.replace(" ", " = "),
        "w 3/2\nz 1.0\n\n# a note\ny 3e0\nx +3",
        "3 3 1 1.5\n",
        "# QOBLIB\n3\n3\n1\n1.5\n",
        "[3, 3, 1, 1.5]",
        '{"x": 3, "y": 3, "z": 1, "w": "3/2"}',
        SOLUTION.replace(" ", " ,"),
        ",\n" + SOLUTION.replace(" ", ",") + ',\n"";""\n',
        'Results of May 4, 2020\n"Objective",21.75\n' + SOLUTION.replace(" ", ","),
    ],
    ids=range(14),
)
def test_layouts(save, text):
    assert read_solution(save(text), MIXED) == MIXED_OPTIMUM
    assert read_solution(save(text.replace("\n", "\r\n").encode("utf-16")), MIXED) == MIXED_OPTIMUM


def test_a_variable_left_out_is_zero(save):
    assert read_solution(save("y 2\n"), MIXED) == [0, 2, 0, 0]


def test_a_string_of_bits(save):
    assert read_solution(save("0110\n"), MIXED) == [0, 1, 1, 0]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("", 1, "no values"),
        ("Dear reader,\nhello\n", 2, "no values"),
        ("=infeas=\n", 1, "no solution"),
        ("solution status: infeasible\nno solution available\n", 1, "no solution"),
        ("q 1\nx 1\n", 1, "no variable 'q'"),
        ("x 1\nx 2\n", 2, "'x' is given twice"),
        ("x 1\ny\n", 2, "a name and a value"),
        ("x nan\n", 1, "not a number"),
        ("x 1,5\n", 1, "decimal comma"),
        ("x;1,5\n", 1, "decimal comma"),
        ("x 1 000\n", 1, "thousands separator"),
        ("x 1e999999999\n", 1, "exponent"),
        ("1 2 3\n", 1, "3 values, but the model has 4"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><a/>', 1, "DOCTYPE"),
        ("[" * 100_000, None, "nested too deeply"),
        ('{"x": true}', None, "found true"),
        ("x,\ny,3\n", 1, "a name and a value"),
        ("my x,3\ny,3\n", 1, "no variable 'my x'"),
        ('"my x";"3";\ny;3\n', 1, "no variable"),
        ("my x\t3\ny\t3\n", 1, "no variable 'my x'"),
        ("Minimize\n x\nSubject To\n x >= 1\nEnd\n", None, "a model, not a solution"),
        ('{"format": "colred map", "T": []}', None, "a map, not a solution"),
    ],
    ids=range(22),
)
def test_errors_name_the_line_and_the_cause(save, text, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read_solution(save(text), MIXED)
    assert (caught.value.line, caught.value.path[-5:]) == (line, "model")


@pytest.mark.parametrize(
    "text",
    [
        "value,name\n3,x\n1.5,y\n",
        "name;value;note\nx;3;ok\ny;1.5;\n",
        "\x1b[32mx 3\x1b[0m\ny 1.5\n",
    ],
)
def test_other_columns_and_a_terminal_s_colours(text, save):
    problem = Problem((Variable("x"), Variable("y")))
    assert read_solution(save(text), problem) == [3, Fraction(3, 2)]
