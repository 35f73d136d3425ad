import itertools
import math
import threading

import pytest

from colred.model import StoppedError
from colred.model.stop import never
from colred.solving.portfolio.task import Task, until_stopped


def test_a_paused_task_goes_on_where_it_was():
    seen = []

    def work(stop):
        for k in itertools.count():
            if stop() or k == 20_000:
                return k
            seen.append(k)

    task = Task(work)
    while not task.run(0, never):
        task.run(1e-4, never)
    assert (task.result(), seen) == (20_000, list(range(20_000)))


def test_a_stop_is_kept_though_the_work_does_not_poll():
    release, polls = threading.Event(), itertools.count()
    with pytest.raises(StoppedError):
        until_stopped(lambda stop: release.wait(), lambda: next(polls) > 2)
    release.set()


def test_what_the_work_raises_reaches_the_caller():
    task = Task(lambda stop: 1 / 0)
    assert task.run(math.inf, never)
    with pytest.raises(ZeroDivisionError):
        task.result()
