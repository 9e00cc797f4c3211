"""A log-linear model of a word's tag, from its spelling and its neighbours.

A small treebank leaves one word in eight unseen, and many more seen with only some of their
tags. Features let those words borrow from all the others.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from depparse.constituency.stored import strings
from depparse.support.compiling import kernel
from depparse.support.types import Floats, Ints

_EPOCHS = 12
_RATE = 0.3
_DROPOUT = 0.25
_STEP = 0.0625  # weights are stored as multiples of this, in one byte
_MOST_WEIGHTS = 30_000_000
_SUFFIXES = [(n, f"s{n} ") for n in (1, 2, 3, 4)]
_PREFIXES = [(n, f"p{n} ") for n in (2, 3, 4)]
_RUNS = re.compile(r"(.)\1+")


@lru_cache(maxsize=1 << 14)
def shape(word: str) -> str:
    """Return the word's pattern of capitals, small letters, digits and marks: ``Xx-d``."""
    kinds = (
        "X" if c.isupper() else "x" if c.isalpha() else "d" if c.isdigit() else c for c in word
    )
    return _RUNS.sub(r"\1", "".join(kinds))[:6]


def _features(words: Sequence[str]) -> list[list[str]]:
    """List each word's features. The first two name the word itself.

    A stored tagger holds these names, so none may be respelled.
    """
    lower = ["", "", *(word.lower() for word in words), "", ""]
    shapes = ["", *map(shape, words), ""]
    rows = []
    for i, word in enumerate(words):
        far_before, before, this, after, far_after = lower[i : i + 5]
        starts = not any(map(str.isalnum, before)) and before != ","
        rows.append(
            [
                f"w {word}",
                f"l {this}",
                f"shape {shapes[i + 1]} {starts}",
                f"case {word[:1].isupper()} {this[-1:]} {'-' in word}",
                *[mark + this[-n:] if len(this) > n else mark for n, mark in _SUFFIXES],
                *[mark + this[:n] if len(this) > n else mark for n, mark in _PREFIXES],
                f"-1 {before}",
                f"+1 {after}",
                f"-2 {far_before}",
                f"+2 {far_after}",
                f"-1s {before[-2:]}",
                f"+1s {after[-2:]}",
                f"-1w {before} {this}",
                f"+1w {this} {after}",
                f"shapes {' '.join(shapes[i : i + 3])}",
            ]
        )
    return rows


class Tagger:
    """A row of weights a feature, and a last row of zeros for the features that it lacks."""

    def __init__(self, features: Sequence[str], weights: Any) -> None:
        self._rows = {feature: row for row, feature in enumerate(features)}
        self._weights = weights

    @staticmethod
    def train(sentences: list[list[str]], tags: Ints, size: int, seed: int) -> Tagger:
        """Learn from sentences, and the tags of all their words as numbers below ``size``."""
        rows = [row for words in sentences for row in _features(words)]
        seen = Counter(feature for row in rows for feature in row)
        names = sorted(
            feature
            for feature, count in seen.most_common(_MOST_WEIGHTS // size)
            if count > 1 or feature.startswith(("w ", "l "))
        )
        tagger = Tagger(names, None)
        table = tagger._lookup(rows)
        weights = np.zeros((len(names) + 1, size), np.float32)
        squares = np.full_like(weights, 0.1)
        # Hiding a rare word now and then teaches the other features to stand in for it.
        hide = np.array([0.5 / (0.5 + seen[row[1]]) for row in rows])
        random = np.random.default_rng(seed)
        for _ in range(_EPOCHS):
            dropped = random.random(table.shape) < _DROPOUT
            dropped[:, :2] = (random.random(len(rows)) < hide)[:, None]
            order = random.permutation(len(rows))
            _adagrad(np.where(dropped, len(names), table)[order], tags[order], weights, squares)
        weights[[not name.startswith(("w ", "l ")) for name in names] + [True]] *= 1 - _DROPOUT
        tagger._weights = np.clip(np.rint(weights / _STEP), -127, 127).astype(np.int8)
        return tagger

    def probabilities(self, words: Sequence[str]) -> Floats:
        """Return P(tag | word, context), a row a word."""
        scores = self._weights[self._lookup(_features(words))].sum(axis=1, dtype=np.int16) * _STEP
        odds: Floats = np.exp(scores - scores.max(axis=1, keepdims=True))
        odds /= odds.sum(axis=1, keepdims=True)
        return odds

    def _lookup(self, rows: list[list[str]]) -> Ints:
        find, missing = self._rows.get, len(self._rows)
        return np.array([[find(feature, missing) for feature in row] for row in rows])

    def store(self) -> tuple[list[str], Any]:
        """Return the arguments of ``load``."""
        return list(self._rows), self._weights

    @staticmethod
    def load(features: Any, weights: Any, size: int) -> Tagger:
        """Rebuild a stored tagger of ``size`` tags."""
        names = strings(features)
        if weights.dtype != np.int8 or weights.shape != (len(names) + 1, size):
            raise ValueError("the tagger's weights do not fit its features")
        return Tagger(names, weights)


@kernel(fastmath=True)
def _adagrad(features: Ints, tags: Ints, weights: Floats, squares: Floats) -> None:
    missing, size = len(weights) - 1, weights.shape[1]
    error = np.empty(size, np.float32)
    for token in range(len(tags)):
        for tag in range(size):
            error[tag] = 0
        for row in features[token]:
            for tag in range(size):
                error[tag] += weights[row, tag]
        largest, total = error[tags[token]], np.float32(0)
        for tag in range(size):
            largest = max(largest, error[tag])
        for tag in range(size):
            error[tag] = np.exp(error[tag] - largest)
            total += error[tag]
        for tag in range(size):
            error[tag] /= total
        error[tags[token]] -= 1
        for row in features[token]:
            if row != missing:
                for tag in range(size):
                    squares[row, tag] += error[tag] * error[tag]
                    weights[row, tag] -= np.float32(_RATE) * error[tag] / np.sqrt(squares[row, tag])
