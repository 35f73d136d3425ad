"""The real command with the real engines, killed and resumed."""

import json
import os
import random
import signal
import sys
import time
from pathlib import Path

import pytest

import colred
from colred.cli.app import run
from tests.solving.running.markets import market, market_file
from tests.solving.running.processes import Processes, finish, saved_nodes, wait_for

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and limits")

SHAPES = {"enumerate": (4, 42, 30), "tree": (2, 24, 40)}


@pytest.fixture(scope="module")
def models(tmp_path_factory):
    return {
        engine: market_file(tmp_path_factory.mktemp(engine), *shape)
        for engine, shape in SHAPES.items()
    }


@pytest.fixture
def processes(tmp_path):
    with Processes(tmp_path) as started:
        yield started


@pytest.fixture
def saved(tmp_path):
    return tmp_path / "run.checkpoint"


def advanced(process, saved, before):
    wait_for(lambda: saved_nodes(saved) > before or process.poll() is not None)


def kill_until_it_ends(start, saved, rng, most):
    """Kill at most `most` runs at random moments. Return how many, and the last run's output."""
    for kills in range(most + 1):
        before, process = saved_nodes(saved), start()
        if kills < most:
            if rng.random() < 0.8:
                advanced(process, saved, before)
            time.sleep(rng.uniform(0, 0.1))
            process.kill()
        code, out, err = finish(process)
        assert saved_nodes(saved) >= before
        if code != -signal.SIGKILL:
            assert code == 0, err
            return kills, out
    raise AssertionError("a run that was left alone was killed")


@pytest.mark.parametrize(("engine", "kills"), [("enumerate", 20), ("tree", 4)])
def test_a_count_survives_kills_at_random_moments(models, processes, saved, engine, kills):
    (model, count), rng = models[engine], random.Random(1)
    options = [model, "--count", "--json", "--engine", engine, "--checkpoint", saved]
    while kills:
        done, out = kill_until_it_ends(
            lambda: processes.solve(*options, "--threads", rng.randint(1, 3)), saved, rng, kills
        )
        assert json.loads(out)["count"] == count
        kills -= done
        saved.unlink()


def test_a_listing_has_each_solution_once_across_kills(processes, saved, tmp_path):
    (model, count), listing = market_file(tmp_path, 3, 38, 60), tmp_path / "all.txt"
    options = [model, "--all", "-o", listing, "--checkpoint", saved]
    kills, _ = kill_until_it_ends(lambda: processes.solve(*options), saved, random.Random(2), 5)
    lines = listing.read_text().splitlines()[1:]
    assert kills > 0
    assert len(set(lines)) == len(lines) == count
    assert saved.with_name(f"{saved.name}.solutions").exists()


@pytest.fixture(scope="module")
def endless(tmp_path_factory):
    """The arguments of a count that no test lives to see the end of."""
    colred.write(market(9, 80, 100), model := tmp_path_factory.mktemp("endless") / "market.lp")
    return [str(model), "--count", "--engine", "enumerate", "--reduction", "lll"]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_leaves_a_checkpoint_and_exits_with_130(endless, processes, saved, number):
    process = processes.solve(
        *[*endless, "--checkpoint", saved],
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    advanced(process, saved, 0)
    process.send_signal(number)
    assert finish(process)[0] == 130
    assert os.listdir(saved.parent) == [saved.name]
    assert run(["solve", *endless, "--checkpoint", str(saved), "--time-limit", "0"]) == 3
    assert saved_nodes(saved) > 0


@pytest.mark.parametrize("engine", SHAPES)
def test_runs_cut_by_a_time_limit_add_up(models, saved, engine):
    (model, count), counts, limit = models[engine], [], 0.01
    options = {"count": True, "engine": engine, "checkpoint": saved}
    while (result := colred.solve(model, time_limit=limit, **options)).status == "limit":
        assert result.nodes == saved_nodes(saved)
        counts.append(result.count)
        limit *= 1.3
    assert counts
    assert max(counts) <= count
    assert result.count == count


def test_a_second_run_is_refused_while_the_first_lives(endless, processes, saved, capsys):
    options = [*endless, "--checkpoint", str(saved)]
    first = processes.solve(*options)
    wait_for(saved.exists)
    assert run(["solve", *options]) == 2
    assert "in use by another run" in capsys.readouterr().err
    first.kill()
    first.wait()
    assert run(["solve", *options, "--time-limit", "0"]) == 3


def interrupted_count(models, processes, saved):
    """The options of a count that has a checkpoint from half way."""
    options = [models["enumerate"][0], "--count", "--json", "--checkpoint", saved]
    process = processes.solve(*options)
    advanced(process, saved, 0)
    process.kill()
    process.wait()
    return options


def test_a_write_that_is_cut_short_keeps_the_last_good_checkpoint(models, processes, saved):
    import resource

    options, good = interrupted_count(models, processes, saved), saved.read_bytes()
    room = (len(good) // 2, len(good) // 2)
    cramped = processes.solve(
        *options, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, room)
    )
    code, _, err = finish(cramped)
    assert (code, saved.read_bytes()) == (2, good)
    assert "cannot write the checkpoint: File too large; the last good one is kept" in err
    assert json.loads(finish(processes.solve(*options))[1])["count"] == models["enumerate"][1]


def test_a_read_only_folder_keeps_the_last_good_checkpoint(models, saved, monkeypatch, capsys):
    options = ["solve", models["tree"][0], "--count", "--checkpoint", str(saved)]
    assert run([*options, "--time-limit", "0"]) == 3
    good, real_open = saved.read_bytes(), os.open

    def refusing_open(path, flags, *rest, **options):
        if flags & os.O_CREAT and Path(path).parent == saved.parent.resolve():
            raise PermissionError(13, "Permission denied")
        return real_open(path, flags, *rest, **options)

    if os.geteuid() == 0:  # no mode binds root
        monkeypatch.setattr(os, "open", refusing_open)
    saved.parent.chmod(0o555)
    try:
        assert run(options) == 2
    finally:
        saved.parent.chmod(0o755)
    assert "cannot write the checkpoint: Permission denied" in capsys.readouterr().err
    assert saved.read_bytes() == good
