"""A real scheduler and real worker processes on the loopback."""

import json
import signal
from dataclasses import replace

import pytest

import colred
from colred.cli.app import run
from colred.engines.enumerate import prepare_enumeration
from colred.engines.search import Goal
from colred.model import InputError
from colred.solving.running import Runner, cluster, connection
from tests.engines.tree.support import prepare_tree, skip_the_race
from tests.solving.running.markets import market, market_file
from tests.solving.running.processes import Processes, finish, saved_nodes, wait_for

distributed = pytest.importorskip("distributed")

# Such a worker is nearly always in a turn, and cannot end a count before the test has had its way.
SLOW = """
import dataclasses, time
from colred.solving.running import pools, remote

def slow_turn(search, unit, turn):
    time.sleep(0.2)
    return pools.take_turn(search, unit, dataclasses.replace(turn, seconds=0.0005))

remote.take_turn = slow_turn
"""


class Lab:
    """A scheduler, and a client that watches it."""

    def __init__(self, processes):
        self.processes = processes
        self.scheduler, self.address = processes.scheduler()
        self.client = processes.enter_context(
            distributed.Client(self.address, set_as_default=False)
        )

    def add_worker(self, name, *options):
        process = self.processes.worker(self.address, name, *options)
        wait_for(lambda: name in self.names())
        return process

    def names(self):
        return [worker["name"] for worker in self.client.scheduler_info()["workers"].values()]

    def busy(self):
        """The names of the workers whose threads are running a task."""
        running = self.client.run(
            lambda dask_worker: (dask_worker.name, len(dask_worker.active_threads)),
            on_error="ignore",
        )
        return {name for name, tasks in running.values() if tasks}


@pytest.fixture(scope="module")
def counted(tmp_path_factory):
    return market_file(tmp_path_factory.mktemp("model"), 4, 42, 30)


@pytest.fixture
def empty_lab(tmp_path):
    with Processes(tmp_path) as processes:
        yield Lab(processes)


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    with Processes(tmp_path_factory.mktemp("lab")) as processes:
        shared = Lab(processes)
        shared.add_worker("a")
        shared.add_worker("b")
        yield shared


@pytest.fixture
def replies(monkeypatch):
    """The turns that workers have completed."""
    seen, collect = [], cluster.Cluster.collect

    def noting(self, timeout):
        if (reply := collect(self, timeout)) and reply.seconds:
            seen.append(reply)
        return reply

    monkeypatch.setattr(cluster.Cluster, "collect", noting)
    return seen


def test_the_count_is_right_though_workers_and_the_coordinator_come_and_die(
    empty_lab, counted, tmp_path
):
    lab, (model, count), saved = empty_lab, counted, tmp_path / "run.checkpoint"
    options = [model, "--count", "--json", "--engine", "enumerate"]
    options += ["--cluster", lab.address, "--checkpoint", saved]

    def advance():
        before = saved_nodes(saved)
        wait_for(lambda: saved_nodes(saved) > before or coordinator.poll() is not None)
        assert coordinator.poll() is None, finish(coordinator)

    coordinator = lab.processes.solve(*options)
    advance()
    for name in ("first", "second"):  # each is killed in a turn, and the run waits for the next
        worker = lab.processes.worker(lab.address, name, "--preload", SLOW)
        advance()
        wait_for(lambda name=name: name in lab.busy())
        worker.kill()
        worker.wait()
    lab.processes.worker(lab.address, "third", "--preload", SLOW)
    advance()
    coordinator.kill()
    coordinator.wait()
    lab.add_worker("fourth")
    code, out, err = finish(lab.processes.solve(*options))
    assert code == 0, err
    assert json.loads(out)["count"] == count


def test_a_frozen_workers_turn_runs_again_elsewhere_and_counts_once(
    empty_lab, counted, monkeypatch
):
    lab, (model, count), thawed = empty_lab, counted, []
    monkeypatch.setattr(cluster, "GRACE_SECONDS", 0.5)
    frozen = lab.add_worker("frozen", "--preload", SLOW)

    def freeze(progress):
        if not thawed and "frozen" in lab.busy():
            frozen.send_signal(signal.SIGSTOP)
            thawed.append(lab.processes.worker(lab.address, "thawed"))

    options = {"engine": "enumerate", "cluster": lab.address, "time_limit": 120}
    assert colred.solve(model, count=True, progress=freeze, **options).count == count
    assert thawed


