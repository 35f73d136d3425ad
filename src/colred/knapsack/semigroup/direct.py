"""Two and three weights, in time polynomial in their digits."""

import math


def of_two(a: int, b: int) -> int:
    """Sylvester's formula, for coprime weights."""
    return a * b - a - b


def of_three(a: int, b: int, c: int) -> int:
    """Rødseth's continued fraction, for weights without a common divisor."""
    common = math.gcd(a, b)
    a, b = a // common, b // common
    return common * _of_three_coprime(a, b, c) + (common - 1) * c


def _of_three_coprime(a: int, b: int, c: int) -> int:
    # Each pair (s, t) has s b = t c modulo a. s falls and t rises until s b <= t c.
    (s0, t0), (s1, t1) = (a, 0), (c * pow(b, -1, a) % a, 1)
    while (excess := s1 * b - t1 * c) > 0:
        fall, rise = s0 - s1, t1 - t0
        if fall <= s1:
            # A run of quotients 2 is an arithmetic progression, and can be exponentially long.
            steps = min(s1 // fall, -(-excess // (fall * b + rise * c)))
            s1, t1 = s1 - steps * fall, t1 + steps * rise
            s0, t0 = s1 + fall, t1 - rise
        else:
            quotient = -(-s0 // s1)
            (s0, t0), (s1, t1) = (s1, t1), (quotient * s1 - s0, quotient * t1 - t0)
    return b * (s0 - 1) + c * (t1 - 1) - min(b * s1, c * t0) - a
