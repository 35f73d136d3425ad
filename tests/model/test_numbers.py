from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from colred.files.json_text import dumps, loads
from colred.model import InputError
from colred.model.numbers import exact, format_number, parse_number, primitive_scale, to_json


@pytest.mark.parametrize(
    ("given", "value"),
    [
        (0.1, Fraction(1, 10)),
        (np.float32(0.1), Fraction(1, 10)),
        (1e23, 10**23),
        (-0.0, 0),
        (True, 1),
        (np.True_, 1),
        (np.uint64(2**64 - 1), 2**64 - 1),
        (np.array(2.5), Fraction(5, 2)),
        (Fraction(6, 3), 2),
        (Decimal("1.50E+2"), 150),
        (" -2/6 ", Fraction(-1, 3)),
        ("1D3", 1000),
        (".5e-1", Fraction(1, 20)),
        ("+7.", 7),
    ],
)
def test_values_become_exact_and_whole_ones_become_int(given, value):
    assert (exact(given), type(exact(given))) == (value, type(value))


@pytest.mark.parametrize(
    "given",
    [np.nan, -np.inf, Decimal("NaN"), None, 1j, [1], "", ".", "1/0", "1_0", "1,5", "٣", "1e999999"],
)
def test_what_is_no_finite_number_is_refused(given):
    with pytest.raises(InputError):
        exact(given)


@pytest.mark.parametrize("digits", [599, 600, 601, 4301, 20_001])
def test_long_numbers_are_read_and_printed(digits):
    text, value = "-1" + "0" * (digits - 2) + "3", -(10 ** (digits - 1)) - 3
    assert parse_number(text) == value
    assert format_number(value) == text
    assert to_json(Fraction(value, 2)) == f"{text}/2"
    data = {"a\n": [value, 1.5, None, True, {"b": "é"}]}
    assert text in dumps(data)
    assert loads(dumps(data)) == data


def test_primitive_scale_gives_coprime_integers():
    assert primitive_scale([Fraction(2, 3), Fraction(-4, 5), 0]) == Fraction(15, 2)
    assert primitive_scale([0, 0]) == primitive_scale([]) == 1


def test_bad_json_is_an_input_error():
    with pytest.raises(InputError, match="map, line 2: not valid JSON"):
        loads('{"a":\n}', "map")
    with pytest.raises(InputError, match="nested too deeply"):
        loads("[" * 200_000)
