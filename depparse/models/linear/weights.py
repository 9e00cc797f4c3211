"""Weights from features to classes, and the averaged perceptron that learns them.

A feature is a 31-bit key, and 0 stands for no feature. ``slots[slot]`` is (key, start of its row
in `cells`): a hash table whose last slot always stays empty. Rows come in two layouts:

* Most features bear on a few classes. ``cells[start]`` is their number, and a (class, weight) pair
  for each follows. The row at 0 is empty.
* The few that bear on many are the ones met all the time. ``cells[start]`` is `_DENSE`, and a
  weight for every class follows, to be added with vector instructions.

Weights are integers, so a model gives the same scores on every machine.
"""

from typing import TypeAlias

import numpy as np
from numpy import uint64
from numpy.typing import NDArray

from depparse.formats.archive import Archive, Member
from depparse.support.compiling import kernel
from depparse.support.limits import MAX_LINEAR_CLASSES, MAX_LINEAR_WEIGHTS
from depparse.support.types import Floats, Ints

Keys: TypeAlias = NDArray[np.int32]
#: Kernels pass constants as `np.int64`, since numba compiles a callee anew for each plain one.
Integer: TypeAlias = int | np.int64
#: The slots, the cells, and the width: the number of classes, rounded up to whole vectors.
Table: TypeAlias = tuple[NDArray[np.int32], NDArray[np.int16], int]
#: For averaging: each cell's sum of (change * time of change), and the three counters below.
History: TypeAlias = tuple[NDArray[np.float32], NDArray[np.int64]]
CLOCK, _KEYS, _CELLS = range(3)

_LARGEST = 2**15 - 1  # of a weight
_OVERFLOW = 512  # slots past the last home slot, for probes to run into
_DENSE = -1
_DENSE_SHARE = 16  # a row that bears on more than one class in so many is dense


@kernel
def _find(slots: NDArray[np.int32], key: int) -> int:
    slot = key * (len(slots) - _OVERFLOW) >> 31
    while (slots[uint64(slot), 0] != key) & (slots[uint64(slot), 0] != 0):
        slot += 1
    return slot


@kernel
def add_scores(table: Table, keys: Keys, scores: NDArray[np.int32]) -> None:
    """Add the weights of the features `keys` to `scores`, which has the table's width."""
    slots, cells, width = table
    # The time goes on waiting for memory. Short loops without branches let the processor wait for
    # many features at once, and unsigned indices spare numba's test for negative ones.
    rows = np.empty((3, len(keys)), np.uint32)
    sparse = dense = 0
    for i in range(len(keys)):
        rows[0, i] = slots[uint64(keys[i] * (len(slots) - _OVERFLOW) >> 31), 0]
    for i in range(len(keys)):
        rows[0, i] = slots[uint64(_find(slots, keys[i])), 1]
    for i in range(len(keys)):
        rows[1, i] = cells[rows[0, i]]
    # Sort the starts of sparse rows into rows[0], and the first weights of dense ones into rows[2].
    for i in range(len(keys)):
        start, length = rows[0, i], np.int32(rows[1, i])
        rows[0, uint64(sparse)], rows[2, uint64(dense)] = start, start + 1
        sparse += 1 if length > 0 else 0
        dense += 1 if length == _DENSE else 0

    for i in range(0, dense - 3, 4):
        a, b, c, d = rows[2, i], rows[2, i + 1], rows[2, i + 2], rows[2, i + 3]
        for k in range(uint64(width)):
            scores[k] += cells[a + k] + cells[b + k] + cells[c + k] + cells[d + k]
    for i in range(dense - dense % 4, dense):
        a = rows[2, i]
        for k in range(uint64(width)):
            scores[k] += cells[a + k]
    for i in range(sparse):
        start = rows[0, i]
        for pair in range(cells[start]):
            cell = start + 2 * pair + 1
            scores[np.uint16(cells[uint64(cell)])] += cells[uint64(cell + 1)]


