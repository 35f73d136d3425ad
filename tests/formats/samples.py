"""One small model of each kind, in text and as the problem that the text means."""

import random
from fractions import Fraction

from colred.model import Problem, Row, Variable

MIXED = Problem(
    [
        Variable("x", -2, 4),
        Variable("y", None, None),
        Variable("z", 0, 1),
        Variable("w", 0, Fraction(3, 2), integer=False),
    ],
    [
        Row("cap", [(0, 1), (1, 2), (3, Fraction(1, 10))], None, Fraction(19, 2)),
        Row("gap", [(0, 1), (1, -1)], -3, None),
        Row("sum", [(0, 1000), (2, -7)], 2993, 2993),
    ],
    [(0, 2), (1, 3), (2, -1), (3, Fraction(1, 2))],
    offset=7,
    maximize=True,
)
MIXED_OPTIMUM = [3, 3, 1, Fraction(3, 2)]

LP = """\\ A small mixed model
Maximize
 obj: 2 x + 3 y - z + 0.5 w + 7
Subject To
 cap: x + 2 y + 0.1 w <= 9.5
 gap: x - y >= -3
 sum: 1000 x - 7 z = 2993
Bounds
 -2 <= x <= 4
 y free
 w <= 1.5
Generals
 x y
Binaries
 z
End
"""

MPS = """* A small mixed model
NAME
OBJSENSE
    MAX
ROWS
 N  obj
 L  cap
 G  gap
 E  sum
COLUMNS
    M1        'MARKER'                 'INTORG'
    x         obj                  2   cap                  1
    x         gap                  1   sum               1000
    y         obj                  3   cap                  2
    y         gap                 -1
    z         obj                 -1   sum                 -7
    M2        'MARKER'                 'INTEND'
    w         obj                0.5   cap                0.1
RHS
    RHS       obj                 -7   cap                9.5
    RHS       gap                 -3   sum               2993
BOUNDS
 LO BND       x                   -2
 UP BND       x                    4
 FR BND       y
 BV BND       z
 UP BND       w                  1.5
ENDATA
"""

SYSTEM = Problem.from_arrays([[3, 0, 1200], [-1, 4, 2]], [1206, 4], [1206, 4], upper=[2, 1, 5])

MATRIX = """# A small system
2 3
3 0 1200 1206
-1 4 2 4
BOUNDS 3
2 1 5
"""

SOLUTION = "x 3\ny 3\nz 1\nw 1.5\n"


def random_model(seed):
    """Every kind of bound and row, in numbers that doubles keep."""
    rng = random.Random(seed)

    def number():
        return Fraction(rng.randint(-99, 99), rng.choice([1, 1, 1, 4, 10]))

    def sides(pick):
        low, high = sorted([pick(), pick()])
        return rng.choice(
            [(low, high), (low, low), (None, high), (low, None), (None, None), (0, 1)]
        )

    def terms():
        return [(j, number()) for j in range(size) if rng.random() < 0.6]

    size = rng.randint(1, 6)
    variables = []
    for j in range(size):
        whole = rng.random() < 0.7
        variables.append(Variable(f"v{j}", *sides(lambda: rng.randint(-9, 9)), whole))
    rows = [Row(f"r{i}", terms(), *sides(number)) for i in range(rng.randint(0, 5))]
    return Problem(variables, rows, terms(), rng.choice([0, number()]), rng.random() < 0.5)