@pytest.mark.parametrize(("engine", "shape"), [("enumerate", (4, 42, 40)), ("tree", (2, 24, 40))])
def test_a_client_lists_each_solution_once_and_stays_open(lab, replies, tmp_path, engine, shape):
    (model, count), found = market_file(tmp_path, *shape), []
    colred.solve(model, engine=engine, cluster=lab.client, on_solution=found.append)
    assert len({tuple(solution.values()) for solution in found}) == len(found) == count
    assert replies
    assert lab.client.status == "running"


def test_an_optimum_is_that_of_a_local_run(lab, replies, monkeypatch):
    skip_the_race(monkeypatch)
    problem = replace(market(5, 44, 50), objective=[(j, 17 * j % 23) for j in range(44)])
    with Runner(problem, task="test", cluster=lab.client) as runner:
        statistics = runner.run(
            problem, "tree", lambda: prepare_tree(problem, Goal.BEST), Goal.BEST
        )
    assert replies
    assert statistics.finished
    assert (
        statistics.bound
        == problem.objective_value(statistics.point)
        == colred.solve(problem).objective
    )


def test_trials_find_a_first_solution(lab):
    problem = market(5, 44, 100)
    trials = prepare_enumeration(problem).trials(0)
    with Runner(problem, task="test", cluster=lab.client) as runner:
        statistics = runner.run(problem, "trials", lambda: trials, Goal.FIRST)
        assert (runner.threads, statistics.count, statistics.kind) == (2, 1, "trials")


def test_the_end_of_a_run_cancels_the_turns_on_the_workers(lab, monkeypatch):
    monkeypatch.setattr(cluster, "turn_range", lambda slots: (3600, 3600))
    result = colred.solve(
        market(9, 80, 100),
        count=True,
        reduction="lll",
        cluster=lab.client,
        progress=lambda progress: lab.busy() == {"a", "b"},
    )
    assert result.status == "limit"
    wait_for(lambda: not lab.busy())


def test_a_worker_with_another_version_is_refused_by_name(empty_lab, counted):
    lab, refusal = empty_lab, "but worker stale has colred 0.0.1"
    old = ["--preload", "import colred._version as v; v.__version__ = '0.0.1'"]
    options = [counted[0], "--count", "--cluster", lab.address]
    waiting = lab.processes.solve(*options)
    wait_for(lambda: lab.client.run_on_scheduler(lambda dask_scheduler: len(dask_scheduler.tasks)))
    lab.add_worker("stale", *old)
    code, _, err = finish(waiting)
    assert (code, refusal in err) == (2, True)
    with (
        pytest.raises(InputError, match=refusal),
        Runner(market(1, 2, 3), task="", cluster=lab.client),
    ):
        pass


def test_a_scheduler_that_dies_or_is_dead_gives_exit_code_2(
    empty_lab, counted, capsys, monkeypatch
):
    lab = empty_lab
    options = [counted[0], "--count", "--cluster", lab.address]
    waiting = lab.processes.solve(*options)
    wait_for(lambda: lab.client.run_on_scheduler(lambda dask_scheduler: len(dask_scheduler.tasks)))
    lab.client.close()
    lab.scheduler.kill()
    code, _, err = finish(waiting)
    assert code == 2
    assert f"lost the connection to the Dask scheduler at {lab.address}" in err
    monkeypatch.setattr(connection, "CONNECT_SECONDS", 0.5)
    assert run(["solve", *options]) == 2
    assert f"cannot reach a Dask scheduler at {lab.address}" in capsys.readouterr().err


@pytest.mark.parametrize("target", ["", " ", 8786])
def test_what_is_no_address_starts_no_cluster(target):
    with pytest.raises(InputError, match="must be a Dask client or an address"):
        colred.solve(market(1, 2, 3), cluster=target)
