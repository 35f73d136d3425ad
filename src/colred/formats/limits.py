"""The most that a file may hold. Digits and single exponents are in `colred.model.numbers`."""

MAX_BYTES = 200_000_000
"""After decompression."""

MAX_ROWS = 2_000_000
MAX_COLUMNS = 2_000_000
MAX_NONZEROS = 10_000_000

FREE_EXPONENT = 400
"""Exponents up to this, which covers every double, may appear any number of times."""

MAX_EXPONENT_TOTAL = 2_000_000
"""For the sum of the larger exponents: eight bytes of `1e100000` make 100,000 digits."""

FREE_SUM_DIGITS = 2_000
MAX_SUM_DIGITS = 20_000_000
"""The same pair for the sums of a variable that an LP row repeats."""

MAX_DEPTH = 1_000_000
"""Of the brackets in an SMT-LIB file."""

MAX_EXPANDED_TERMS = 500_000
"""The terms in the bodies of SMT-LIB functions with parameters, counted at each call."""

MAX_TABLE_LINES = 100_000
MAX_AMOUNT_LENGTH = 1_000
"""For a table of amounts, and the characters of one amount."""
