"""The unsplit X-bar grammar that every latent grammar of a treebank refines.

Symbols are numbered: tags, then phrases, then the goal, then an empty symbol that fills the
right place of a unary rule. A chain of unary nodes is one rule, which remembers the labels between.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from depparse.constituency.stored import indices, strings
from depparse.constituency.treebank.latent.forest import COPY, NOTHING, Forest
from depparse.constituency.treebank.transforms import HIDDEN, ROOT
from depparse.support.types import Ints
from depparse.tree import Tree

_Rule = tuple[int, int, int, tuple[str, ...]]


class Backbone:
    """Symbols, and rules with their counts. Binary rules come first, sorted by their children."""

    def __init__(
        self, labels: list[str], tags: int, rules: Ints, chains: list[list[str]], counts: Ints
    ) -> None:
        self.labels, self.tags = labels, tags
        self.rules, self.chains, self.counts = rules, chains, counts
        self.goal, self.empty = len(labels), len(labels) + 1
        parents, is_unary = rules[:, 0], rules[:, 2] == self.empty
        self.by_right = np.searchsorted(rules[:, 2], np.arange(self.empty + 1))
        self.starts = np.flatnonzero(parents == self.goal)
        self.weights = counts / np.bincount(parents, counts)[parents]
        # Symbol s has binary rules order[bounds[2s]:bounds[2s + 1]], and unary ones after those.
        keys = 2 * parents + is_unary
        order = np.argsort(keys, kind="stable")
        self.by_parent = order, np.searchsorted(keys[order], np.arange(2 * self.empty + 1))

    def tree(self, forest: Forest, derivation: list[int], words: Sequence[str]) -> Tree:
        """Turn a derivation, given as edges in preorder, into a treebank tree."""
        edges = forest.edges[derivation]
        symbols = forest.symbols[edges[:, :3]].tolist()
        built: dict[int, list[Tree | str]] = {NOTHING: []}
        unread = list(words)

        def take(item: int, symbol: int) -> list[Tree | str]:
            return built[item] if item in built else self._node(self.labels[symbol], [unread.pop()])

        for (parent, left, right, rule), (a, b, _) in zip(
            edges[::-1].tolist(), symbols[::-1], strict=True
        ):
            # Every word is under a unary edge, and these arrive from right to left.
            children = take(left, b) + built[right]
            if rule != COPY:
                for label in self.chains[rule]:
                    children = self._node(label, children)
                if a != self.goal:
                    children = self._node(self.labels[a], children)
            built[parent] = children
        return Tree(ROOT, built[int(forest.goals[0])])

    @staticmethod
    def _node(label: str, children: list[Tree | str]) -> list[Tree | str]:
        is_helper = label == ROOT or (label.startswith(HIDDEN) and label != HIDDEN)
        return children if is_helper else [Tree(label, children)]

    def store(self) -> dict[str, Any]:
        """Return the grammar as JSON."""
        return {
            "labels": self.labels,
            "tags": self.tags,
            "rules": self.rules.tolist(),
            "chains": self.chains,
            "counts": self.counts.tolist(),
        }

    @staticmethod
    def load(stored: Any) -> Backbone:
        """Rebuild a stored grammar, checking all that the kernels rely on."""
        labels, chains = strings(stored["labels"]), [strings(c) for c in stored["chains"]]
        goal, tags = len(labels), int(stored["tags"])
        rules = indices(np.array(stored["rules"]), goal + 2, (len(chains), 3))
        counts = indices(np.array(stored["counts"]), 2**62, (len(chains),))
        parents, lefts, rights = rules.T
        is_unary = rights == goal + 1
        if not (
            0 < tags <= goal
            and (counts > 0).all()
            and ((tags <= parents) & (parents <= goal) & (lefts < goal) & (rights != goal)).all()
            and is_unary[parents == goal].all()
            and (rights[:-1] <= rights[1:]).all()
        ):
            raise ValueError("the rules do not fit the symbols")
        return Backbone(list(labels), tags, rules, [list(chain) for chain in chains], counts)


def read_off(trees: list[Tree]) -> tuple[Backbone, Forest]:
    """Return the grammar of binarised trees, and the trees as one forest."""
    trees = [only if len(t) == 1 and isinstance(only := t[0], Tree) else t for t in trees]
    kinds = sorted({(not n.is_preterminal, n.label) for tree in trees for n in tree.subtrees()})
    number = {kind: symbol for symbol, kind in enumerate(kinds)}
    goal, empty = len(kinds), len(kinds) + 1
    symbols, leaves, goals = [empty], [], []
    edges: list[tuple[int, int, int]] = []
    uses: list[_Rule] = []

    def add(symbol: int, left: int, right: int, chain: Sequence[str] = ()) -> int:
        edges.append((len(symbols), left, right))
        uses.append((symbol, symbols[left], symbols[right], tuple(chain)))
        symbols.append(symbol)
        return len(symbols) - 1

    def close(item: int, above: list[str]) -> int:
        return add(number[True, above[-1]], item, NOTHING, above[:-1]) if above else item

    def visit(node: Tree, children: list[Any]) -> tuple[int, list[str]]:
        """Return an item, and the labels of the unary nodes above it so far."""
        if node.is_preterminal:
            leaves.append(len(symbols))
            symbols.append(number[False, node.label])
            return leaves[-1], []
        if len(children) == 1:
            children[0][1].append(node.label)
            return children[0][0], children[0][1]
        return add(number[True, node.label], close(*children[0]), close(*children[1])), []

    for tree in trees:
        goals.append(add(goal, close(*tree.fold(visit)), NOTHING))
    counts = Counter(uses)
    rules = sorted(counts, key=lambda rule: (rule[2], rule[1], rule[0], rule[3]))
    index = {rule: i for i, rule in enumerate(rules)}
    backbone = Backbone(
        [label for _, label in kinds],
        sum(not is_phrase for is_phrase, _ in kinds),
        np.array([rule[:3] for rule in rules]),
        [list(rule[3]) for rule in rules],
        np.array([counts[rule] for rule in rules]),
    )
    table = np.column_stack([np.array(edges), [index[rule] for rule in uses]])
    positions = np.arange(len(leaves))
    return backbone, Forest(np.array(symbols), table, np.array(leaves), positions, np.array(goals))
