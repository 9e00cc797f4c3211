"""The plain treebank grammar: each rule's probability is its relative frequency (Charniak 1996)."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from depparse.constituency.cfg.grammar import Grammar, weighting_of
from depparse.constituency.cfg.unknown import word_classes
from depparse.constituency.interface import Parse
from depparse.constituency.parsers.cky import longest_sentence
from depparse.constituency.treebank.transforms import ROOT, normalize, unbinarize
from depparse.errors import InputError
from depparse.formats.archive import Archive, Member
from depparse.formats.grammar import Rule, Terminal
from depparse.support.limits import MAX_TREEBANK_WORDS
from depparse.tree import Tree

_SMALLEST_CLASS = 3  # rare words that a class needs before it gets rules of its own
_CLASS_PRIOR = 4.0  # observations that a class borrows from the next coarser one
_WORD_PRIOR = 0.4  # observations that an uncommon word borrows from its class
_UNCOMMON = 5
_CLASSES_A_WORD = 5
# Tags less probable than these get no rule, for a class and for a word.
_LEAST_FOR_CLASS, _LEAST_FOR_WORD = 0.002, 0.03


def estimate(trees: Iterable[Tree], *, rare: int = 1) -> Grammar:
    """Return the maximum-likelihood grammar of the normalised trees.

    Each word seen at most `rare` times is counted once more, as an unknown word, and that count is
    shared among its classes. An uncommon word may also take the likely tags of its class. With
    ``rare=0`` there is neither, and the grammar knows only the treebank's words.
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
        for tag, name, share in _extra_counts(tagged, rare):
            counts[tag][(Terminal(name),)] += share
    rules = []
    for lhs in sorted(counts, key=lambda symbol: (symbol != ROOT, symbol)):
        total = sum(counts[lhs].values())
        commonest = sorted(counts[lhs].items(), key=lambda item: -item[1])
        rules += [Rule(lhs, rhs, count / total) for rhs, count in commonest]
    return Grammar(rules, ROOT, weighted=True)


def _extra_counts(
    tagged: list[tuple[str, str, bool]], rare: int
) -> Iterator[tuple[str, str, float]]:
    """Yield a tag, a word or a class of words, and a count to add for them."""
    frequency = Counter(word for word, _, _ in tagged)
    rare = max(rare, min(frequency.values()))
    seen: dict[tuple[str, ...], Counter[str]] = defaultdict(Counter)  # a class after its ancestors
    for word, tag, first in tagged:
        if frequency[word] <= rare:
            classes = word_classes(word, first)
            for size in range(1, len(classes) + 1):
                seen[classes[:size]][tag] += 1
    guesses: dict[str, dict[str, float]] = {}
    for (*coarser, name), tags in seen.items():
        total = tags.total()
        if coarser and total < _SMALLEST_CLASS:
            continue
        wider, prior = (guesses[coarser[-1]], _CLASS_PRIOR) if coarser else ({}, 0.0)
        shares = {
            t: (tags[t] + prior * wider.get(t, 0)) / (total + prior) for t in {**tags, **wider}
        }
        guesses[name] = {tag: share for tag, share in shares.items() if share > _LEAST_FOR_CLASS}
        for tag, share in guesses[name].items():
            yield tag, name, share * total / _CLASSES_A_WORD
    for word, count in frequency.items():
        if count <= _UNCOMMON:
            finest = next(name for name in word_classes(word, False)[::-1] if name in guesses)
            for tag, share in guesses[finest].items():
                if share > _LEAST_FOR_WORD:
                    yield tag, word, _WORD_PRIOR * share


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
