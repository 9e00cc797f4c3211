"""Sums over projective trees: Eisner's chart with sum in place of max (Paskin 2001).

The outside pass is the derivative of the inside pass (Eisner 2016): the probability that a span is
used flows down to its parts in proportion to their weight.
"""

import numpy as np

from depparse.decoders.eisner import COMPLETE, COMPLETE_BY_END, INCOMPLETE
from depparse.decoders.log_space import log_dot, share_flow
from depparse.support.deferred import Deferred
from depparse.support.types import Floats


def sum_projective(scores: Floats, single_root: bool) -> tuple[float, Floats]:
    """Return the log partition function and the arc marginals of checked `scores`."""
    size = len(scores)
    inside, flow = np.zeros((3, size, size)), np.zeros((3, size, size))
    _both_passes.compiled(scores, single_root, inside, flow, np.zeros((size, size)))
    # An incomplete span is used exactly when its arc is.
    return float(inside[COMPLETE, 0, -1]), flow[INCOMPLETE].copy()


def _inside_outside(
    scores: Floats, single_root: bool, inside: Floats, flow: Floats, halves: Floats
) -> None:
    size = len(scores)
    complete, incomplete, by_end = inside[COMPLETE], inside[INCOMPLETE], inside[COMPLETE_BY_END]
    for width in range(1, size):
        for left in range(size - width):
            right = left + width
            stop = 1 if single_root and left == 0 else right
            halves[left, right] = log_dot(
                complete[left, left:stop], complete[right, left + 1 : stop + 1], -np.inf
            )
            for head, end, first in ((left, right, left + 1), (right, left, left)):
                incomplete[head, end] = halves[left, right] + scores[head, end]
                words = slice(first, first + width)
                total = log_dot(incomplete[head, words], by_end[end, words], -np.inf)
                complete[head, end] = by_end[end, head] = total

    to_complete, to_incomplete, to_by_end = flow[COMPLETE], flow[INCOMPLETE], flow[COMPLETE_BY_END]
    to_complete[0, size - 1] = 1.0
    for width in range(size - 1, 0, -1):
        for left in range(size - width):
            right = left + width
            for head, end, first in ((left, right, left + 1), (right, left, left)):
                words = slice(first, first + width)
                share_flow(
                    to_complete[head, end] + to_by_end[end, head],
                    complete[head, end],
                    incomplete[head, words],
                    by_end[end, words],
                    to_incomplete[head, words],
                    to_by_end[end, words],
                )
            stop = 1 if single_root and left == 0 else right
            share_flow(
                to_incomplete[left, right] + to_incomplete[right, left],
                halves[left, right],
                complete[left, left:stop],
                complete[right, left + 1 : stop + 1],
                to_complete[left, left:stop],
                to_complete[right, left + 1 : stop + 1],
            )


_both_passes = Deferred(_inside_outside, log_dot, share_flow)