@kernel
def update(table: Table, history: History, keys: Keys, target: Integer, promote: bool) -> None:
    """Add 1 to the weight of each feature for one class, or take 1 away."""
    slots, cells, width = table
    totals, counters = history
    change = 1 if promote else -1
    for key in keys:
        slot = _find(slots, key)
        if key == 0 or slot == len(slots) - 1 or counters[_CELLS] + width >= len(cells):
            continue
        start = slots[slot, 1]
        length, pair = cells[start], 0
        while pair < length and cells[start + 2 * pair + 1] != target:
            pair += 1
        if pair == length:
            # Sparse rows have room for 2, 4, 8... pairs. A full one moves to the end.
            if length != 1 and length & (length - 1) == 0:
                dense, moved = length * _DENSE_SHARE >= width, counters[_CELLS]
                for old in range(start + 2, start + 2 * length + 1, 2):
                    new = moved + (1 + cells[old - 1] if dense else old - start)
                    cells[new], totals[new] = cells[old], totals[old]
                    if not dense:
                        cells[new - 1] = cells[old - 1]
                counters[_CELLS] += 1 + (width if dense else 4 * max(1, length))
                counters[_KEYS] += length == 0
                slots[slot, 0], slots[slot, 1], start = key, moved, moved
                length = _DENSE if dense else length
            cells[start] = _DENSE if length == _DENSE else length + 1
            if length != _DENSE:
                cells[start + 2 * pair + 1] = target
        cell = start + (1 + target if length == _DENSE else 2 * pair + 2)
        if abs(cells[cell] + change) <= _LARGEST:
            cells[cell] += change
            totals[cell] += change * counters[CLOCK]


@kernel
def drop_features(keys: Keys, kept: Keys, salt: int, rate: float) -> None:
    """Copy `keys` to `kept`, blanking a share of them that is random, but fixed by `salt`."""
    threshold = int(rate * 2**16)
    for i in range(len(keys)):
        draw = (keys[i] ^ (salt * 0x2545F4914F6CDD1D)) * 0x5851F42D4C957F2D >> 48 & 0xFFFF
        kept[i] = keys[i] * (draw >= threshold)


class Weights:
    """Finished weights. `keys` ascend, and each owns the next `lengths[i]` classes and values."""

    def __init__(self, count: int, keys: Ints, lengths: Ints, classes: Ints, values: Ints) -> None:
        width = _width(count)
        dense = lengths * _DENSE_SHARE > width
        sizes = 1 + np.where(dense, width, 2 * lengths)
        starts = 1 + np.cumsum(sizes) - sizes
        cells = np.zeros(1 + sizes.sum(), np.int16)
        cells[starts] = np.where(dense, _DENSE, lengths)
        firsts, paired = np.repeat(starts + 1, lengths), np.repeat(~dense, lengths)
        where = firsts + np.where(paired, 2 * _positions(lengths) + 1, classes)
        cells[where[paired] - 1] = classes[paired]
        cells[where] = values
        self.count = count
        self.table: Table = _place(keys, starts, 3 * len(keys) + 1), cells, width

    @classmethod
    def quantize(
        cls, count: int, keys: Ints, classes: Ints, values: Floats, most: int
    ) -> "Weights":
        """Keep at most `most` of the largest (key, class, value), given in order of key."""
        sizes = np.abs(values)
        floor = np.partition(sizes, -most - 1)[-most - 1] if len(sizes) > most else 0
        kept = sizes > max(floor, 0.5)
        rounded = np.rint(values[kept]).clip(-_LARGEST, _LARGEST).astype(np.int16)
        unique, lengths = np.unique(keys[kept], return_counts=True)
        return cls(count, unique, lengths, classes[kept], rounded)

    def store(self, name: str) -> dict[str, Member]:
        """Return the archive members. Gaps between keys compress better than keys."""
        keys, classes, where = _list_weights(self.table)
        values = self.table[1][where]
        unique, lengths = np.unique(keys[values != 0], return_counts=True)
        return {
            f"{name}/key-gaps.npy": np.diff(unique, prepend=0).astype(np.int32),
            f"{name}/lengths.npy": lengths.astype(np.int16),
            f"{name}/classes.npy": classes[values != 0].astype(np.int16),
            f"{name}/values.npy": values[values != 0],
        }

    @classmethod
    def load(cls, archive: Archive, name: str, count: int) -> "Weights":
        """Read weights for `count` classes, checking all that the kernels take on trust."""
        gaps = archive.array(f"{name}/key-gaps.npy", np.int32, [None])
        lengths = archive.array(f"{name}/lengths.npy", np.int16, [len(gaps)]).astype(np.int64)
        classes = archive.array(f"{name}/classes.npy", np.int16, [int(lengths.sum())])
        values = archive.array(f"{name}/values.npy", np.int16, [len(classes)])
        keys = np.cumsum(gaps, dtype=np.int64)
        archive.check(len(values) <= MAX_LINEAR_WEIGHTS, f"{name} has too many weights")
        archive.check((gaps > 0).all() and (keys < 2**31).all(), f"{name} has bad feature keys")
        archive.check(((lengths > 0) & (lengths <= count)).all(), f"{name} has bad rows")
        archive.check(0 < count <= MAX_LINEAR_CLASSES, f"{name} has {count} classes")
        archive.check(((classes >= 0) & (classes < count)).all(), f"{name} has bad classes")
        return cls(count, keys, lengths, classes, values)


