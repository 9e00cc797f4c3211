"""Parsing as deduction (Shieber, Schabes and Pereira 1995): one chart for every formalism.

An item says that something spans ``words[start:end]``. A formalism gives axioms, and rules that
infer an item from one or two others. Each new item waits on an agenda, and then meets every earlier
item that it could combine with. An item is kept once, with all the ways to infer it, so the chart
is a `Forest`, and the counting and k-best of context-free grammars work on it as they are.
"""

from __future__ import annotations

import heapq
import math
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain
from typing import Any

from depparse.constituency.parsers.forest import NO_RULE, Edge, weigh
from depparse.constituency.parsers.k_best import ranked_choices
from depparse.constituency.parsers.semirings import VITERBI
from depparse.errors import LimitError
from depparse.support.limits import MAX_DEDUCTION_STEPS

Item = tuple[Any, int, int]
#: A conclusion, and the edge that holds its rule's number and its premises.
Inference = tuple[Item, Edge]

_REMEMBERED_PARTS = 200_000


def infer(item: Item, rule: int, *premises: Item, log_weight: float = 0.0) -> Inference:
    """Return the inference of an item. What is only a side condition is no premise."""
    return item, Edge(log_weight, rule, premises)


class System(ABC):
    """A formalism's rules of inference, for one sentence."""

    def __init__(self, words: Sequence[str]) -> None:
        self.words = words

    @abstractmethod
    def axioms(self) -> Iterable[Inference]:
        """Yield the items that need no premise."""

    def unary(self, item: Item) -> Iterable[Inference]:
        """Yield what follows from one item."""
        return ()

    @abstractmethod
    def keys(self, item: Item) -> tuple[Iterable[Hashable], Iterable[Hashable]]:
        """Return an item's keys as a first premise and as a second. Only equal keys meet."""

    @abstractmethod
    def binary(self, first: Item, second: Item) -> Iterable[Inference]:
        """Yield what follows from two items."""

    @abstractmethod
    def is_goal(self, item: Item) -> bool:
        """Whether an item that spans all the words is a parse."""

    @abstractmethod
    def build(self, item: Item, rule: int, parts: list[Any]) -> Any:
        """Return an item's part of a parse, given its premises' parts, which must not change."""

    @abstractmethod
    def describe(self, item: Item) -> str | None:
        """Return an item's text in a printed chart, or None to leave it out."""


class Deduction:
    """Everything that follows from a system's axioms. `print` lists the items by span."""

    def __init__(self, system: System) -> None:
        self.system, self.words = system, system.words
        self.root: Item = (None, 0, len(self.words))
        self._edges: dict[Item, dict[Edge, None]] = {}  # each a set, in a fixed order
        self._agenda: list[tuple[int, int, int, Item]] = []
        self._steps = 0
        self._fill()
        goals = [item for item in self._edges if item[1:] == self.root[1:] and system.is_goal(item)]
        self._edges[self.root] = {Edge(0.0, NO_RULE, (goal,)): None for goal in goals}

    def _fill(self) -> None:
        system = self.system
        firsts: dict[Hashable, list[Item]] = defaultdict(list)
        seconds: dict[Hashable, list[Item]] = defaultdict(list)
        self._add(system.axioms())
        while self._agenda:
            item = heapq.heappop(self._agenda)[-1]
            self._add(system.unary(item))
            as_first, as_second = system.keys(item)
            for key in as_first:
                firsts[key].append(item)
                self._meet([system.binary(item, second) for second in seconds.get(key, ())])
            for key in as_second:
                seconds[key].append(item)
                self._meet([system.binary(first, item) for first in firsts.get(key, ())])

    def _meet(self, meetings: list[Iterable[Inference]]) -> None:
        self._steps += len(meetings)
        self._add(chain.from_iterable(meetings))

    def _add(self, inferences: Iterable[Inference]) -> None:
        self._steps += 1
        for item, edge in inferences:
            self._steps += 1
            edges = self._edges.get(item)
            if edges is None:
                edges = self._edges[item] = {}
                # Short spans come first. Within a span the newest does, so that a rule that feeds
                # itself soon meets a limit on size.
                heapq.heappush(self._agenda, (item[2] - item[1], item[1], -self._steps, item))
                self._steps += 3  # an item takes the memory of several edges
            edges[edge] = None
            if self._steps > MAX_DEDUCTION_STEPS:
                break
        if self._steps > MAX_DEDUCTION_STEPS:
            raise LimitError(f"the sentence takes over the limit of {MAX_DEDUCTION_STEPS:,} steps")

    def label(self, node: Item) -> str | None:
        """Return an item's text."""
        return None if node == self.root else self.system.describe(node)

    def edges(self, node: Item) -> list[Edge]:
        """Return every way to infer an item."""
        return list(self._edges[node])

    def ranked(self, node: Item) -> Iterator[tuple[float, Edge]]:
        """Yield an item's edges with their scores, best first."""
        scored = [
            (edge.log_weight + sum(self._best[child] for child in edge.children), edge)
            for edge in self._edges[node]
        ]
        return iter(sorted(scored, key=lambda pair: -pair[0]))

    @cached_property
    def _best(self) -> dict[Item, float]:
        if any(edge.log_weight for edges in self._edges.values() for edge in edges):
            return weigh(self, VITERBI, lambda edge: edge.log_weight)
        return defaultdict(float)

    def derivations(self) -> Iterator[tuple[Any, float]]:
        """Yield what the system builds from each derivation, with its log weight, best first."""
        built: dict[Hashable, tuple[Any, list[Any]]] = {}  # derivations have most parts in common
        for choices in ranked_choices(self):
            if len(built) > _REMEMBERED_PARTS:
                built.clear()
            whole: list[Any] = []
            unfinished: list[tuple[Item, Edge, list[Any]]] = []
            for item, edge in choices[1:]:
                parts: list[Any] = []
                unfinished.append((item, edge, parts))
                while unfinished and len(parts) == len(edge.children):
                    key = (item, edge.rule, *map(id, parts))
                    if key not in built:  # the parts are kept too, so that their ids stay theirs
                        built[key] = self.system.build(item, edge.rule, parts), parts
                    unfinished.pop()
                    item, edge, parts = unfinished[-1] if unfinished else (item, edge, whole)
                    parts.append(built[key][0])
            yield whole[0], math.fsum(edge.log_weight for _, edge in choices)

    def __str__(self) -> str:
        spans: dict[tuple[int, int], dict[str, None]] = defaultdict(dict)
        for item in sorted(self._edges, key=lambda item: (item[2] - item[1], item[1])):
            if text := self.label(item):
                spans[item[1:]][text] = None
        return "\n".join(
            f"[{start}:{end}] {' '.join(self.words[start:end])}: {'  '.join(sorted(texts))}"
            for (start, end), texts in spans.items()
        )
