"""Fuzzes one target: `python -m fuzz.worker TARGET CORPUS [libFuzzer's flags]`."""

import random
import re
import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["colred"]):
    from fuzz.targets import TARGETS, feed

_WORD = re.compile(rb"\w+|\s+|.", re.DOTALL)
_AWKWARD = b"0 -1 1e30 -inf 1e-99999 1/0 1/3 nan null true [] {} 999999999999 \xff".split()


def main() -> None:
    name, corpus, *flags = sys.argv[1:]
    with tempfile.TemporaryDirectory() as folder:
        # colred imports most of itself lazily, which making and trying the seeds brings about.
        with atheris.instrument_imports(include=["colred"]):
            target = TARGETS[name](Path(folder))
            for number, seed in enumerate(target.seeds):
                feed(target, seed)
                Path(corpus, f"seed-{number}").write_bytes(seed)
        words = sorted({*_AWKWARD, *(word for s in target.seeds for word in _WORD.findall(s))})

        def mutate(data: bytes, most: int, seed: int) -> bytes:
            """Changing whole words gets past a parser's first checks more often than bytes do."""
            rng, parts = random.Random(seed), _WORD.findall(data)
            if not parts or rng.random() < 0.4:
                return bytes(atheris.Mutate(data, most))
            place = rng.randrange(len(parts))
            parts[place : place + rng.randint(0, 2)] = rng.choices(words, k=rng.randint(0, 2))
            return b"".join(parts)[:most]

        arguments = [sys.argv[0], corpus, *flags]
        atheris.Setup(arguments, lambda data: feed(target, data), custom_mutator=mutate)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
