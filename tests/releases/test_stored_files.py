"""The files that a release stored open with their finished work kept."""

import json
import shutil
from pathlib import Path

import pytest

import colred
from colred.knapsack.experiment import rerun

STORED = Path(__file__).with_name("8bb7a6c")


@pytest.fixture
def copy(tmp_path):
    def copied(path):
        for file in path.parent.glob(f"{path.name}*"):
            shutil.copyfile(file, tmp_path / file.name)
        return tmp_path / path.name

    return copied


def state(checkpoint):
    return json.loads(checkpoint.read_text())["state"]


def jobs(checkpoint):
    searches = state(checkpoint)["searches"].items()
    return {(key, goal): job for key, entry in searches for goal, job in entry["jobs"].items()}


def resume_until_it_advances(model, checkpoint, **options):
    """A search that was stored half done must go on under its own key, and not start anew."""
    before = {key: job["nodes"] for key, job in jobs(checkpoint).items() if not job["done"]}
    assert before

    def has_advanced(_=None):
        now = jobs(checkpoint)
        return any(key in now and now[key]["nodes"] > nodes for key, nodes in before.items())

    result = colred.solve(
        model, checkpoint=checkpoint, progress=has_advanced, time_limit=60, **options
    )
    assert has_advanced()
    return result


def test_a_count_goes_on_where_it_stopped(copy):
    checkpoint = copy(STORED / "count.checkpoint")
    done = state(checkpoint)["nodes"]
    result = colred.solve(STORED / "split.lp", count=True, checkpoint=checkpoint)
    assert result.count == 140
    assert done < result.nodes < 1.4 * done


def test_a_listing_gives_the_stored_solutions_and_the_rest_once_each(copy):
    checkpoint, found = copy(STORED / "list.checkpoint"), []
    done = state(checkpoint)["nodes"]
    result = colred.solve(STORED / "split.lp", on_solution=found.append, checkpoint=checkpoint)
    assert len({tuple(solution.values()) for solution in found}) == len(found) == 140
    assert done < result.nodes < 1.4 * done


@pytest.mark.parametrize(("model", "name"), [("wide-split.lp", "first"), ("slacks.lp", "window")])
def test_trials_go_on_from_the_last_one(copy, model, name):
    resume_until_it_advances(STORED / model, copy(STORED / f"{name}.checkpoint"))


def test_a_tree_goes_on_with_its_open_nodes(copy):
    checkpoint = copy(STORED / "tree-count.checkpoint")
    done = state(checkpoint)["nodes"]
    result = colred.solve(
        STORED / "small-split.lp", count=True, engine="tree", checkpoint=checkpoint
    )
    assert result.count == 7
    assert done < result.nodes < 2 * done


def test_a_tree_in_an_objective_window_ends_at_the_optimum(copy):
    checkpoint = copy(STORED / "tree-optimum.checkpoint")
    result = colred.solve(STORED / "knapsacks.lp", engine="tree", checkpoint=checkpoint)
    assert (result.status, result.objective) == ("optimal", 30542)


@pytest.mark.parametrize(
    ("name", "engine", "value", "bound"),
    [("optimise", "auto", 0, 13769), ("tree", "tree", 13432, 13832)],
)
def test_the_best_solution_and_the_bound_are_kept(copy, name, engine, value, bound):
    options = {"engine": engine, "checkpoint": copy(STORED / f"{name}.checkpoint")}
    kept = colred.solve(STORED / "pack.lp", time_limit=0, **options)
    assert (kept.objective, kept.bound) == (value, bound)
    assert colred.solve(STORED / "pack.lp", **options).objective == 13692


def test_the_map_and_the_certificate():
    point = colred.postsolve(STORED / "cargo.map", STORED / "cargo.new.sol")
    assert colred.verify(STORED / "cargo.lp", point.solution).objective == 759
    assert colred.verify(STORED / "cargo.lp", STORED / "cargo.vipr").status == "optimal"


def test_no_run_of_the_study_is_done_again(copy, monkeypatch):
    folder = copy(STORED / "study" / "state.json").parent
    monkeypatch.setattr(rerun, "run_cell", pytest.fail)
    assert len(colred.study(folder, quick=True, n=14)) == 72


@pytest.mark.parametrize(
    ("model", "name", "options"),
    [
        ("market-split/ms_08_100_000.dat", "count", {"count": True}),
        ("market-split/ms_11_100_000.dat", "first", {}),
        ("diophantine/4-arcs.txt", "list", {"on_solution": lambda _: None}),
    ],
)
def test_checkpoints_of_outside_instances(instances, copy, model, name, options):
    checkpoint = copy(instances.parent / "releases" / "8bb7a6c" / f"{name}.checkpoint")
    resume_until_it_advances(instances / model, checkpoint, **options)
