"""Grammars as CKY wants them: numbered symbols, and at most two of them on a rule's right side."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from depparse.constituency.parsers.equations import path_sequence, solve
from depparse.constituency.parsers.forest import NO_RULE
from depparse.constituency.parsers.semirings import INSIDE, VITERBI
from depparse.constituency.stored import indices, numbers
from depparse.formats.grammar import Rule, Terminal
from depparse.support.types import Floats, Ints

ABSENT = -1


class Closure(NamedTuple):
    """What unary and empty rules do within one span, in logarithms."""

    empty: Floats  # for each symbol, the weight of deriving nothing
    links: Ints  # rows (parent, child, rule, sibling): unary rules, and pairs with an empty sibling
    link_weights: Floats
    steps: Ints  # rows (parent, child): the `path_sequence` that follows all chains of links
    step_weights: Floats


class BinaryGrammar:
    """Rules as rows ``(parent, left, right)``, with `ABSENT` for children that they lack.

    Symbol 0 is the start. A symbol whose label is None shows in no tree. Rules that produce words
    are not held here: the chart is seeded with them. `origins` gives for each row the position of
    the user's rule that it completes.
    """

    def __init__(
        self,
        labels: Sequence[str | None],
        rules: Ints,
        log_weights: Floats,
        origins: Ints | None = None,
    ) -> None:
        self.labels = labels
        rules = indices(np.asarray(rules) + 1, len(labels) + 1, (-1, 3)) - 1
        parents, lefts, rights = rules.T
        if not labels or (parents == ABSENT).any() or (rights[lefts == ABSENT] != ABSENT).any():
            raise ValueError("a rule is malformed")
        symbols = np.arange(len(labels) + 1)
        # Binary rules come first, by left child; symbol s has rows by_left[s]:by_left[s + 1].
        keys = np.where(rights == ABSENT, len(labels), lefts)
        order = np.argsort(keys, kind="stable")
        self.rules = rules[order]
        self.log_weights = numbers(log_weights, (len(rules),))[order]
        self.origins = np.full(len(rules), NO_RULE) if origins is None else origins[order]
        self.by_left = np.searchsorted(keys[order], symbols)
        self._parent_order = np.argsort(self.rules[:, 0], kind="stable")
        self._by_parent = np.searchsorted(self.rules[self._parent_order, 0], symbols)
        self._closures: dict[bool, Closure] = {}

    def rows_of(self, parent: int) -> Ints:
        """Return the rows of a symbol's rules."""
        return self._parent_order[self._by_parent[parent] : self._by_parent[parent + 1]]

    def closure(self, summing: bool) -> Closure:
        """Return the closure for summing derivations, or for keeping the best."""
        if summing not in self._closures:
            self._closures[summing] = self._close(summing)
        return self._closures[summing]

    def _close(self, summing: bool) -> Closure:
        semiring = INSIDE if summing else VITERBI
        rules = [
            (row, parent, tuple(child for child in children if child != ABSENT), weight)
            for row, ((parent, *children), weight) in enumerate(
                zip(self.rules.tolist(), self.log_weights.tolist(), strict=True)
            )
            if weight > -np.inf
        ]
        nullable = derivable((parent, children) for _, parent, children, _ in rules)
        terms = defaultdict(list)
        for _, parent, children, weight in rules:
            if nullable.issuperset(children):
                terms[parent].append((weight, children))
        empty = solve(sorted(nullable), terms.__getitem__, semiring)

        links = []
        for row, parent, children, weight in rules:
            if len(children) == 1:
                links.append(((parent, children[0], row, ABSENT), weight))
            elif children:
                for child, sibling in (children, children[::-1]):
                    if sibling in empty:
                        links.append(((parent, child, row, sibling), weight + empty[sibling]))
        matrix: dict[int, dict[int, float]] = defaultdict(dict)
        for (parent, child, _, _), weight in links:
            matrix[parent][child] = semiring.plus(matrix[parent].get(child, -np.inf), weight)
        steps = path_sequence(matrix, semiring)
        return Closure(
            np.array([empty.get(symbol, -np.inf) for symbol in range(len(self.labels))]),
            np.array([link for link, _ in links], dtype=np.int64).reshape(-1, 4),
            np.array([weight for _, weight in links], dtype=np.float64),
            np.array([step[:2] for step in steps], dtype=np.int64).reshape(-1, 2),
            np.array([step[2] for step in steps], dtype=np.float64),
        )


def derivable(rules: Iterable[tuple[int, Sequence[int]]]) -> set[int]:
    """Return the symbols that some chain of these rules rewrites to nothing at all."""
    waiting = defaultdict(list)
    found = []
    for parent, children in rules:
        missing = set(children)
        for child in missing:
            waiting[child].append((parent, missing))
        if not missing:
            found.append(parent)
    symbols = set()
    while found:
        symbol = found.pop()
        symbols.add(symbol)
        for parent, missing in waiting.pop(symbol, ()):
            missing.remove(symbol)
            if not missing:
                found.append(parent)
    return symbols


class Binarization:
    """A user's rules cut into pairs, so that each of their parses is exactly one binary parse.

    ``A -> B C D`` becomes ``[B C] -> B C`` and ``A -> [B C] D``, and rules that begin alike share
    those helpers. A word beside other items gets a helper of its own.
    """

    def __init__(self, rules: Sequence[Rule], start: str) -> None:
        #: Each symbol's number. A helper stands for a word or for a pair of symbols.
        self.symbols: dict[str | Terminal | tuple[int, int], int] = {start: 0}
        #: For each word, the symbols that produce it, each with its rule's position.
        self.lexicon: dict[str, list[tuple[int, int]]] = {}
        self._rows: list[tuple[int, int, int, int]] = []
        for position, (lhs, rhs, _) in enumerate(rules):
            parent = self._number(lhs)
            if len(rhs) == 1 and isinstance(rhs[0], Terminal):
                self.lexicon.setdefault(rhs[0].word, []).append((parent, position))
                continue
            children = [self._number(item) for item in rhs] + [ABSENT] * (2 - len(rhs))
            left = children[0]
            for child in children[1:-1]:
                left = self._number((left, child))
            self._rows.append((parent, left, children[-1], position))
        self.labels = [key if isinstance(key, str) else None for key in self.symbols]

    def _number(self, key: str | Terminal | tuple[int, int]) -> int:
        if key not in self.symbols:
            helper = self.symbols[key] = len(self.symbols)
            if isinstance(key, Terminal):
                self.lexicon.setdefault(key.word, []).append((helper, NO_RULE))
            elif isinstance(key, tuple):
                self._rows.append((helper, *key, NO_RULE))
        return self.symbols[key]

    def weighted(self, log_weights: Sequence[float]) -> BinaryGrammar:
        """Return the binary grammar, given a log weight for each of the user's rules."""
        rows = np.array(self._rows, dtype=np.int64).reshape(-1, 4)
        origins = rows[:, 3]
        weights = np.where(origins == NO_RULE, 0.0, np.array(log_weights)[origins])
        return BinaryGrammar(self.labels, rows[:, :3], weights, origins)
