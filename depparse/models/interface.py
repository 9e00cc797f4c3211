"""What every kind of model offers the pipeline. Models score; decoders search."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple, Protocol, Self, TypeAlias

import numpy as np

from depparse.formats.archive import Member
from depparse.models.batch import Batch, Tag
from depparse.models.label_rules import (
    SIDES,
    WRONG_SIDE,
    WRONG_TAG,
    Rules,
    learn_rules,
    outer_tag,
)
from depparse.models.schema import Field, read
from depparse.sentence import Sentence
from depparse.support.types import Floats, Ints

#: Takes the forms of some passages and the tokenizer's log-odds of a sentence break after each
#: (-inf where none may fall), and returns better log-odds. It must not look past a certain break.
BreakScorer: TypeAlias = Callable[[Sequence[str], Floats], Floats]


class _StoredRelations(NamedTuple):
    on_root: list[Field]
    on_words: list[Field]
    rules: dict[str, Any] | None = None


class Relations:
    """A treebank's labels: which it uses on arcs from ROOT and from words, and by what `Rules`."""

    def __init__(
        self, on_root: Iterable[str], on_words: Iterable[str], rules: dict[str, Any] | None = None
    ) -> None:
        # A treebank of one-word sentences shows no label for an arc between words.
        self.on_root = sorted(set(on_root)) or ["root"]
        self.on_words = sorted(set(on_words) - {"root", "ROOT"}) or ["dep"]
        self.names = sorted({*self.on_root, *self.on_words})
        self.index = {name: number for number, name in enumerate(self.names)}
        #: Added to label scores: row 0 for an arc from ROOT, row 1 for an arc from a word.
        self.mask = np.full((2, len(self.names)), -np.inf, np.float32)
        for row, allowed in enumerate((self.on_root, self.on_words)):
            self.mask[row, [self.index[name] for name in allowed]] = 0
        #: The rules as they are stored.
        self.rules = rules
        if rules:
            self._index_rules(read(Rules, rules, "rules"))

    def _index_rules(self, rules: Rules) -> None:
        def numbers(labels: Iterable[str]) -> list[int]:
            return [self.index[label] for label in labels if label in self.index]

        #: For each label, the number of the group that a head has only once, or -1.
        self.groups = np.full(len(self.names), -1)
        for number, group in enumerate(filter(None, map(numbers, rules.unique))):
            self.groups[group] = number
        #: 0 stands for any other tag.
        self.tag_numbers = {tag: number for number, tag in enumerate(rules.tags, 1)}
        #: Indexed [tag, whether the word follows its head, label], and taken from label scores.
        self.penalties = np.zeros((len(self.tag_numbers) + 1, 2, len(self.names)))
        for tag, labels in rules.tags.items():
            self.penalties[self.tag_numbers[tag]][:, numbers(labels)] = WRONG_TAG
        #: Indexed [a dependent's label, its head's label]: whether the two never go together.
        self.unfit = np.zeros((len(self.names), len(self.names)), bool)
        for below, labels in (rules.dependents or {}).items():
            self.unfit[np.ix_(numbers([below]), numbers(labels))] = True
        for side, labels in rules.sides.items():
            self.penalties[:, SIDES.index(side), numbers(labels)] = WRONG_SIDE

    @cached_property
    def permitted(self) -> tuple[frozenset[str], frozenset[str]]:
        """The labels that an arc from ROOT may have, and those of an arc from a word."""
        return frozenset(self.on_root), frozenset(self.on_words)

    @cached_property
    def _as_lists(self) -> tuple[list[list[list[bool]]], list[list[bool]], list[int]]:
        """One word at a time, lists are quicker to index than arrays."""
        return (self.penalties > 0).tolist(), self.unfit.tolist(), self.groups.tolist()

    def keep_rules(self, heads: list[int], labels: list[int], tags: list[Tag]) -> bool:
        """Tell whether a tree's labels break no rule.

        `heads` and `labels`, which are positions in `names`, are indexed by word id. `tags` starts
        with the first word.
        """
        if not self.rules:
            return True
        is_penalised, is_unfit, groups = self._as_lists
        tag_number = self.tag_numbers.get
        filled = set()
        for word, (upos, _, feats) in enumerate(tags, 1):
            head, label = heads[word], labels[word]
            if not head:
                continue
            tag = tag_number(outer_tag(upos, feats) if "ExtPos" in feats else upos, 0)
            if is_penalised[tag][word > head][label]:
                return False
            if heads[head] and is_unfit[label][labels[head]]:
                return False
            if groups[label] >= 0:
                if (head, groups[label]) in filled:
                    return False
                filled.add((head, groups[label]))
        return True

    @classmethod
    def of(cls, sentences: Sequence[Sentence]) -> "Relations":
        """Learn a treebank's labels and rules. One that has a plain root label keeps to that."""
        if any(word.deprel != "_" for sentence in sentences for word in sentence):
            sentences = list(map(_labelled_arcs, sentences))
            words = [word for sentence in sentences for word in sentence if word.deprel != "_"]
        else:
            words = [word for sentence in sentences for word in sentence]
        on_root = {word.deprel for word in words if word.head == 0}
        on_words = {word.deprel for word in words if word.head}
        on_words |= {word.deprel for word in words if word.head is None} - on_root
        return cls(on_root & {"root"} or on_root, on_words, learn_rules(sentences)._asdict())

    def store(self) -> list[Any]:
        """Return JSON for `load`."""
        return [self.on_root, self.on_words, *([self.rules] if self.rules else [])]

    @classmethod
    def load(cls, stored: object) -> "Relations":
        """Rebuild what `store` gave."""
        found = read(_StoredRelations, stored, "relations")
        return cls(found.on_root, found.on_words, found.rules)


