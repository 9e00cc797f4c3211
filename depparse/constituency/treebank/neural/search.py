"""The most probable labelled trees of one sentence.

P(tree) = P(bracketing) · ∏ P(label | span) · ∏ P(tag | word), which sums to one over all trees.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from depparse.constituency.interface import Parse
from depparse.constituency.parsers.forest import NO_RULE, Edge, Node
from depparse.constituency.parsers.k_best import distinct_trees
from depparse.constituency.treebank.neural import chart
from depparse.constituency.treebank.neural.spans import Chain, build
from depparse.constituency.treebank.transforms import HIDDEN, ROOT, unbinarize
from depparse.support.types import Floats, Ints
from depparse.tree import Tree

# Searches after which a sentence is so unclear that labelling all its spans is quicker.
_MOST_SEARCHES = 12
# Spans that are labelled at once, which bounds the memory.
_SPANS_AT_ONCE = 4096


class Vocabulary(NamedTuple):
    """The tags, and the labels of spans. The first label is the empty chain."""

    tags: Sequence[str]
    labels: Sequence[Chain]


class Scores(NamedTuple):
    """What a network says of one sentence."""

    #: ``[word, tag]``: log-probabilities.
    tags: Floats
    #: ``[start, end]``, as `chart` takes them.
    spans: Floats
    #: From arrays of starts and ends to a row of labels' log-probabilities for each span.
    labels: Callable[[Ints, Ints], Floats]


class Search:
    """Finds the best trees exactly, though it labels few spans.

    A label can only lower a span's score, so a span counts in full until it has one. CKY runs,
    the spans that it chose are labelled, and it runs again until it chooses no new span.
    """

    def __init__(self, vocabulary: Vocabulary, words: Sequence[str], scores: Scores) -> None:
        self._vocabulary, self._words, self._scores = vocabulary, words, scores
        self._log_total = float(chart.fill(scores.spans, summing=True)[-1, 0])
        self._labelled = scores.spans.copy()  # with each best label's score, once that is known
        np.fill_diagonal(self._labelled[:, 1:], 0)  # a word is in every tree
        self._best_label = np.full(scores.spans.shape, -1, np.int32)

    def best(self, k: int) -> list[Parse]:
        """Return up to `k` distinct trees, best first."""
        first = self._first()
        if k == 1:
            return [first]
        self._label_all()
        forest = _Forest(self._vocabulary, self._words, self._scores, self._labelled)
        # Rounding and ties must not make the best tree depend on `k`.
        rest = [
            Parse(tree, min(score - self._log_total, first.log_probability))
            for tree, score in distinct_trees(forest, self._restore, k)
            if tree != first.tree
        ]
        return [first, *rest][:k]

    def _first(self) -> Parse:
        for _ in range(_MOST_SEARCHES):
            spans = chart.best_spans(self._labelled)
            new = spans[self._best_label[spans[:, 0], spans[:, 1]] < 0]
            if not len(new):
                break
            self._label(new[:, 0], new[:, 1])
        else:
            self._label_all()
            spans = chart.best_spans(self._labelled)
        tags, labels = self._vocabulary
        start, end = spans.T
        tree = build(
            self._words,
            [tags[tag] for tag in self._scores.tags.argmax(1).tolist()],
            zip(spans.tolist(), [labels[n] for n in self._best_label[start, end]], strict=True),
        )
        score = self._labelled[start, end].sum() + self._scores.tags.max(1).sum(dtype=np.float64)
        return Parse(self._restore(tree), min(float(score) - self._log_total, 0.0))

    def _label(self, start: Ints, end: Ints) -> None:
        scores = self._scores.labels(start, end)
        self._best_label[start, end] = scores.argmax(1)
        self._labelled[start, end] += scores.max(1)

    def _label_all(self) -> None:
        start, end = np.triu(self._best_label < 0, 1).nonzero()
        for at in range(0, len(start), _SPANS_AT_ONCE):
            self._label(start[at : at + _SPANS_AT_ONCE], end[at : at + _SPANS_AT_ONCE])

    def _restore(self, tree: Tree) -> Tree:
        hides = any(tag[0] == HIDDEN for tag in self._vocabulary.tags)
        return unbinarize(tree) if hides else tree


_ROOT, _RUN, _CHILDREN, _PHRASE, _WORD, _FIRST_TAG = range(6)


class _Forest:
    """The items of `chart` as a forest, in which a phrase picks a label and a word a tag.

    After the tags' symbols come the labels': one for each chain at each depth. A node's scores are
    right up to a constant, since all its derivations have the same words.
    """

    def __init__(
        self, vocabulary: Vocabulary, words: Sequence[str], scores: Scores, labelled: Floats
    ) -> None:
        self.words, self.root = words, (_ROOT, 0, len(words))
        self._tags, self._labels = vocabulary
        self._scores, self._labelled = scores, labelled
        self._chart = chart.fill(labelled, summing=False)
        self._first_label = _FIRST_TAG + len(self._tags)

    def label(self, node: Node) -> str | None:
        symbol = node[0]
        if symbol >= self._first_label:
            depth, chain = divmod(symbol - self._first_label, len(self._labels))
            return self._labels[chain][depth]
        if symbol >= _FIRST_TAG:
            return self._tags[symbol - _FIRST_TAG]
        return ROOT if symbol == _ROOT else None

    def edges(self, node: Node) -> list[Edge]:
        return [edge for _, edge in self.ranked(node)]

    def ranked(self, node: Node) -> Iterator[tuple[float, Edge]]:
        symbol, i, j = node

        def edge(child: int, weight: float = 0.0) -> Edge:
            return Edge(weight, NO_RULE, ((child, i, j),))

        if symbol == _ROOT or (symbol == _RUN and j == i + 1):
            yield 0.0, edge(_PHRASE)
        elif symbol == _RUN:
            for choice, score in _best_first(np.array([0.0, self._labelled[i, j]])):
                yield score, edge(_PHRASE if choice else _CHILDREN)
        elif symbol == _CHILDREN:
            splits = self._chart[i, i + 1 : j] + self._chart[j, i + 1 : j]
            for k, score in _best_first(splits, i + 1):
                yield score, Edge(0.0, NO_RULE, ((_RUN, i, k), (_PHRASE, k, j)))
        elif symbol == _PHRASE:
            own = float(self._scores.spans[i, j]) if j > i + 1 else 0.0
            for chain, score in _best_first(self._scores.labels(np.array([i]), np.array([j]))[0]):
                top = self._level(chain, len(self._labels[chain]) - 1, j - i)
                yield score, edge(top, own + score)
        elif symbol == _WORD:
            for tag, score in _best_first(self._scores.tags[i], _FIRST_TAG):
                yield score, edge(tag, score)
        elif symbol < self._first_label:
            yield 0.0, Edge(0.0, NO_RULE, ())
        else:
            depth, chain = divmod(symbol - self._first_label, len(self._labels))
            yield 0.0, edge(self._level(chain, depth - 1, j - i))

    def _level(self, chain: int, depth: int, width: int) -> int:
        """The symbol of a chain's label at some depth, or of what lies under the whole chain."""
        if depth < 0:
            return _CHILDREN if width > 1 else _WORD
        return self._first_label + depth * len(self._labels) + chain


def _best_first(scores: Floats, first: int = 0) -> Iterator[tuple[int, float]]:
    for index in np.argsort(-scores, kind="stable"):
        yield first + int(index), float(scores[index])
