"""Compiled comparisons of every sequence in one list with every sequence in another.

Sequences of one length are packed as the columns of an array, so that the innermost loops run
along contiguous memory, over many of them at once.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
from sklearn.preprocessing import normalize

from depparse.support.compiling import kernel
from depparse.support.types import Floats, Ints

_BLOCK = 1024


def _packed(sequences: Sequence[Sequence[Any]]) -> list[tuple[Ints, Ints]]:
    """Return blocks of equal length: their places in the list, and their items[..., sequence]."""
    by_length = defaultdict(list)
    for place, sequence in enumerate(sequences):
        by_length[len(sequence)].append(place)
    blocks: list[tuple[Ints, Ints]] = []
    for places in by_length.values():
        for start in range(0, len(places), _BLOCK):
            block = places[start : start + _BLOCK]
            items = np.moveaxis(np.array([sequences[place] for place in block], np.int32), 0, -1)
            blocks.append((np.array(block), np.ascontiguousarray(items)))
    return blocks


@kernel
def _multiply_overlaps(left: Ints, right: Ints, products: Floats) -> None:
    # K(x, y) = Π_i |x_i ∩ y_i|, where x_i has one value in each slot, or -1 for none.
    length, slots, count = right.shape
    shared = np.empty(count, np.int32)
    for x in range(left.shape[2]):
        for i in range(length):
            shared.fill(0)
            for slot in range(slots):
                value = left[i, slot, x]
                if value >= 0:
                    for y in range(count):
                        shared[y] += right[i, slot, y] == value
            for y in range(count):
                products[x, y] *= shared[y]


def overlap_products(
    left: Sequence[Sequence[Sequence[int]]], right: Sequence[Sequence[Sequence[int]]]
) -> Floats:
    """Return the product over positions of the features in common, or 0 for unequal lengths."""
    gram = np.zeros((len(left), len(right)))
    right_blocks = _packed(right)
    for rows, x in _packed(left):
        for columns, y in right_blocks:
            if len(x) == len(y):
                products = np.ones((len(rows), len(columns)))
                _multiply_overlaps(x, y, products)
                gram[np.ix_(rows, columns)] = products
    return gram


@kernel
def _cell(diagonal: Ints, up: Ints, before: Ints, items: Ints, item: int, cell: Ints) -> None:
    # A loop of its own over narrow integers, so that the compiler does many sequences in one step.
    for y in range(len(cell)):
        gap = np.int16(min(up[y], before[y]) + 1)
        cell[y] = min(gap, np.int16(diagonal[y] + (items[y] != item)))


@kernel
def _levenshtein(left: Ints, right: Ints, distances: Ints) -> None:
    # d[i, j] = min(d[i-1, j] + 1, d[i, j-1] + 1, d[i-1, j-1] + (x_i != y_j)), two rows at a time.
    length, count = right.shape
    above = np.empty((length + 1, count), np.int16)
    row = np.empty((length + 1, count), np.int16)
    for x in range(left.shape[1]):
        for j in range(length + 1):
            row[j].fill(j)
        for i in range(len(left)):
            above, row = row, above
            row[0].fill(i + 1)
            item = left[i, x]
            for j in range(length):
                _cell(above[j], above[j + 1], row[j], right[j], item, row[j + 1])
        for y in range(count):
            distances[x, y] = row[length, y]


def edit_similarities(
    left: Sequence[Sequence[int]], right: Sequence[Sequence[int]], gamma: float
) -> Floats:
    """Return exp(-gamma × edit distance / the longer length). No sequence may be empty."""
    gram = np.empty((len(left), len(right)))
    right_blocks = _packed(right)
    for rows, x in _packed(left):
        for columns, y in right_blocks:
            distances = np.empty((len(rows), len(columns)), np.int32)
            _levenshtein(x, y, distances)
            longer = max(len(x), len(y))
            gram[np.ix_(rows, columns)] = np.exp(-gamma * np.arange(longer + 1) / longer)[distances]
    return gram


def cosines(left: Any, right: Any) -> Floats:
    """Return the cosines of sparse rows, a block at a time: their product is far from sparse."""
    rows, columns = normalize(left), normalize(right).T.tocsr()
    gram = np.empty((left.shape[0], right.shape[0]))
    for start in range(0, len(gram), _BLOCK):
        (rows[start : start + _BLOCK] @ columns).toarray(out=gram[start : start + _BLOCK])
    return gram
