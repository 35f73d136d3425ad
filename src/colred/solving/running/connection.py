"""Connects to a Dask scheduler, and refuses workers with another colred."""

import logging
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any

from colred._version import __version__
from colred.model import InputError

CONNECT_SECONDS = 4
_SURVEY_SECONDS = 10


@contextmanager
def connected(target: Any) -> Iterator[Any]:
    """A client for an address, closed afterwards; or the caller's own client, left open."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError("a cluster needs Dask: run `pip install 'dask[distributed]'`") from None
    if isinstance(target, Client):
        if target.asynchronous or target.status != "running":
            raise InputError("the Dask client must be open, and not asynchronous")
        yield target
    elif isinstance(target, str) and target.strip():
        with _without_dask_logs():
            client = _connect(Client, target)
            try:
                yield client
            finally:
                with suppress(OSError):
                    client.close(timeout=CONNECT_SECONDS)
    else:
        raise InputError("the cluster must be a Dask client or an address like tcp://host:8786")


def survey(client: Any, function: Callable[..., Any]) -> dict[str, int]:
    """The threads of each worker. One that is slow to answer is checked with its first task."""
    try:
        workers = client.scheduler_info(n_workers=-1)["workers"]
    except OSError as error:
        raise InputError(f"cannot reach the Dask scheduler: {error}") from None

    async def ask() -> Any:
        return await client.run(function, __version__, None, on_error="ignore")

    with suppress(OSError):
        answers = client.sync(ask, callback_timeout=_SURVEY_SECONDS)
        names = {address: worker["name"] for address, worker in workers.items()}
        require_version({names.get(at, at): answer["version"] for at, answer in answers.items()})
    return {address: worker["nthreads"] for address, worker in workers.items()}


def require_version(versions: Mapping[str, str]) -> None:
    """Raise `InputError`, naming each worker whose colred is not this one."""
    wrong = [
        f"worker {name} has {f'colred {version}' if version else 'no colred'}"
        for name, version in versions.items()
        if version != __version__
    ]
    if wrong:
        others = f", and {len(wrong) - 5} more differ" if len(wrong) > 5 else ""
        listed = ", ".join(wrong[:5]) + others
        raise InputError(f"every worker needs colred {__version__}, but {listed}")


def _connect(client_class: Any, address: str) -> Any:
    try:
        return client_class(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except Exception as error:  # Dask has no one kind for a bad address, scheme or certificate
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None


@contextmanager
def _without_dask_logs() -> Iterator[None]:
    """Dask logs tracebacks for the failures that we put into words."""
    loggers = [logging.getLogger(name) for name in ("distributed", "distributed.client", "tornado")]
    levels = [logger.level for logger in loggers]
    try:
        for logger in loggers:
            logger.setLevel(logging.CRITICAL + 1)
        yield
    finally:
        for logger, level in zip(loggers, levels, strict=True):
            logger.setLevel(level)
