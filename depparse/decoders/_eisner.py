"""The best projective tree: Eisner (1996), in O(n³).

A span has its head at one end. It is *complete* if the head has all its dependents on that side,
and *incomplete* if it holds the arc from the head to the other end, whose far side comes later:

    incomplete(h, d) = score(h, d) + max over k of complete(left, k) + complete(right, k + 1)
    complete(h, e)   = max over d of incomplete(h, d) + complete(d, e)

where left and right are h and d in order. ROOT is position 0. For a single root, an arc from ROOT
may only take k = 0, which leaves no room for an earlier dependent of ROOT.
"""

import numpy as np
from numpy.typing import ArrayLike

from depparse._types import Floats, Ints
from depparse.decoders._deferred import Deferred
from depparse.decoders._scores import LARGEST_SCORE, as_matrix, refusal

# The planes of a chart. The first two are indexed [head, other end]. The third is the first
# transposed, so that every inner loop runs along two rows.
COMPLETE, INCOMPLETE, COMPLETE_BY_END = 0, 1, 2


def eisner(scores: ArrayLike, *, single_root: bool = True) -> Ints:
    """Return the heads of the highest-scoring projective tree, in O(n³) time.

    >>> scores = [[0, 9, 10, 9], [0, 0, 20, 3], [0, 30, 0, 30], [0, 11, 0, 0]]
    >>> eisner(scores).tolist()
    [-1, 2, 0, 2]
    """
    matrix = as_matrix(scores)
    heads = np.empty(len(matrix), np.int64)
    if not search.compiled(matrix, bool(single_root), heads):
        raise refusal(matrix, single_root=single_root, projective=True)
    return heads


def _search(scores: Floats, single_root: bool, heads: Ints) -> bool:
    """Fill `heads`. False if a score is invalid or there is no tree."""
    size = len(scores)
    for head in range(size):
        for word in range(1, size):
            if not scores[head, word] <= LARGEST_SCORE and head != word:
                return False
    chart = _fill_chart(scores, single_root)
    if chart[COMPLETE, 0, size - 1] == -np.inf:
        return False
    _backtrack(chart, single_root, heads)
    return True


def _fill_chart(scores: Floats, single_root: bool) -> Floats:
    size = len(scores)
    chart = np.zeros((3, size, size))
    complete, incomplete, by_end = chart[COMPLETE], chart[INCOMPLETE], chart[COMPLETE_BY_END]
    for width in range(1, size):
        for left in range(size - width):
            right = left + width
            splits = 1 if single_root and left == 0 else width
            halves = _best_sum(complete, left, left, complete, right, left + 1, splits)
            incomplete[left, right] = halves + scores[left, right]
            best = _best_sum(incomplete, left, left + 1, by_end, right, left + 1, width)
            complete[left, right] = by_end[right, left] = best
            if left:
                incomplete[right, left] = halves + scores[right, left]
                best = _best_sum(incomplete, right, left, by_end, left, left, width)
                complete[right, left] = by_end[left, right] = best
    return chart


def _best_sum(
    a: Floats, row_a: int, from_a: int, b: Floats, row_b: int, from_b: int, count: int
) -> float:
    first, second = a[row_a, from_a:], b[row_b, from_b:]
    best = -np.inf
    for k in range(count):
        total = first[k] + second[k]
        best = total if total > best else best
    return best


def _backtrack(chart: Floats, single_root: bool, heads: Ints) -> None:
    """Find the best split again for the 2n spans of the best tree: cheaper than back-pointers."""
    complete, incomplete = chart[COMPLETE], chart[INCOMPLETE]
    heads[0] = -1
    # A stack of complete spans. Each one that is taken off gives one arc and three more spans.
    span_head = np.empty(2 * len(heads) + 1, np.int64)
    span_end = np.empty(2 * len(heads) + 1, np.int64)
    span_head[0], span_end[0] = 0, len(heads) - 1
    pending = 1
    while pending:
        pending -= 1
        head, end = span_head[pending], span_end[pending]
        if head == end:
            continue
        word, best = end, -np.inf
        for k in range(min(head + 1, end), max(head - 1, end) + 1):
            if incomplete[head, k] + complete[k, end] > best:
                word, best = k, incomplete[head, k] + complete[k, end]
        heads[word] = head
        left, right = min(head, word), max(head, word)
        split, best = left, -np.inf
        for k in range(left, 1 if single_root and left == 0 else right):
            if complete[left, k] + complete[right, k + 1] > best:
                split, best = k, complete[left, k] + complete[right, k + 1]
        span_head[pending], span_end[pending] = word, end
        span_head[pending + 1], span_end[pending + 1] = left, split
        span_head[pending + 2], span_end[pending + 2] = right, split + 1
        pending += 3


search = Deferred(_search, _fill_chart, _best_sum, _backtrack)
fill_chart = Deferred(_fill_chart, _best_sum)
