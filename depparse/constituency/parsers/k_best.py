"""The parses of a forest, best first, each computed only when it is asked for.

A parse is a list of choices, one edge for each node from the top down. An edge's regret is how much
worse its best derivation is than its node's best, and a parse is worse than the best parse by the
sum of its regrets. So the next parse keeps the first choices of an earlier one, takes the next edge
at one node, and finishes with best edges (Lawler 1972). Cycles need no special care after that.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Callable, Iterator
from itertools import count, islice
from typing import TypeAlias

from depparse.constituency.interface import Parse
from depparse.constituency.parsers.forest import Edge, Forest, Node
from depparse.constituency.parsers.semirings import diverged
from depparse.errors import InputError, LimitError
from depparse.support.limits import MAX_TREE_NODES
from depparse.tree import Tree

# Linked lists, so that parses share their common beginnings.
_Agenda: TypeAlias = "tuple[Node, _Agenda] | None"
_Choices: TypeAlias = "tuple[Node, Edge, _Choices] | None"
_Branch: TypeAlias = tuple[float, Node, int, _Agenda, _Choices]  # regret before, node, edge's rank

_TIE = 1e-11
_DERIVATIONS_PER_TREE = 20  # how far to look for each distinct tree


def derivations(forest: Forest) -> Iterator[Parse]:
    """Yield every parse of non-zero weight, best first. There may be no end to them."""
    return (_build(forest, choices) for choices in ranked_choices(forest))


def ranked_choices(forest: Forest) -> Iterator[list[tuple[Node, Edge]]]:
    """Yield the same parses as their nodes and edges, parents first and from left to right."""
    options = RankedEdges(forest)
    if options.at(forest.root, 0) is None:
        return
    order = count()  # ties leave the queue in the order they came, so each parse has its turn
    queue: list[tuple[float, int, _Branch]] = [
        (0.0, next(order), (0.0, forest.root, 0, None, None))
    ]
    while queue:
        regret, _, (before, node, rank, agenda, choices) = heapq.heappop(queue)
        branches: list[_Branch] = []
        while True:
            branches.append((before, node, rank + 1, agenda, choices))
            if len(branches) > MAX_TREE_NODES:
                raise LimitError(f"a parse has over {MAX_TREE_NODES:,} nodes")
            edge = options.edge(node, rank)
            choices = (node, edge, choices)
            for child in reversed(edge.children):
                agenda = (child, agenda)
            if agenda is None:
                break
            (node, agenda), before, rank = agenda, regret, 0
        yield _listed(choices)
        for branch in branches:
            if option := options.at(branch[1], branch[2]):
                heapq.heappush(queue, (branch[0] + option[0], next(order), branch))


def distinct_trees(forest: Forest, restore: Callable[[Tree], Tree], k: int) -> list[Parse]:
    """Return up to `k` restored trees, each with the weight of its best derivation."""
    found: dict[Tree, float] = {}
    for tree, score in islice(derivations(forest), min(k, 2**50) * _DERIVATIONS_PER_TREE):
        found.setdefault(restore(tree), score)
        if len(found) == k:
            break
    return [Parse(tree, score) for tree, score in found.items()]


class RankedEdges:
    """Each node's edges with their regrets, read from the forest as far as they are needed."""

    def __init__(self, forest: Forest) -> None:
        self._forest = forest
        self._read: dict[Node, tuple[list[tuple[float, Edge]], Iterator[tuple[float, Edge]]]] = {}
        self._first: dict[Node, int] = {}  # where in the forest's order the first choice stands

    def edge(self, node: Node, rank: int) -> Edge:
        option = self.at(node, rank)
        assert option is not None
        return option[1]

    def at(self, node: Node, rank: int) -> tuple[float, Edge] | None:
        """Return the regret and the edge of this rank, or None if the node has no more edges."""
        if node not in self._first:
            self._ground(node)
        first = self._first.get(node, 0)
        return self._ranked(node, first if rank == 0 else rank - (rank <= first))

    def _ranked(self, node: Node, position: int) -> tuple[float, Edge] | None:
        if node not in self._read:
            self._read[node] = [], self._forest.ranked(node)
        seen, rest = self._read[node]
        while len(seen) <= position:
            following = next(rest, None)
            if following is None or following[0] == -math.inf:
                return None
            if diverged(following[0]):
                raise InputError("no parse is best: each turn of a cycle of rules improves it")
            seen.append(following)
        return seen[0][0] - seen[position][0], seen[position][1]

    def _ground(self, top: Node) -> None:
        """Pick first choices that come to an end, though a cycle of weight one ties with them."""
        tied: dict[Node, list[list[Node]]] = {}  # for each best edge, its children of equal span
        stack = [top]
        while stack:
            node = stack.pop()
            if node in tied or node in self._first:
                continue
            edges = tied[node] = []
            while (option := self._ranked(node, len(edges))) and option[0] < _TIE:
                edges.append([child for child in option[1].children if child[1:] == node[1:]])
                stack += edges[-1]
                if not edges[-1]:
                    break
        while tied[top] and top not in self._first:
            known = len(self._first)
            for node, edges in reversed(tied.items()):
                for position, children in enumerate(edges):
                    if all(child in self._first for child in children):
                        self._first.setdefault(node, position)
            if len(self._first) == known:
                raise InputError("no parse is best: a cycle of rules has a weight of about one")


def _listed(choices: _Choices) -> list[tuple[Node, Edge]]:
    listed = []
    while choices:
        node, edge, choices = choices
        listed.append((node, edge))
    return listed[::-1]


def _build(forest: Forest, choices: list[tuple[Node, Edge]]) -> Parse:
    stack: list[list[Tree | str]] = []
    weights = []
    for node, edge in reversed(choices):
        weights.append(edge.log_weight)
        children = (
            stack.pop() if edge.children else list[Tree | str](forest.words[node[1] : node[2]])
        )
        if len(edge.children) == 2:
            children += stack.pop()
        label = forest.label(node)
        stack.append(children if label is None else [Tree(label, children)])
    tree = stack[0][0]
    assert isinstance(tree, Tree)
    return Parse(tree, math.fsum(weights))
