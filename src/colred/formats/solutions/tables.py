"""The solution files of HiGHS and CBC, and the saved output of `colred solve`."""

import re

from colred.formats.solutions.entries import Entry, no_solution, require_solved
from colred.formats.text import quoted
from colred.model import InputError

Lines = list[tuple[int, str]]
"""Numbered lines, stripped and not blank."""


def highs_entries(lines: Lines) -> list[Entry]:
    """HiGHS's default and sparse styles."""
    status = lines[1][1] if len(lines) > 1 else ""
    for place, (number, line) in enumerate(lines):
        if line == "None" or (line == "Infeasible" and place == 1):
            raise no_solution(status, number)
        if heading := re.fullmatch(r"#\s+Columns\s+(-?)([0-9]{1,9})(\s+sparse)?", line):
            body = lines[place + 1 : place + 1 + int(heading[2])]
            if len(body) < int(heading[2]):
                break
            return [_highs_entry(*item, sparse=bool(heading[1] or heading[3])) for item in body]
    raise InputError("the list of columns is cut off", line=lines[-1][0])


def _highs_entry(number: int, line: str, sparse: bool) -> Entry:
    fields = line.rsplit(None, 1 + sparse)
    if len(fields) < 2 + sparse:
        raise InputError(f"expected a name and a value, found {quoted(line)}", line=number)
    return Entry(fields[0], fields[1], number)


def highs_table_entries(lines: Lines) -> list[Entry]:
    """HiGHS's pretty style: index, perhaps a basis status, two bounds, the value, ..., the name."""
    status = next((item for item in lines if item[1].startswith("Model status")), None)
    if status is None:
        raise InputError("the table is cut off", line=lines[-1][0])
    require_solved(status[1], status[0])
    entries = []
    for number, line in lines[2:]:
        if line == "Rows":
            break
        fields = re.sub(r"^[0-9]+\s+[A-Z]{2}\s", "0 ", line).split()
        if len(fields) < 5 or fields[3] in ("Integer", "Continuous"):
            raise no_solution(status[1], number)
        entries.append(Entry(fields[-1], fields[3], number))
    return entries


def cbc_entries(lines: Lines) -> list[Entry]:
    """A status, then index, name, value and dual. Rows, if they are listed, come first."""
    require_solved(lines[0][1], lines[0][0])
    if lines[0][1].startswith("Unbounded"):
        raise no_solution(lines[0][1], lines[0][0])
    entries: list[Entry] = []
    for number, line in lines[1:]:
        fields = line.removeprefix("**").split()
        if len(fields) < 4 or not fields[0].isdigit():
            cause = f"expected an index, a name and two values, found {quoted(line)}"
            raise InputError(cause, line=number)
        if fields[0] == "0":
            entries.clear()
        entries.append(Entry(" ".join(fields[1:-2]), fields[-2], number))
    return entries


def report_entries(lines: Lines) -> list[Entry]:
    """Facts such as `status: optimal`, then `solution:` over `name = value` lines."""
    start = next((k for k, (_, line) in enumerate(lines) if line.startswith("solution")), None)
    if start is None:
        raise no_solution(lines[0][1].partition(" (")[0], lines[0][0])
    number, heading = lines[start]
    if heading == "solution: every variable is 0":
        return []
    entries = []
    for line_number, line in lines[start + 1 :]:
        name, equals, value = line.rpartition(" = ")
        if not equals:
            break
        entries.append(Entry(name, value.partition(" (")[0], line_number))
    if not entries:
        raise no_solution(heading, number)
    return entries
