"""Times whole commands. `time_commands` runs this file as a small process of its own.

A child's peak memory starts from its parent's, so the parent has to be small.
"""

import json
import os
import signal
import sys
import time
from contextlib import suppress
from typing import NamedTuple


class Timing(NamedTuple):
    seconds: float
    cpu_seconds: float
    peak_mb: float
    timed_out: bool
    exit_code: int
    stdout: str
    stderr: str


def time_commands(commands: list[list[str]], limit: float, folder: os.PathLike[str]) -> Timing:
    """Run commands side by side in `folder`, until one has printed something and ended.

    The others are killed then, and all of them at the limit. Memory and CPU time are summed.
    """
    import subprocess

    launcher = [sys.executable, "-I", "-S", __file__, json.dumps([commands, limit])]
    with subprocess.Popen(launcher, cwd=folder, stdout=subprocess.PIPE) as process:
        try:
            report = process.communicate()[0]
        finally:
            process.terminate()
    if process.returncode:
        raise SystemExit(f"could not run {commands[0][0]}")
    return Timing(*json.loads(report))


def _spawn(number: int, command: list[str]) -> int:
    flags = os.O_WRONLY | os.O_CREAT | os.O_TRUNC
    streams = [(0, os.devnull), (1, f"stdout{number}"), (2, f"stderr{number}")]
    actions = [(os.POSIX_SPAWN_OPEN, fd, path, flags, 0o644) for fd, path in streams]
    return os.posix_spawnp(command[0], command, os.environ, file_actions=actions, setpgroup=0)


def _race(commands: list[list[str]], limit: float) -> Timing:
    running: dict[int, int] = {}
    usages = []

    def kill_all(*_: object) -> None:
        for pid in running:
            with suppress(ProcessLookupError):
                os.killpg(pid, signal.SIGKILL)

    signal.signal(signal.SIGALRM, kill_all)
    signal.signal(signal.SIGINT, lambda *_: sys.exit(130))
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(143))
    started = time.perf_counter()
    try:
        for number, command in enumerate(commands):
            running[_spawn(number, command)] = number
        signal.setitimer(signal.ITIMER_REAL, limit)
        while running:
            pid, status, usage = os.wait4(-1, 0)
            seconds = time.perf_counter() - started
            winner = running.pop(pid)
            usages.append(usage)
            if os.path.getsize(f"stdout{winner}"):
                break
    finally:
        kill_all()
        usages += [os.wait4(pid, 0)[2] for pid in running]
    unit = 1 if sys.platform == "darwin" else 1024
    return Timing(
        min(seconds, limit),
        sum(usage.ru_utime + usage.ru_stime for usage in usages),
        sum(usage.ru_maxrss for usage in usages) * unit / 1e6,
        seconds >= limit,
        os.waitstatus_to_exitcode(status),
        _read(f"stdout{winner}"),
        _read(f"stderr{winner}")[-4000:],
    )


def _read(path: str) -> str:
    with open(path, errors="replace") as stream:
        return stream.read()


if __name__ == "__main__":
    print(json.dumps(_race(*json.loads(sys.argv[1]))))
