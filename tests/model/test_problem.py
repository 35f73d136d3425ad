import json
import re
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from scipy import sparse

from colred.model import InputError, Problem, Row, Variable
from colred.model.record import fingerprint, problem_from_record, problem_to_record

MIXED = Problem(
    (Variable("x1", 0, 4), Variable("x2", None, 4, integer=False)),
    (Row("c1", ((0, 2),), 1, None), Row("c2", ((0, Fraction(1, 10)), (1, -3)), None, 5)),
    objective=((1, 7),),
)


@pytest.mark.parametrize("kind", [list, np.array, sparse.csr_array, sparse.coo_matrix])
def test_every_kind_of_matrix_gives_the_same_problem(kind):
    options = {"lower": [0, -np.inf], "upper": 4.0, "integer": np.array([1, 0])}
    sides = [1, None], np.array([np.inf, 5])
    matrix = kind([[2, 0], [0.1, -3]])
    assert Problem.from_arrays(matrix, *sides, objective=(0, 7), **options) == MIXED


def test_terms_are_summed_sorted_and_free_of_zeros():
    assert Row("r", [(2, 0.1), (0, 1), (2, 0.9), (1, 3), (1, -3)]).terms == ((0, 1), (2, 1))


def test_a_problem_without_rows_takes_its_size_from_the_other_parts():
    assert Problem.from_arrays([], objective=[1, 2]).names == ("x1", "x2")


@pytest.mark.parametrize(
    ("matrix", "options", "cause"),
    [
        ([1, 2], {}, "list of rows"),
        ([{0: 5, 1: 7}], {}, "list of rows"),
        (np.ones(2), {}, "two dimensions"),
        ([[1, 2], [3]], {}, "matrix[1] has 1 entries"),
        ([[1, np.nan]], {}, "matrix[0][1]: nan"),
        (sparse.csr_array([[0, np.inf]]), {}, "matrix[0][1]: inf"),
        ([[1, 2]], {"objective": [np.nan, 1]}, "objective[0]: nan"),
        ([[1, 2]], {"row_upper": np.nan}, "upper bound of 'c1'"),
        ([[1, 2]], {"lower": np.inf}, "lower bound of 'x1'"),
        ([[1, 2]], {"lower": np.zeros((2, 2))}, "lower bound of 'x1'"),
        ([[1, 2]], {"upper": [1]}, "upper has 1 entries"),
        ([[1, 2]], {"upper": {0: 5, 1: 7}}, "upper must be a list"),
        ([[1, 2]], {"integer": [1, 2]}, "integer of 'x2'"),
        ([[1, 2]], {"maximize": "min"}, "True or False"),
        ([[1, 2]], {"names": "ab"}, "list of names"),
        ([[1, 2]], {"names": ["a", "a"]}, "two variables"),
    ],
)
def test_bad_arrays_are_refused_with_their_place(matrix, options, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        Problem.from_arrays(matrix, **options)


@pytest.mark.parametrize("terms", [[1, 2], {"x": 1}, {0.5: 1}, {0: np.nan}, {1: 1}, {-1: 1}])
def test_bad_terms_name_their_row(terms):
    with pytest.raises(InputError, match="row 'r'"):
        Problem([Variable("x")], [Row("r", terms)])


def test_a_record_survives_json():
    from_numpy = Problem(
        [Variable(7, integer=np.True_)], [Row(1, {np.int64(0): 10**5000})], maximize=np.True_
    )
    for problem in MIXED, replace(MIXED, offset=2**53 + 1, name="é"), from_numpy:
        text = json.dumps(problem_to_record(problem))
        assert problem_from_record(json.loads(text, parse_int=lambda s: int(float(s)))) == problem


def test_a_damaged_record_is_an_input_error():
    record = problem_to_record(MIXED)
    for key in record:
        with pytest.raises(InputError, match="lacks the key"):
            problem_from_record({name: record[name] for name in record if name != key})
        for wrong in None, 1.5, [[]]:
            with pytest.raises(InputError):
                problem_from_record(record | {key: wrong})


def test_the_fingerprint_ignores_the_title_alone():
    assert fingerprint(replace(MIXED, name="other")) == fingerprint(MIXED)
    changes = [{}, {"offset": 1}, {"maximize": True}, {"objective": ()}, {"rows": MIXED.rows[:1]}]
    assert len({fingerprint(replace(MIXED, **change)) for change in changes}) == len(changes)
