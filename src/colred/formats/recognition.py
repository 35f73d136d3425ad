"""Tells SMT-LIB and OPB from the other formats."""

import re

_SMT = r"\s*+(?:;[^\n]*+\s*+)*+\(\s*+(?:set-|declare-|define-|assert|check-sat|push|reset|exit)"
_OPB_TERMS = r"(?:[+-]?[0-9]++[ \t]++~?x[0-9]++\s*+)++"
_OPB = (
    r"\s*+(?:\*[^\n]*+\s*+)*+"
    rf"(?:min:\s*+{_OPB_TERMS};\s*+(?:\*[^\n]*+\s*+)*+)?+{_OPB_TERMS}[<>]?=\s*+[+-]?[0-9]++\s*+;"
)


def logic_format(text: str, file_name: str) -> str | None:
    """`smt`, `opb` or `None`."""
    suffix = re.search(r"\.(smt|opb|lp|mps)2?(\.gz|\.bz2|\.xz)?$", file_name.lower())
    if text.lstrip()[:1] in ("(", ";") and re.match(_SMT, text):
        return "smt"
    if suffix:  # the content alone would take some files of lp_solve for OPB
        return suffix[1] if suffix[1] in ("smt", "opb") and text.strip() else None
    return (
        "opb" if text.startswith("* #variable=") or (";" in text and re.match(_OPB, text)) else None
    )
