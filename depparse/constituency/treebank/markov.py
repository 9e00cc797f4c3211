"""An unlexicalised parser: split categories and markovised rules (Klein and Manning 2003)."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from depparse.constituency.interface import Parse
from depparse.constituency.parsers.k_best import distinct_trees
from depparse.constituency.treebank.annotation import annotate, category, unannotate
from depparse.constituency.treebank.smoothed import SmoothedGrammar
from depparse.constituency.treebank.transforms import binarize, normalize, unbinarize
from depparse.errors import InputError
from depparse.formats.archive import Archive, Member
from depparse.heads import load_rules
from depparse.tree import Tree


class MarkovModel:
    """A binarised grammar over split labels."""

    def __init__(self, grammar: SmoothedGrammar) -> None:
        self._grammar = grammar
        self.max_length = grammar.max_length

    def parses(self, words: Sequence[str], k: int) -> list[Parse]:
        """Return up to `k` trees, each with the probability of its best annotation."""
        chart = self._grammar.chart(words, summing=False)
        return distinct_trees(chart, lambda tree: unannotate(unbinarize(tree)), k)

    def store(self) -> tuple[dict[str, Any], dict[str, Member]]:
        """Return the settings and members of the archive."""
        return {}, self._grammar.store()


def train(
    trees: list[Tree], dev: list[Tree] | None, *, seed: int, horizontal: int = 1
) -> MarkovModel:
    """Learn from trees. `horizontal` is the number of siblings that a rule remembers."""
    if horizontal < 0:
        raise InputError(f"horizontal must be zero or more, not {horizontal}")
    rules = load_rules()

    def head(node: Tree) -> int:
        names = [category(child.label) for child in node if isinstance(child, Tree)]
        return rules.head(category(node.label), names)

    split = (annotate(normalize(tree, functions=True), rules) for tree in trees)
    binary = (binarize(tree, horizontal=horizontal, head=head) for tree in split)
    return MarkovModel(SmoothedGrammar.count(binary))


def load(settings: dict[str, Any], archive: Archive) -> MarkovModel:
    """Check and restore a stored model."""
    return MarkovModel(SmoothedGrammar.load(archive))
