"""Parse forests: every parse of a sentence, with the shared parts held once."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, Protocol, TypeVar

from depparse.constituency.parsers.equations import solve
from depparse.constituency.parsers.semirings import Semiring

T = TypeVar("T")

#: A symbol with the start and end of its span. All empty spans are written (0, 0).
Node = tuple[int, int, int]
NO_RULE = -1


class Edge(NamedTuple):
    """One way to build a node. With no children, it takes the word of the node's span, if any."""

    log_weight: float
    rule: int  # the position of the user's rule that this completes, or NO_RULE
    children: tuple[Node, ...]


class Forest(Protocol):
    """A chart, read from the top down. Every node below the root has a derivation."""

    words: Sequence[str]
    root: Node

    def label(self, node: Node) -> str | None:
        """Return the node's label, or None if it is the parser's own and shows in no tree."""

    def edges(self, node: Node) -> list[Edge]:
        """Return every way to build the node."""

    def ranked(self, node: Node) -> Iterator[tuple[float, Edge]]:
        """Yield the same edges, each with the log weight of its best derivation, best first."""


def node_at(symbol: int, start: int, end: int) -> Node:
    """Return the node for a span that may be empty."""
    return (symbol, start, end) if start < end else (symbol, 0, 0)


def weigh(forest: Forest, semiring: Semiring[T], weight: Callable[[Edge], T]) -> dict[Node, T]:
    """Return for each node the sum, over its derivations, of the product of their edges."""
    return solve(
        [forest.root],
        lambda node: [(weight(edge), edge.children) for edge in forest.edges(node)],
        semiring,
    )
