"""One amount as people write it: `1,234.50`, `1.234,50 €`, `($12)`, `12-`."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from colred.formats import limits
from colred.formats.numerals import MINUS_SIGNS
from colred.formats.text import quoted
from colred.model import InputError, Number
from colred.model.numbers import parse_number

MARKS = {".": "point", ",": "comma"}

_CODES = (
    "USD|EUR|GBP|CHF|JPY|CNY|RMB|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|RON|BRL|MXN|ZAR|HKD|SGD|"
    r"KRW|TRY|RUB|AED|ILS|[Kk]r\.?|S?Fr\.?|Rs\.?|zł|Kč|Ft|lei|円|元"
)
_CURRENCY = re.compile(rf"(?:US|AU|CA|NZ|HK|[ACRS])?\$|[¢-¥\u20a0-\u20c0฿￥]|{_CODES}")
_SYMBOLS = {"EUR": "€", "GBP": "£", "USD": "$", "US$": "$", "JPY": "¥", "INR": "₹"}
_FULL_WIDTH = str.maketrans("．，（）＋－＄", ".,()+-$")
_INVISIBLE = re.compile("[\u200b-\u200f\u202a-\u202e\u2060\ufeff]")
_SHAPE = re.compile(r"([^0-9.,]*+)((?:[0-9.,'’_]|\s(?=[0-9]))++)([eE][+-]?[0-9]{1,2})?+([^0-9]*+)")
_SIGNS = {"": 1, "+": 1, "-": -1, "()": -1, "(-)": -1}


def _digits(mark: str) -> re.Pattern[str]:
    group = r"[,'’_\s]" if mark == "." else r"[.'’_\s]"
    # India groups all but the last three digits in twos.
    whole = (
        rf"[0-9]*|[1-9][0-9]{{0,2}}(?:{group}[0-9]{{3}})+|[1-9][0-9]?(?:,[0-9]{{2}})+,[0-9]{{3}}"
    )
    return re.compile(rf"({whole})(?:[{mark}]([0-9]*))?")


_DIGITS = {mark: _digits(mark) for mark in MARKS}


class Money(NamedTuple):
    values: dict[str, Number]
    """The value under each decimal mark with which the text makes sense."""
    currency: str


@lru_cache(maxsize=4096)
def parse_money(text: str) -> Money | None:
    if len(text) > limits.MAX_AMOUNT_LENGTH:
        return None
    if not text.isascii():  # the digits of other scripts, and full-width forms
        text = re.sub(r"\d", lambda digit: str(int(digit[0])), text).translate(_FULL_WIDTH)
    # A spreadsheet marks a number that is stored as text with ' or ="...".
    text = re.sub(r"""^'|^="(.*)"$""", r"\1", _INVISIBLE.sub("", text).strip())
    currencies = {_SYMBOLS.get(found, found) for found in _CURRENCY.findall(text)}
    shape = _SHAPE.fullmatch(re.sub(f"[{MINUS_SIGNS}]", "-", _CURRENCY.sub("", text)))
    if not shape or len(currencies) > 1 or not re.search("[0-9]", shape[2]):
        return None
    before, digits, exponent, after = shape.groups("")
    if after.strip() == "-" and digits[-1] in MARKS:  # `120,-` is a round amount
        after = ""
    if (sign := _SIGNS.get("".join((before + after).split()))) is None:
        return None
    values = {}
    for mark, pattern in _DIGITS.items():
        if found := pattern.fullmatch(digits):
            whole = re.sub("[^0-9]", "", found[1])
            values[mark] = sign * parse_number(f"0{whole}.{found[2] or 0}{exponent}")
    return Money(values, "".join(currencies)) if values else None


def is_currency(text: str) -> bool:
    return bool(_CURRENCY.fullmatch(text))


def read_column(
    cells: Sequence[tuple[int, str]], mark: str | None
) -> tuple[list[Number], str | None]:
    """The values of cells, each given with its line, and the decimal mark if they show it."""
    parsed = [(line, text, _required(text, line)) for line, text in cells]
    shown = "" if mark is None else f"the decimal mark is given as a {MARKS[mark]}"
    currency = ""
    for line, text, money in parsed:
        if mark is None and len(money.values) == 1:
            (mark,) = money.values
            shown = f"{quoted(text)} in line {line} has a decimal {MARKS[mark]}"
        if mark is not None and mark not in money.values:
            raise InputError(f"{quoted(text)} does not fit the other amounts: {shown}", line=line)
        currency = currency or money.currency
        if money.currency not in ("", currency):
            raise InputError(f"the amounts mix {currency} and {money.currency}", line=line)
    return [_value(text, money, mark, line) for line, text, money in parsed], mark


def read_target(text: str, mark: str | None) -> Number:
    """The table's decimal mark settles a target that could be read in two ways."""
    try:
        return _value(text, _required(text, None), mark, None)
    except InputError as error:
        raise InputError(f"the target: {error.cause}") from None


def _required(text: str, line: int | None) -> Money:
    if (money := parse_money(text)) is not None:
        return money
    cause = f"{quoted(text)} is not an amount"
    if "%" in text:
        cause += ": it has a % sign"
    elif len(text) > limits.MAX_AMOUNT_LENGTH:
        cause += f": it is past the limit of {limits.MAX_AMOUNT_LENGTH:,} characters"
    elif re.search(r"(?i)[0-9]\s*[cd]r\b", text):
        cause += ": CR and DR have either sign; write a minus"
    raise InputError(cause, line=line)


def _value(text: str, money: Money, mark: str | None, line: int | None) -> Number:
    if mark in money.values:
        return money.values[mark]
    if len(readings := set(money.values.values())) > 1:
        used = "comma" if "," in text else "point"
        raise InputError(
            f"{quoted(text)} is ambiguous: its {used} may mark decimals or thousands; "
            "say which mark is the decimal one with --decimal . or --decimal ,",
            line=line,
        )
    return readings.pop()
