"""The loop, on made-up subsolvers and a made-up clock."""

import math
from types import SimpleNamespace

import pytest

from colred.solving.portfolio import params, scheduler
from colred.solving.portfolio.policy import Forecast, History
from colred.solving.portfolio.subsolver import Mode


class Worker:
    setup = 0.0

    def __init__(self, world, name, needs, mode, promise=None):
        self.world, self.name, self.needs, self.mode = world, name, needs, mode
        self.promise, self.done, self.cores, self.is_closed = promise, 0.0, 0, False

    def history(self):
        promise = self.promise
        forecast = promise and Forecast(max(promise - self.done, 0), max(self.done - promise, 0))
        return History("outside", forecast)

    def step(self, budget):
        self.cores, end = budget.threads, self.world.now + budget.seconds
        while self.world.now < end and self.world.seconds_left():
            self.world.sleep(min(0.01, end - self.world.now) + 1e-9)
        self.cores = 0

    def let_run(self, may_run):
        self.cores = int(may_run)

    def listen(self):
        return 0 if self.done >= self.needs else None

    def close(self):
        self.is_closed = True


class World:
    def __init__(self, monkeypatch, threads, *workers):
        self.now, self.threads, self.most_cores = 0.0, threads, 0
        self.workers = [Worker(self, str(k), *worker) for k, worker in enumerate(workers)]
        clock = SimpleNamespace(monotonic=lambda: self.now, sleep=self.sleep)
        monkeypatch.setattr(scheduler, "time", clock)
        runner = SimpleNamespace(threads=threads, stop=lambda: False, report=lambda **_: None)
        context = SimpleNamespace(
            runner=runner,
            subsolvers=list(self.workers),
            is_repeatable=False,
            settings=SimpleNamespace(verbose=False),
        )
        scheduler.Scheduler(context, False, self.seconds_left).run()

    def sleep(self, seconds):
        self.now += seconds + 1e-9
        self.most_cores = max(self.most_cores, sum(worker.cores for worker in self.workers))
        for worker in self.workers:
            worker.done += seconds * worker.cores

    def seconds_left(self):
        return 0 if any(worker.done >= worker.needs for worker in self.workers) else math.inf


@pytest.mark.parametrize("threads", [1, 2, 8])
@pytest.mark.parametrize("winner", range(4))
def test_a_run_costs_a_bounded_multiple_of_its_winner(monkeypatch, threads, winner):
    modes = [Mode.PARALLEL, Mode.SERIAL, Mode.PROCESS, Mode.PROCESS]
    workers = [(20 if k == winner else math.inf, mode) for k, mode in enumerate(modes)]
    world = World(monkeypatch, threads, *workers)
    assert world.now <= params.STEP_GROWTH * 20 * max(4 / threads, 2) + 1
    assert world.most_cores <= threads
    assert all(worker.is_closed for worker in world.workers)


def test_serial_work_cannot_keep_many_cores_idle(monkeypatch):
    world = World(monkeypatch, 64, (6400, Mode.PARALLEL), (math.inf, Mode.SERIAL))
    assert world.now < 2.5 * 6400 / 64


def test_a_true_estimate_takes_over_and_a_false_one_does_not(monkeypatch):
    rivals = [(math.inf, Mode.PROCESS)] * 3
    assert World(monkeypatch, 1, (20, Mode.SERIAL, 20), *rivals).now < 2 * 20
    liar = math.inf, Mode.SERIAL, 0.1
    assert World(monkeypatch, 1, liar, (20, Mode.PROCESS), *rivals[1:]).now < 5.5 * 20
