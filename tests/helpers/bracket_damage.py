"""Seeded damage to a text file, for the readers of trees, head rules and EVALB parameters."""

import io
import random

PIECES = [b"(", b")", b" ", b"\n", b"%", b"#", b"-", b"=", b"\x00", b"\xff", b"()", b"-NONE-", b"9"]


def damaged(data, times):
    rng = random.Random(0)
    for _ in range(times):
        copy = bytearray(data)
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(copy) + 1)
            copy[at : at + rng.choice([0, 1, 1, 8])] = rng.choice([b"", *PIECES])
        yield io.BytesIO(copy)
