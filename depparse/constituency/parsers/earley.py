"""Earley's (1970) algorithm, on the user's rules as they stand.

An item ``(rule, dot, origin)`` in column `end` says that the rule's first `dot` items derive
``words[origin:end]``. Three moves fill the columns from left to right:

- predict: an item that waits for a symbol starts that symbol's rules;
- scan: the next word moves the dot of the items that wait for it;
- complete: a finished rule moves the dot of the items that waited for its symbol.

The dot steps at once over a symbol that can be empty (Aycock and Horspool 2002), and only rules
that can begin with the next word are predicted. Each item keeps the places where its dot last
moved. That makes the chart a `Forest`, which gives counts, inside sums and best parses.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property

from depparse.constituency.parsers.forest import NO_RULE, Edge, Node, node_at, weigh
from depparse.constituency.parsers.numbered import NO_SYMBOL, NumberedGrammar
from depparse.constituency.parsers.semirings import VITERBI
from depparse.errors import LimitError
from depparse.support.limits import MAX_CHART_STEPS

_Item = tuple[int, int, int]


class Earley:
    """A filled chart. `terminals` numbers the words, and `log_weights` weighs the rules."""

    def __init__(
        self,
        grammar: NumberedGrammar,
        words: Sequence[str],
        terminals: Sequence[int],
        log_weights: Sequence[float],
    ) -> None:
        self.words, self.root = words, (0, 0, len(words))
        self._grammar, self._log_weights = grammar, log_weights
        self._terminals = [*terminals, NO_SYMBOL]
        # For each column: its items with their splits, the items that wait for each symbol, and
        # the rules that finish there for each symbol and origin.
        self._items: list[dict[_Item, list[int]]] = []
        self._waiting: list[dict[int, list[_Item]]] = []
        self._finished: list[dict[tuple[int, int], list[int]]] = []
        self._steps = 0
        #: How many of the first words begin some sentence of the grammar.
        self.viable = 0
        for end in range(len(words) + 1):
            self._fill_column(end)
            self.viable += self._terminals[end] in self._waiting[end]

    def _fill_column(self, end: int) -> None:
        grammar = self._grammar
        openers = grammar.openers(self._terminals[end])
        items: dict[_Item, list[int]] = {}
        waiting: dict[int, list[_Item]] = {}
        finished: dict[tuple[int, int], list[int]] = defaultdict(list)
        agenda: list[_Item] = []
        self._items.append(items)
        self._waiting.append(waiting)
        self._finished.append(finished)

        def advance(before: Sequence[_Item], split: int) -> None:
            self._steps += len(before)
            for rule, dot, origin in before:
                item = rule, dot + 1, origin
                if item not in items:
                    items[item] = []
                    agenda.append(item)
                items[item].append(split)

        def predict(symbol: int) -> None:
            waiting[symbol] = []
            agenda.extend((rule, 0, end) for rule in openers.get(symbol, ()))

        if end:
            advance(self._waiting[end - 1].get(self._terminals[end - 1], ()), end - 1)
        else:
            predict(0)
        while agenda:
            self._steps += 3  # an item takes the memory of several splits
            if self._steps > MAX_CHART_STEPS:
                cause = f"Earley's algorithm takes over {MAX_CHART_STEPS:,} steps on this sentence"
                raise LimitError(f"{cause}; use cky")
            item = rule, dot, origin = agenda.pop()
            if dot < len(grammar.rhs[rule]):
                symbol = grammar.rhs[rule][dot]
                if symbol in openers:
                    if symbol not in waiting:
                        predict(symbol)
                    waiting[symbol].append(item)
                if not grammar.shortest[symbol]:
                    advance([item], end)
            elif origin < end:
                symbol = grammar.lhs[rule]
                if (symbol, origin) not in finished:
                    advance(self._waiting[origin][symbol], origin)
                finished[symbol, origin].append(rule)

    def label(self, node: Node) -> str | None:
        """Return the label of a symbol's node, or None for a word or an unfinished rule."""
        item = self._grammar.items[node[0]] if node[0] >= 0 else None
        return item if isinstance(item, str) else None

    def edges(self, node: Node) -> list[Edge]:
        """Return every way to build a node."""
        grammar, (symbol, start, end) = self._grammar, node
        if symbol < 0:
            dot, rule = divmod(-symbol, len(grammar.rhs))
            return self._derive(rule, dot, start, end, 0.0, NO_RULE)
        if self.label(node) is None:
            return [Edge(0.0, NO_RULE, ())]
        if start < end:
            rules = self._finished[end].get((symbol, start), [])
        else:
            rules = [rule for rule in grammar.expansions[symbol] if not grammar.remaining[rule][0]]
        return [
            edge
            for rule in rules
            for edge in self._derive(
                rule, len(grammar.rhs[rule]), start, end, self._log_weights[rule], rule
            )
        ]

    def _derive(
        self, rule: int, dot: int, start: int, end: int, log_weight: float, completes: int
    ) -> list[Edge]:
        """Return an item's edges: the item before its dot moved, and what the dot moved over."""
        rhs = self._grammar.rhs[rule]
        if dot < 2:
            return [Edge(log_weight, completes, tuple((s, start, end) for s in rhs[:dot]))]
        # The node of an unfinished item has a negative number, made of its rule and its dot.
        before = rhs[0] if dot == 2 else -((dot - 1) * len(self._grammar.rhs) + rule)
        splits = self._items[end][rule, dot, start] if start < end else [0]
        return [
            Edge(log_weight, completes, (node_at(before, start, k), node_at(rhs[dot - 1], k, end)))
            for k in splits
        ]

    def ranked(self, node: Node) -> Iterator[tuple[float, Edge]]:
        """Yield the node's edges with their scores, best first."""
        scored = [
            (edge.log_weight + sum(self._best[child] for child in edge.children), edge)
            for edge in self.edges(node)
        ]
        return iter(sorted(scored, key=lambda pair: -pair[0]))

    @cached_property
    def _best(self) -> dict[Node, float]:
        return weigh(self, VITERBI, lambda edge: edge.log_weight)
