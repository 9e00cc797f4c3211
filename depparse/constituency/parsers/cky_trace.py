"""A filled CKY chart, told in the order in which a student fills one.

Cells come shortest first. Each entry has its rule, its split and its probability, in terms of the
user's own rules: the helper symbols that cut a long rule into pairs do not show.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import TYPE_CHECKING

import numpy as np

from depparse.constituency.parsers.forest import NO_RULE, Edge, Node
from depparse.constituency.parsers.k_best import RankedEdges
from depparse.constituency.parsers.semirings import format_weight
from depparse.decoders.traces.entries import Cells, Entry, Place, Way
from depparse.errors import LimitError
from depparse.formats.grammar import Rule
from depparse.support.limits import MAX_TRACED_ENTRIES
from depparse.support.text_metrics import visible

if TYPE_CHECKING:
    from depparse.constituency.parsers.cky import CKY

_WAYS_SHOWN = 5
_DIGITS = 5


class CKYTrace:
    """Reads the entries of a chart. `rules` are the user's, in the order that the chart knows.

    Values are shown for a chart of sums, and for a `weighted` one of best scores.
    """

    def __init__(self, chart: CKY, rules: Sequence[Rule], *, summing: bool, weighted: bool) -> None:
        self._chart, self._rules, self._summing = chart, rules, summing
        self._ranked = RankedEdges(chart)
        self._weighted = summing or weighted
        self._named = np.array([label is not None for label in chart.grammar.labels])

    def cells(self, limit: int) -> Cells:
        """Return every cell with its entries, unless there are more entries than `limit`."""
        count = np.count_nonzero(self._chart.scores[self._named, 1:] > -np.inf)
        if count > limit:
            raise LimitError(
                f"the chart's {count:,} entries are over the limit of {limit:,} that can be shown"
            )
        length = len(self._chart.words)
        return {
            (start, start + width): self._entries(start, start + width)
            for width in range(1, length + 1)
            for start in range(length - width + 1)
        }

    def lines(self) -> Iterator[str]:
        """Yield the trace as text."""
        for (start, end), entries in self.cells(MAX_TRACED_ENTRIES).items():
            yield visible(f"cell {start}-{end}: {' '.join(self._chart.words[start:end])}")
            if not entries:
                yield "  (empty)"
            width = max((len(entry.name) for entry in entries), default=0)
            for entry in entries:
                first, *others = entry.ways
                yield visible(f"  {entry.name:<{width}}  {first.text}")
                for text in [way.text for way in others] + ["..."] * entry.has_more_ways:
                    yield visible(f"  {'plus' if self._summing else 'or':>{width}}  {text}")

    def _entries(self, start: int, end: int) -> list[Entry]:
        """Return a cell's entries, with each after those of the same cell that it is built on."""
        scores = self._chart.scores[:, self._chart.column(start, end)]
        symbols = np.flatnonzero(self._named & (scores > -np.inf)).tolist()
        waiting = [self._entry((symbol, start, end)) for symbol in symbols]
        ordered: list[Entry] = []
        while waiting:
            missing = {entry.place for entry in waiting}
            ready = [e for e in waiting if all(missing.isdisjoint(way.parts) for way in e.ways)]
            # Round a cycle of unary rules, only the first way of each entry can be waited for.
            ready = ready or [e for e in waiting if missing.isdisjoint(e.ways[0].parts)] or waiting
            ordered += ready
            missing -= {entry.place for entry in ready}
            waiting = [entry for entry in waiting if entry.place in missing]
        return ordered

    def _entry(self, node: Node) -> Entry:
        ways = (
            self._way(node, edge, children)
            for edge in self._edges(node)
            for children in self._unfolded(edge.children)
        )
        found = list(islice(ways, _WAYS_SHOWN + 1))
        value = format_weight(self._score(node), _DIGITS) if self._weighted else ""
        return Entry(self._place(node), value, found[:_WAYS_SHOWN], len(found) > _WAYS_SHOWN)

    def _edges(self, node: Node) -> Iterator[Edge]:
        """Yield a node's edges, best first. Of equals, the first is the one that a parse takes."""
        if self._summing:
            yield from (edge for score, edge in self._chart.ranked(node) if score > -np.inf)
            return
        rank = 0
        while option := self._ranked.at(node, rank):
            yield option[1]
            rank += 1

    def _unfolded(self, children: Sequence[Node]) -> Iterator[list[Node]]:
        """Yield every row of the rule's own children for which a pair of nodes can stand."""
        pending = [iter([list(children)])]
        while pending:
            row = next(pending[-1], None)
            if row is None:
                pending.pop()
            elif row and self._stands_for_a_pair(row[0]):  # only a first child can
                pending.append(self._with_first_opened(row))
            else:
                yield row

    def _with_first_opened(self, row: list[Node]) -> Iterator[list[Node]]:
        return ([*edge.children, *row[1:]] for edge in self._edges(row[0]))

    def _stands_for_a_pair(self, node: Node) -> bool:
        return not self._named[node[0]] and len(self._chart.grammar.rows_of(node[0])) > 0

    def _way(self, node: Node, edge: Edge, children: list[Node]) -> Way:
        assert edge.rule != NO_RULE
        lhs, rhs, _ = self._rules[edge.rule]
        text = f"{lhs} -> {' '.join(map(str, rhs))}"
        splits, position = [], node[1]
        for _, start, end in children[:-1]:
            position += end - start
            splits.append(str(position))
        if splits:
            text += f", split at {' and '.join(splits)}"
        symbols = [child for child in children if self._named[child[0]]]
        if self._weighted:
            factors = [edge.log_weight, *map(self._score, symbols)]
            text += ": " + " * ".join(format_weight(factor, _DIGITS) for factor in factors)
            if symbols:
                text += f" = {format_weight(sum(factors), _DIGITS)}"
        return Way(text, [self._place(child) for child in symbols if child[1] < child[2]])

    def _place(self, node: Node) -> Place:
        return str(self._chart.label(node)), node[1], node[2]

    def _score(self, node: Node) -> float:
        symbol, start, end = node
        return float(self._chart.scores[symbol, self._chart.column(start, end)])
