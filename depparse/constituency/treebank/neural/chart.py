"""CKY over span scores, with no grammar: the best bracketing, and the sum over all of them.

A bracketing is a set of spans of two or more words, no two of which cross, with the whole sentence
among them. It scores the sum of ``scores[i, j]`` over its spans. A phrase may have any number of
children, and nothing is binarised, so each bracketing has just one derivation:

    children(i, j) = ⊕ over k of run(i, k) ⊗ phrase(k, j)     two or more siblings
    phrase(i, j)   = children(i, j) ⊗ scores[i, j]
    run(i, j)      = children(i, j) ⊕ phrase(i, j)            one or more siblings

For a single word, phrase and run are both one. The chart keeps run(i, j) at ``[i, j]`` and
phrase(i, j) at ``[j, i]``, so the loop over k reads along two rows.
"""

import math

import numpy as np

from depparse.support.deferred import Deferred, afford_interpreting
from depparse.support.types import Floats, Ints

# A term this far below the greatest adds nothing to a sum of doubles.
_NEGLIGIBLE = -40.0


def _fill(scores: Floats, summing: bool) -> Floats:
    size = len(scores)
    chart = np.zeros((size, size))
    for width in range(2, size):
        for i in range(size - width):
            j = i + width
            children = -np.inf
            for k in range(i + 1, j):
                children = max(children, chart[i, k] + chart[j, k])
            either = max(scores[i, j], 0.0)
            if summing:
                total = 0.0
                for k in range(i + 1, j):
                    term = chart[i, k] + chart[j, k] - children
                    if term > _NEGLIGIBLE:
                        total += math.exp(term)
                children += math.log(total)
                either += math.log1p(math.exp(-abs(scores[i, j])))
            chart[i, j] = children + either
            chart[j, i] = children + scores[i, j]
    return chart


def _trace_back(scores: Floats, chart: Floats) -> Ints:
    length = len(scores) - 1
    spans = np.empty((2 * length, 2), np.int64)
    found = 0
    agenda = [(0, length, True)]
    while agenda:
        i, j, is_phrase = agenda.pop()
        if is_phrase or j == i + 1 or scores[i, j] > 0:
            spans[found, 0], spans[found, 1] = i, j
            found += 1
        if j > i + 1:
            split = i + 1
            for k in range(i + 2, j):
                if chart[i, k] + chart[j, k] > chart[i, split] + chart[j, split]:
                    split = k
            agenda.append((i, split, False))
            agenda.append((split, j, True))
    return spans[:found][::-1].copy()


def _outside(scores: Floats, chart: Floats) -> Floats:
    """Pass each item's probability down to its parts, from the widest span to the narrowest."""
    size = len(scores)
    used = np.zeros((size, size))  # laid out as the chart is
    used[size - 1, 0] = 1.0
    found = np.zeros((size, size))
    for width in range(size - 1, 1, -1):
        for i in range(size - width):
            j = i + width
            found[i, j] = used[j, i] + used[i, j] * math.exp(chart[j, i] - chart[i, j])
            reached = used[j, i] + used[i, j]
            if reached < 1e-12:
                continue
            children = chart[j, i] - scores[i, j]
            for k in range(i + 1, j):
                share = reached * math.exp(chart[i, k] + chart[j, k] - children)
                used[i, k] += share
                used[j, k] += share
    return found


_FILL, _TRACE_BACK, _OUTSIDE = Deferred(_fill), Deferred(_trace_back), Deferred(_outside)


def fill(scores: Floats, *, summing: bool) -> Floats:
    """Return the chart of best scores, or of log-sums. ``[-1, 0]`` is the whole sentence's."""
    cheap = afford_interpreting(len(scores) ** 3 // 3)
    return (_FILL.interpreted if cheap else _FILL.compiled)(scores, summing)


def best_spans(scores: Floats) -> Ints:
    """Return the best bracketing's spans, and every single word's, in postorder."""
    chart = fill(scores, summing=False)
    cheap = afford_interpreting(len(scores) ** 2)
    return (_TRACE_BACK.interpreted if cheap else _TRACE_BACK.compiled)(scores, chart)


def marginals(scores: Floats) -> Floats:
    """Return the probability that each span of two or more words is in the bracketing."""
    return _OUTSIDE.compiled(scores, _FILL.compiled(scores, True))
