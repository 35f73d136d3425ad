"""The command and Dask as child processes. Whatever listens, listens on the loopback alone."""

import json
import subprocess
import sys
import time
from contextlib import ExitStack

PATIENCE = 300

# Saving without pause makes a short run as rich in states as a long one, and lets kills hit saves.
_EAGER_COLRED = """
from colred.cli import main
from colred.solving.running import checkpoint
checkpoint.save_interval = lambda *_: 0
main()
"""
_LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def wait_for(condition):
    end = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < end, "waited in vain"
        time.sleep(0.01)
    return value


def saved_nodes(path):
    """The nodes that a checkpoint holds; 0 if there is none yet."""
    return json.loads(path.read_text())["state"]["nodes"] if path.exists() else 0


class Processes(ExitStack):
    """Starts processes in a folder, and kills those that are left at the end."""

    def __init__(self, folder):
        super().__init__()
        self.folder = folder

    def solve(self, *arguments, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options
        return self._start("-c", _EAGER_COLRED, "solve", *map(str, arguments), **options)

    def scheduler(self):
        """A scheduler and its address."""
        file = self.folder / "scheduler.json"
        process = self._dask("scheduler", "--port", "0", "--scheduler-file", str(file))
        wait_for(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        return process, json.loads(file.read_text())["address"]

    def worker(self, address, name, *options):
        own = ["--nthreads", "1", "--no-nanny", "--local-directory", str(self.folder)]
        return self._dask("worker", address, "--name", name, *own, *options)

    def _dask(self, *arguments):
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        return self._start("-m", "dask", *arguments, *_LOOPBACK, **quiet)

    def _start(self, *arguments, **options):
        process = subprocess.Popen([sys.executable, *arguments], cwd=self.folder, **options)
        self.enter_context(process)
        self.callback(process.kill)
        return process


def finish(process):
    """The exit code, the output and the errors."""
    out, err = process.communicate(timeout=PATIENCE)
    assert "Traceback" not in err, err
    return process.returncode, out, err
