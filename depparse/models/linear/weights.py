"""Sparse weights from features to classes, and the averaged perceptron that learns them.

A feature is a 31-bit key, and 0 stands for no feature. Most features bear on two or three classes
out of hundreds, so a feature's weights are a short row of (class, weight) pairs:

* ``slots[slot]`` is (key, start of its row): a hash table whose last slot always stays empty.
* ``pairs[start]`` holds the row's length, and its pairs follow. Row 0 is the empty row.

Weights are integers, so training and parsing give the same result on every machine.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from depparse._compile import kernel
from depparse._types import Floats, Ints
from depparse.formats.archive import Archive, Member

Keys: TypeAlias = NDArray[np.int32]
Table: TypeAlias = tuple[NDArray[np.int32], NDArray[np.int16]]
#: For averaging: each pair's sum of (change * time of change), and the three counters below.
History: TypeAlias = tuple[NDArray[np.int64], NDArray[np.int64]]
CLOCK, _KEYS, _PAIRS = range(3)

LARGEST = 2**15 - 1  # of a class, and of a weight
_OVERFLOW = 512  # slots past the last home slot, for probes to run into


@kernel
def _find(slots: NDArray[np.int32], key: int) -> int:
    slot = key * (len(slots) - _OVERFLOW) >> 31
    while slots[slot, 0] != key and slots[slot, 0] != 0:
        slot += 1
    return slot


@kernel
def score_classes(table: Table, keys: Keys, scores: NDArray[np.int32]) -> None:
    """Set each class's score to the sum of its weights over the features `keys`."""
    slots, pairs = table
    # The first loop guesses that each key is in its home slot. Having no branches, it lets the
    # processor wait for all the cache misses at once.
    rows = np.empty((len(keys), 3), np.int32)
    for i in range(len(keys)):
        home = keys[i] * (len(slots) - _OVERFLOW) >> 31
        rows[i, 0], rows[i, 1], rows[i, 2] = (
            slots[home, 0],
            slots[home, 1],
            pairs[slots[home, 1], 0],
        )
    for target in range(len(scores)):
        scores[target] = 0
    for i in range(len(keys)):
        start, length = rows[i, 1], rows[i, 2]
        if rows[i, 0] != keys[i]:
            start = slots[_find(slots, keys[i]), 1]
            length = pairs[start, 0]
        # Unsigned indices spare numba's test for negative ones.
        for pair in range(np.uint32(start + 1), np.uint32(start + 1 + length)):
            scores[np.uint16(pairs[pair, 0])] += pairs[pair, 1]


@kernel
def update(table: Table, history: History, keys: Keys, target: int, promote: bool) -> None:
    """Add 1 to the weight of each feature for one class, or take 1 away."""
    slots, pairs = table
    totals, counters = history
    change = 1 if promote else -1
    for key in keys:
        slot = _find(slots, key)
        start = slots[slot, 1]
        length = pairs[start, 0]
        if key == 0 or slot == len(slots) - 1 or counters[_PAIRS] + 2 * length + 3 > len(pairs):
            continue
        pair = start + 1
        while pair <= start + length and pairs[pair, 0] != target:
            pair += 1
        if pair > start + length:
            # Rows have room for 2, 4, 8... pairs. A full one moves to the end.
            if length != 1 and length & (length - 1) == 0:
                moved = counters[_PAIRS]
                for i in range(1, length + 1):
                    pairs[moved + i, 0] = pairs[start + i, 0]
                    pairs[moved + i, 1] = pairs[start + i, 1]
                    totals[moved + i] = totals[start + i]
                counters[_PAIRS] += 1 + max(2, 2 * length)
                counters[_KEYS] += length == 0
                slots[slot, 0], slots[slot, 1] = key, moved
                start, pair = moved, moved + length + 1
            pairs[start, 0], pairs[pair, 0] = length + 1, target
        if abs(pairs[pair, 1] + change) <= LARGEST:
            pairs[pair, 1] += change
            totals[pair] += change * counters[CLOCK]


@kernel
def drop_features(keys: Keys, kept: Keys, salt: int, rate: float) -> None:
    """Copy `keys` to `kept`, blanking a share of them that is random, but fixed by `salt`."""
    threshold = int(rate * 2**16)
    for i in range(len(keys)):
        draw = (keys[i] ^ (salt * 0x2545F4914F6CDD1D)) * 0x5851F42D4C957F2D >> 48 & 0xFFFF
        kept[i] = keys[i] if draw >= threshold else 0


