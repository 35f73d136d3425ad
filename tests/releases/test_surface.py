"""Every name, argument and flag of a release is still offered."""

import importlib
import inspect
import re
from pathlib import Path

import pytest

from colred.cli.app import run

LINES = sorted(
    {
        line
        for surface in Path(__file__).parent.glob("*/surface.txt")
        for line in surface.read_text().splitlines()
    }
)
NAME = re.compile(r"([\w.]+)(?:\((\w+)\)(?: at (\d+))?)?")
# The arguments of `Enum` itself differ between versions of Python.
INHERITED = ("colred.Proof(", "colred.Status(")


def resolve(dotted):
    first, *parts = dotted.split(".")
    found = importlib.import_module(first)
    for part in parts:
        if inspect.ismodule(found) and not hasattr(found, part):
            found = importlib.import_module(f"{found.__name__}.{part}")
        else:
            found = getattr(found, part)
    return found


def is_offered(line):
    dotted, argument, place = NAME.fullmatch(line).groups()
    try:
        found = resolve(dotted)
    except (AttributeError, ImportError):
        return False
    if argument is None:
        return True
    arguments = list(inspect.signature(found).parameters)
    return argument in (arguments if place is None else arguments[int(place) :][:1])


def test_every_name_and_argument_is_still_offered():
    names = [line for line in LINES if NAME.fullmatch(line) and not line.startswith(INHERITED)]
    assert len(names) > 400
    assert [line for line in names if not is_offered(line)] == []


@pytest.mark.parametrize("gone", ["colred.gone", "colred.solve(gone)", "colred.solve(seed) at 0"])
def test_a_loss_would_be_noticed(gone):
    assert not is_offered(gone)


@pytest.mark.parametrize("command", sorted({x.split()[1] for x in LINES if " --" in x}))
def test_every_flag_is_still_offered(command, capsys):
    assert run([command, "--help"]) == 0
    offered = set(re.findall(r"--[\w-]+", capsys.readouterr().out))
    assert {x.split()[2] for x in LINES if x.startswith(f"colred {command} ")} <= offered
