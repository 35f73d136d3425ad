"""Finds what a person typed as arithmetic or as a list, but LP syntax takes for one new name.

Names may hold nearly any character, so `x/2` is a variable to every solver. Such a name counts as
a slip when its pieces are variables of the model, and Bounds or Generals do not list it.
"""

import re
from collections import defaultdict
from collections.abc import Container, Iterator
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from colred.formats.draft import Column, Draft, unsupported
from colred.formats.lp.scanner import TIMES, Scanner
from colred.formats.text import quoted
from colred.model import InputError, Number
from colred.model.numbers import parse_number

_POWERS = "²³⁰¹⁴-⁹"
_LETTERS = "abcdefghijklmnopqrstuvwxyz"  # the module `string` would slow every start
_MARK = rf"[^\w.'’\[\](){{}}]|[{_POWERS}¼-¾⅐-⅞]|\.$"
_NUMBER = r"(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+)(?:[eE][0-9]{1,2})?"
_SCALED = rf"(.+)([/÷{TIMES}])({_NUMBER})"
_ARITHMETIC = rf"/\(?{_NUMBER}\)?$|[÷{TIMES}{_POWERS}]|^[\W_]+$"
# A digit of another script in front, or a bracket without its partner, as in `abs(x - y)`.
_STRAY = r"^\d|[(\[][^)\]]*+$|^[^(\[]*[)\]]"
_LOOK_ALIKES = str.maketrans("аеорсухіѕјοαν", "aeopcyxisjoav", "_")
_MOST_SUSPECTS = 20  # each search is a pass over the file
_FUNCTION = r"(?i:abs|sqrt|exp|log|ln|sin|cos|min|max|sum|mod|floor|ceil|round|pow|not)\((.+)\)"


class Multiple(NamedTuple):
    """What a name such as `x/2` stands for."""

    variable: str
    factor: Number


def find_slips(scanner: Scanner, draft: Draft) -> dict[str, Multiple]:
    """Note or refuse each slip, and return the names that are multiples of a variable."""
    names, multiples = draft.columns, {}
    is_typed = draft.writer is None
    if is_typed:
        _note_twins(scanner, draft)
        _note_misspellings(scanner, draft)
        _note_hyphens(scanner, draft)
    if "".join(names).isascii() and not re.search(r"[^\w\n]", "\n".join(names)):
        return {}
    for name in filter(re.compile(rf"{_MARK}|{_STRAY}|^{_FUNCTION}$").search, names):
        if _is_declared(names[name]):
            continue
        pieces = _pieces(name)
        is_made_of_variables = _are_variables(pieces, names)
        if not is_typed:  # but a person may have edited the file
            if is_made_of_variables and (re.search("[-+*^]", name) or _as_multiple(name, names)):
                _note_new_variable(scanner, draft, name)
        elif multiple := _as_multiple(name, names):
            multiples[name] = multiple
        elif is_made_of_variables and _is_nonlinear(name, pieces):
            raise InputError(unsupported("quadratic terms").cause, line=_line_of(scanner, name))
        elif is_made_of_variables or re.search(rf"{_ARITHMETIC}|{_STRAY}", name):
            _note_new_variable(scanner, draft, name)
    return multiples


def _is_declared(column: Column) -> bool:
    return column.integer or column.lower_at is not None or column.upper_at is not None


def _pieces(name: str) -> list[str]:
    call = re.fullmatch(_FUNCTION, name)
    return [piece for piece in re.split(_MARK, call[1] if call else name) if piece]


def _are_variables(pieces: list[str], names: Container[str]) -> bool:
    """Whether there is a variable among the pieces, and nothing else but numbers."""
    words = [piece for piece in pieces if not re.fullmatch(_NUMBER, piece)]
    return bool(words) and all(word.lstrip("0123456789.") in names for word in words)


def _as_multiple(name: str, names: Container[str]) -> Multiple | None:
    match = re.fullmatch(_SCALED, name)
    if not match or match[1] not in names or not (number := parse_number(match[3])):
        return None
    return Multiple(match[1], Fraction(1) / number if match[2] in "/÷" else number)


def _is_nonlinear(name: str, pieces: list[str]) -> bool:
    is_product = re.search(f"[{TIMES}]", name) and not any(p[0].isdigit() for p in pieces)
    return bool(is_product or re.search(f"[{_POWERS}]", name))


