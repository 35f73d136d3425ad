"""A lock on a checkpoint, which the system releases however the process ends."""

import errno
import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from colred.model import ColredWarning, InputError


@contextmanager
def locked(path: str) -> Iterator[None]:
    """Lock `path`.lock, since the checkpoint itself is a new file after every save."""
    name = f"{os.path.realpath(path)}.lock"
    try:
        descriptor = _acquire(name)
    except BlockingIOError:
        raise InputError("the checkpoint is in use by another run", path) from None
    except OSError as error:
        raise InputError(f"cannot write the checkpoint: {error.strerror}", path) from None
    try:
        yield
    finally:
        with suppress(OSError):
            if not os.fstat(descriptor).st_size:  # or else the file is somebody else's
                os.unlink(name)
        os.close(descriptor)


def _acquire(name: str) -> int:
    while True:
        descriptor = os.open(name, os.O_RDWR | os.O_CREAT, 0o666)
        try:
            _lock(descriptor)
            # The last holder may have removed the file between our opening and locking it.
            with suppress(FileNotFoundError):
                if os.path.samestat(os.fstat(descriptor), os.stat(name)):
                    return descriptor
        except OSError:
            os.close(descriptor)
            raise
        os.close(descriptor)


def _lock(descriptor: int) -> None:
    if sys.platform == "win32":
        import msvcrt

        try:
            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        except PermissionError:
            raise BlockingIOError from None
    else:
        import fcntl

        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:
            if error.errno not in (errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP):
                raise
            message = "this file system has no locks, so see that no other run uses the checkpoint"
            warnings.warn(message, ColredWarning, stacklevel=1)
