"""Constraints on a parse, in the manner of Maruyama's (1990) constraint dependency grammar.

Every word starts with every head and label. Each constraint strikes some out, and the decoder picks
the best tree that is left.

>>> determiners = Require("DET", head={"NOUN", "PROPN"}, side="right", deprel="det")
>>> not_under_two = Forbid(5, head=2)
"""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass
from numbers import Integral
from typing import Literal, TypeAlias

import numpy as np

from depparse.decoders import is_tree
from depparse.errors import InputError
from depparse.models.interface import Relations
from depparse.sentence import Sentence, Word
from depparse.support.types import Bools, Floats, Ints

__all__ = ["Forbid", "Require"]

#: A word id (0 is ROOT), a UPOS or XPOS tag, several of either, a test, or None for any word.
_Words: TypeAlias = int | str | Collection[int | str] | Callable[[Word], object] | None


@dataclass(frozen=True)
class _Pattern:
    dependent: _Words = None
    head: _Words = None
    deprel: str | Collection[str] | None = None
    _: KW_ONLY
    side: Literal["left", "right"] | None = None
    where: Callable[[Word, Word], object] | None = None

    def __post_init__(self) -> None:
        if self.side not in (None, "left", "right"):
            raise InputError(f'side must be "left" or "right", not {self.side!r}')
        for words in (self.dependent, self.head):
            if words is not None and not callable(words):
                for item in _items(words):
                    if not isinstance(item, str) and not (isinstance(item, Integral) and item >= 0):
                        raise InputError(f"{item!r} is neither a word id nor a tag")
        if self.dependent == 0:
            raise InputError("ROOT is never a dependent: word ids count from 1")


class Require(_Pattern):
    """Every word that matches `dependent` must have a `head` and `deprel` as described.

    `dependent` and `head` are each a word id (0 is ROOT), a UPOS or XPOS tag, a collection of
    those, or a function from a `Word` to a truth value. `deprel` is a label or several. `side` is
    where the head stands, seen from the dependent. `where` is a further test of the two words,
    ``where(head, dependent)``. Whatever is left out matches anything. ROOT has no side, and is
    never passed to a function: it matches only 0, or a pattern that says nothing about the head.
    """


class Forbid(_Pattern):
    """No arc may match the whole description. The arguments are those of `Require`."""


