"""The plain treebank grammar: each rule's probability is its relative frequency (Charniak 1996)."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from depparse._limits import MAX_TREEBANK_WORDS
from depparse.constituency.cky import longest_sentence
from depparse.constituency.grammar import Grammar, weighting_of
from depparse.constituency.interface import Parse
from depparse.constituency.transforms import ROOT, normalize, unbinarize
from depparse.constituency.unknown import UNKNOWN, word_classes
from depparse.errors import InputError
from depparse.formats.archive import Archive, Member
from depparse.formats.grammar import Rule, Terminal
from depparse.tree import Tree

_SMALLEST_CLASS = 10  # rare words that a class needs before it gets rules of its own


def estimate(trees: Iterable[Tree], *, rare: int = 1) -> Grammar:
    """Return the maximum-likelihood grammar of the normalised trees.

    Each word seen at most `rare` times is counted once more, as an unknown word, and that count is
    shared among its classes. With ``rare=0`` the grammar knows only the treebank's words.
    """
    if rare < 0:
        raise InputError(f"rare must be zero or more, not {rare}")
    counts: dict[str, dict[tuple[str | Terminal, ...], float]] = defaultdict(
        lambda: defaultdict(float)
    )
    tagged = []
    for tree in map(normalize, trees):
        for node, start, _ in tree.spans():
            rhs = tuple(
                Terminal(child) if isinstance(child, str) else child.label for child in node
            )
            counts[node.label][rhs] += 1
            if isinstance(word := node[0], str) and node.is_preterminal:
                tagged.append((word, node.label, start == 0))
    if rare and tagged:
        for tag, name, share in _unknown_words(tagged, rare):
            counts[tag][(Terminal(name),)] += share
    rules = []
    for lhs in sorted(counts, key=lambda symbol: (symbol != ROOT, symbol)):
        total = sum(counts[lhs].values())
        commonest = sorted(counts[lhs].items(), key=lambda item: -item[1])
        rules += [Rule(lhs, rhs, count / total) for rhs, count in commonest]
    return Grammar(rules, ROOT, weighted=True)


def _unknown_words(
    tagged: list[tuple[str, str, bool]], rare: int
) -> Iterable[tuple[str, str, float]]:
    frequency = Counter(word for word, _, _ in tagged)
    rare = max(rare, min(frequency.values()))
    tokens = [(tag, word_classes(w, first)) for w, tag, first in tagged if frequency[w] <= rare]
    sizes = Counter(name for _, classes in tokens for name in classes)
    for tag, classes in tokens:
        kept = [name for name in classes if name == UNKNOWN or sizes[name] >= _SMALLEST_CLASS]
        for name in kept:
            yield tag, name, 1 / len(kept)


def to_json(grammar: Grammar) -> dict[str, Any]:
    """Return a weighted grammar as JSON, in which a word is a list of one string."""
    rules = [
        [lhs, [[item.word] if isinstance(item, Terminal) else item for item in rhs], weight]
        for lhs, rhs, weight in grammar.rules
    ]
    return {"start": grammar.start, "rules": rules}


def from_json(stored: Any) -> Grammar:
    """Check and restore what `to_json` returned."""
    rules = (
        Rule(
            lhs, tuple(Terminal(*item) if isinstance(item, list) else item for item in rhs), weight
        )
        for lhs, rhs, weight in stored["rules"]
    )
    return Grammar(rules, stored["start"], weighted=True)


class PlainModel:
    """A `Grammar` in the role of a treebank parser."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.max_length = min(MAX_TREEBANK_WORDS, longest_sentence(weighting_of(grammar).binary))

    def parses(self, words: Sequence[str], k: int) -> list[Parse]:
        """Return the `k` most probable trees."""
        return self.grammar.best(words, k)

    def store(self) -> tuple[dict[str, Any], dict[str, Member]]:
        """Return the settings and members of the archive."""
        return {}, {"grammar.json": to_json(self.grammar)}


def train(trees: list[Tree], dev: list[Tree] | None, *, seed: int, rare: int = 1) -> PlainModel:
    """Learn from trees. Nothing is tuned or random, so `dev` and `seed` play no part."""
    return PlainModel(estimate(map(unbinarize, trees), rare=rare))


def load(settings: dict[str, Any], archive: Archive) -> PlainModel:
    """Restore a stored model."""
    return PlainModel(from_json(archive.json("grammar.json")))
