"""Sums over all trees: Tutte's matrix-tree theorem, as Koo et al. (2007) apply it to parsing.

The partition function is the determinant of the graph's Laplacian. Ordinary Gaussian elimination
subtracts nearly equal numbers when two words prefer each other, and loses every digit once they do
so by 37. Here words are eliminated in the manner of Grassmann, Taksar and Heyman (1985), which only
adds, multiplies and divides, so it can run on logarithms. Removing word k, last to first:

    pivot(k)      = sum over the remaining heads h of weight(h, k)
    weight(h, d) += weight(h, k) * weight(k, d) / pivot(k)

The determinant is the product of the pivots, and the marginals are its logarithmic derivatives.
For a single root, arcs from ROOT are taken as infinitely light: they count in the last pivot only.
"""

import math

import numpy as np

from depparse.decoders.log_space import log_dot, share_flow
from depparse.support.deferred import Deferred
from depparse.support.types import Floats

# Both planes are indexed [remaining word, k]: its arc into k over the pivot, and its arc out of k.
_INTO, _OUT_OF = 0, 1


def sum_non_projective(scores: Floats, single_root: bool, top: int) -> tuple[float, Floats]:
    """Return the log partition function and the arc marginals of checked `scores`.

    `top` is a dependent of ROOT in some tree. It goes last, so that no earlier pivot is zero.
    """
    size = len(scores)
    order = np.arange(size)
    order[1], order[top] = top, 1
    scores = scores.take(order, 0).take(order, 1)
    weights, flow = np.zeros((2, size, size)), np.zeros((2, size, size))
    pivots, marginals = np.zeros(size), np.zeros((size, size))
    _both_passes.compiled(scores, single_root, weights, pivots, flow, marginals)
    return float(pivots.sum()), marginals.take(order, 0).take(order, 1)


def _sum_and_differentiate(
    scores: Floats,
    single_root: bool,
    weights: Floats,
    pivots: Floats,
    flow: Floats,
    marginals: Floats,
) -> None:
    _eliminate(scores, single_root, weights, pivots)
    _differentiate(scores, single_root, weights, pivots, flow, marginals)


def _eliminate(scores: Floats, single_root: bool, weights: Floats, pivots: Floats) -> None:
    into, out_of = weights[_INTO], weights[_OUT_OF]
    ones = np.zeros(len(scores))
    for k in range(len(scores) - 1, 0, -1):
        # The updates to k's arcs from all the words removed so far are summed in one go.
        gone = slice(k + 1, len(scores))
        for other in range(k):
            into[other, k] = log_dot(into[other, gone], out_of[k, gone], scores[other, k])
            if other:
                out_of[other, k] = log_dot(into[k, gone], out_of[other, gone], scores[k, other])
        first = 1 if single_root and k > 1 else 0
        pivots[k] = log_dot(into[first:k, k].copy(), ones, -np.inf)
        for other in range(k):
            into[other, k] -= pivots[k]


def _differentiate(
    scores: Floats,
    single_root: bool,
    weights: Floats,
    pivots: Floats,
    flow: Floats,
    marginals: Floats,
) -> None:
    """Put the words back, dividing each arc's probability among the paths that it stands for."""
    into, out_of = weights[_INTO], weights[_OUT_OF]
    to_into, to_out_of = flow[_INTO], flow[_OUT_OF]
    for k in range(1, len(scores)):
        gone = slice(k + 1, len(scores))
        to_pivot = 1.0
        for other in range(k):
            to_pivot -= to_into[other, k]
        for other in range(k):
            if other or k == 1 or not single_root:
                to_into[other, k] += to_pivot * math.exp(into[other, k])
            for head, word, used, total in (
                (other, k, to_into[other, k], into[other, k] + pivots[k]),
                (k, other, to_out_of[other, k], out_of[other, k]),
            ):
                if used > 0 and total > -np.inf:
                    marginals[head, word] = used * math.exp(min(scores[head, word] - total, 0.0))
                    share_flow(
                        used,
                        total,
                        into[head, gone],
                        out_of[word, gone],
                        to_into[head, gone],
                        to_out_of[word, gone],
                    )


_both_passes = Deferred(_sum_and_differentiate, _eliminate, _differentiate, log_dot, share_flow)
