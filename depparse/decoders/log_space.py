"""Sums of products of weights that are kept as logarithms, and their derivatives."""

import math

import numpy as np

from depparse.support.kernel_helpers import jitable
from depparse.support.types import Floats

# A term this far below the largest cannot change a float64 sum.
_NEGLIGIBLE = -45.0
_NEGLIGIBLE_FLOW = math.exp(_NEGLIGIBLE)


@jitable
def log_dot(first: Floats, second: Floats, extra: float) -> float:
    """Return ``log(exp(extra) + sum(exp(first + second)))``."""
    largest = extra
    for k in range(len(first)):
        largest = max(largest, first[k] + second[k])
    if largest == -np.inf:
        return largest
    total = math.exp(extra - largest) if extra > -np.inf else 0.0
    for k in range(len(first)):
        term = first[k] + second[k] - largest
        if term > _NEGLIGIBLE:
            total += math.exp(term)
    return largest + math.log(total)


@jitable
def share_flow(
    flow: float, total: float, first: Floats, second: Floats, to_first: Floats, to_second: Floats
) -> None:
    """Run `log_dot` backwards: divide the probability `flow` of its result among the terms."""
    if flow > _NEGLIGIBLE_FLOW and total > -np.inf:
        for k in range(len(first)):
            term = first[k] + second[k] - total
            if term > _NEGLIGIBLE:
                share = flow * math.exp(min(term, 0.0))
                to_first[k] += share
                to_second[k] += share
