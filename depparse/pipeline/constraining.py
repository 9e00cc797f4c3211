"""The constraining step: from a sentence's constraints to the labelled arcs that are left."""

from collections.abc import Callable, Collection, Iterable
from typing import TypeAlias

import numpy as np

from depparse.constraints import Forbid, Require, WordChoice, items_of
from depparse.decoders import is_tree
from depparse.errors import InputError
from depparse.models.interface import Relations
from depparse.sentence import Sentence
from depparse.support.types import Bools, Floats, Ints

_Rules: TypeAlias = Iterable[Require | Forbid]
Constraints: TypeAlias = Require | Forbid | _Rules | Callable[[Sentence], _Rules]


def listed(constraints: Constraints) -> list[Require | Forbid] | Callable[[Sentence], _Rules]:
    """Return the constraints in a form that can be used again and again."""
    if callable(constraints):
        return constraints
    return list(constraints) if isinstance(constraints, Iterable) else [constraints]


def constrain(
    sentence: Sentence, relations: Relations, constraints: Constraints, keep_heads: bool
) -> "Allowed | None":
    """Return what a tagged sentence's constraints leave, or None if it has none."""
    rules = listed(constraints)
    own = rules(sentence) if callable(rules) else rules
    if not own and not keep_heads:
        return None
    allowed = Allowed(sentence, relations)
    if keep_heads:
        allowed.keep_annotation()
    allowed.apply(own or ())
    return allowed


class Allowed:
    """The labelled arcs of one sentence that have not been struck out."""

    def __init__(self, sentence: Sentence, relations: Relations) -> None:
        self.sentence = sentence
        self._relations = relations
        self._size = size = len(sentence) + 1
        self.given_labels: dict[int, str] = {}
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
                self.given_labels[number] = word.deprel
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

    def _matching_words(self, wanted: WordChoice) -> Bools:
        words = self.sentence.words
        if wanted is None:
            return np.ones(self._size, bool)
        if callable(wanted):
            return np.array([False, *(bool(wanted(word)) for word in words)])
        items = set(items_of(wanted))
        matches = np.array([False, *(word.upos in items or word.xpos in items for word in words)])
        for item in items:
            if not isinstance(item, str):
                if item >= self._size:
                    cause = f"a constraint names word {item}, but the last word is {len(words)}"
                    raise self.sentence.error(cause)
                matches[item] = True
        return matches

    def _matching_arcs(self, pattern: Require | Forbid, dependents: Bools) -> Bools:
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
        for name in names if deprel is None else items_of(deprel):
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
