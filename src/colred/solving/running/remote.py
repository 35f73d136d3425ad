"""What runs on a cluster worker. Requests and replies are plain data."""

from collections import OrderedDict
from collections.abc import Callable
from dataclasses import fields
from threading import Lock
from typing import Any

from colred.engines.registry import restore_search
from colred.engines.search import Goal, Search, Turn
from colred.files.json_text import dumps, loads
from colred.model import Problem
from colred.model.record import problem_from_record, problem_to_record
from colred.model.stop import Stop
from colred.solving.running.pools import take_turn

_KEPT_SEARCHES = 8
_searches: OrderedDict[str, Search] = OrderedDict()
_lock = Lock()


def pack(problem: Problem, search: Search) -> str:
    """All that a worker needs to run the units of a search."""
    return dumps([search.kind, problem_to_record(problem), search.to_record()])


def entry_point() -> Callable[..., dict[str, Any]]:
    """The function that workers are sent.

    It is nested so that it travels by value. Thus the scheduler needs no colred, and a worker
    with another version or none can still say so.
    """

    def colred_turn(version: str, request: dict[str, Any] | None) -> dict[str, Any]:
        try:
            from colred._version import __version__ as found
        except ImportError:
            found = ""
        if request is None:
            return {"version": found}
        if found != version:
            from distributed import get_worker

            return {"version": found, "worker": str(get_worker().name)}
        from colred.solving.running.remote import serve

        return serve(**request)

    return colred_turn


def serve(
    key: str, packed: str | None, unit: str, goal: str, seconds: float, cutoff: Any, lists: bool
) -> dict[str, Any]:
    """Take one turn, or reply with nothing if the search is unknown here and was not sent."""
    search = _search(key, packed)
    if search is None:
        return {}
    reply = take_turn(search, unit, Turn(Goal(goal), seconds, _cancelled(), cutoff, lists=lists))
    outcome = {field.name: getattr(reply.outcome, field.name) for field in fields(reply.outcome)}
    return {"outcome": outcome, "seconds": reply.seconds}


def _search(key: str, packed: str | None) -> Search | None:
    with _lock:
        if key in _searches:
            _searches.move_to_end(key)
        elif packed is not None:
            kind, problem, record = loads(packed)
            _searches[key] = restore_search(kind, problem_from_record(problem), record)
            if len(_searches) > _KEPT_SEARCHES:
                _searches.popitem(last=False)
        return _searches.get(key)


def _cancelled() -> Stop:
    """Dask cannot end a running task, but marks it when nobody waits for it any more."""
    from distributed import Status, get_worker

    worker = get_worker()
    task = worker.state.tasks.get(worker.get_current_task())
    return lambda: task is None or task.state == "cancelled" or worker.status is Status.closing
