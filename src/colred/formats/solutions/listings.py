"""The solution files of GLPK, and what lp_solve prints."""

import re
from itertools import takewhile

from colred.formats.solutions.entries import Entry, no_solution
from colred.formats.solutions.tables import Lines
from colred.formats.text import quoted
from colred.model import InputError

_GLPK_MARKS = ("*", "B", "NL", "NU", "NF", "NS")
_CUT_OFF = "the solution is cut off"


def glpk_report_entries(lines: Lines) -> list[Entry]:
    """The table of `glpsol -o`: number, name, a mark and the value. Long names stand alone."""
    for number, line in lines[:8]:
        if line.startswith("Status:") and not re.search(r"\b(OPTIMAL|FEASIBLE)$", line):
            raise no_solution(" ".join(line.split()[1:]), number)
    start = next((k for k, (_, line) in enumerate(lines) if "No. Column name" in line), None)
    if start is None or lines[-1][1] != "End of output":
        raise InputError(_CUT_OFF, line=lines[-1][0])
    entries, body = [], iter(lines[start + 2 : -1])
    for number, line in body:
        fields = line.split()
        if not fields[0].isdigit():
            break
        rest = fields[2:] or next(body, (0, ""))[1].split()
        if len(fields) < 2 or not (rest := [word for word in rest if word not in _GLPK_MARKS]):
            raise InputError(f"expected a name and a value, found {quoted(line)}", line=number)
        entries.append(_whole_entry(fields[1], rest[0], number, "use glpsol -w, not -o"))
    return entries


def glpk_raw_entries(lines: Lines, size: int) -> list[Entry]:
    """The file of `glpsol -w`, which knows the columns by their numbers."""
    records = [(number, line.split()) for number, line in lines if line[0] in "sj"]
    if not records or len(head := records[0][1]) < 6 or lines[-1][1] != "e o f":
        raise InputError(_CUT_OFF, line=lines[-1][0])
    if head[4] not in ("o", "f") or (head[1] == "bas" and head[5] == "n"):
        status = next((line for _, line in lines if "Status:" in line), head[4])
        raise no_solution(status.split(":")[-1], records[0][0])
    place = 3 if head[1] == "bas" else 2  # a basic solution has a status before the value
    entries = []
    for index, (number, fields) in enumerate(records[1:]):
        if len(fields) <= place or fields[:2] != ["j", str(index + 1)]:
            raise InputError(f"expected the value of column {index + 1}", line=number)
        entries.append(Entry(index, fields[place], number))
    if len(entries) == size + 1 and entries[-1].value == "1":  # it carries the constant
        entries.pop()
    if len(entries) != size:
        cause = f"the file has {len(entries)} columns, but the model has {size} variables"
        raise InputError(f"{cause}; is this another model's solution?", line=records[0][0])
    return entries


def lp_solve_entries(lines: Lines) -> list[Entry]:
    """`name value` lines under their heading, and above those of the constraints."""
    headings = [k for k, (_, line) in enumerate(lines) if line == "Actual values of the variables:"]
    if not headings:
        if lines[-1][1].startswith("This problem is "):
            raise no_solution(lines[-1][1], lines[-1][0])
        raise InputError("the values of the variables are missing; run lp_solve with -S3")
    rows = ((number, line.split()) for number, line in lines[headings[-1] + 1 :])
    body = takewhile(lambda row: len(row[1]) == 2 and row[1][1] != "value", rows)
    advice = "use a solver that prints every digit"
    return [_whole_entry(name, value, number, advice) for number, (name, value) in body]


def _whole_entry(name: str, value: str, line: int, advice: str) -> Entry:
    """These print six digits, so from a million up even an integer is lost."""
    if re.fullmatch(r"-?[0-9]\.[0-9]{1,5}e\+[0-9]+", value):
        cause = f"the value {value} of {quoted(name)} is rounded to six digits; {advice}"
        raise InputError(cause, line=line)
    return Entry(name, value, line)
