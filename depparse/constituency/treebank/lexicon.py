"""A smoothed lexicon: how likely each tag is to produce a word, seen or not."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from depparse.constituency.cfg.unknown import word_classes
from depparse.constituency.stored import indices, numbers, strings
from depparse.support.types import Floats

_RARE = 3  # words seen at most this often stand in for the unseen ones
_CLASS_PRIOR = 4.0  # observations that a class borrows from the next coarser one
_WORD_PRIOR = 0.4  # observations that a word borrows from its class
_CLOSED = 100  # a word seen more often than this keeps to the tags it was seen with
_SPLIT_PRIOR = 4.0  # observations that a word's split tags borrow from the unsplit tag
_NEGLIGIBLE = 1e-4  # tags less probable than this are ruled out

Counts = dict[str, dict[int, float]]


class Lexicon:
    """P(word | tag), by Bayes' rule from a smoothed P(tag | word).

    A word backs off to its classes, fine to coarse. A split tag such as ``IN ^SBAR`` backs off to
    the part before the ``^``.
    """

    def __init__(self, tags: list[str], words: Counts, classes: Counts) -> None:
        self.tags, self._words, self._classes = tags, words, classes
        self._totals = np.zeros(len(tags))
        for counts in words.values():
            self._totals[list(counts)] += list(counts.values())
        if not tags or not (self._totals > 0).all():
            raise ValueError("the lexicon has a tag with no words")
        _, self._base = np.unique([tag.partition("^")[0] for tag in tags], return_inverse=True)
        self._base_totals = np.bincount(self._base, self._totals)
        self._share = self._totals / self._base_totals[self._base]

    @classmethod
    def count(cls, sentences: Iterable[Sequence[tuple[str, str]]]) -> Lexicon:
        """Learn from sentences of ``(word, tag)`` pairs."""
        tokens = [(w, tag, i == 0) for pairs in sentences for i, (w, tag) in enumerate(pairs)]
        tags = sorted({tag for _, tag, _ in tokens})
        number = {tag: index for index, tag in enumerate(tags)}
        frequency = Counter(word for word, _, _ in tokens)
        words: Counts = defaultdict(dict)
        classes: Counts = defaultdict(dict)
        for word, tag, first in tokens:
            rows = [words[word]]
            if frequency[word] <= _RARE:
                rows += [classes[name] for name in word_classes(word, first)]
            for row in rows:
                row[number[tag]] = row.get(number[tag], 0) + 1
        return cls(tags, dict(words), dict(classes))

    def scores(self, words: Sequence[str]) -> Floats:
        """Return log P(word | tag), a row a word and a column a tag; ``-inf`` rules a tag out."""
        table = np.zeros((len(words), len(self.tags)))
        for position, word in enumerate(words):
            first = position == 0 or (position == 1 and not words[0][:1].isalnum())
            table[position] = self._likelihoods(word, first)
        with np.errstate(divide="ignore"):
            return np.log(table)

    def _likelihoods(self, word: str, first: bool) -> Floats:
        guess = self._base_totals / self._base_totals.sum()
        for name in word_classes(word, first):
            seen = np.bincount(self._base, self._dense(self._classes, name))
            guess = (seen + _CLASS_PRIOR * guess) / (seen.sum() + _CLASS_PRIOR)
        split = self._dense(self._words, word)
        if word != word.lower() and (first or (word.isupper() and not split.any())):
            split += self._dense(self._words, word.lower())
        seen = np.bincount(self._base, split)
        total = seen.sum()
        prior = _WORD_PRIOR * (total <= _CLOSED)
        base = (seen + prior * guess) / (total + prior)
        base[(base < _NEGLIGIBLE) & (seen == 0)] = 0
        within = (split + _SPLIT_PRIOR * self._share) / (seen[self._base] + _SPLIT_PRIOR)
        likelihoods: Floats = base[self._base] * within * max(total, 1) / self._totals
        return likelihoods

    def _dense(self, table: Counts, key: str) -> Floats:
        row = np.zeros(len(self.tags))
        for tag, count in table.get(key, {}).items():
            row[tag] = count
        return row

    def store(self) -> dict[str, Any]:
        """Return the counts as JSON."""
        return {"tags": self.tags, "words": _pack(self._words), "classes": _pack(self._classes)}

    @classmethod
    def load(cls, stored: Any) -> Lexicon:
        """Check and restore what `store` returned."""
        tags = strings(stored["tags"])
        return cls(tags, _unpack(stored["words"], len(tags)), _unpack(stored["classes"], len(tags)))


def _pack(table: Counts) -> dict[str, list[Any]]:
    return {
        "keys": [key for key, row in table.items() for _ in row],
        "tags": [tag for row in table.values() for tag in row],
        "counts": [count for row in table.values() for count in row.values()],
    }


def _unpack(stored: Any, size: int) -> Counts:
    keys = strings(stored["keys"])
    tags = indices(stored["tags"], size, (len(keys),))
    counts = numbers(stored["counts"], (len(keys),))
    if not ((counts >= 1) & (counts < 2**53)).all():
        raise ValueError("a count in the lexicon is out of range")
    table: Counts = {}
    for key, tag, count in zip(keys, tags.tolist(), counts.tolist(), strict=True):
        table.setdefault(key, {})[tag] = count
    return table
