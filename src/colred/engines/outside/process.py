"""The parent's end of a solver's process. No call blocks for longer than it is told to."""

import os
import pickle
import selectors
import signal
import socket
import subprocess
import sys
from contextlib import suppress
from typing import Any, Self

from colred.engines.outside.child import LENGTH_BYTES, framed
from colred.engines.outside.solvers import Solver
from colred.model import InputError

# A new interpreter, and no fork or `multiprocessing`: those copy the caller's locks, or run its
# main script again.
_BOOT = (
    "import sys; sys.path[:] = sys.argv[4:]; from colred.engines.outside.child import main; "
    "main(sys.argv[1], *map(int, sys.argv[2:4]))"
)
_CHUNK = 1 << 20


class SolverProcess:
    """Starts with its first job and may take more. It must not outlive the thread that sent one."""

    def __init__(self, solver: Solver) -> None:
        self.solver = solver
        self._child: subprocess.Popen[bytes] | None = None
        self._outgoing = self._incoming = bytearray()
        self._is_ready = self._is_paused = self._should_pause = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def send(self, job: object) -> None:
        if self._child is None:
            self._start()
        self._outgoing += framed(job)

    def receive(self, timeout: float = 0) -> list[tuple[str, Any]]:
        """The messages that have come. A process that has died gives `failed`."""
        if self._child is None:
            return []
        events = selectors.EVENT_READ | (selectors.EVENT_WRITE if self._outgoing else 0)
        with selectors.PollSelector() as selector:
            selector.register(self._socket, events)
            selector.select(timeout)
        is_open, messages = self._exchange(), []
        while len(data := self._incoming) >= LENGTH_BYTES:
            if len(data) < (end := LENGTH_BYTES + int.from_bytes(data[:LENGTH_BYTES])):
                break
            messages.append(pickle.loads(data[LENGTH_BYTES:end]))
            del data[:end]
        if not is_open:
            return [*messages, ("failed", f"its process ended with code {self.close()}")]
        self._is_ready |= bool(messages)
        self.pause(self._should_pause)
        return messages

    def pause(self, paused: bool) -> None:
        """Not before it is ready: until then it would not die with its parent."""
        self._should_pause = paused
        if self._child is not None and self._is_ready and paused != self._is_paused:
            self._child.send_signal(signal.SIGSTOP if paused else signal.SIGCONT)
            self._is_paused = paused

    def close(self) -> int | None:
        child, self._child = self._child, None
        if child is None:
            return None
        child.kill()
        self._socket.close()
        return child.wait()

    def _exchange(self) -> bool:
        """Send and take what can pass at once. False if the other end has closed."""
        with suppress(BlockingIOError, ConnectionError):
            while self._outgoing:
                sent = self._socket.send(
                    self._outgoing[:_CHUNK], getattr(socket, "MSG_NOSIGNAL", 0)
                )
                del self._outgoing[:sent]
        try:
            while data := self._socket.recv(_CHUNK):
                self._incoming += data
        except BlockingIOError:
            return True
        except ConnectionError:
            pass
        return False

    def _start(self) -> None:
        if not sys.executable or getattr(sys, "frozen", False):
            raise InputError(f"{self.solver.title} needs a Python interpreter to run in")
        self._socket, theirs = socket.socketpair()
        self._socket.setblocking(False)
        self._outgoing, self._incoming = bytearray(), bytearray()
        self._is_ready = self._is_paused = self._should_pause = False
        arguments = [self.solver.name, str(os.getpid()), str(theirs.fileno())]
        try:
            with theirs:
                self._child = subprocess.Popen(
                    [sys.executable, "-c", _BOOT, *arguments, *map(str, sys.path)],
                    stdin=subprocess.DEVNULL,
                    stdout=subprocess.DEVNULL,
                    stderr=subprocess.DEVNULL,
                    pass_fds=[theirs.fileno()],
                    env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
                    process_group=0,  # Ctrl-C at a terminal is for the parent alone
                )
        except OSError as error:
            self._socket.close()
            raise InputError(f"cannot start a process for {self.solver.title}: {error}") from None
