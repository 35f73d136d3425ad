"""The stored market split solutions, checked with plain integers and no code of colred's."""

from pathlib import Path

import pytest

RECORDS = Path(__file__).parents[2] / "benchmarks" / "records"
NAMES = sorted(path.stem for path in RECORDS.glob("*.sol"))


def lines_of(path):
    lines = path.read_text().splitlines()
    return [line.split() for line in lines if line.strip() and not line.startswith("#")]


def test_the_table_lists_every_record():
    table = (RECORDS / "README.md").read_text()
    assert NAMES
    assert [name for name in NAMES if f"| `{name}` |" not in table] == []


@pytest.mark.parametrize("name", NAMES)
def test_a_record_solves_its_instance(instances, name):
    (m, n), *rows = (
        list(map(int, line)) for line in lines_of(instances / "market-split" / f"{name}.dat")
    )
    values = dict(lines_of(RECORDS / f"{name}.sol"))
    x = [int(values[f"x{j + 1}"]) for j in range(n)]
    assert len(rows) == m
    assert set(x) == {0, 1}
    for *row, side in rows:
        assert sum(a * value for a, value in zip(row, x, strict=True)) == side
