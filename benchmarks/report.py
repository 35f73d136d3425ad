"""The Markdown report of a set of runs."""

import math
import statistics
from collections.abc import Iterable, Iterator

from benchmarks.results import Run, by_solver, grouped, seconds_by_instance
from benchmarks.suites import SUITES

_LEGEND = """\
# Benchmark

Times are wall seconds of the whole command. A mean is geometric, over the seeds of each instance
and then over the instances. A run that hit its limit, failed or answered wrongly counts as the
limit, and `>` marks a figure with such a run in it. A ratio is the row's time over colred's, on
the instances that both ran. `<` marks a ratio in which colred had such a run, and `~` one in which
both had. Peak memory is the largest of any run, and reads about 10 MB at least for each process.
"""

_LAG = 3
_PROMISES = (
    ("the fastest open MIP solver", ("highs", "scip", "cpsat"), 1.0),
    ("the faster of its own engines", ("tree", "enumerate"), 0.5),
)


def markdown(runs: list[Run]) -> str:
    parts = [_LEGEND]
    for suite, group in grouped(runs, "suite").items():
        title = SUITES[suite].title if suite in SUITES else suite
        limits = ", ".join(f"{limit:g} s" for limit in sorted({run.limit for run in group}))
        parts += [f"## {title}\n", f"Suite `{suite}`, with a limit of {limits}.\n"]
        solvers = by_solver(group)
        parts += [_summary(solvers), _details(group, solvers), *_lags(group)]
        if remarks := list(_remarks(group)):
            parts.append("".join(f"- {_text(remark)}\n" for remark in remarks))
    return "\n".join(parts)


def disputed(runs: list[Run]) -> list[str]:
    """The instances on which counts with no known value differ."""
    unchecked = grouped((run for run in runs if run.verdict == "unchecked"), "instance")
    return [name for name, group in unchecked.items() if len({run.answer for run in group}) > 1]


def _summary(solvers: dict[str, list[Run]]) -> str:
    ours = {label: runs for label, runs in solvers.items() if runs[0].solver == "colred"}
    header = ["solver", "runs", "mean", "median", "least to most"]
    header += [f"ratio to {label}" for label in ours]
    header += ["peak MB", "at limit", "wrong", "errors"]
    lines = []
    for label, runs in solvers.items():
        seconds = [run.charged_seconds for run in runs]
        verdicts = [run.verdict for run in runs]
        lines.append(
            [
                label,
                len(runs),
                _mean(runs),
                _figure(statistics.median(seconds)),
                f"{_figure(min(seconds))} to {_figure(max(seconds))}",
                *(_ratio(runs, base) for base in ours.values()),
                f"{max(run.peak_mb for run in runs):.0f}",
                *(verdicts.count(verdict) for verdict in ("limit", "wrong", "error")),
            ]
        )
    return _table(header, lines)


def _details(runs: list[Run], solvers: dict[str, list[Run]]) -> str:
    columns = [grouped(group, "instance") for group in solvers.values()]
    lines = []
    for name in grouped(runs, "instance"):
        first = next((run for run in columns[0].get(name, []) if run.solver == "colred"), None)
        how = [first.answer, first.nodes, first.note] if first else [""] * 3
        lines.append([name, *(_mean(column.get(name, [])) for column in columns), *how])
    return _table(["instance", *solvers, "colred's answer", "nodes", "how"], lines)


def _lags(runs: list[Run]) -> Iterator[str]:
    """Where `auto` is further behind the best of some rivals than it promises."""
    most = max(run.threads for run in runs)
    for title, rivals, slack in _PROMISES:
        pairs = {}
        for name, group in grouped(runs, "instance").items():
            ours = [run for run in group if run.solver == "colred" and run.threads == most]
            theirs = by_solver([run for run in group if run.solver in rivals]).values()
            right = [side for side in theirs if all(run.answered for run in side)]
            if ours and right:
                pairs[name] = ours, min(right, key=lambda side: seconds_by_instance(side)[name])
        behind = [
            f"- {_text(name)}: {_mean(ours)} s, against {_mean(best)} s for {best[0].label}\n"
            for name, (ours, best) in pairs.items()
            if not all(run.answered for run in ours)
            or seconds_by_instance(ours)[name] > _LAG * seconds_by_instance(best)[name] + slack
        ]
        if pairs:
            yield (
                f"colred is within {_LAG} times the time of {title}, plus {slack:g} s, on "
                f"{len(pairs) - len(behind)} of the {len(pairs)} instances that one gets right.\n"
            ) + "".join(["\n"] * bool(behind) + behind)


def _remarks(runs: list[Run]) -> Iterator[str]:
    for run in runs:
        if run.verdict in ("wrong", "error"):
            yield f"{run.verdict}: {run.label}, seed {run.seed}, on {run.instance}: {run.note}"
    for name, group in grouped((r for r in runs if r.verdict == "unchecked"), "instance").items():
        if disputed(group):
            yield f"wrong: on {name}, " + "; ".join(f"{r.label} counts {r.answer}" for r in group)
        elif len({run.solver for run in group}) == 1:
            yield f"unconfirmed: only {group[0].solver} counted {name}"


def _mean(runs: list[Run]) -> str:
    if not runs:
        return ""
    mean = statistics.geometric_mean(seconds_by_instance(runs).values())
    return ">" * (not all(run.answered for run in runs)) + _figure(mean)


def _ratio(runs: list[Run], base: list[Run]) -> str:
    theirs, ours = seconds_by_instance(runs), seconds_by_instance(base)
    shared = theirs.keys() & ours.keys()
    if runs is base or not shared:
        return ""
    cut = tuple(
        any(not run.answered for run in side if run.instance in shared) for side in (runs, base)
    )
    mark = {(True, False): ">", (False, True): "<", (True, True): "~"}.get(cut, "")
    return mark + _figure(statistics.geometric_mean(theirs[name] / ours[name] for name in shared))


def _figure(value: float) -> str:
    """Three significant digits, without an exponent."""
    return f"{value:,.{max(0, 2 - math.floor(math.log10(value)))}f}"


def _text(cell: object) -> str:
    return " ".join(str(cell).split()).replace("|", "\\|").replace("<", "&lt;")


def _table(header: list[str], lines: Iterable[list[object]]) -> str:
    rows = [header, ["---"] * len(header), *lines]
    return "".join(f"| {' | '.join(map(_text, row))} |\n" for row in rows)
