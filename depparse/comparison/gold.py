"""The gold standard as arrays over its scored words, and how far from projective it is."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from depparse.decoders import eisner, gap_degree, non_projective_arcs
from depparse.errors import InputError
from depparse.evaluation.alignment import Layout
from depparse.evaluation.conventions import is_labelled, punctuation_test, relation
from depparse.evaluation.scores import percent
from depparse.sentence import Sentence, check_length
from depparse.support.types import Bools, Ints


class Gold(Layout):
    """Each array has an item for every word of the treebank; `scored` says which ones count."""

    def __init__(self, sentences: Sequence[Sentence], *, punctuation: bool, subtypes: bool) -> None:
        super().__init__(sentences)
        for sentence in sentences:
            check_length(sentence)
        self.subtypes = subtypes
        self.labelled = is_labelled(sentences)
        self.trees = [sentence.heads() for sentence in sentences]
        self.heads = np.array([word.head for word in self.words])
        self.labels = [relation(word, subtypes) for word in self.words]
        self.crossing = crossing_words(sentences)
        self.lengths = np.array([len(sentence) for sentence in sentences])
        self.sentence_of = np.repeat(np.arange(len(sentences)), self.lengths)
        self.positions = np.arange(len(self.words)) - np.repeat(self.first_words, self.lengths) + 1
        self.gap_degrees = np.array([gap_degree(tree) for tree in self.trees])
        is_punctuation = punctuation_test(sentences)
        self.scored = np.array([punctuation or not is_punctuation(word) for word in self.words])
        if not self.scored.any():
            raise InputError("the gold standard has nothing but punctuation", sentences[0].source)

    def per_sentence(self, chosen: Bools) -> Ints:
        """Count the scored words of each sentence that are `chosen`."""
        return np.bincount(self.sentence_of[chosen & self.scored], minlength=len(self.sentences))

    def count(self, chosen: Bools) -> int:
        """Count the scored words that are `chosen`."""
        return int(np.count_nonzero(chosen & self.scored))

    def span(self, number: int) -> slice:
        """Where the words of a sentence lie in the arrays."""
        return slice(self.first_words[number], self.first_words[number] + self.lengths[number])

    def profile(self) -> dict[str, Any]:
        """Return the treebank's size and non-projectivity, ready for JSON."""
        words, sentences = self.count(self.scored), len(self.sentences)
        arcs, crossed = self.count(self.crossing), np.flatnonzero(self.gap_degrees).tolist()
        degrees = Counter(self.gap_degrees.tolist())
        return {
            "sentences": sentences,
            "words": words,
            "labelled": self.labelled,
            "non_projective_arcs": {"count": arcs, "percent": percent(arcs, words)},
            "non_projective_sentences": {
                "count": len(crossed),
                "percent": percent(len(crossed), sentences),
            },
            "gap_degrees": {str(degree): degrees[degree] for degree in sorted(degrees)},
            "best_projective_UAS": percent(words - sum(map(self._least_loss, crossed)), words),
        }

    def _least_loss(self, number: int) -> int:
        """The fewest scored heads that any projective tree gets wrong: Eisner, with 1 for right."""
        heads, scored = np.array(self.trees[number]), self.scored[self.span(number)]
        scores = np.zeros((len(heads), len(heads)))
        scores[heads[1:], np.arange(1, len(heads))] = scored
        return int(np.count_nonzero((eisner(scores, single_root=False) != heads)[1:] & scored))


def crossing_words(sentences: Sequence[Sentence]) -> Bools:
    """Tell for every word whether its arc is non-projective. A headless word counts as a root."""
    flags = []
    for sentence in sentences:
        heads = [-1, *(word.head or 0 for word in sentence)]
        dependents = {word for _, word in non_projective_arcs(heads)}
        flags += [word in dependents for word in range(1, len(heads))]
    return np.array(flags, bool)
