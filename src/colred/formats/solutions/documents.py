"""Solutions in XML (CPLEX) and JSON (colred and Gurobi)."""

import json
from typing import Any
from xml.parsers import expat

from colred.formats.solutions.entries import Entry, no_solution, require_solved, vector_entries
from colred.formats.text import quoted
from colred.model import InputError


def cplex_entries(text: str) -> list[Entry]:
    """The first solution of a SOL or MST file."""
    solutions: list[list[Entry]] = []
    parser = expat.ParserCreate()

    def start(tag: str, attributes: dict[str, str]) -> None:
        line = parser.CurrentLineNumber
        if tag == "CPLEXSolution":
            solutions.append([])
        elif tag == "header" and len(solutions) == 1:
            require_solved(attributes.get("solutionStatusString", ""), line)
        elif tag == "variable" and solutions:
            solutions[-1].append(
                Entry(attributes.get("name", ""), attributes.get("value", ""), line)
            )

    def refuse_doctype(*_: object) -> None:  # its entities could expand without bound
        raise InputError("a CPLEX solution has no DOCTYPE", line=parser.CurrentLineNumber)

    parser.StartElementHandler, parser.StartDoctypeDeclHandler = start, refuse_doctype
    try:
        parser.Parse(text.lstrip(), True)
    except expat.ExpatError as error:
        cause = f"the XML is cut off or malformed: {expat.ErrorString(error.code)}"
        raise InputError(cause, line=error.lineno) from None
    if not solutions:
        raise InputError("the XML holds no CPLEXSolution", line=1)
    return solutions[0]


def json_entries(text: str, size: int) -> list[Entry]:
    """The output of `--json`, Gurobi's JSON, an object of names and values, or a list of values."""
    document = _load_json(text)
    if isinstance(document, dict) and document.get("format") == "colred map":
        raise InputError("this is a map, not a solution")
    if isinstance(document, dict) and isinstance(document.get("SolutionInfo"), dict):
        return _gurobi_entries(document)
    if isinstance(document, dict) and not isinstance(document.get("solution", ""), str):
        if document["solution"] is None:
            raise no_solution(_text(document.get("status", "null")))
        document = document["solution"]
    if isinstance(document, list):
        return vector_entries([(_text(value), None) for value in document], size)
    if isinstance(document, dict):
        return [Entry(name, _text(value)) for name, value in document.items()]
    raise InputError("expected a JSON object of names and values")


def _gurobi_entries(document: dict[str, Any]) -> list[Entry]:
    info = document["SolutionInfo"]
    if "ObjVal" not in info or info.get("SolCount") == "0":
        status = _text(info.get("Status", "unknown"))
        raise no_solution("infeasible" if status == "3" else f"status {status}")
    try:
        return [
            Entry(_text(item["VarName"]), _text(item["X"])) for item in document.get("Vars", [])
        ]
    except (KeyError, TypeError):
        raise InputError("each of Gurobi's Vars needs a VarName and an X") from None


def _load_json(text: str) -> Any:
    """JSON with its numbers left as text, so that they are read exactly and within the limits."""
    try:
        return json.loads(
            text, parse_int=str, parse_float=str, parse_constant=str, object_pairs_hook=_object
        )
    except json.JSONDecodeError as error:
        cause = f"the JSON is cut off or malformed: {error.msg}"
        raise InputError(cause, line=error.lineno) from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result: dict[str, Any] = {}
    for key, value in pairs:
        if key in result:
            raise InputError(f"{quoted(key)} is given twice")
        result[key] = value
    return result


def _text(value: object) -> str:
    if not isinstance(value, str):
        found = "a nested value" if isinstance(value, list | dict) else json.dumps(value)
        raise InputError(f"expected a number or a name, found {found}")
    return value
