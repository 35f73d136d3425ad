"""Runs the examples of the README and of docs/.

A page's blocks run in order, in one scratch folder that holds a copy of examples/. Its `python`
blocks share a namespace. In a `console` block, each line that starts with `$ colred ` is run.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
VARYING = re.compile(r'^engine: .*|"(engine|nodes|seconds)": [^,}]*|\b[\d.]+ s\b|(?<=^proof: ).*')

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def commands(block):
    """Each `colred` command of a console block, with the output that is shown for it."""
    for entry in re.split(r"^\$ ", block.replace("\\\n", ""), flags=re.MULTILINE)[1:]:
        command, _, shown = entry.partition("\n")
        if command.startswith("colred "):
            yield command, shown


def exit_codes(command, shown):
    """A command may fail only in the way that the page shows."""
    if re.search(r"^Rejected", shown, re.MULTILINE):
        return {1}
    if re.search(r"^error: ", shown, re.MULTILINE):
        return {1, 2, 3}
    return {0, 3} if "--time-limit" in command else {0}


def steady_lines(output):
    """Without what depends on who won the race, and how soon."""
    lines = (VARYING.sub("", line).split() for line in output.splitlines())
    return [" ".join(words) for words in lines if words and words != ["..."]]


def run_command(command, shown):
    script = f'colred() {{ {shlex.quote(sys.executable)} -m colred "$@"; }}; {command}'
    run = subprocess.run(
        ["bash", "-c", script],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=300,
    )
    report = f"$ {command}\n{run.stdout}{run.stderr}"
    assert run.returncode in exit_codes(command, shown), report
    assert "internal error" not in run.stderr, report
    if "--time-limit" not in command:  # what a run reaches by its limit varies
        printed = steady_lines(run.stdout + run.stderr)
        assert [line for line in steady_lines(shown) if line not in printed] == [], report


@each_page
def test_the_examples_run(page, tmp_path, monkeypatch):
    if "import pulp" in page.read_text(encoding="utf-8"):
        pytest.importorskip("pulp", "3.3")
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    text, namespace = page.read_text(encoding="utf-8"), {"__name__": "__main__"}
    for block in BLOCK.finditer(text):
        language, body = block.groups()
        if language == "python":
            # The padding makes a traceback name the line of the page.
            padding = "\n" * text.count("\n", 0, block.start(2))
            exec(compile(padding + body, page, "exec"), namespace)
        elif language == "console":
            for command, shown in commands(body):
                run_command(command, shown)


@each_page
def test_links_lead_somewhere(page):
    prose = re.sub(r"`[^`\n]*`", "", BLOCK.sub("", page.read_text(encoding="utf-8")))
    targets = re.findall(r"\]\((?!\w+:)([^)#\s]+)", prose)
    assert [target for target in targets if not os.path.exists(page.parent / target)] == []


def test_a_command_that_fails_or_answers_otherwise_is_noticed(monkeypatch):
    monkeypatch.chdir(ROOT)
    block = (
        "$ ls\n$ colred solve missing.lp\n"
        '$ colred solve \\\n examples/knapsack.lp --json\n{"status": "optimal"}\n'
        "$ colred solve examples/cargo.lp\nstatus: optimal (no solution is better)\nobjective: 1\n"
    )
    found = list(commands(block))
    assert len(found) == 3
    for command, shown in found:
        with pytest.raises(AssertionError):
            run_command(command, shown)
