import random
from fractions import Fraction

import numpy as np
import pytest

from colred.model import CheckError, InputError, Problem, require_solution, violations
from colred.model.batch import PointBatch, exact_product, require_solutions, satisfied

PAY = Problem.from_arrays([[2, 5]], 20, 20, upper=5)


def test_each_kind_of_violation_is_named_with_its_amount():
    assert violations(PAY, [5, 2]) == []
    assert list(map(str, violations(PAY, [6, 0.25]))) == [
        "row c1 is 13.25, below its lower bound 20 by 6.75",
        "variable x1 is 6, above its upper bound 5 by 1",
        "variable x2 is 0.25, which is 0.25 from an integer",
    ]


def test_there_is_no_tolerance():
    problem = Problem.from_arrays([[1]], None, 10**30, integer=False)
    require_solution(problem, [10**30])
    with pytest.raises(CheckError, match="row c1"):
        require_solution(problem, [10**30 + Fraction(1, 10**30)])


@pytest.mark.parametrize("point", [[5], [5, 2, 0], [5, np.nan]])
def test_a_malformed_point_is_bad_input(point):
    with pytest.raises(InputError):
        violations(PAY, point)


@pytest.mark.parametrize("size", [3, 2**25, 2**52, 10**40])
@pytest.mark.parametrize(
    ("kind", "ends"),
    [
        (np.int8, (-127, 0, 126)),
        (np.uint8, (1, 254)),
        (np.int32, (2**26, -(2**31) + 1)),
        (np.int64, (0, 2**53, 2**63 - 2, -(2**63) + 1)),
        (object, (0, 10**30)),
    ],
)
def test_a_batch_is_judged_as_its_points_are(kind, ends, size):
    rng, verdicts = random.Random(size), set()
    for _ in range(40):
        centre = [rng.choice(ends) for _ in range(2)]
        points = [(centre[0] + i, centre[1] + j) for i in (-1, 0, 1) for j in (-1, 0, 1)]
        row = [Fraction(rng.randint(-size, size), rng.choice([1, 3])), rng.choice([0, 1])]
        level = row[0] * centre[0] + row[1] * centre[1]

        def side(value, sign):
            gap = rng.choice([None, 0, 0, 1, Fraction(1, 2), -1, 10**50])
            return None if gap is None else value + sign * gap

        bounds = {"lower": [side(x, -1) for x in centre], "upper": [side(x, 1) for x in centre]}
        problem = Problem.from_arrays([row], side(level, -1), side(level, 1), **bounds)
        expected = [not violations(problem, point) for point in points]
        assert satisfied(problem, np.array(points, dtype=kind)).tolist() == expected
        verdicts |= set(expected)
    assert verdicts == {True, False}


@pytest.mark.parametrize("large", [2**53 - 2, 2**53 - 1, 2**53, 2**63])
def test_products_are_exact_around_the_end_of_doubles(large):
    assert exact_product(np.array([[1, 1]]), [[large, 1]]).tolist() == [[large + 1]]


def test_a_batch_gives_python_integers_and_names_a_bad_point():
    batch = PointBatch(np.array([[5, 2], [0, 4], [1, 1]], dtype=np.int8))
    assert list(batch[:2]) == [batch[0], batch[1]] == [(5, 2), (0, 4)]
    assert type(batch[0][0]) is int
    require_solutions(PAY, batch[:2])
    require_solutions(PAY, batch[:0])
    with pytest.raises(CheckError, match="row c1 is 7"):
        require_solutions(PAY, batch)
