"""Rescoring of sentence breaks by the network, where the tokenizer is in doubt."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from depparse.support.types import Floats


class BreakPolicy(NamedTuple):
    """When to ask the network, and how far to trust it. All values concern log-odds."""

    #: The tokenizer's word is final at or below `never`, and at or above `always`.
    never: float
    always: float
    #: Between them, the result is ``share * network + (1 - share) * tokenizer + bias``.
    share: float
    bias: float


def rescore(
    network: Callable[[Sequence[str]], Floats],
    policy: BreakPolicy,
    forms: Sequence[str],
    odds: Floats,
) -> Floats:
    """Revise the log-odds of a break after each word. `network` gives its own for a passage.

    A passage runs from one certain break to the next, so that the network reads whole sentences, as
    it did in training, and skips the many passages that hold no doubtful gap.
    """
    revised = np.array(odds, np.float64)
    start, doubtful = 0, []
    last = len(forms) - 1
    for gap in [*np.flatnonzero(revised[:last] > policy.never).tolist(), last]:
        if gap < last and revised[gap] < policy.always:
            doubtful.append(gap)
            continue
        if doubtful:
            own_odds = network(forms[start : gap + 1])
            for each in doubtful:
                mixed = policy.share * own_odds[each - start] + (1 - policy.share) * revised[each]
                revised[each] = mixed + policy.bias
        start, doubtful = gap + 1, []
    return revised