class Perceptron:
    """Weights in training. Kernels call `update`, and advance the clock once an example."""

    def __init__(self, count: int) -> None:
        self._count = count
        slots = np.zeros((1 + _OVERFLOW, 2), np.int32)
        self.table: Table = slots, np.zeros(1, np.int16), _width(count)
        self.history: History = np.zeros(1, np.float32), np.array([1, 0, 1], np.int64)

    def reserve(self, features: int) -> None:
        """Make room for updates to this many features. Kernels skip an update that cannot fit."""
        (slots, cells, width), (totals, counters) = self.table, self.history
        wanted = int(counters[_KEYS]) + features
        if 2 * wanted > len(slots) - _OVERFLOW:
            slots = _place(*_entries(slots), 4 * wanted)
        used, room = int(counters[_CELLS]), 64 * features + 100 * width
        if used + room > len(cells) and len(cells) < 2**31:
            size = min(2 * (used + room), 2**31)
            cells, totals = np.zeros(size, np.int16), np.zeros(size, np.float32)
            cells[:used], totals[:used] = self.table[1][:used], self.history[0][:used]
        self.table, self.history = (slots, cells, width), (totals, counters)

    def average(self, most: int) -> Weights:
        """Return the mean of the weights over all examples so far, in quarters."""
        keys, classes, where = _list_weights(self.table)
        totals, counters = self.history
        mean = self.table[1][where] - totals[where] / np.float32(counters[CLOCK])
        return Weights.quantize(self._count, keys, classes, 4 * mean, most)


def _width(count: int) -> int:
    return -(-count // 32) * 32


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


def _list_weights(table: Table) -> tuple[Ints, Ints, Ints]:
    """Return the key, the class and the cell of every weight, in order of key."""
    slots, cells, width = table
    keys, starts = _entries(slots)
    dense = cells[starts] == _DENSE
    lengths = np.where(dense, np.int32(width), cells[starts])
    positions, paired = _positions(lengths), np.repeat(~dense, lengths)
    where = np.repeat(starts + 1, lengths) + np.where(paired, 2 * positions + 1, positions)
    return np.repeat(keys, lengths), np.where(paired, cells[where - 1], positions), where


def _positions(lengths: Ints) -> Ints:
    """Count from 0 within each of some consecutive runs."""
    before = (np.cumsum(lengths) - lengths).astype(np.int32)
    return np.arange(lengths.sum(), dtype=np.int32) - np.repeat(before, lengths)