def _note_new_variable(scanner: Scanner, draft: Draft, name: str) -> None:
    if "slip" not in draft.notes:
        advice = "a term is a number and then one variable, as in 0.5 x"
        text = f"{quoted(name)} is read as the name of one new variable; {advice}"
        draft.note("slip", text, _line_of(scanner, name))


def _note_twins(scanner: Scanner, draft: Draft) -> None:
    """A name that stands once, and is another's but for case, `_` or look-alike letters."""
    joined = "\n".join(draft.columns)
    if joined.isascii() and (joined.islower() or joined.isupper()) and "_" not in joined:
        return
    from unicodedata import normalize

    groups = defaultdict(list)
    for name in draft.columns:
        # x_1_12 and x_11_2 are no twins.
        spelling = normalize("NFKC", name).casefold().translate(_LOOK_ALIKES)
        groups[spelling, *re.findall("[0-9]+", name if "_" in name else spelling)].append(name)
    twins = [group for group in groups.values() if len(group) == 2]
    for pair in twins[:_MOST_SUSPECTS]:
        for name, other in (pair[::-1], pair):
            if _note_if_alone(scanner, draft, name, f"the variable {quoted(other)}"):
                return


def _note_misspellings(scanner: Scanner, draft: Draft) -> None:
    """A name that stands once, and is nearly that of an integer variable, or two of them in one."""
    integers = {name for name, column in draft.columns.items() if column.integer}
    suspects = (name for name, column in draft.columns.items() if not _is_declared(column))
    for name in islice(suspects, _MOST_SUSPECTS if integers else 0):
        cuts = range(1, min(len(name), 20))
        if cut := next((k for k in cuts if name[:k] in integers and name[k:] in integers), None):
            meant = f"the product of {quoted(name[:cut])} and {quoted(name[cut:])}"
        elif other := next((n for n in _respellings(name) if n in integers), None):
            meant = f"the variable {quoted(other)}"
        else:
            continue
        if _note_if_alone(scanner, draft, name, meant):
            return


def _respellings(name: str) -> Iterator[str]:
    """The names that are one letter away. Short names, and first letters, differ on purpose."""
    if len(name) > 40 or not re.search(r"[^\W\d_]{4}", name):
        return
    for k in range(1, len(name) + 1):
        head, here, tail = name[:k], name[k : k + 1], name[k + 1 :]
        yield from (head + letter + here + tail for letter in _LETTERS)
        if here.islower():
            yield from (head + tail, head + tail[:1] + here + tail[1:])
            if tail[:1].islower():
                yield from (head + letter + tail for letter in _LETTERS)


def _note_if_alone(scanner: Scanner, draft: Draft, name: str, meant: str) -> bool:
    if len(list(islice(_uses(scanner, name), 2))) != 1 or draft.columns[name].is_unused:
        return False
    text = f"{quoted(name)} stands only here, and is not {meant}"
    draft.note("twin", text, _line_of(scanner, name))
    return True


def _note_hyphens(scanner: Scanner, draft: Draft) -> None:
    """`buy-a` is a difference. That is doubtful if signs have spaces and `buy` is never alone."""
    text = scanner.text
    hyphen = re.search(r"-(?<=[^\W\d]-)(?=[^\W\d])", text)
    if not hyphen or not re.search(" [-+] ", text):
        return
    word = re.search(r"[^\W\d]\w*$", text[max(0, hyphen.start() - 255) : hyphen.start()])
    if word and word[0] in draft.columns:
        uses = list(_uses(scanner, word[0]))
        if all(text.startswith("-", use.end()) for use in uses):
            whole = word[0] + re.split(r"[^\w-]", text[hyphen.start() :][:80])[0]
            note = f"{quoted(whole)} is read as a difference, since a name cannot hold a hyphen"
            draft.note("hyphen", note, scanner.line(hyphen.start()))


def _uses(scanner: Scanner, name: str) -> Iterator[re.Match[str]]:
    # The look-behind comes second, so that the search can skip ahead to the name itself.
    word = re.escape(name)
    return re.finditer(rf"{word}(?<![^\W\d]{word})(?![\w\[(]|[ \t]*:)", scanner.text)


def _line_of(scanner: Scanner, name: str) -> int:
    return scanner.line(next((use.start() for use in _uses(scanner, name)), 0))
