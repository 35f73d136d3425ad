"""The child process: takes jobs from a socket, and answers on it.

A message is `ready`, `started`, `news`, `done`, `refused` or `failed`, and its content.
"""

import os
import pickle
import signal
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from typing import Any

from colred.engines.outside.job import Claim, FloatModel, Options, RefusalError, Report

LENGTH_BYTES = 8
_PR_SET_PDEATHSIG = 1
_WATCH_SECONDS = 0.1


def framed(message: object) -> bytes:
    data = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    return len(data).to_bytes(LENGTH_BYTES) + data


def main(name: str, parent: int, descriptor: int) -> None:
    _end_with(parent)
    with open(descriptor, "rb") as incoming, open(descriptor, "wb", closefd=False) as outgoing:

        def send(kind: str, content: object = None) -> None:
            outgoing.write(framed((kind, content)))
            outgoing.flush()

        send("ready")
        while length := int.from_bytes(incoming.read(LENGTH_BYTES)):
            model, options = pickle.loads(incoming.read(length))
            try:
                send("done", _work(name, model, options, send))
            except RefusalError as error:
                send("refused", str(error))
            except Exception as error:  # the solvers' packages share no kind of error
                send("failed", str(error))
    os._exit(0)


def _end_with(parent: int) -> None:
    """A paused process cannot watch, so on Linux the kernel does. Elsewhere it gets SIGHUP."""
    if sys.platform == "linux":
        import ctypes

        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        # If memory runs out, it is this process that should go, and not the one with the answer.
        with suppress(OSError), open("/proc/self/oom_score_adj", "w") as score:
            score.write("1000")
    signal.signal(signal.SIGHUP, signal.SIG_DFL)
    if os.getppid() != parent:
        os._exit(1)

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(_WATCH_SECONDS)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _work(
    name: str, model: FloatModel, options: Options, send: Callable[..., None]
) -> tuple[Claim, float]:
    try:
        module: Any = import_module(f"colred.engines.outside.{name}")
    except ImportError as error:
        raise RefusalError(f"{name} is installed, but does not load: {error}") from None
    send("started")
    started = time.monotonic()
    deadline = min(options.deadline, started + options.seconds)

    def solve(model: FloatModel, report: Report) -> Claim:
        if (seconds := deadline - time.monotonic()) <= 0:
            return Claim("limit")
        claim: Claim = module.solve(model, options._replace(seconds=min(seconds, 1e9)), report)
        return claim

    claim = solve(model, Report(lambda found: send("news", found)))
    if claim.verdict == "no optimum":
        second = solve(model._replace(costs=[0] * len(model.costs)), Report(lambda _: None))
        # Without costs nothing is unbounded, so a second "no optimum" means infeasible.
        verdict: Any = {"optimal": "unbounded", "limit": "limit"}.get(second.verdict, "infeasible")
        claim = Claim(verdict, second.point, None, claim.nodes + second.nodes)
    return claim, time.monotonic() - started
