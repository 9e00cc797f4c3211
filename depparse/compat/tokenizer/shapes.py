"""Runs of like characters in the strings that `characters.shape` gives."""

import re
from functools import lru_cache
from itertools import groupby

#: Runs of one class in a shape string. Any other character is a run of its own.
RUN = re.compile(r"A*a[am]*|A[Am]*|9+|x[xm]*|c+|h+|k+|.", re.DOTALL)


@lru_cache(maxsize=10_000)
def outline(classes: str) -> str:
    """A short shape with each run written once: `Aaaa-99` gives `Aa-9`."""
    return "".join(kind for kind, _ in groupby(classes))
