import pkgutil
import subprocess
import sys

import pytest

import colred


def _run(code):
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    return done.stdout.split()


@pytest.mark.parametrize("name", colred.__all__)
def test_every_public_name_exists(name):
    assert name in dir(colred)
    assert getattr(colred, name) is not None


@pytest.mark.parametrize("package", [colred, colred.lattice, colred.knapsack])
def test_every_public_function_and_class_has_a_docstring(package):
    for name in package.__all__:
        if callable(value := getattr(package, name)):
            assert value.__doc__, name
            assert not value.__doc__.startswith(f"{name}("), name  # a dataclass's own


def test_the_verbs_take_a_file_name_and_each_others_results(tmp_path):
    model, answer = tmp_path / "model.lp", tmp_path / "answer.sol"
    problem = colred.Problem.from_arrays([[3, 5]], 19, 19, objective=[1, 1])
    colred.write(problem, model)
    solution = colred.solve(model).solution
    assert problem.objective_value(solution) == 5
    for values in solution, [3.0, 2.0]:
        colred.write_solution(answer, model, values)
        assert colred.read_solution(answer, model) == [3, 2]
        assert colred.verify(model, values)
    assert not colred.verify(model, [2, 3])
    assert colred.reformulate(model).original == colred.analyze(model).problem == colred.read(model)
    for verb in colred.solve, colred.reformulate, colred.analyze:
        with pytest.raises(colred.InputError, match="a Problem or a file name"):
            verb(3)


def test_the_usual_slips_get_a_hint():
    problem = colred.Problem.from_arrays([[3, 5]], 19, 19, objective=[1, 1])
    change = colred.reformulate(problem)
    assert repr(change) == "<Reformulation: 2 variables to 1>"
    with pytest.raises(colred.InputError, match=r"pass its \.problem"):
        colred.solve(change)
    with pytest.raises(colred.InputError, match=r"pass its \.solution"):
        colred.verify(problem, colred.solve(problem))
    with pytest.raises(colred.InputError, match="a list of integers"):
        colred.analyze(problem, direction={0: 3, 1: 5})
    assert colred.analyze(problem, time_limit=None).complete


def test_objective_value_takes_floats_and_counts_them():
    problem = colred.Problem.from_arrays([[3, 5]], objective=[10, 0])
    assert problem.objective_value([0.1, 0.2]) == 1
    with pytest.raises(colred.InputError, match="1 values were given for 2"):
        problem.objective_value([1])


def test_an_unknown_name_is_an_attribute_error():
    assert not hasattr(colred, "optimise")


def test_no_subpackage_has_the_name_of_a_public_function():
    assert not {module.name for module in pkgutil.iter_modules(colred.__path__)} & {*colred.__all__}


def test_what_presolve_answers_loads_no_heavy_library(tmp_path):
    model = tmp_path / "tiny.lp"
    tiny = colred.Problem.from_arrays([[3, 5], [4, 1]], None, [17, 9], objective=[-1, -1])
    colred.write(tiny, model)
    loaded = _run(f"""import sys
from colred.cli.app import run
run(["solve", {str(model)!r}])
print(*sys.modules)""")
    assert "optimal" in loaded
    assert not {"flint", "highspy", "numpy", "rich", "typer"} & set(loaded)