def _labelled_arcs(sentence: Sentence) -> Sentence:
    """An arc whose label is unset says nothing about labels, so it goes."""
    if all(word.deprel != "_" for word in sentence):
        return sentence
    return Sentence([replace(w, head=None) if w.deprel == "_" else w for w in sentence])


class Derivation(NamedTuple):
    """An arc-eager parse: the final tree, indexed like `heads`, and the way to it."""

    heads: Ints
    deprels: list[str]
    #: Returns each (move, label) taken, for a trace. The label is None for SHIFT and REDUCE.
    steps: Callable[[], list[tuple[str, str | None]]]


class Scorer(Protocol):
    """A model's view of one sentence of n words. Work is done on demand, and `arcs` only once."""

    def arcs(self) -> Floats:
        """Finite ``scores[head, dependent]`` of shape (n + 1, n + 1), not to be changed."""

    def labels(self, heads: Ints) -> Floats:
        """Scores of each of `Relations.names` for the arcs ``heads[d] -> d``; row 0 is unused."""

    def arc_eager(self) -> Derivation:
        """Parse greedily with the action classifier, to a tree with one root."""


class SharingScorer(Scorer, Protocol):
    """A scorer whose kind labels many sentences faster together than one by one."""

    @classmethod
    def labels_of_each(cls, scorers: Sequence[Self], heads: Sequence[Ints]) -> list[Floats]:
        """Exactly what `labels` gives for each scorer and its heads."""


class Reading(NamedTuple):
    """A tag that a word may have, with its lemma and its score."""

    tag: Tag
    lemma: str
    score: float


class Prediction(NamedTuple):
    """What a model says of one sentence: a tag and a lemma a word, and the scorer of its trees."""

    tags: list[Tag]
    lemmas: list[str]
    scorer: Scorer
    #: Gives the likeliest readings of a word, counted from 0, best first.
    readings: Callable[[int], list[Reading]] | None = None


class Model(Protocol):
    """A tagger, an arc and label scorer and an action classifier, safe to share among threads."""

    @property
    def kind(self) -> str: ...

    @property
    def format_version(self) -> int:
        """The version in which it is stored: no newer than it needs, for older releases' sake."""

    @property
    def language(self) -> str | None:
        """The code of the bundled language whose dictionary and rules apply, if any do."""

    @property
    def classes(self) -> frozenset[str]:
        """The values of UPOS that it gives."""

    @property
    def relations(self) -> Relations: ...

    @property
    def rescore_breaks(self) -> BreakScorer | None: ...

    @property
    def doubt(self) -> tuple[float, float]:
        """The log-odds between which `rescore_breaks` may revise a gap."""

    def predict(self, batch: Batch) -> list[Prediction]:
        """Return a prediction for each sentence, which keeps what is given. Nothing is changed."""

    def store(self) -> tuple[dict[str, Any], dict[str, Member]]:
        """Return the settings for the manifest, and the archive's other members."""