class Weights:
    """Finished weights. `keys` ascend, and each owns the next `lengths[i]` classes and values."""

    def __init__(self, keys: Ints, lengths: Ints, classes: Ints, values: Ints) -> None:
        starts = 1 + np.cumsum(lengths + 1, dtype=np.int64) - (lengths + 1)
        pairs = np.zeros((1 + len(keys) + len(values), 2), np.int16)
        pairs[starts, 0] = lengths
        where = _row_items(starts, lengths)
        pairs[where, 0], pairs[where, 1] = classes, values
        self.table: Table = _place(keys, starts, 3 * len(keys) + 1), pairs

    @classmethod
    def quantize(cls, keys: Ints, classes: Ints, values: Floats, most: int) -> "Weights":
        """Keep at most about `most` of the largest (key, class, value), given in order of key."""
        sizes = np.abs(values)
        floor = np.partition(sizes, -most)[-most] if len(sizes) > most else 0
        rounded = np.rint(values).clip(-LARGEST, LARGEST).astype(np.int16)
        kept = (sizes >= floor) & (rounded != 0)
        unique, lengths = np.unique(keys[kept], return_counts=True)
        return cls(unique, lengths, classes[kept], rounded[kept])

    def store(self, name: str) -> dict[str, Member]:
        """Return the archive members. Gaps between keys compress better than keys."""
        keys, lengths, where = _rows(self.table)
        return {
            f"{name}/key-gaps.npy": np.diff(keys, prepend=0).astype(np.int32),
            f"{name}/lengths.npy": lengths.astype(np.int16),
            f"{name}/classes.npy": self.table[1][where, 0],
            f"{name}/values.npy": self.table[1][where, 1],
        }

    @classmethod
    def load(cls, archive: Archive, name: str, class_count: int) -> "Weights":
        """Read weights, checking all that the kernels take on trust."""
        gaps = archive.array(f"{name}/key-gaps.npy", np.int32, [None])
        lengths = archive.array(f"{name}/lengths.npy", np.int16, [len(gaps)]).astype(np.int64)
        classes = archive.array(f"{name}/classes.npy", np.int16, [int(lengths.sum())])
        values = archive.array(f"{name}/values.npy", np.int16, [len(classes)])
        keys = np.cumsum(gaps, dtype=np.int64)
        archive.check((gaps > 0).all() and (keys < 2**31).all(), f"{name} has bad feature keys")
        archive.check(((lengths > 0) & (lengths <= class_count)).all(), f"{name} has bad rows")
        archive.check(0 < class_count <= LARGEST, f"{name} has {class_count} classes")
        archive.check(((classes >= 0) & (classes < class_count)).all(), f"{name} has bad classes")
        return cls(keys, lengths, classes, values)


class Perceptron:
    """Weights in training. Kernels call `update`, and advance the clock once an example."""

    def __init__(self) -> None:
        self.table: Table = np.zeros((1 + _OVERFLOW, 2), np.int32), np.zeros((1, 2), np.int16)
        self.history: History = np.zeros(1, np.int64), np.array([1, 0, 1], np.int64)

    def reserve(self, features: int) -> None:
        """Make room for updates to this many features. Kernels skip an update that cannot fit."""
        (slots, pairs), (totals, counters) = self.table, self.history
        wanted = int(counters[_KEYS]) + features
        if 2 * wanted > len(slots) - _OVERFLOW:
            slots = _place(*_entries(slots), 4 * wanted)
        used = int(counters[_PAIRS])
        if used + 32 * features > len(pairs):
            size = 2 * used + 64 * features
            pairs, totals = np.zeros((size, 2), np.int16), np.zeros(size, np.int64)
            pairs[:used], totals[:used] = self.table[1][:used], self.history[0][:used]
        self.table, self.history = (slots, pairs), (totals, counters)

    def average(self, most: int) -> Weights:
        """Return the mean of the weights over all examples so far, in quarters."""
        keys, lengths, where = _rows(self.table)
        pairs, (totals, counters) = self.table[1][where], self.history
        mean = pairs[:, 1] - totals[where] / counters[CLOCK]
        return Weights.quantize(np.repeat(keys, lengths), pairs[:, 0], 4 * mean, most)


def _place(keys: Ints, starts: Ints, size: int) -> NDArray[np.int32]:
    """Build the hash table of ascending keys: each takes its home, or the next slot free."""
    homes, ranks = keys.astype(np.int64) * size >> 31, np.arange(len(keys))
    places = np.maximum.accumulate(homes - ranks) + ranks
    if (places - homes >= _OVERFLOW - 1).any():
        raise ValueError("the feature keys are bunched, as hashes never are")
    slots = np.zeros((size + _OVERFLOW, 2), np.int32)
    slots[places, 0], slots[places, 1] = keys, starts
    return slots


def _entries(slots: NDArray[np.int32]) -> tuple[Ints, Ints]:
    """Return the keys in order, and the starts of their rows."""
    used = np.flatnonzero(slots[:, 0])
    used = used[np.argsort(slots[used, 0], kind="stable")]
    return slots[used, 0], slots[used, 1]


def _rows(table: Table) -> tuple[Ints, Ints, Ints]:
    """Return the keys in order, the lengths of their rows, and where all their pairs are."""
    keys, starts = _entries(table[0])
    lengths = table[1][starts, 0].astype(np.int64)
    return keys, lengths, _row_items(starts, lengths)


def _row_items(starts: Ints, lengths: Ints) -> Ints:
    before = np.cumsum(lengths) - lengths
    return np.repeat(starts + 1 - before, lengths) + np.arange(lengths.sum())
