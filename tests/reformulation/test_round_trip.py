"""The commands, with stock solvers between them."""

import json
from contextlib import nullcontext
from fractions import Fraction
from pathlib import Path

import highspy
import pytest

from colred.cli.app import run
from colred.formats import read, write
from colred.knapsack import generate
from colred.model import ColredWarning, InputError, Problem
from colred.reformulation import Reformulation, postsolve, reformulate
from tests.oracles import brute_force, expected_answers, random_problem

STORED_MAP = Path(__file__).with_name("version-1.map")
OPTIMAL, INFEASIBLE = highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kInfeasible
COINS = Problem.from_arrays([[6, 10, 15]], 47, 47, objective=[1, 1, 1], names=["a", "b", "c"])


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def colred(capsys):
    def call(line, code=0):
        assert run(line.split()) == code
        captured = capsys.readouterr()
        return captured.err if code else captured.out

    return call


def stock_highs(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    assert highs.readModel(path) != highspy.HighsStatus.kError
    highs.run()
    highs.writeSolution("easy.sol", 0)
    return highs.getModelStatus(), highs.getInfo().mip_node_count


def study_cases():
    for u in 1, 10:
        for reduction in "lll", "kz":
            yield from ((f, u, "rangespace", reduction) for f in ("dkp-infeas", "dkp-opt"))
        for family in "dkp-feas-max", "dkp-infeas-min":
            yield family, u, "rangespace", "lll"
            yield family, u, "nullspace", "bkz"
            yield family, u, "ahl", "kz"


@pytest.mark.parametrize(("family", "u", "method", "reduction"), list(study_cases()))
def test_stock_highs_solves_the_studys_knapsacks(colred, family, u, method, reduction):
    instance = generate(family, n=50, M=10**4, u=u, seed=1 if family == "dkp-opt" else 2)
    write(instance.problem, "model.lp")
    colred(f"reformulate model.lp -o easy.lp --map m.map --method {method} --reduction {reduction}")
    status, nodes = stock_highs("easy.lp")
    assert nodes <= 2000
    assert status == (INFEASIBLE if "infeas" in family else OPTIMAL)
    if status == OPTIMAL:
        answer = json.loads(colred("postsolve m.map easy.sol --json"))
        x = [answer["solution"][name] for name in instance.problem.names]
        assert (
            sum(a * x[j] for j, a in instance.problem.rows[0].terms)
            == (instance.parameters["beta_a"])
        )


@pytest.mark.parametrize(
    "name", ["p0033", "enigma", "flugpl", "gt2", "lseu", "stein27", "mod008", "egout", "bell5"]
)
def test_miplib_round_trip_gives_the_catalogue_optimum(instances, name):
    (line,) = [line for line in expected_answers(instances, "miplib3") if name in line["file"]]
    reformulate(read(instances / line["file"])).write("easy.mps", map="m.map")
    assert stock_highs("easy.mps")[0] == OPTIMAL
    expected = list(line.values())[2]
    margin = Fraction(1, 200) if expected.startswith("~") else 0
    assert abs(postsolve("m.map", "easy.sol").objective - Fraction(expected.lstrip("~"))) <= margin


@pytest.mark.parametrize("seed", range(60))
def test_random_round_trips_agree_with_brute_force(seed):
    problems = (random_problem(seed + 1000 * k, objective=True) for k in range(1000))
    problem = next(p for p in problems if all(abs(a) < 99 for r in p.rows for _, a in r.terms))
    path = "easy" + [".lp", ".mps"][seed % 2]
    result = reformulate(problem, method=["rangespace", "nullspace", "none"][seed % 3])
    result.write(path, map="m.map")
    values = [problem.objective_value(point) for point in brute_force(problem, reach=7)]
    assert stock_highs(path)[0] == (OPTIMAL if values else INFEASIBLE)
    if values:
        assert postsolve("m.map", "easy.sol").objective == (max if problem.maximize else min)(
            values
        )


def by_scip(path):
    model = pytest.importorskip("pyscipopt").Model()
    model.hideOutput()
    model.readProblem(path)
    model.optimize()
    model.writeBestSol("easy.sol")


def by_gurobi(path):
    gurobi = pytest.importorskip("gurobipy")
    with gurobi.Env(params={"OutputFlag": 0, "Threads": 1}) as env, gurobi.read(path, env) as model:
        model.read("easy.ord")
        model.optimize()
        model.write("easy.sol")


def by_cplex(path):
    with pytest.importorskip("cplex").Cplex() as model:
        model.set_results_stream(None)
        model.parameters.threads.set(1)
        model.read(path)
        model.order.read("easy.ord")
        model.solve()
        model.solution.write("easy.sol")


@pytest.mark.filterwarnings("error::colred.model.ColredWarning")
@pytest.mark.parametrize("path", ["easy.lp", "easy.mps"])
@pytest.mark.parametrize("solver", [stock_highs, by_scip, by_gurobi, by_cplex])
@pytest.mark.parametrize("method", ["auto", "none"])
def test_each_solver_and_names_that_the_writer_must_change(method, solver, path):
    problem = Problem.from_arrays(
        [[6, 10, 15, 0], [1, 0, 0, -3]],
        [47, None],
        [47, 1],
        integer=[True, True, True, False],
        objective=[-1, -1, -1, -1],
        offset=100,
        maximize=True,
        names=["coins of 6", "é", "x[1,2]", "2 <= free"],
    )
    with pytest.warns(ColredWarning, match="OBJSENSE") if "mps" in path else nullcontext():
        reformulate(problem, method=method).write(path, map="m.map", priorities="easy.ord")
    solver(path)
    objective, solution = postsolve("m.map", "easy.sol")
    assert solution == dict(zip(problem.names, [2, 2, 1, Fraction(1, 3)], strict=True))
    assert objective == 95 - Fraction(1, 3)


@pytest.mark.parametrize("path", ["easy.lp", "easy.mps"])
def test_without_tightening_the_file_is_the_reformulated_problem(path):
    result = reformulate(generate("dkp-opt", n=12, M=10**4, u=3, seed=1).problem)
    result.write(path, tighten=False)
    back = read(path)
    assert (back.variables, back.objective, back.offset) == (
        result.problem.variables,
        result.problem.objective,
        result.problem.offset,
    )
    assert set(back.rows) == set(result.problem.rows)


def test_the_summary(colred):
    write(Problem.from_arrays([[21, 19]], 106, 113, upper=6), "model.lp")
    text = colred("reformulate model.lp -o easy.lp --metric plain")
    assert "largest coefficient 21 7" in " ".join(text.split())
    assert "can take no integer value" in text
    figures = json.loads(colred("reformulate model.lp -o easy.mps --metric plain --json"))
    assert (figures["before"]["rows"], figures["after"]["rows"]) == (1, 3)
    assert next(iter(figures["integer_widths"].values())) == 0
    assert stock_highs("easy.lp")[0] == INFEASIBLE


def test_a_constant_that_would_hide_the_optimum_is_reported(colred):
    instance = generate("dkp-opt", n=12, M=10**6, u=3, seed=1)
    write(instance.problem, "model.lp")
    shift = json.loads(colred("reformulate model.lp -o easy.lp --json"))["objective_shift"]
    assert abs(shift - instance.parameters["beta_a"]) < 1000
    assert read("easy.lp").offset == reformulate(read("model.lp")).problem.offset - shift


def test_infeasible_equalities_still_give_a_model(colred):
    write(Problem.from_arrays([[2, 4]], 7, 7, row_names=["odd"]), "model.lp")
    text = colred("reformulate model.lp -o easy.lp --map m.map")
    assert "infeasible: no integer point satisfies row odd" in text
    assert stock_highs("easy.lp")[0] == INFEASIBLE
    assert "no solution" in colred("postsolve m.map easy.sol", 2)


def test_selections_on_the_command_line(colred):
    names = ["x(1,1)", "x(1,2)", "y", "z"]
    write(Problem.from_arrays([[3, 5, 7, 9]], 20, 30, names=names), "model.lp")
    colred("reformulate model.lp -o easy.lp --variables x(1,1),x(1,2) --variables z --rows c*")
    assert [name for name in read("easy.lp").names if name in names] == ["y"]


def test_a_wrong_point_exits_with_1_and_names_the_row_and_amount(colred):
    result = reformulate(COINS, method="rangespace")
    result.save("m.map")
    y = result.to_reformulated([2, 2, 2])
    Path("y.sol").write_text(
        "".join(f"{n} {v}\n" for n, v in zip(result.problem.names, y, strict=True))
    )
    Path("out.sol").write_text("precious")
    message = colred("postsolve m.map y.sol -o out.sol", 1)
    assert "row c1 is 62, above its upper bound 47 by 15" in message
    assert Path("out.sol").read_text() == "precious"


def test_another_models_solution_is_refused_even_if_it_would_fit(colred):
    for side, name in (47, "mine"), (53, "other"):
        problem = Problem.from_arrays([[6, 10, 15]], 0, side, objective=[1, 1, -side])
        reformulate(problem).write(f"{name}.lp", map=f"{name}.map")
        reformulate(problem, method="none").write(f"{name}.mps", map=f"{name}-none.map")
    for model, suffix in ("other.lp", ".map"), ("other.mps", "-none.map"):
        stock_highs(model)
        assert "another model's solution" in colred(f"postsolve mine{suffix} easy.sol", 2)
        assert json.loads(colred(f"postsolve other{suffix} easy.sol --json"))["objective"] == -159


def test_a_stored_version_1_map_is_read(colred):
    result = Reformulation.load(STORED_MAP)
    assert result.original == COINS
    assert result.to_record() == json.loads(STORED_MAP.read_text())
    assert postsolve(STORED_MAP, result.to_reformulated([2, 2, 1])).objective == 5


def test_a_map_that_is_cut_off_anywhere_is_refused():
    text = STORED_MAP.read_text().rstrip()
    for end in range(0, len(text), 7):
        Path("cut.map").write_text(text[:end])
        with pytest.raises(InputError, match=r"cut\.map.*(cut off|empty)"):
            Reformulation.load("cut.map")


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("version", 2, "later format"),
        ("version", "1", "version is unknown"),
        ("format", "other", "not a map"),
        ("x0", [1, 2], "wrong size"),
        ("x0", [0, 0, 0], "do not fit"),
        ("x0", ["1/2", 0, 0], "not an integer"),
        ("T", [[[9, 1]], [], []], "out of range"),
        ("T", None, "damaged"),
        ("T_star", [[], []], "not a left inverse"),
        ("variables", "ab", "bad variables"),
        ("eliminated", [["row", 5]], "unknown"),
        ("original", {}, "lacks the key"),
    ],
)
def test_a_damaged_map_is_refused(colred, key, value, message):
    Path("bad.map").write_text(json.dumps(json.loads(STORED_MAP.read_text()) | {key: value}))
    assert message in colred("postsolve bad.map any.sol", 2)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("-o model.lp", "would overwrite the original model"),
        ("-o old.lp --map old.lp", "would overwrite the new model"),
        ("-o old.lp --map old.map --priorities nowhere/p.ord", "its folder does not exist"),
        ("-o old.lp --map .", "it is a folder"),
        ("-o easy.txt --map old.map", ".lp or .mps"),
        ("-o old.lp --map old.map --rows missing", "no row named"),
    ],
)
def test_a_failed_command_damages_no_file(colred, options, message):
    write(COINS, "model.lp")
    for name in "old.lp", "old.map":
        Path(name).write_text("precious")
    before = {path: path.read_text() for path in Path().iterdir()}
    assert message in colred(f"reformulate model.lp {options}", 2)
    assert {path: path.read_text() for path in Path().iterdir()} == before


def test_postsolve_says_which_file_was_mixed_up(colred):
    write(COINS, "coins.lp")
    colred("reformulate coins.lp -o easy.lp --map coins.map")
    colred("solve coins.lp -o coins.sol")
    assert "original model's variables" in colred("postsolve coins.map coins.sol", 2)
    assert "a model, not a solution" in colred("postsolve coins.map easy.lp", 2)
    assert "both be standard input" in colred("postsolve - -", 2)
