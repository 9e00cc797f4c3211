"""The first pass of coarse-to-fine parsing: an exhaustive chart under the unsplit grammar.

Each span has two layers. The lower holds tags and the results of binary rules; the upper holds
those again, and the results of one unary chain. Only edges whose posterior passes a threshold
enter the forest that the split grammars see.
"""

from __future__ import annotations

import math

import numpy as np

from depparse.constituency.treebank.latent.backbone import Backbone
from depparse.constituency.treebank.latent.forest import COPY, NOTHING, Forest
from depparse.support.compiling import kernel
from depparse.support.limits import MAX_CHART_ENTRIES
from depparse.support.types import Floats, Ints

_EDGES_A_WORD = 10_000

# The lower layer as [start, end, symbol]; the upper as [start, symbol, end] and again as
# [end, symbol, start]; each symbol's last end from a start, and its first start from an end.
_Chart = tuple[Floats, Floats, Floats, Ints, Ints]


def longest_sentence(backbone: Backbone) -> int:
    """Return the greatest number of words whose tables, six in all, are within the limit."""
    return math.isqrt(MAX_CHART_ENTRIES // (6 * (backbone.goal + 1))) - 1


def likely_forest(backbone: Backbone, tags: Floats, threshold: float) -> Forest | None:
    """Return the likely edges of a sentence, given a score for each of its words and tags.

    The scores are ratios, P(tag | word) / P(tag), which keep a whole sentence's score near one:
    so the chart needs no logarithms.
    """
    length, size = len(tags), backbone.goal + 1
    lower = np.zeros((length + 1, length + 1, size))
    lower[np.arange(length), np.arange(length) + 1, : tags.shape[1]] = tags
    by_start, by_end = np.zeros((2, length + 1, size, length + 1))
    rules, weights = backbone.rules, backbone.weights
    # The furthest that each symbol reaches from each position bounds the splits worth trying.
    reach = np.zeros((length + 1, size), np.int64), np.full((length + 1, size), length, np.int64)
    chart = lower, by_start, by_end, *reach
    _inside(rules, weights, backbone.by_right, chart)
    total = weights[backbone.starts] @ by_start[0, rules[backbone.starts, 1], length]
    if not 1e-290 < total < 1e290:
        return None
    edges: Ints = np.empty((_EDGES_A_WORD * length, 4), np.int64)
    used = -1
    while used < 0:
        # Going down, an item's outside score is nonzero once a kept edge has reached it.
        outside = np.zeros((length + 1, length + 1, 2, size))
        outside[0, length, 0, backbone.goal] = 1 / total
        used = _outside(rules, weights, *backbone.by_parent, chart, outside, threshold, edges)
        threshold *= 10
    if not used:
        return None
    edges, places = _renumber(edges[:used], outside.size)
    starts, ends, layers, symbols = np.unravel_index(places, outside.shape)
    leaves = np.flatnonzero((ends == starts + 1) & (layers == 0) & (symbols < backbone.tags))
    return Forest(symbols, edges, leaves, starts[leaves], edges[-1:, 0].copy())


@kernel
def _renumber(edges: Ints, size: int) -> tuple[Ints, Ints]:
    """Return the edges from the bottom up, over consecutive items, and each item's chart place."""
    numbers = np.zeros(size, np.int32)
    places = np.full(3 * len(edges) + 1, NOTHING)
    result, items = np.empty_like(edges), 1
    for e in range(len(edges)):
        old = len(edges) - 1 - e
        for column in range(3):
            place = edges[old, column]
            if place != NOTHING and not numbers[place]:
                numbers[place], places[items] = items, place
                items += 1
            result[e, column] = numbers[place]
        result[e, 3] = edges[old, 3]
    return result, places[:items]


@kernel(fastmath=True)
def _inside(rules: Ints, weights: Floats, by_right: Ints, chart: _Chart) -> None:
    lower, by_start, by_end, last_end, first_start = chart
    length, size = len(lower) - 1, lower.shape[2]
    for width in range(1, length + 1):
        for i in range(length - width + 1):
            j = i + width
            # lower[i, j, A] += P(A -> B C) * sum over k of upper[i, k, B] upper[k, j, C]
            for right in range(size):
                low, left, children = max(i + 1, first_start[j, right]), -1, 0.0
                if low >= j:
                    continue
                for rule in range(by_right[right], by_right[right + 1]):
                    if rules[rule, 1] != left:
                        left, children = rules[rule, 1], 0.0
                        for k in range(np.uint64(low), np.uint64(min(j, last_end[i, left] + 1))):
                            children += by_start[i, left, k] * by_end[j, right, k]
                    if children > 0:
                        lower[i, j, rules[rule, 0]] += weights[rule] * children
            for rule in range(by_right[size], len(rules)):
                by_start[i, rules[rule, 0], j] += weights[rule] * lower[i, j, rules[rule, 1]]
            for symbol in range(size):
                by_start[i, symbol, j] += lower[i, j, symbol]
                if by_start[i, symbol, j] > 0:
                    by_end[j, symbol, i] = by_start[i, symbol, j]
                    last_end[i, symbol], first_start[j, symbol] = j, i


@kernel(fastmath=True)
def _outside(
    rules: Ints,
    weights: Floats,
    order: Ints,
    bounds: Ints,
    chart: _Chart,
    outside: Floats,
    threshold: float,
    edges: Ints,
) -> int:
    """Fill ``edges`` from the top down, and return how many there are; -1 if too many."""
    lower, by_start, by_end, last_end, first_start = chart
    length, size = len(lower) - 1, lower.shape[2]
    goal, flat, used = size - 1, outside.reshape(-1), 0

    def place(i: int, j: int, layer: int, symbol: int) -> int:
        return int(((i * (length + 1) + j) * 2 + layer) * size + symbol)

    def add(at: int, parent: int, left: int, right: int, rule: int) -> int:
        row = min(at, len(edges) - 1)
        edges[row, 0], edges[row, 1], edges[row, 2], edges[row, 3] = parent, left, right, rule
        return at + 1

    for n in range(bounds[2 * goal + 1], bounds[2 * goal + 2]):
        rule = order[n]
        above = outside[0, length, 0, goal] * weights[rule]
        if above * by_start[0, rules[rule, 1], length] > threshold:
            child = place(0, length, 1, rules[rule, 1])
            flat[child] += above
            used = add(used, place(0, length, 0, goal), child, NOTHING, rule)
    for width in range(length, 0, -1):
        for i in range(length - width + 1):
            j = i + width
            for symbol in range(goal):
                parent = place(i, j, 1, symbol)
                if flat[parent] == 0:
                    continue
                if flat[parent] * lower[i, j, symbol] > threshold:
                    outside[i, j, 0, symbol] += flat[parent]
                    used = add(used, parent, place(i, j, 0, symbol), NOTHING, COPY)
                for n in range(bounds[2 * symbol + 1], bounds[2 * symbol + 2]):
                    rule = order[n]
                    above, left = flat[parent] * weights[rule], rules[rule, 1]
                    if above * lower[i, j, left] > threshold:
                        outside[i, j, 0, left] += above
                        used = add(used, parent, place(i, j, 0, left), NOTHING, rule)
            for symbol in range(goal):
                parent = place(i, j, 0, symbol)
                if flat[parent] == 0:
                    continue
                for n in range(bounds[2 * symbol], bounds[2 * symbol + 1]):
                    rule = order[n]
                    left, right = rules[rule, 1], rules[rule, 2]
                    above, children = flat[parent] * weights[rule], 0.0
                    low, high = max(i + 1, first_start[j, right]), min(j, last_end[i, left] + 1)
                    # One vectorised sum rules out all the splits of most rules.
                    for k in range(np.uint64(low), np.uint64(high)):
                        children += by_start[i, left, k] * by_end[j, right, k]
                    if above * children <= threshold:
                        continue
                    for k in range(low, high):
                        if above * by_start[i, left, k] * by_end[j, right, k] > threshold:
                            outside[i, k, 1, left] += above * by_end[j, right, k]
                            outside[k, j, 1, right] += above * by_start[i, left, k]
                            first, second = place(i, k, 1, left), place(k, j, 1, right)
                            used = add(used, parent, first, second, rule)
    return used if used <= len(edges) else -1
