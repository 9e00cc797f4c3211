"""Feature templates, written as text and hashed to keys.

``s0.word b0.tag`` is one feature: the word at the place called s0 together with the tag at b0.
Commas and line ends separate templates. A model stores its own, so it outlives changes to them.
"""

import copy
import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from depparse.models.linear.weights import Integer, Keys
from depparse.models.linear.words import COLUMNS, MIX, WordTable
from depparse.support.compiling import kernel

_MOST_TEMPLATES, _MOST_ATOMS = 500, 8


class Templates:
    """Templates over named places. ``codes[t]`` is a length, then (place, column) pairs."""

    def __init__(self, text: str, places: Sequence[str]) -> None:
        templates = [each.split() for each in re.split("[,\n]", text) if each.strip()]
        if not 0 < len(templates) <= _MOST_TEMPLATES or max(map(len, templates)) > _MOST_ATOMS:
            raise ValueError("too few or too many feature templates")
        self.text = ", ".join(map(" ".join, templates))
        self.codes = np.zeros((len(templates), 1 + 2 * _MOST_ATOMS), np.uint8)
        for row, template in zip(self.codes, templates, strict=True):
            row[0] = len(template)
            for index, atom in enumerate(template):
                place, column = atom.split(".")
                row[1 + 2 * index], row[2 + 2 * index] = places.index(place), COLUMNS[column]

    def __len__(self) -> int:
        return len(self.codes)

    def only(self, places: Sequence[int], columns: Sequence[int]) -> "Templates":
        """Return the same templates, each cut down to its atoms at these places and columns."""
        cut = copy.copy(self)
        cut.codes = np.zeros_like(self.codes)
        for row, (length, *codes) in zip(cut.codes, self.codes.tolist(), strict=True):
            atoms = zip(codes[: 2 * length : 2], codes[1::2], strict=False)
            kept = [
                code for atom in atoms if atom[0] in places and atom[1] in columns for code in atom
            ]
            row[: 1 + len(kept)] = len(kept) // 2, *kept
        return cut

    def keys(self, words: WordTable, places: NDArray[np.int64]) -> Keys:
        """Return the features of many examples. ``places[example, place]`` is a row of `words`."""
        keys = np.empty((len(places), len(self)), np.int32)
        _hash_examples(words, np.ascontiguousarray(places), self.codes, keys)
        return keys


@kernel
def hash_features(
    words: WordTable,
    places: NDArray[np.int64],
    codes: NDArray[np.uint8],
    first: Integer,
    keys: Keys,
) -> None:
    """Fill `keys` with one for each template, from number `first` on."""
    for template in range(first, first + len(keys)):
        key = (template + 1) * MIX
        for atom in range(codes[template, 0]):
            row = places[codes[template, 1 + 2 * atom]]
            key = (key ^ words[row, codes[template, 2 + 2 * atom]]) * MIX
        keys[template - first] = ((key ^ key >> 32) * MIX >> 33) & 0x7FFFFFFF


@kernel
def _hash_examples(
    words: WordTable, places: NDArray[np.int64], codes: NDArray[np.uint8], keys: Keys
) -> None:
    for example in range(len(places)):
        hash_features(words, places[example], codes, np.int64(0), keys[example])
