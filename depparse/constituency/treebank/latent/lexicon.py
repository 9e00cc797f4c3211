"""Which latent state of its tag a word prefers.

The estimate of P(state | tag, word) backs off from the word to its ending, to its shape, and to
the tag alone. Each step adds the counts of a narrower class to a few pseudo-counts of the last.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import numpy as np

from depparse.constituency.treebank.latent.tagger import shape
from depparse.support.compiling import kernel
from depparse.support.types import Floats, Ints

_PSEUDO_COUNTS = np.array([1.0, 5.0, 5.0, 1.0])  # of the wider class, at each step


def _classes(word: str) -> tuple[str, ...]:
    pattern = shape(word)
    return "", f"shape {pattern}", f"end {pattern[:1]} {word[-2:].lower()}", f"word {word.lower()}"


class Classes:
    """Numbers each seen pair of a word class and a tag. One more number stands for any other."""

    def __init__(self, names: Sequence[str], tags: Sequence[int]) -> None:
        self.names, self.tags = list(names), list(tags)
        self._rows = {pair: row for row, pair in enumerate(zip(names, tags, strict=True))}

    @staticmethod
    def of(words: Sequence[str], tags: Sequence[int]) -> Classes:
        """Collect the classes of tagged words."""
        types = set(zip(words, tags, strict=True))
        pairs = sorted({(tag, name) for word, tag in types for name in _classes(word)})
        return Classes([name for _, name in pairs], [tag for tag, _ in pairs])

    def rows(self, words: Sequence[str], tags: Sequence[int]) -> Ints:
        """Return the numbers of each tagged word's classes, from wide to narrow."""
        classes = {word: _classes(word) for word in set(words)}
        find, unseen = self._rows.get, len(self.names)
        pairs = zip(words, tags, strict=True)
        rows = [find((name, tag), unseen) for word, tag in pairs for name in classes[word]]
        return np.array(rows, np.int64).reshape(-1, len(_PSEUDO_COUNTS))


def shares(words: Sequence[str], tags: Sequence[int]) -> Floats:
    """Weigh each token in each of its classes: a word counts once in all but its own.

    Unseen words are like rare ones, so frequent words must not swamp the wider classes.
    """
    pairs = list(zip(words, tags, strict=True))
    seen = Counter(pairs)
    weights = np.ones((len(pairs), len(_PSEUDO_COUNTS)), np.float32)
    weights[:, :-1] /= np.array([seen[pair] for pair in pairs])[:, None]
    return weights


@kernel(fastmath=True)
def count_states(rows: Ints, weights: Floats, states: Floats, counts: Floats) -> None:
    """Add each token's state posteriors to the counts of its classes."""
    for token in range(len(rows)):
        for step in range(rows.shape[1]):
            row, weight = rows[token, step], weights[token, step]
            for state in range(states.shape[1]):
                counts[row, state] += weight * states[token, state]


def emissions(
    counts: Floats, priors: Floats, rows: Ints, own: tuple[Floats, Floats] | None = None
) -> Floats:
    """Return P(state | tag, word) / P(state | tag), given the second as a row a token.

    In training, ``own`` holds the tokens' weights and posteriors. Each token is then left out of
    its own estimate, so the grammar learns to trust the lexicon only as far as new text allows.
    """
    weights, states = own or (np.zeros(rows.shape, np.float32), priors)
    result = np.empty_like(priors)
    _back_off(counts, priors, rows, weights, states, _PSEUDO_COUNTS, result)
    return result


@kernel(fastmath=True)
def _back_off(
    counts: Floats,
    priors: Floats,
    rows: Ints,
    weights: Floats,
    states: Floats,
    pseudo_counts: Floats,
    result: Floats,
) -> None:
    width = priors.shape[1]
    for token in range(len(rows)):
        for state in range(width):
            result[token, state] = priors[token, state]
        for step in range(rows.shape[1]):
            row, weight = rows[token, step], weights[token, step]
            pseudo, total = np.float32(pseudo_counts[step]), np.float32(1e-20)
            for state in range(width):
                others = max(counts[row, state] - weight * states[token, state], np.float32(0))
                result[token, state] = others + pseudo * result[token, state]
                total += result[token, state]
            for state in range(width):
                result[token, state] /= total
        for state in range(width):
            result[token, state] /= max(priors[token, state], np.float32(1e-10))
