"""A packed set of derivations, and the best of them under given edge scores.

An item is a symbol over a span, and an edge builds one item from two others by a rule. A gold
tree is a forest with one edge an item, so training and parsing share their kernels.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterator
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from depparse.support.compiling import kernel
from depparse.support.types import Bools, Floats, Ints

NOTHING = 0  # the item that stands as the right child of a unary edge
COPY = -1  # the rule of an edge that passes an item up unchanged, in place of a unary rule


class Forest(NamedTuple):
    """Edges are grouped by parent, and a parent's group comes after those of its children."""

    symbols: Ints  # of each item
    edges: Ints  # rows of (parent, left, right, rule)
    leaves: Ints  # the items that are tagged words
    positions: Ints  # the word of each leaf
    goals: Ints  # one item a sentence

    def keep(self, edges: Bools) -> Forest:
        """Return the forest with only the chosen edges."""
        return self._replace(edges=self.edges.compress(edges, axis=0))


@kernel
def _best_and_total(edges: Ints, scores: Floats, best: Floats, total: Floats) -> None:
    for e in range(len(edges)):
        parent, left, right = edges[e, 0], edges[e, 1], edges[e, 2]
        best[parent] = max(best[parent], scores[e] + best[left] + best[right])
        total[parent] = np.logaddexp(total[parent], scores[e] + total[left] + total[right])


def derivations(forest: Forest, scores: Floats) -> Iterator[tuple[list[int], float]]:
    """Yield derivations, best first, as edges in preorder with a log probability.

    A derivation's probability is proportional to the exponential of its summed edge scores.
    Each one differs from an earlier one by a worse edge at one item, after which all choices
    are the best again (Lawler 1972).
    """
    best = np.full(len(forest.symbols), -np.inf)
    best[NOTHING] = best[forest.leaves] = 0.0
    total = best.copy()
    _best_and_total(forest.edges, scores, best, total)
    goal = int(forest.goals[0])
    if not np.isfinite(best[goal]):
        return
    parents, lefts, rights, _ = forest.edges.T
    through = scores + best[lefts] + best[rights]
    order = np.lexsort((-through, parents))
    order = order[np.isfinite(through[order])]
    bounds = np.searchsorted(parents[order], np.arange(len(best) + 1)).tolist()
    value, left, right = through[order].tolist(), lefts[order].tolist(), rights[order].tolist()

    tie = count()
    # An entry: cost, tie-break, the edges chosen so far, and the items still to expand, as a
    # linked list whose first item takes the edge `choice`.
    agenda: list[tuple[float, int, list[int], int, int, Any]] = [
        (float(total[goal] - best[goal]), next(tie), [], 0, bounds[goal], (goal, None))
    ]
    while agenda:
        cost, _, earlier, shared, forced, pending = heapq.heappop(agenda)
        chosen = earlier[:shared]
        while pending:
            item, rest = pending
            if bounds[item] < bounds[item + 1]:
                choice = forced if len(chosen) == shared else bounds[item]
                if choice + 1 < bounds[item + 1]:
                    worse = cost + value[choice] - value[choice + 1]
                    entry = (worse, next(tie), chosen, len(chosen), choice + 1, pending)
                    heapq.heappush(agenda, entry)
                chosen.append(choice)
                rest = (left[choice], (right[choice], rest))
            pending = rest
        yield order[chosen].tolist(), min(-cost, 0.0)
