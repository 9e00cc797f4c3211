"""The lexicalised chart, over the steps that the plain grammar finds likely.

An exhaustive chart would take O(n⁵) time. So the grammar of the same steps without words parses
first, and only the edges with a fair posterior are kept. Each node of that forest then splits into
items, one for each head word and state, of which a beam is kept.
"""

from __future__ import annotations

import heapq
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache

from depparse.constituency.parsers.cky import CKY
from depparse.constituency.parsers.forest import NO_RULE, Edge, Node
from depparse.constituency.parsers.outside import expectations
from depparse.constituency.parsers.semirings import log
from depparse.constituency.treebank.lexicalized import events
from depparse.constituency.treebank.lexicalized.derivation import RIGHT
from depparse.constituency.treebank.lexicalized.estimates import Estimates
from depparse.constituency.treebank.lexicalized.events import Context, Item, Modifier
from depparse.constituency.treebank.transforms import HIDDEN

_BEAM = 7.0  # how far an item's log probability may fall behind the best of its node
_MOST_ITEMS = 8  # of one node


def likely_edges(chart: CKY, threshold: float) -> dict[Node, list[Edge]]:
    """Return the edges whose posterior reaches `threshold`, for the nodes that those lead to."""
    posteriors = expectations(chart, threshold / 100).spans
    kept: dict[Node, list[Edge]] = {}
    stack = [chart.root]
    while stack:
        node = stack.pop()
        if node in kept:
            continue
        place = node[0], chart.column(node[1], node[2])
        least = chart.scores[place] + math.log(threshold / max(posteriors[place], threshold))
        edges = kept[node] = []
        for score, edge in chart.ranked(node):
            if edges and score < least:
                break
            edges.append(edge)
            stack += edge.children
    return kept


class LexicalizedChart:
    """A `Forest` of items. The score of each includes P(word | tag) for its head word.

    That makes items with different heads comparable. When the word is generated as a modifier,
    its probability in context takes that factor's place.
    """

    def __init__(self, plain: CKY, kept: Mapping[Node, list[Edge]], estimates: Estimates) -> None:
        self.words: Sequence[str] = plain.words
        self._plain, self._estimates = plain, estimates
        self._given_tag: dict[tuple[str, str], float] = {}
        # Both are asked the same thing again for many spans.
        self._attachment = cache(self._attachment_weight)
        self._unary = cache(self._unary_step)
        # An item's node in this forest has a serial number in place of a symbol.
        self._labels: list[str | None] = []
        self._edges: list[list[tuple[float, Edge]]] = []
        self._items: dict[Node, list[tuple[Item, float, Node]]] = defaultdict(list)
        spans: dict[tuple[int, int], dict[Node, list[Edge]]] = defaultdict(dict)
        for node, edges in kept.items():
            spans[node[1:]][node] = edges
        for span in sorted(spans, key=lambda span: span[1] - span[0]):
            self._fill(spans[span])
        top = []
        for item, score, node in self._items[plain.root]:
            weight = self._attachment(events.sentence(item).context, item)
            top.append((score + weight, Edge(weight, NO_RULE, (node,))))
        self.root = self._add(None, top, plain.root)

    def label(self, node: Node) -> str | None:
        """Return the label of an item's step."""
        return self._labels[node[0]]

    def edges(self, node: Node) -> list[Edge]:
        """Return every way to build an item."""
        return [edge for _, edge in self._edges[node[0]]]

    def ranked(self, node: Node) -> Iterator[tuple[float, Edge]]:
        """Yield an item's edges with their scores, best first."""
        return iter(sorted(self._edges[node[0]], key=lambda pair: -pair[0]))

    def _fill(self, nodes: Mapping[Node, list[Edge]]) -> None:
        """Make the items of one span. Unary steps lose probability, so the best go first."""
        found: dict[tuple[Node, Item], list[tuple[float, Edge]]] = defaultdict(list)
        parents = defaultdict(list)
        for node, edges in nodes.items():
            for edge in edges:
                if len(edge.children) == 1:
                    parents[edge.children[0]].append(node)
                else:
                    for item, score, made in self._built(node, edge):
                        found[node, item].append((score, made))
        agenda = [(-max(ways)[0], key) for key, ways in found.items()]
        heapq.heapify(agenda)
        done = set()
        while agenda:
            cost, key = heapq.heappop(agenda)
            node, item = key
            items = self._items[node]
            if key in done or (items and (len(items) >= _MOST_ITEMS or items[0][1] + cost > _BEAM)):
                continue
            done.add(key)
            own = self._add(self._symbol(node), found[key], node)
            items.append((item, -cost, own))
            for parent in parents[node]:
                above, weight = self._unary(self._symbol(parent), item)
                found[parent, above].append((weight - cost, Edge(weight, NO_RULE, (own,))))
                heapq.heappush(agenda, (cost - weight, (parent, above)))

    def _built(self, node: Node, edge: Edge) -> Iterator[tuple[Item, float, Edge]]:
        """Yield the items that a word or a binary edge of the plain forest gives."""
        if not edge.children:
            item = events.leaf(self._symbol(node), self.words[node[1]])
            self._given_tag.setdefault((item.tag, item.word), edge.log_weight)
            weight = self._given_tag[item.tag, item.word]
            yield item, weight, Edge(weight, NO_RULE, ())
            return
        rightwards = self._symbol(node).startswith(HIDDEN + RIGHT)
        phrases, modifiers = map(self._items.__getitem__, edge.children[:: 1 if rightwards else -1])
        for phrase, phrase_score, grown in phrases:
            context = events.context(phrase)
            for modifier, modifier_score, taken in modifiers:
                weight = self._attachment(context, modifier)
                made = Edge(weight, NO_RULE, (grown, taken) if rightwards else (taken, grown))
                yield events.attach(phrase, modifier), phrase_score + modifier_score + weight, made

    def _attachment_weight(self, context: Context, modifier: Item) -> float:
        label, tag, word = modifier[:3]
        given_tag = self._given_tag[tag, word]
        event = Modifier(context, label, tag, word)
        return log(self._estimates.probability(event, math.exp(given_tag))) - given_tag

    def _unary_step(self, symbol: str, child: Item) -> tuple[Item, float]:
        item, event = events.unary(symbol, child)
        return item, log(self._estimates.probability(event))

    def _symbol(self, node: Node) -> str:
        return str(self._plain.label(node))

    def _add(self, label: str | None, edges: list[tuple[float, Edge]], over: Node) -> Node:
        self._labels.append(label)
        self._edges.append(edges)
        return len(self._labels) - 1, over[1], over[2]