class _Allowed:
    """The labelled arcs of one sentence that have not been struck out."""

    def __init__(self, sentence: Sentence, relations: Relations) -> None:
        self.sentence = sentence
        self._relations = relations
        self._size = size = len(sentence) + 1
        self._given_labels: dict[int, str] = {}
        # Indexed [head, dependent], with one bit for each label along the last axis.
        on_root, on_words = np.packbits(relations.mask == 0, axis=1)
        self._bits = np.tile(on_words, (size, size, 1))
        self._bits[0] = on_root
        self._bits[:, 0] = self._bits[np.arange(size), np.arange(size)] = 0

    def keep_annotation(self) -> None:
        """Fix the heads and labels that the sentence has, even labels that the model lacks."""
        for number, word in enumerate(self.sentence.words, 1):
            column = self._bits[:, number]
            if word.deprel != "_":
                self._given_labels[number] = word.deprel
            known = word.deprel != "_" and word.deprel in self._relations.index
            if word.head is not None:
                if word.head == number or not 0 <= word.head < self._size:
                    raise self.sentence.error(f"word {number} cannot keep HEAD {word.head}", number)
                labels = self._label_bits(word.deprel) if known else column[word.head].copy()
                column[:] = 0
                column[word.head] = labels
            elif known:
                column &= self._label_bits(word.deprel)
            elif word.deprel != "_":
                column[slice(1, None) if word.deprel.lower() == "root" else 0] = 0

    def apply(self, constraints: Iterable[Require | Forbid]) -> None:
        """Strike out what the constraints rule out."""
        for constraint in constraints:
            if not isinstance(constraint, Require | Forbid):
                raise InputError(f"a constraint must be a Require or a Forbid, not {constraint!r}")
            dependents = self._matching_words(constraint.dependent)
            arcs = self._matching_arcs(constraint, dependents)
            labels = self._label_bits(constraint.deprel)
            if isinstance(constraint, Require):
                self._bits[dependents & ~arcs] = 0
                self._bits[arcs] &= labels
            else:
                self._bits[arcs] &= ~labels

    def _matching_words(self, wanted: _Words) -> Bools:
        words = self.sentence.words
        if wanted is None:
            return np.ones(self._size, bool)
        if callable(wanted):
            return np.array([False, *(bool(wanted(word)) for word in words)])
        items = set(_items(wanted))
        matches = np.array([False, *(word.upos in items or word.xpos in items for word in words)])
        for item in items:
            if not isinstance(item, str):
                if item >= self._size:
                    cause = f"a constraint names word {item}, but the last word is {len(words)}"
                    raise self.sentence.error(cause)
                matches[item] = True
        return matches

    def _matching_arcs(self, pattern: _Pattern, dependents: Bools) -> Bools:
        arcs = np.outer(self._matching_words(pattern.head), dependents)
        arcs[:, 0] = False
        if pattern.side or pattern.where:
            arcs[0] = False
        if pattern.side:
            arcs = np.triu(arcs, 1) if pattern.side == "left" else np.tril(arcs, -1)
        if pattern.where:
            words = self.sentence.words
            np.fill_diagonal(arcs, False)
            for head, word in np.argwhere(arcs).tolist():
                arcs[head, word] = bool(pattern.where(words[head - 1], words[word - 1]))
        return arcs

    def _label_bits(self, deprel: str | Collection[str] | None) -> Ints:
        names, index = self._relations.names, self._relations.index
        chosen = np.zeros(len(names), bool)
        for name in names if deprel is None else _items(deprel):
            if name not in index:
                raise InputError(f"the model has no label {name!r}; it has {', '.join(names)}")
            chosen[index[name]] = True
        return np.packbits(chosen)

    def prune(self, scores: Floats) -> Floats:
        """Return `scores` with ``-inf`` for each arc that has no label left."""
        return np.where(self._bits.any(axis=2), scores.astype(np.float64), -np.inf)

    def label_mask(self, heads: Ints) -> Floats:
        """Return 0 for each label left to each arc of a tree, and ``-inf`` for the others."""
        bits = self._bits[heads, np.arange(self._size)]
        left = np.unpackbits(bits, axis=1, count=len(self._relations.names))
        return np.where(left, 0.0, -np.inf)

    def best_labels(
        self, scores: Floats, heads: Ints, preferred: Mapping[int, str] | None = None
    ) -> list[str]:
        """Label a tree: as given, else as `preferred` where that is allowed, else by `scores`."""
        mask = self.label_mask(heads)
        labels = [self._relations.names[best] for best in (scores + mask).argmax(axis=1).tolist()]
        for word, label in (preferred or {}).items():
            if label in self._relations.index and mask[word, self._relations.index[label]] == 0:
                labels[word] = label
        return [self._given_labels.get(word, label) for word, label in enumerate(labels)]

    def refusal(self, *, projective: bool) -> InputError:
        """Say why no tree is left; `projective` if only trees with crossing arcs are."""
        if projective:
            return self.sentence.error(
                "the constraints admit no projective tree; the decoder mst allows crossing arcs"
            )
        arcs = self._bits.max(axis=2) > 0
        choices = arcs.sum(axis=0)
        forced = np.where(choices == 1, arcs.argmax(axis=0), 0)
        roots = np.flatnonzero((choices == 1) & arcs[0]).tolist()
        word, cause = 1, "they leave no way to join all the words under one root"
        if not choices[1:].all():
            word = int(choices[1:].argmin()) + 1
            cause = f"they leave word {word} ({self.sentence[word - 1].form}) no head and label"
        elif len(roots) > 1:
            word, cause = roots[1], f"words {roots[0]} and {roots[1]} would both be the root"
        elif not is_tree(forced, single_root=False):
            cause = "the fixed heads form a cycle"
        return self.sentence.error(f"the constraints admit no tree: {cause}", word)


def _items(value: int | str | Collection[int | str]) -> Collection[int | str]:
    return value if isinstance(value, Collection) and not isinstance(value, str) else [value]
