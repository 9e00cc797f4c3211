"""A binary treebank grammar with a smoothed lexicon, on which the richer models are built."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from depparse.constituency.parsers.binary import ABSENT, BinaryGrammar
from depparse.constituency.parsers.cky import CKY, longest_sentence
from depparse.constituency.parsers.forest import NO_RULE, Edge
from depparse.constituency.stored import strings
from depparse.constituency.treebank.lexicon import Lexicon
from depparse.constituency.treebank.transforms import ROOT
from depparse.formats.archive import Archive, Member
from depparse.support.limits import MAX_TREEBANK_WORDS
from depparse.support.types import Floats, Ints
from depparse.tree import Tree


class SmoothedGrammar:
    """Rules over labels, and a `Lexicon` for the words."""

    def __init__(self, labels: list[str], rules: Ints, weights: Floats, lexicon: Lexicon) -> None:
        self._grammar, self._lexicon = BinaryGrammar(labels, rules, weights), lexicon
        if (self._grammar.rules[:, 1] == ABSENT).any() or (self._grammar.log_weights > 0).any():
            raise ValueError("a rule is empty, or has a probability above one")
        numbers = {label: number for number, label in enumerate(labels)}
        self._tags = [numbers[tag] for tag in lexicon.tags]
        self.max_length = min(MAX_TREEBANK_WORDS, longest_sentence(self._grammar))

    @classmethod
    def count(cls, trees: Iterable[Tree]) -> SmoothedGrammar:
        """Give each rule of some binarised trees its relative frequency."""
        numbers = {ROOT: 0}
        counts: Counter[tuple[int, ...]] = Counter()
        tagged = []
        for tree in trees:
            tagged.append(tree.tagged())
            for node in tree.subtrees():
                if not node.is_preterminal:
                    labels = [node.label, *(c.label for c in node.children if isinstance(c, Tree))]
                    row = [numbers.setdefault(label, len(numbers)) for label in labels]
                    counts[(*row, ABSENT)[:3]] += 1
        rules, seen = np.array(list(counts)), np.array(list(counts.values()))
        weights = np.log(seen / np.bincount(rules[:, 0], seen)[rules[:, 0]])
        return cls(list(numbers), rules, weights, Lexicon.count(tagged))

    def chart(self, words: Sequence[str], *, summing: bool) -> CKY:
        """Fill a sentence's chart."""
        seeds = [
            {
                tag: Edge(score, NO_RULE, ())
                for tag, score in zip(self._tags, scores, strict=True)
                if score > -np.inf
            }
            for scores in self._lexicon.scores(words).tolist()
        ]
        return CKY(self._grammar, words, seeds, summing=summing)

    def store(self) -> dict[str, Member]:
        """Return the members of an archive."""
        return {
            "labels.json": self._grammar.labels,
            "rules.npy": self._grammar.rules.astype(np.int32),
            "weights.npy": self._grammar.log_weights,
            "lexicon.json": self._lexicon.store(),
        }

    @classmethod
    def load(cls, archive: Archive) -> SmoothedGrammar:
        """Check and restore what `store` returned."""
        labels, lexicon = strings(archive.json("labels.json")), archive.json("lexicon.json")
        rules, weights = archive.array("rules.npy"), archive.array("weights.npy")
        return cls(labels, rules, weights, Lexicon.load(lexicon))
